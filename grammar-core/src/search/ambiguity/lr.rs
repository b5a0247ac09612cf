//! The LR(1) test (Knuth 1965), on the right-hand-side DFAs. A grammar that passes is unambiguous.
//!
//! An item is a DFA state with the words that may follow its phrase. The test builds the LR
//! automaton's sets of items, and fails at the first conflict. Beside shift-reduce and
//! reduce-reduce conflicts, two items must not reach one state with a look-ahead word in common
//! (Borsotti, Breveglieri, Crespi Reghizzi and Morzenti 2018): the parser could not tell where that
//! phrase began.
//!
//! ```text
//! S -> A 'x' | B 'y'    A -> A 'a' | 'a'    B -> B 'a' | 'a'
//!
//! after "a":   A → a ·  {a, x}     B → a ·  {a, y}
//! ```
//!
//! Both reduce before an `a`, so this grammar fails, though it is unambiguous. Failing proves
//! nothing.

use std::collections::BTreeMap;
use std::collections::hash_map::Entry;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::reduced::ReducedGrammar;
use crate::base::budget::{Budget, Spent};
use crate::base::ids::Table;
use crate::model::dfas::{RhsDfas, RhsStateId};
use crate::model::{CategoryId, Symbol, WordId};
use crate::parse::left_corners::LeftCorners;

/// One bit for each class of words, and bit 0 for the end of the sentence.
type LookaheadSet = FixedBitSet;
type ItemSet = Vec<(RhsStateId, LookaheadSet)>;
type Gotos = BTreeMap<Symbol, BTreeMap<RhsStateId, LookaheadSet>>;

const MAX_HELD_BYTES: usize = 150 << 20;

pub(super) fn is_lr1(
    dfas: &RhsDfas,
    reduced: &ReducedGrammar,
    starts: &[CategoryId],
    budget: &mut Budget<'_>,
) -> Result<bool, Spent> {
    let mut test = LrTest::new(dfas, reduced, budget)?;
    // Merging states with the same states (LALR) is far cheaper, and usually enough.
    Ok(test.has_no_conflict(starts, true, budget)?
        || test.has_no_conflict(starts, false, budget)?)
}

struct LrTest<'a> {
    dfas: &'a RhsDfas,
    reduced: &'a ReducedGrammar,
    /// The bit of each class's representative.
    bits: Table<WordId, usize>,
    nothing: LookaheadSet,
    /// The steps that one operation on a set of words takes.
    set_cost: usize,
    /// The FIRST set of each category.
    category_firsts: FxHashMap<CategoryId, LookaheadSet>,
    /// The FIRST set of the daughters after each state.
    state_firsts: FxHashMap<RhsStateId, LookaheadSet>,
    held_sets: usize,
}

impl<'a> LrTest<'a> {
    fn new(
        dfas: &'a RhsDfas,
        reduced: &'a ReducedGrammar,
        budget: &mut Budget<'_>,
    ) -> Result<Self, Spent> {
        let representatives = reduced
            .representatives
            .iter()
            .filter(|(word, representative)| word == *representative);
        let representatives: Vec<WordId> = representatives.map(|(word, _)| word).collect();
        let mut test = Self {
            dfas,
            reduced,
            bits: Table::filled(reduced.representatives.len(), 0),
            nothing: LookaheadSet::with_capacity(representatives.len() + 1),
            set_cost: 4 + representatives.len() / 512,
            category_firsts: FxHashMap::default(),
            state_firsts: FxHashMap::default(),
            held_sets: 0,
        };
        let mut corners = LeftCorners::new(dfas);
        for (index, &word) in representatives.iter().enumerate() {
            test.bits[word] = index + 1;
            budget.spend(dfas.starts.len() / 256)?;
            for category in corners.started_by(Symbol::Word(word)).iter() {
                budget.spend(2 + dfas.left_corner_uses[Symbol::Category(category)].len())?;
                let firsts = test.category_firsts.entry(category);
                firsts
                    .or_insert_with(|| test.nothing.clone())
                    .insert(index + 1);
            }
            test.hold(0)?;
        }
        Ok(test)
    }

    /// Counts `sets` more toward the limit on memory.
    fn hold(&mut self, sets: usize) -> Result<(), Spent> {
        self.held_sets += sets;
        let sets = self.held_sets + self.category_firsts.len() + self.state_firsts.len();
        if sets * (64 + self.nothing.len() / 8) > MAX_HELD_BYTES {
            return Err(Spent);
        }
        Ok(())
    }

