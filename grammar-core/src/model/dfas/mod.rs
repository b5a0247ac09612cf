//! Right-hand-side DFAs: for each category, one deterministic automaton whose alphabet is the
//! grammar's symbols, and which accepts the category's shapes (its sequences of daughters).
//!
//! ```text
//! NP -> (Det) N     production 0
//! NP -> N           production 1
//!
//! state  transitions      accepting for      minimum yield
//! 0      Det → 1, N → 2                      1
//! 1      N → 3                               1
//! 2                       productions 0, 1   0
//! 3                       production 0       0
//! ```
//!
//! A state does the work of the dot in a textbook's item: state 1 is `NP → Det · N`. So a variable
//! that holds one is called `dot`. A shape has one path however many productions allow it, so the
//! parsers count trees rather than derivations: *owl* has one reading here, not two.
//!
//! `determinize` builds the DFAs (Thompson 1968, then the subset construction). `trim` drops the
//! transitions that no sentence can use, and indexes the rest. `refine` and `merge` derive DFAs
//! that allow only some of the trees.

mod determinize;
pub(crate) mod merge;
pub(crate) mod refine;
pub(crate) mod sharing;
#[cfg(test)]
mod tests;
mod trim;

use std::num::NonZeroU32;
use std::sync::Arc;

use super::{CategoryId, Grammar, ProductionId, Symbol, WordId};
use crate::base::ids::{Id, Lists, Table, define_id};
use crate::base::limits::TooManyShapes;

define_id! {
    /// A state of one category's DFA: it stands for the daughters seen so far.
    pub(crate) RhsStateId
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct RhsState {
    pub category: CategoryId,
    /// Present if the daughters so far are a whole shape.
    pub accepting: Option<Accepting>,
    /// The fewest words that the remaining daughters can hold. `NEVER` if they derive nothing.
    pub min_yield: u64,
    /// The first transition of the path with that yield. `None` in an accepting state.
    pub shortest_step: Option<(Symbol, RhsStateId)>,
    /// Whether the remaining daughters can hold a word.
    pub can_have_words: bool,
    /// Whether the daughters so far can all be empty.
    pub has_nullable_prefix: bool,
}

/// What an accepting state knows of the shapes that end in it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Accepting {
    /// The first that allows them. It owns them: it gives their meaning, and gets their flags.
    pub production: ProductionId,
    /// The others that allow them, if there are any.
    later: Option<NonZeroU32>,
    /// The sum over all those productions.
    pub probability: f64,
}

/// The later productions of the few accepting states that have several, numbered from 1.
#[derive(Clone, Debug, Default)]
pub(crate) struct LaterProductions(Vec<Arc<[ProductionId]>>);

