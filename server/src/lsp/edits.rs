//! The library's edits in the protocol's terms. None is sent that an editor might misplace.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use grammar_core::{Edit, FileId, Span};
use tower_lsp::lsp_types::{TextEdit, Url, WorkspaceEdit};

use super::decoding::{Decoding, Doubt};
use super::paths::{FileKey, file_name};
use super::snapshot::Snapshot;
use crate::files::{read_bytes, refuse_special};

#[derive(Debug, thiserror::Error)]
pub(super) enum Unsafe {
    #[error(
        "Nothing was changed, because {0} is not plain UTF-8 and your editor might put the change \
         in the wrong place. Open that file, or save it as UTF-8, and try again."
    )]
    Encoding(String),
    #[error(
        "Nothing was changed, because {0} has lines that end in a lone CR and your editor might \
         put the change in the wrong place. Open that file, save it with LF line ends, and try again."
    )]
    LineEnds(String),
    #[error("Nothing was changed, because {0} has changed since it was read. Try again.")]
    Changed(String),
}

/// Places edits in the files of one grammar.
pub(super) struct Placer<'a> {
    grammar: &'a Snapshot,
    /// The buffer that the request is for, whose text the client knows.
    asked: &'a Snapshot,
    /// `None` where nothing is in doubt.
    decodings: HashMap<FileId, Option<Decoding<'a>>>,
}

impl<'a> Placer<'a> {
    pub(super) fn new(grammar: &'a Snapshot, asked: &'a Snapshot) -> Self {
        Self {
            grammar,
            asked,
            decodings: HashMap::new(),
        }
    }

    pub(super) fn place(&mut self, span: Span, text: String) -> Result<(Url, TextEdit), Unsafe> {
        let location = self.grammar.location(span);
        let name = || file_name(&location.uri);
        let decoding = match self.decodings.entry(span.file()) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => {
                let contents = self.grammar.document().source(span.file()).text();
                new.insert(decoding(self.asked, &location.uri, contents)?)
            }
        };
        match (decoding.as_ref()).and_then(|decoding| decoding.doubt(span.range(), &text)) {
            Some(Doubt::Encoding) => Err(Unsafe::Encoding(name())),
            Some(Doubt::LineEnds) => Err(Unsafe::LineEnds(name())),
            None => Ok((location.uri, TextEdit::new(location.range, text))),
        }
    }

    pub(super) fn workspace_edit(&mut self, edits: Vec<Edit>) -> Result<WorkspaceEdit, Unsafe> {
        let mut changes = HashMap::<_, Vec<_>>::new();
        for edit in edits {
            let (uri, edit) = self.place(edit.span, edit.text)?;
            changes.entry(uri).or_default().push(edit);
        }
        Ok(WorkspaceEdit::new(changes))
    }
}

fn decoding<'a>(
    asked: &Snapshot,
    uri: &Url,
    text: &'a str,
) -> Result<Option<Decoding<'a>>, Unsafe> {
    let of_buffer = || (asked.abilities.miscounts_lone_returns).then(|| Decoding::of_text(text));
    let file = FileKey::of_uri(uri);
    let Some(file) = file.filter(|file| FileKey::of_uri(&asked.uri).as_ref() != Some(file)) else {
        return Ok(of_buffer());
    };
    let changed = || Unsafe::Changed(file_name(uri));
    if let Some(buffer) = asked.open_text(&file) {
        return (buffer.contents() == text)
            .then(of_buffer)
            .ok_or_else(changed);
    }
    let bytes = refuse_special(file.path()).and_then(|()| read_bytes(file.path()));
    let decoding = bytes.ok().and_then(|bytes| Decoding::of_file(text, &bytes));
    decoding.map(Some).ok_or_else(changed)
}