    /// With `merges` it tests LALR(1), and otherwise canonical LR(1).
    fn has_no_conflict(
        &mut self,
        starts: &[CategoryId],
        merges: bool,
        budget: &mut Budget<'_>,
    ) -> Result<bool, Spent> {
        let mut end = self.nothing.clone();
        end.insert(0);
        let first = |&start: &CategoryId| (self.dfas.starts[start], end.clone());
        let mut states: Vec<ItemSet> = vec![starts.iter().map(first).collect()];
        let mut known: FxHashMap<ItemSet, usize> = FxHashMap::default();
        let mut pending = std::collections::BTreeSet::from([0]);
        while let Some(state) = pending.pop_first() {
            let items = self.closure(&states[state], budget)?;
            let Some(gotos) = self.gotos(&items, budget)? else {
                return Ok(false);
            };
            // A whole sentence may be accepted, so nothing else may reduce it at the end.
            let reduces_sentence = |&start: &CategoryId| {
                let mut items = gotos.get(&Symbol::Category(start)).into_iter().flatten();
                items.any(|(&dot, lookaheads)| {
                    self.dfas.states[dot].has_nullable_suffix() && lookaheads[0]
                })
            };
            if state == 0 && starts.iter().any(reduces_sentence) {
                return Ok(false);
            }
            for kernel in gotos.into_values() {
                let kernel: ItemSet = kernel.into_iter().collect();
                budget.spend(10 + 3 * kernel.len() * self.set_cost)?;
                let bare = |item: &(RhsStateId, LookaheadSet)| (item.0, LookaheadSet::new());
                let key = if merges {
                    kernel.iter().map(bare).collect()
                } else {
                    kernel.clone()
                };
                match known.entry(key) {
                    Entry::Vacant(slot) => {
                        self.hold(2 * kernel.len() + 2)?;
                        pending.insert(*slot.insert(states.len()));
                        states.push(kernel);
                    }
                    Entry::Occupied(slot) => {
                        for (old, new) in states[*slot.get()].iter_mut().zip(kernel) {
                            if !new.1.is_subset(&old.1) {
                                old.1.union_with(&new.1);
                                pending.insert(*slot.get());
                            }
                        }
                    }
                }
            }
        }
        Ok(true)
    }

    fn closure(&mut self, kernel: &ItemSet, budget: &mut Budget<'_>) -> Result<ItemSet, Spent> {
        let dfas = self.dfas;
        let mut items: BTreeMap<RhsStateId, LookaheadSet> = kernel.iter().cloned().collect();
        let mut pending: Vec<RhsStateId> = items.keys().copied().collect();
        while let Some(dot) = pending.pop() {
            for (daughter, after) in dfas.category_transitions(dot) {
                budget.spend(3 * self.set_cost)?;
                let mut lookaheads = self.first_set(after, budget)?;
                if dfas.states[after].has_nullable_suffix() {
                    lookaheads.union_with(&items[&dot]);
                }
                let start = dfas.starts[daughter];
                let known = items.entry(start).or_insert_with(|| self.nothing.clone());
                if !lookaheads.is_subset(known) {
                    known.union_with(&lookaheads);
                    pending.push(start);
                }
            }
        }
        Ok(items.into_iter().collect())
    }

    /// The kernel after each symbol, or `None` if the state has a conflict.
    fn gotos(&self, items: &ItemSet, budget: &mut Budget<'_>) -> Result<Option<Gotos>, Spent> {
        let mut reducing = self.nothing.clone();
        let mut gotos = Gotos::new();
        let claim = |claimed: &mut LookaheadSet, words: &LookaheadSet| {
            let is_free = claimed.is_disjoint(words);
            claimed.union_with(words);
            is_free
        };
        for (dot, lookaheads) in items {
            if self.dfas.is_accepting(*dot) && !claim(&mut reducing, lookaheads) {
                return Ok(None);
            }
            for transition in &self.reduced.transitions[*dot] {
                budget.spend(10 + 2 * self.set_cost)?;
                let item = gotos
                    .entry(transition.symbol)
                    .or_default()
                    .entry(transition.to);
                if !claim(item.or_insert_with(|| self.nothing.clone()), lookaheads) {
                    return Ok(None);
                }
            }
        }
        let clashes =
            |symbol: &Symbol| matches!(symbol, Symbol::Word(w) if reducing[self.bits[*w]]);
        Ok(Some(gotos).filter(|gotos| !gotos.keys().any(clashes)))
    }

    fn first_set(
        &mut self,
        dot: RhsStateId,
        budget: &mut Budget<'_>,
    ) -> Result<LookaheadSet, Spent> {
        if let Some(known) = self.state_firsts.get(&dot) {
            return Ok(known.clone());
        }
        let mut words = self.nothing.clone();
        let mut reached = indexmap::IndexSet::from([dot]);
        let mut next = 0;
        while let Some(&from) = reached.get_index(next) {
            next += 1;
            for transition in &self.reduced.transitions[from] {
                budget.spend(self.set_cost)?;
                match transition.symbol {
                    Symbol::Word(word) => words.insert(self.bits[word]),
                    Symbol::Category(daughter) => {
                        words.union_with(
                            self.category_firsts.get(&daughter).unwrap_or(&self.nothing),
                        );
                    }
                }
            }
            reached.extend(self.dfas.nullable_transitions[from].iter().map(|it| it.to));
        }
        self.hold(0)?;
        self.state_firsts.insert(dot, words.clone());
        Ok(words)
    }
}
