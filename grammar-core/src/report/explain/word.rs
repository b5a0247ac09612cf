//! Which categories a word belongs to.

use indexmap::IndexSet;

use super::Explainer;
use crate::base::prose::list;
use crate::model::{Symbol, WordId};

/// How many categories of each kind are named.
const MAX_LISTED: usize = 6;

impl Explainer<'_> {
    pub(super) fn word(&mut self, word: WordId) {
        let symbol = Symbol::Word(word);
        let mut prose = self.quote_symbol(symbol);
        if self.grammar.words[word].is_empty() {
            self.page
                .paragraph(prose + " is the empty word, which nothing matches.");
            return;
        }
        let mut mothers = IndexSet::new();
        for production in self.grammar.productions.values() {
            production.visit_daughters(&mut |daughter| {
                mothers.extend((daughter.symbol == symbol).then_some(production.category));
            });
        }
        let (lexical, phrasal): (Vec<_>, Vec<_>) = mothers
            .into_iter()
            .partition(|&mother| self.analysis.is_lexical(mother));
        let names = |categories: &[_]| {
            list(
                categories.iter().map(|&id| self.quote_name(id)),
                MAX_LISTED,
                "and",
            )
        };
        prose += " is a word";
        if !lexical.is_empty() {
            let noun = if lexical.len() == 1 {
                "category"
            } else {
                "categories"
            };
            prose += &format!(" of the {noun} {}", names(&lexical));
        }
        if !phrasal.is_empty() {
            prose += &format!(" that stands directly in {}", names(&phrasal));
        }
        self.page.paragraph(prose + ".");
    }
}
