//! What lies under the cursor.

use super::Explainer;
use crate::base::source::{FileId, Span};
use crate::document::Document;
use crate::model::{CategoryId, Grammar, ProductionId, Symbol};
use crate::notation::SourceMap;

/// An explanation of a category, a word or a production.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Hover {
    /// What it explains.
    pub span: Span,
    pub markdown: String,
    /// The same without markup.
    pub text: String,
}

enum Target {
    Category(CategoryId),
    Production(ProductionId),
    Daughter(Symbol, ProductionId),
}

impl Document {
    /// What lies at a byte offset of the main file.
    pub fn hover(&self, offset: usize) -> Option<Hover> {
        let grammar = &self.analysis.grammar;
        if let Some(program) = self.program() {
            return super::pidgin::hover(grammar, program, offset);
        }
        let (span, target) = target(grammar, &self.map, offset)?;
        let mut explainer = Explainer::new(self);
        match target {
            Target::Category(category) => {
                explainer.category(category);
                explainer.production_list(category);
            }
            Target::Production(production) => explainer.production(production),
            Target::Daughter(symbol, production) => {
                match symbol {
                    Symbol::Category(category) => explainer.category(category),
                    Symbol::Word(word) => explainer.word(word),
                }
                explainer.page.divider();
                explainer.production(production);
            }
        }
        Some(Hover {
            span,
            markdown: explainer.page.markdown(),
            text: explainer.page.text(),
        })
    }
}

fn target(grammar: &Grammar, map: &SourceMap, offset: usize) -> Option<(Span, Target)> {
    let is_under_cursor = |span: Span| span.file == FileId::MAIN && span.range().contains(&offset);
    let in_rule = grammar.productions.iter().find_map(|(id, production)| {
        if is_under_cursor(map[id].category_span) {
            return Some((map[id].category_span, Target::Category(production.category)));
        }
        if is_under_cursor(map[id].opener) {
            return Some((map[id].opener, Target::Production(id)));
        }
        let mut found = None;
        map.visit_daughters(grammar, id, |daughter, span| {
            if found.is_none() && is_under_cursor(span) {
                found = Some((span, Target::Daughter(daughter.symbol, id)));
            }
        });
        found
    });
    in_rule.or_else(|| {
        let mut mentions = map.mentions.iter();
        let &(category, span) = mentions.find(|(_, span)| is_under_cursor(*span))?;
        Some((span, Target::Category(category)))
    })
}
