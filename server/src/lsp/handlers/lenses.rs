//! `textDocument/codeLens`.

use std::collections::HashSet;

use grammar_core::{Cancel, FileId, Span};
use serde_json::json;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{CodeLens, Command};

use super::{cancelled, examples, show};
use crate::lsp::snapshot::Snapshot;

pub(in crate::lsp) fn lenses(snapshot: &Snapshot, cancel: &Cancel) -> Result<Vec<CodeLens>> {
    let (document, uri) = (snapshot.document(), &snapshot.uri);
    // The protocol wants a lens on one line, and a sample may be continued.
    let first_line = |span: Span| {
        let (bytes, text) = (span.range(), document.source(FileId::MAIN).text());
        let length = text[bytes.clone()].find(['\n', '\r']);
        bytes.start..length.map_or(bytes.end, |length| bytes.start + length)
    };
    let lens = |span: Span, command: Command| CodeLens {
        range: snapshot.text.range(first_line(span)),
        command: Some(command),
        data: None,
    };
    let mut lenses = Vec::new();
    if snapshot.settings.example_lenses {
        let mut seen = HashSet::new();
        for rules in document.outline(FileId::MAIN) {
            let command = Command {
                title: "Examples".to_owned(),
                ..examples::command(snapshot, &rules.category)
            };
            if seen.insert(rules.category) {
                lenses.push(lens(rules.left_side, command));
            }
        }
    }
    if document
        .samples()
        .any(|(_, span)| span.file() == FileId::MAIN)
    {
        for sample in document
            .test(None, false, cancel)
            .map_err(cancelled)?
            .results
        {
            let Some(span) = sample.span.filter(|span| span.file() == FileId::MAIN) else {
                continue;
            };
            let title = (sample.count.as_deref()).map_or("not counted".to_owned(), show::counted);
            let argument = json!({"uri": uri, "sentence": sample.sentence});
            let name = "paratax.showReadings".to_owned();
            lenses.push(lens(span, Command::new(title, name, Some(vec![argument]))));
        }
    }
    lenses.sort_by_key(|lens| lens.range.start);
    Ok(lenses)
}
