//! Writes explanations onto a page. Each subject adds its paragraphs in a file of its own.

use super::page::{Page, quote};
use crate::base::source::FileId;
use crate::document::Document;
use crate::model::{CategoryId, Grammar, ProductionId, Symbol};
use crate::notation::{Conventions, SourceMap};
use crate::search::Analysis;
use crate::search::examples::Examples;

pub(super) struct Explainer<'a> {
    /// The plain grammar that has the document's trees.
    pub plain: &'a Document,
    pub map: &'a SourceMap,
    pub analysis: &'a Analysis,
    pub grammar: &'a Grammar,
    pub examples: Examples<'a>,
    pub page: Page,
}

impl<'a> Explainer<'a> {
    pub fn new(document: &'a Document) -> Self {
        let analysis = &document.analysis;
        Self {
            plain: document.plain_at_once(),
            map: &document.map,
            analysis,
            grammar: &analysis.grammar,
            examples: analysis.examples(),
            page: Page::default(),
        }
    }

    /// Plain words first, and the papers' labels last.
    pub fn production(&mut self, id: ProductionId) {
        if self.grammar.features.is_some() {
            return self.feature_rule(id);
        }
        self.recursion(id);
        let rivals = self.ambiguity(id);
        let methods = self.affixes(id);
        let rules = self.readjustment(id);
        self.rival_phrases(&rivals);
        let labels: Vec<String> = methods.into_iter().chain(rules).collect();
        if !labels.is_empty() {
            self.page
                .paragraph(format!("In the papers: {}.", labels.join("; ")));
        }
    }

    pub fn quote_name(&self, category: CategoryId) -> String {
        quote(self.grammar.bare_name(category))
    }

    pub fn quote_symbol(&self, symbol: Symbol) -> String {
        quote(&self.spell(symbol))
    }

    pub fn quote_production(&self, id: ProductionId) -> String {
        quote(&self.spell_production(id))
    }

    /// A word gets its quotation marks.
    pub fn spell(&self, symbol: Symbol) -> String {
        let name = self.grammar.name(symbol);
        match symbol {
            Symbol::Category(_) => name.to_owned(),
            Symbol::Word(_) if self.conventions().quotes.usual == '"' && !name.contains('"') => {
                format!("\"{name}\"")
            }
            Symbol::Word(_) if name.contains('\'') => format!("\"{name}\""),
            Symbol::Word(_) => format!("'{name}'"),
        }
    }

    pub fn spell_production(&self, id: ProductionId) -> String {
        self.map.rule_text(self.grammar, id, "->")
    }

    pub fn conventions(&self) -> &'static Conventions {
        self.map.conventions(FileId::MAIN)
    }
}
