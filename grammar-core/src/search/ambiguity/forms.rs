//! The search over sentential forms, for what is too long or too wide to enumerate.
//!
//! A form starts as a random shape through a suspect state, and a few of its categories are
//! expanded at random, from a fixed seed. Those that are left get their shortest words, so the size
//! of the lexicon does not matter. The chart then parses those words.
//!
//! With `S -> S S | 'a'`, the shape `S S` and one expansion can give `S S S`. That is spelled
//! *a a a*, which has two trees.

use rustc_hash::{FxHashMap, FxHashSet};

use super::causes::Causes;
use super::reduced::{ReducedGrammar, spell};
use crate::base::budget::{Budget, Spent};
use crate::model::dfas::{RhsDfas, RhsStateId};
use crate::model::{CategoryId, Symbol, WordId};

const MAX_FORM_WORDS: usize = 400;
/// After so many repeats in a row, the forms are taken to have run out.
const MAX_REPEATS: usize = 2_000;

pub(super) struct SententialForms<'a> {
    dfas: &'a RhsDfas,
    reduced: &'a ReducedGrammar,
    random: fastrand::Rng,
    /// The categories that each derives through only daughters, itself included.
    unit_closures: FxHashMap<CategoryId, Vec<CategoryId>>,
    tried: FxHashSet<u64>,
}

impl<'a> SententialForms<'a> {
    pub fn new(causes: &Causes<'a>) -> Self {
        Self {
            dfas: causes.dfas,
            reduced: causes.reduced,
            random: fastrand::Rng::with_seed(0),
            unit_closures: FxHashMap::default(),
            tried: FxHashSet::default(),
        }
    }

    /// How many different phrases have been parsed.
    pub fn tried(&self) -> usize {
        self.tried.len()
    }

    pub fn search(
        &mut self,
        suspects: &[RhsStateId],
        causes: &mut Causes<'_>,
        budget: &mut Budget<'_>,
    ) -> Result<(), Spent> {
        let mut repeats = 0;
        while repeats < MAX_REPEATS && !suspects.is_empty() {
            let dot = suspects[self.below(suspects.len())];
            let mut form = self.reduced.daughters_before(dot);
            let fixed = form.len();
            form.extend(self.random_rest(dot));
            // Mostly few expansions, which give short witnesses, but now and then very many.
            let most = 2 << self.random.u32(..).trailing_zeros().min(6);
            for _ in 0..self.below(most + 1) {
                self.expand(&mut form, fixed, budget)?;
            }
            let words = spell(self.dfas, &form, MAX_FORM_WORDS);
            budget.spend(20 + 8 * words.as_ref().map_or(MAX_FORM_WORDS, Vec::len))?;
            let category = self.dfas.states[dot].category;
            match words.filter(|words| self.is_new(category, words)) {
                Some(words) => {
                    repeats = 0;
                    causes.propose(category, &words, budget)?;
                }
                None => repeats += 1,
            }
        }
        Ok(())
    }

    fn is_new(&mut self, category: CategoryId, words: &[WordId]) -> bool {
        use std::hash::BuildHasher;
        self.tried
            .insert(rustc_hash::FxBuildHasher.hash_one((category, words)))
    }

    fn below(&mut self, limit: usize) -> usize {
        // Drawn as 32 bits, so that every platform draws alike.
        self.random.u32(..limit as u32) as usize
    }

    /// Replaces one category after the first `fixed` symbols by a random shape.
    fn expand(
        &mut self,
        form: &mut Vec<Symbol>,
        fixed: usize,
        budget: &mut Budget<'_>,
    ) -> Result<(), Spent> {
        budget.spend(10 + form.len() / 2)?;
        let category_at = |(index, symbol): (usize, &Symbol)| match symbol {
            Symbol::Category(category) => Some((index, *category)),
            Symbol::Word(_) => None,
        };
        let mut open: Vec<_> = form
            .iter()
            .enumerate()
            .skip(fixed)
            .filter_map(category_at)
            .collect();
        // Recursion at an edge needs many expansions in one place, which chance would seldom give.
        match self.below(4) {
            0 => open.truncate(1),
            1 => open = open.pop().into_iter().collect(),
            _ => {}
        }
        if open.is_empty() {
            return Ok(());
        }
        let (index, category) = open[self.below(open.len())];
        if !self.unit_closures.contains_key(&category) {
            let found = self.unit_closure(category);
            budget.spend(found.len() * 10)?;
            self.unit_closures.insert(category, found);
        }
        let chosen = self.below(self.unit_closures[&category].len());
        let daughters = self.random_rest(self.dfas.starts[self.unit_closures[&category][chosen]]);
        form.splice(index..=index, daughters);
        Ok(())
    }

    /// Without this, a chain of twenty operator levels would hide what lies at its foot.
    fn unit_closure(&self, category: CategoryId) -> Vec<CategoryId> {
        let dfas = self.dfas;
        let mut found = vec![category];
        let mut seen = FxHashSet::from_iter([category]);
        let mut next = 0;
        while let Some(&mother) = found.get(next) {
            next += 1;
            let daughters = dfas.category_transitions(dfas.starts[mother]);
            let only = daughters.filter(|&(_, after)| dfas.states[after].has_nullable_suffix());
            found.extend(
                only.map(|it| it.0)
                    .filter(|&daughter| seen.insert(daughter)),
            );
        }
        found
    }

    fn random_rest(&mut self, mut dot: RhsStateId) -> Vec<Symbol> {
        let mut daughters = Vec::new();
        while daughters.len() < MAX_FORM_WORDS {
            let transitions = &self.reduced.transitions[dot];
            let can_end = self.dfas.is_accepting(dot);
            let Some(transition) =
                transitions.get(self.below(transitions.len() + usize::from(can_end)))
            else {
                return daughters;
            };
            daughters.push(transition.symbol);
            dot = transition.to;
        }
        daughters.extend(self.dfas.shortest_rest(dot));
        daughters
    }
}
