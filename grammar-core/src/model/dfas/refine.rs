//! Builds DFAs for an annotated grammar: one whose nonterminals are copies of the grammar's
//! categories, each of which allows only some of its trees.
//!
//! A [`Refinement`] describes each copy by an NFA. [`refine`] determinizes those that are
//! reachable.

use std::hash::Hash;

use smallvec::SmallVec;

use super::determinize::UntrimmedDfas;
use super::{Accepting, RhsDfas, RhsState, RhsStateId, Transition, trim};
use crate::base::ids::{Id, Interner};
use crate::model::{CategoryId, Grammar, Symbol, WordId};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum RefinedSymbol<C> {
    Nonterminal(C),
    Word(WordId),
}

/// The transitions out of one state.
pub(crate) type Outgoing<R> = Vec<(
    RefinedSymbol<<R as Refinement>::Nonterminal>,
    <R as Refinement>::State,
)>;

/// An NFA for each copy of a category. It may guess, so long as a shape has only one path.
pub(crate) trait Refinement {
    type Nonterminal: Copy + Hash + Ord;
    type State: Copy + Hash + Ord;

    /// The DFAs that are refined.
    fn source(&self) -> &RhsDfas;
    fn origin(&self, copy: Self::Nonterminal) -> CategoryId;
    fn starts(&self, copy: Self::Nonterminal) -> SmallVec<[Self::State; 2]>;
    fn accepting(&self, state: Self::State) -> Option<Accepting>;
    fn transitions(&mut self, state: Self::State, transitions: &mut Outgoing<Self>);
}

#[derive(Debug)]
pub(crate) struct Refined {
    pub dfas: RhsDfas,
    pub starts: Vec<CategoryId>,
}

/// Whether the DFA state is a start state, and its NFA states.
type Subset<S> = (bool, SmallVec<[S; 2]>);

/// Builds the copies that `roots` can use. `watch` is told the number of states, and may stop it.
pub(crate) fn refine<R: Refinement, E>(
    grammar: &Grammar,
    refinement: &mut R,
    roots: &[R::Nonterminal],
    mut watch: impl FnMut(&R, usize) -> Result<(), E>,
) -> Result<Refined, E> {
    let mut copies: Interner<CategoryId, R::Nonterminal> = Interner::default();
    roots.iter().for_each(|&root| _ = copies.intern(root));
    let starts: Vec<CategoryId> = (0..copies.len()).map(CategoryId::new).collect();
    let mut untrimmed = UntrimmedDfas::default();
    untrimmed.later_productions = refinement.source().later_productions.clone();
    let mut transitions = Vec::new();
    while untrimmed.starts.len() < copies.len() {
        let first = untrimmed.states.len();
        let category = untrimmed.starts.push(RhsStateId::new(first));
        untrimmed.origins.push(refinement.origin(copies[category]));
        // No transition may return to the start state, so it differs from any later one with its
        // states.
        let mut subsets: Interner<RhsStateId, Subset<R::State>> = Interner::default();
        subsets.intern((true, refinement.starts(copies[category])));
        while untrimmed.states.len() - first < subsets.len() {
            watch(refinement, first + subsets.len())?;
            let states = &subsets[RhsStateId::new(untrimmed.states.len() - first)].1;
            let from = untrimmed.states.push(RhsState {
                accepting: states.iter().find_map(|&state| refinement.accepting(state)),
                ..RhsState::blank(category)
            });
            transitions.clear();
            states
                .iter()
                .for_each(|&state| refinement.transitions(state, &mut transitions));
            transitions.sort_unstable();
            transitions.dedup();
            let first_transition = untrimmed.transitions.len();
            for same in transitions.chunk_by(|a, b| a.0 == b.0) {
                let symbol = match same[0].0 {
                    RefinedSymbol::Nonterminal(copy) => Symbol::Category(copies.intern(copy)),
                    RefinedSymbol::Word(word) => Symbol::Word(word),
                };
                let to = subsets.intern((false, same.iter().map(|it| it.1).collect()));
                let to = RhsStateId::new(first + to.index());
                untrimmed.transitions.push(Transition { from, symbol, to });
            }
            untrimmed.transitions[first_transition..].sort_unstable_by_key(|it| it.symbol);
        }
    }
    let dfas = trim::trim(grammar, untrimmed);
    let is_live = |&start: &CategoryId| dfas.start(start).min_yield != RhsState::NEVER;
    Ok(Refined {
        starts: starts.into_iter().filter(is_live).collect(),
        dfas,
    })
}
