//! The shortest ambiguous phrase found so far for each production.
//!
//! The searches only propose phrases. The chart parser decides what is ambiguous in them.

use std::collections::BTreeMap;

use super::reduced::{ReducedGrammar, spell};
use crate::base::budget::{Budget, Spent};
use crate::model::dfas::{RhsDfas, RhsStateId};
use crate::model::{CategoryId, ProductionId, Symbol, WordId};
use crate::parse::chart::ChartParser;

pub(super) const MAX_PHRASE_WORDS: usize = 20_000;
const MAX_CHART_BYTES: usize = 64 << 20;

#[derive(Debug)]
pub(crate) struct Cause {
    pub(super) phrase: Vec<WordId>,
    /// With the shortest context.
    pub sentence_length: u64,
    /// If the rival is another start category, the root's production for this one.
    pub(super) under_root: Option<ProductionId>,
}

pub(super) struct Causes<'a> {
    pub dfas: &'a RhsDfas,
    pub reduced: &'a ReducedGrammar,
    parser: ChartParser<'a>,
    pub found: BTreeMap<ProductionId, Cause>,
}

impl<'a> Causes<'a> {
    pub fn new(dfas: &'a RhsDfas, reduced: &'a ReducedGrammar) -> Self {
        let mut parser = ChartParser::new(dfas);
        parser.max_bytes = MAX_CHART_BYTES;
        Self {
            dfas,
            reduced,
            parser,
            found: BTreeMap::new(),
        }
    }

    /// Whether a sentence of this length would be the production's shortest so far.
    pub fn would_improve(&self, production: ProductionId, sentence_length: u64) -> bool {
        (self.found.get(&production)).is_none_or(|cause| sentence_length < cause.sentence_length)
    }

    /// Proposes words for the daughters after `dot`. Says whether anything in them is ambiguous.
    pub fn propose_rest(
        &mut self,
        dot: RhsStateId,
        rest: &[WordId],
        budget: &mut Budget<'_>,
    ) -> Result<bool, Spent> {
        let mut form = self.reduced.daughters_before(dot);
        form.extend(rest.iter().copied().map(Symbol::Word));
        match spell(self.dfas, &form, MAX_PHRASE_WORDS) {
            Some(words) => self.propose(self.dfas.states[dot].category, &words, budget),
            None => budget.spend(form.len() + 1_000).map(|()| false),
        }
    }

    pub fn propose(
        &mut self,
        category: CategoryId,
        words: &[WordId],
        budget: &mut Budget<'_>,
    ) -> Result<bool, Spent> {
        let Ok(chart) = self.parser.parse(&[category], words, budget.cancel) else {
            return budget.spend(MAX_CHART_BYTES / 4).map(|()| false);
        };
        let mut is_ambiguous = false;
        for node in chart.ambiguity_nodes() {
            is_ambiguous = true;
            let phrase = &words[node.words];
            if self.record(node.dot, phrase) {
                self.record_other_last_words(node.dot, phrase);
            }
        }
        // What was found is kept, though the budget ends here.
        budget.spend(chart.work + 100).map(|()| is_ambiguous)
    }

    fn record(&mut self, end: RhsStateId, phrase: &[WordId]) -> bool {
        let dot = &self.dfas.states[end];
        let context = self.reduced.outside[self.dfas.starts[dot.category]];
        let sentence_length = context.saturating_add(phrase.len() as u64);
        let improved =
            (dot.accepting).filter(|s| self.would_improve(s.production, sentence_length));
        improved.is_some_and(|shape| {
            let phrase = phrase.to_vec();
            self.found.insert(
                shape.production,
                Cause {
                    phrase,
                    sentence_length,
                    under_root: None,
                },
            );
            true
        })
    }

    /// Words of one class can end different productions, as in `N -> 'cat' | 'dog'`.
    fn record_other_last_words(&mut self, end: RhsStateId, phrase: &[WordId]) {
        let dfas = self.dfas;
        let reduced = self.reduced;
        let Some((&last, before)) = phrase.split_last() else {
            return;
        };
        let incoming = &dfas.incoming[end];
        if !incoming.iter().all(|it| it.symbol == Symbol::Word(last)) || incoming.len() != 1 {
            return;
        }
        for &other in &reduced.classes[reduced.representatives[last]] {
            if let Some(end) = dfas.step(incoming[0].from, Symbol::Word(other)) {
                self.record(end, &[before, &[other]].concat());
            }
        }
    }
}
