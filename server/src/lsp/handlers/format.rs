//! `textDocument/formatting`.

use grammar_core::{Edit, FileId};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::TextEdit;

use super::rename::refused;
use crate::lsp::edits::Placer;
use crate::lsp::snapshot::Snapshot;

pub(in crate::lsp) fn format(snapshot: &Snapshot) -> Result<Vec<TextEdit>> {
    let edits = snapshot.document().source(FileId::MAIN).format();
    let edits = edits.map_err(|why| refused(format!("This file cannot be formatted: {why}.")))?;
    let mut placer = Placer::new(snapshot, snapshot);
    let place = |edit: Edit| Ok(placer.place(edit.span, edit.text).map_err(refused)?.1);
    edits.into_iter().map(place).collect()
}
