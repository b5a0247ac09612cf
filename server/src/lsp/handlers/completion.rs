//! `textDocument/completion`.

use grammar_core::{Cancel, CompletionKind, FileId};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{
    CompletionItem, CompletionItemKind, CompletionList, CompletionParams, CompletionTextEdit,
    InsertReplaceEdit, TextEdit,
};

use super::{cancelled, matching};
use crate::lsp::snapshot::Snapshot;

pub(super) const TRIGGERS: [&str; 7] = ["%", "@", "<", " ", "[", "=", "?"];
/// A longer list is narrowed here, and the client asks again at the next letter.
const MAX_ITEMS: usize = 500;

pub(in crate::lsp) fn completion(
    snapshot: &Snapshot,
    params: CompletionParams,
    cancel: &Cancel,
) -> Result<Option<CompletionList>> {
    let document = snapshot.document();
    let offset = snapshot.text.offset(params.text_document_position.position);
    let Some(found) = document.complete(offset, cancel).map_err(cancelled)? else {
        return Ok(None);
    };
    let (bytes, mut items) = (found.span.range(), found.items);
    // A list after each space, or in a name with a `%`, would be in the way.
    let trigger = params.context.and_then(|context| context.trigger_character);
    items.retain(|item| match (trigger.as_deref(), item.kind) {
        (Some("[" | "=" | "?"), kind) => matches!(
            kind,
            CompletionKind::Feature | CompletionKind::Value | CompletionKind::Variable
        ),
        (_, CompletionKind::Word) => true,
        (Some(" "), kind) => kind == CompletionKind::Feature,
        (Some("%"), kind) => kind == CompletionKind::Directive,
        (Some("@"), kind) => kind == CompletionKind::Mark,
        _ => true,
    });
    let text = document.source(FileId::MAIN).text();
    let typed = &text[bytes.start..offset];
    let is_incomplete = items.len() > MAX_ITEMS;
    if is_incomplete {
        items = matching::best(items, typed, MAX_ITEMS, |item| &item.text);
    }
    // What follows the cursor stays, unless it is the rest of a name in angle brackets.
    let end = match typed.starts_with('<') {
        true => bytes.end,
        false => offset,
    };
    let insert = snapshot.text.range(bytes.start..end);
    let replace = snapshot.text.range(bytes);
    let edit = |new_text| match snapshot.abilities.inserts_or_replaces {
        true => CompletionTextEdit::InsertAndReplace(InsertReplaceEdit {
            new_text,
            insert,
            replace,
        }),
        false => TextEdit::new(insert, new_text).into(),
    };
    let items = items.into_iter().map(|item| CompletionItem {
        kind: Some(match item.kind {
            CompletionKind::Category => CompletionItemKind::CLASS,
            CompletionKind::Word | CompletionKind::Code | CompletionKind::Value => {
                CompletionItemKind::VALUE
            }
            CompletionKind::Feature => CompletionItemKind::PROPERTY,
            CompletionKind::Variable => CompletionItemKind::VARIABLE,
            _ => CompletionItemKind::KEYWORD,
        }),
        // A directive may be written with another opening than the one typed.
        filter_text: (typed.split_once('%').zip(item.text.split_once('%')))
            .filter(|_| item.kind == CompletionKind::Directive)
            .map(|((opening, _), (_, name))| format!("{opening}%{name}")),
        detail: Some(item.detail).filter(|detail| !detail.is_empty()),
        text_edit: Some(edit(item.text.clone())),
        label: item.text,
        ..Default::default()
    });
    let items = items.collect();
    Ok(Some(CompletionList {
        is_incomplete,
        items,
    }))
}
