//! What lies under the cursor.

use super::Explainer;
use crate::base::source::{FileId, Span};
use crate::document::Document;
use crate::model::{CategoryId, Grammar, ProductionId, Symbol};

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
        if let Some(program) = &grammar.pidgin {
            return super::pidgin::hover(grammar, program, offset);
        }
        let (span, target) = target(grammar, offset)?;
        let mut explainer = Explainer::new(&self.analysis);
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

fn target(grammar: &Grammar, offset: usize) -> Option<(Span, Target)> {
    let is_under_cursor = |span: Span| span.file == FileId::MAIN && span.range().contains(&offset);
    let in_rule = grammar.productions.iter().find_map(|(id, production)| {
        if is_under_cursor(production.category_span) {
            return Some((
                production.category_span,
                Target::Category(production.category),
            ));
        }
        if is_under_cursor(production.opener) {
            return Some((production.opener, Target::Production(id)));
        }
        let mut found = None;
        production.visit_daughters(&mut |daughter| {
            if found.is_none() && is_under_cursor(daughter.span) {
                found = Some((daughter.span, Target::Daughter(daughter.symbol, id)));
            }
        });
        found
    });
    in_rule.or_else(|| {
        let mut mentions = grammar.directives.mentions.iter();
        let &(category, span) = mentions.find(|(_, span)| is_under_cursor(*span))?;
        Some((span, Target::Category(category)))
    })
}