impl Accepting {
    /// Every production that allows its shapes, in the grammar's order.
    pub fn productions(self, later: &LaterProductions) -> impl Iterator<Item = ProductionId> {
        let later = (self.later).map_or(&[][..], |number| &later.0[number.get() as usize - 1]);
        std::iter::once(self.production).chain(later.iter().copied())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Transition {
    pub from: RhsStateId,
    pub symbol: Symbol,
    pub to: RhsStateId,
}

/// A value for each symbol.
#[derive(Debug)]
pub(crate) struct BySymbol<T> {
    categories: Lists<CategoryId, T>,
    words: Lists<WordId, T>,
}

impl<T: Copy> BySymbol<T> {
    fn group(grammar: &Grammar, copies: usize, pairs: impl Iterator<Item = (Symbol, T)>) -> Self {
        let mut categories = Vec::new();
        let mut words = Vec::new();
        for (symbol, value) in pairs {
            match symbol {
                Symbol::Category(category) => categories.push((category, value)),
                Symbol::Word(word) => words.push((word, value)),
            }
        }
        Self {
            categories: Lists::group(copies, &categories),
            words: Lists::group(grammar.words.len(), &words),
        }
    }
}

impl<T> std::ops::Index<Symbol> for BySymbol<T> {
    type Output = [T];

    #[inline]
    fn index(&self, symbol: Symbol) -> &[T] {
        match symbol {
            Symbol::Category(category) => &self.categories[category],
            Symbol::Word(word) => &self.words[word],
        }
    }
}

/// The DFAs of all the categories, with their states numbered together.
#[derive(Debug)]
pub(crate) struct RhsDfas {
    pub states: Table<RhsStateId, RhsState>,
    /// Each category's start state. Its other states follow it.
    pub starts: Table<CategoryId, RhsStateId>,
    /// The grammar's category that each is a copy of. It is that category itself, unless refined.
    pub origins: Table<CategoryId, CategoryId>,
    /// For [`Accepting::productions`].
    pub later_productions: LaterProductions,
    /// Sorted by symbol, so categories come before words.
    pub transitions: Lists<RhsStateId, Transition>,
    /// The transitions whose category can be empty.
    pub nullable_transitions: Lists<RhsStateId, Transition>,
    pub incoming: Lists<RhsStateId, Transition>,
    /// The transitions on each symbol.
    pub uses: BySymbol<Transition>,
    /// Those that make the symbol a left corner: only empty daughters need come before it.
    pub left_corner_uses: BySymbol<Transition>,
    /// The mother in each of the `left_corner_uses`, in the same order.
    pub left_corner_parents: BySymbol<CategoryId>,
    /// The categories that are left corners of each category.
    pub left_corner_daughters: Lists<CategoryId, CategoryId>,
}

impl RhsState {
    pub const NEVER: u64 = u64::MAX;

    fn blank(category: CategoryId) -> Self {
        Self {
            category,
            accepting: None,
            min_yield: Self::NEVER,
            shortest_step: None,
            can_have_words: false,
            has_nullable_prefix: false,
        }
    }

    /// Whether the remaining daughters can all be empty.
    pub fn has_nullable_suffix(&self) -> bool {
        self.min_yield == 0
    }
}

impl RhsDfas {
    pub fn new(grammar: &Grammar) -> Result<Self, TooManyShapes> {
        Ok(trim::trim(grammar, determinize::automata(grammar)?))
    }

    pub fn start(&self, category: CategoryId) -> &RhsState {
        &self.states[self.starts[category]]
    }

    #[inline]
    pub fn is_accepting(&self, dot: RhsStateId) -> bool {
        self.states[dot].accepting.is_some()
    }

    pub fn states_of(&self, category: CategoryId) -> impl Iterator<Item = RhsStateId> {
        (self.starts[category].index()..self.states.len())
            .map(RhsStateId::new)
            .take_while(move |&dot| self.states[dot].category == category)
    }

    pub fn step(&self, dot: RhsStateId, symbol: Symbol) -> Option<RhsStateId> {
        let transitions = &self.transitions[dot];
        let found = transitions.binary_search_by_key(&symbol, |transition| transition.symbol);
        found.ok().map(|index| transitions[index].to)
    }

    pub fn category_transitions(
        &self,
        dot: RhsStateId,
    ) -> impl Iterator<Item = (CategoryId, RhsStateId)> {
        self.transitions[dot]
            .iter()
            .map_while(|transition| match transition.symbol {
                Symbol::Category(category) => Some((category, transition.to)),
                Symbol::Word(_) => None,
            })
    }

    /// Runs the DFA of `category`. `None` unless `daughters` are one of its shapes.
    pub fn accepting(
        &self,
        category: CategoryId,
        mut daughters: impl Iterator<Item = Symbol>,
    ) -> Option<Accepting> {
        let end = daughters.try_fold(self.starts[category], |dot, s| self.step(dot, s))?;
        self.states[end].accepting
    }

    pub fn min_yield(&self, symbol: Symbol) -> u64 {
        match symbol {
            Symbol::Category(category) => self.start(category).min_yield,
            Symbol::Word(_) => 1,
        }
    }

    /// The daughters after `dot` that hold the fewest words.
    pub fn shortest_rest(&self, dot: RhsStateId) -> impl Iterator<Item = Symbol> {
        let after = |dot: RhsStateId| self.states[dot].shortest_step;
        std::iter::successors(after(dot), move |step| after(step.1)).map(|step| step.0)
    }

    /// The categories that a phrase of one of `roots` can hold, the roots first.
    pub fn reachable(&self, roots: &[CategoryId]) -> Vec<CategoryId> {
        let mut is_seen = Table::filled(self.starts.len(), false);
        let mut is_new = |category| !std::mem::replace(&mut is_seen[category], true);
        let mut found: Vec<_> = roots.iter().copied().filter(|&c| is_new(c)).collect();
        let mut next = 0;
        while let Some(&mother) = found.get(next) {
            next += 1;
            let transitions = self
                .states_of(mother)
                .flat_map(|dot| self.category_transitions(dot));
            found.extend(transitions.map(|it| it.0).filter(|&c| is_new(c)));
        }
        found
    }
}
