//! What lies under the cursor.

use super::page::Page;
use super::{Explainer, feature};
use crate::base::source::{FileId, Span};
use crate::document::Document;
use crate::model::{CategoryId, Grammar, ProductionId, Symbol};
use crate::notation::SourceMap;

/// An explanation of a category, a word, a production or a part of a feature.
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
        let Some((span, target)) = target(grammar, &self.map, offset) else {
            let mention = self.map.feature_index().at(FileId::MAIN, offset)?;
            let is_under_cursor = mention.span.range().contains(&offset);
            return is_under_cursor
                .then(|| Hover::new(mention.span, &feature::page(&self.map, mention)));
        };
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
        Some(Hover::new(span, &explainer.page))
    }
}

impl Hover {
    fn new(span: Span, page: &Page) -> Self {
        Self {
            span,
            markdown: page.markdown(),
            text: page.text(),
        }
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
        let gaps = map
            .gap_mentions
            .iter()
            .filter(|it| !grammar.categories[it.0].productions.is_empty());
        let mut mentions = map.mentions.iter().chain(gaps);
        let &(category, span) = mentions.find(|(_, span)| is_under_cursor(*span))?;
        Some((span, Target::Category(category)))
    })
}
