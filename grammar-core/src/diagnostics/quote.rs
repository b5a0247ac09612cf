//! A production as a message quotes it.

use crate::model::{Grammar, ProductionId};

const MAX_PRODUCTION_CHARS: usize = 160;

/// `S → NP VP`, cut short if it is very long: many messages may quote one huge rule.
pub(super) fn quote(grammar: &Grammar, id: ProductionId) -> String {
    quote_with_arrow(grammar, id, "→")
}

pub(super) fn quote_with_arrow(grammar: &Grammar, id: ProductionId, arrow: &str) -> String {
    let production = &grammar.productions[id];
    let name = &grammar.names[production.category];
    let written = grammar.text(production.span);
    if let Some((end, _)) = written.char_indices().nth(MAX_PRODUCTION_CHARS) {
        let pieces = written[..end]
            .split_whitespace()
            .filter(|&piece| piece != "\\");
        let beginning = pieces.collect::<Vec<_>>().join(" ") + " …";
        return (grammar.dialect(production.span.file)).rule(name, arrow, &beginning);
    }
    grammar.rule_text(id, arrow)
}
