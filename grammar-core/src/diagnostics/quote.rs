//! A production as a message quotes it.

use crate::document::Document;
use crate::model::ProductionId;

const MAX_PRODUCTION_CHARS: usize = 160;

/// `S → NP VP`, cut short if it is very long: many messages may quote one huge rule.
pub(super) fn quote(document: &Document, id: ProductionId) -> String {
    quote_with_arrow(document, id, "→")
}

pub(super) fn quote_with_arrow(document: &Document, id: ProductionId, arrow: &str) -> String {
    let grammar = document.grammar();
    let span = document.map[id].span;
    let written = document.map.text(span);
    if let Some((end, _)) = written.char_indices().nth(MAX_PRODUCTION_CHARS) {
        let pieces = written[..end]
            .split_whitespace()
            .filter(|&piece| piece != "\\");
        let beginning = pieces.collect::<Vec<_>>().join(" ") + " …";
        let name = grammar.bare_name(grammar.productions[id].category);
        return (document.map.conventions(span.file)).rule(name, arrow, &beginning);
    }
    document.rule_text(id, arrow)
}
