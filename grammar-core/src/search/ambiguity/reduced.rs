//! The reduced grammar: the DFA states that a sentence can use, with one representative for each
//! class of interchangeable words.
//!
//! In `N -> 'cat' | 'dog'`, if neither word is used elsewhere, swapping them changes no sentence's
//! number of trees. So *cat* stands for both, and a large lexicon costs the searches little.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use crate::base::ids::{Lists, Table};
use crate::model::dfas::{RhsDfas, RhsState, RhsStateId, Transition};
use crate::model::{CategoryId, Grammar, Symbol, WordId};

/// How the shortest sentence through a state gets there.
#[derive(Clone, Copy, Debug)]
pub(super) enum Approach {
    Root,
    /// It is the transition's target.
    After(Transition),
    /// It is the start state of the transition's category.
    Inside(Transition),
}

#[derive(Debug)]
pub(super) struct ReducedGrammar {
    /// The states that a sentence can use, those of shorter contexts first.
    pub states: Vec<RhsStateId>,
    /// Their transitions, without those on words that are not representatives.
    pub transitions: Lists<RhsStateId, Transition>,
    /// The fewest words of a sentence that lie outside the daughters after each state.
    pub outside: Table<RhsStateId, u64>,
    pub approaches: Table<RhsStateId, Approach>,
    /// For each word, the first of its class.
    pub representatives: Table<WordId, WordId>,
    /// Each representative's class.
    pub classes: Lists<WordId, WordId>,
}

impl ReducedGrammar {
    pub fn new(grammar: &Grammar, dfas: &RhsDfas) -> Self {
        let mut outside = Table::filled(dfas.states.len(), RhsState::NEVER);
        let mut approaches = Table::filled(dfas.states.len(), Approach::Root);
        let mut states = Vec::new();
        let mut queue = BinaryHeap::new();
        for &start in &grammar.starts {
            if dfas.start(start).min_yield != RhsState::NEVER {
                outside[dfas.starts[start]] = 0;
                queue.push(Reverse((0, dfas.starts[start])));
            }
        }
        while let Some(Reverse((words, dot))) = queue.pop() {
            if words > outside[dot] {
                continue;
            }
            states.push(dot);
            let mut reach = |next: RhsStateId, more: u64, approach| {
                let words = words.saturating_add(more).min(RhsState::NEVER - 1);
                if words < outside[next] {
                    (outside[next], approaches[next]) = (words, approach);
                    queue.push(Reverse((words, next)));
                }
            };
            for &transition in &dfas.transitions[dot] {
                reach(
                    transition.to,
                    dfas.min_yield(transition.symbol),
                    Approach::After(transition),
                );
                if let Symbol::Category(daughter) = transition.symbol {
                    let after = dfas.states[transition.to].min_yield;
                    reach(dfas.starts[daughter], after, Approach::Inside(transition));
                }
            }
        }

        let mut by_uses = FxHashMap::default();
        let representative = |(word, _)| {
            let uses = dfas.uses[Symbol::Word(word)].iter();
            let uses = uses.filter(|it| outside[it.from] != RhsState::NEVER);
            // Every state that only ends its shape has the same future.
            let future = |transition: &Transition| {
                (!dfas.transitions[transition.to].is_empty()).then_some(transition.to)
            };
            let uses: Vec<_> = uses.map(|it| (it.from, future(it))).collect();
            *by_uses.entry(uses).or_insert(word)
        };
        let representatives: Table<WordId, WordId> =
            grammar.words.iter().map(representative).collect();
        let members: Vec<_> = representatives
            .iter()
            .map(|(word, &representative)| (representative, word))
            .collect();
        let is_kept = |transition: &&Transition| !matches!(transition.symbol, Symbol::Word(w) if representatives[w] != w);
        let transitions = states
            .iter()
            .flat_map(|&dot| &dfas.transitions[dot])
            .filter(is_kept);
        let transitions: Vec<_> = transitions.map(|it| (it.from, *it)).collect();
        states.retain(|&dot| match approaches[dot] {
            Approach::After(transition) if !is_kept(&&transition) => {
                dfas.incoming[dot].iter().any(|it| is_kept(&it))
            }
            _ => true,
        });
        Self {
            states,
            transitions: Lists::group(dfas.states.len(), &transitions),
            outside,
            approaches,
            classes: Lists::group(representatives.len(), &members),
            representatives,
        }
    }

    /// The daughters before `dot` in the shortest sentence through it.
    pub fn daughters_before(&self, mut dot: RhsStateId) -> Vec<Symbol> {
        let mut daughters = Vec::new();
        while let Approach::After(transition) = self.approaches[dot] {
            daughters.push(transition.symbol);
            dot = transition.from;
        }
        daughters.reverse();
        daughters
    }

    /// The transitions from a start category down to `category` in the shortest sentence that has
    /// it.
    pub fn way_down(&self, dfas: &RhsDfas, mut category: CategoryId) -> Vec<Transition> {
        let mut transitions = Vec::new();
        while let Approach::Inside(transition) = self.approaches[dfas.starts[category]] {
            transitions.push(transition);
            category = dfas.states[transition.from].category;
        }
        transitions.reverse();
        transitions
    }
}

/// The shortest words for a row of symbols, unless they or their trees are too large.
pub(super) fn spell(dfas: &RhsDfas, form: &[Symbol], max_words: usize) -> Option<Vec<WordId>> {
    let mut words = Vec::new();
    let mut pending: Vec<Symbol> = form.iter().rev().copied().collect();
    while let Some(symbol) = pending.pop() {
        match (symbol, dfas.min_yield(symbol)) {
            (_, length) if length > (max_words - words.len()) as u64 => return None,
            (_, 0) => {}
            (Symbol::Word(word), _) => words.push(word),
            (Symbol::Category(category), _) => {
                let first = pending.len();
                pending.extend(dfas.shortest_rest(dfas.starts[category]));
                pending[first..].reverse();
            }
        }
    }
    Some(words)
}
