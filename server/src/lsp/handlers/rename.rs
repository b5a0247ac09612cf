//! `textDocument/prepareRename` and `rename`.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use grammar_core::{Cancel, FileId};
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::{Position, Range, Url, WorkspaceEdit};

use super::cancelled;
use crate::lsp::edits::Placer;
use crate::lsp::project::Project;
use crate::lsp::snapshot::Snapshot;

const REQUEST_FAILED: i64 = -32803;

pub(in crate::lsp) fn prepare_rename(snapshot: &Snapshot, position: Position) -> Result<Range> {
    let offset = snapshot.text.offset(position);
    let name = snapshot.document().name_to_rename(FileId::MAIN, offset);
    Ok(snapshot.text.range(name.map_err(refused)?.range()))
}

pub(in crate::lsp) fn rename(
    snapshot: &Arc<Snapshot>,
    project: &Project,
    position: Position,
    name: &str,
    cancel: &Cancel,
) -> Result<WorkspaceEdit> {
    prepare_rename(snapshot, position)?;
    let places = project.places(snapshot.clone(), snapshot.text.offset(position), cancel);
    // Grammars that share a file each give its edits, perhaps under another spelling of its URI.
    let mut uris = HashMap::new();
    let mut edits = HashMap::<Url, BTreeMap<_, _>>::new();
    for place in places.map_err(cancelled)? {
        let keys: HashMap<_, _> = place.grammar.files().collect();
        let renamed = place
            .grammar
            .document()
            .rename(place.file, place.offset, name);
        let mut placer = Placer::new(&place.grammar, snapshot);
        for (span, text) in renamed.map_err(refused)? {
            let (uri, edit) = placer.place(span, text).map_err(refused)?;
            let uri = uris.entry(keys.get(&span.file()).cloned()).or_insert(uri);
            edits
                .entry(uri.clone())
                .or_default()
                .entry(span.range().start)
                .or_insert(edit);
        }
    }
    let changes = (edits.into_iter()).map(|(uri, edits)| (uri, edits.into_values().collect()));
    Ok(WorkspaceEdit::new(changes.collect()))
}

pub(in crate::lsp) fn refused(why: impl ToString) -> Error {
    Error {
        code: ErrorCode::from(REQUEST_FAILED),
        message: why.to_string().into(),
        data: None,
    }
}
