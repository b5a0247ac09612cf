//! The grammar's trees up to a coordination degree, as DFAs of their own.

use std::sync::OnceLock;

use smallvec::SmallVec;

use crate::base::limits::{MAX_COORDINATION_STATES, Stop};
use crate::facts::Facts;
use crate::model::dfas::refine::{Outgoing, Refined, RefinedSymbol, Refinement, refine};
use crate::model::dfas::{Accepting, RhsDfas, RhsStateId};
use crate::model::{CategoryId, Symbol};

/// One result for each bound and start that has been asked for.
#[derive(Debug, Default)]
pub(super) struct Cache(OnceLock<Box<(Key, Refined, Cache)>>);

type Key = (u32, Vec<CategoryId>);

impl Facts {
    pub fn within_coordination(&self, bound: u32, starts: &[CategoryId]) -> Result<&Refined, Stop> {
        let key = (bound, starts.to_vec());
        let mut cache = &self.coordination;
        loop {
            match cache.0.get().map(|entry| &**entry) {
                Some((known, refined, _)) if *known == key => return Ok(refined),
                Some((_, _, rest)) => cache = rest,
                // If another thread takes the place first, the search goes on behind it.
                None => {
                    _ = cache.0.set(Box::new((
                        key.clone(),
                        build(self, bound, starts)?,
                        Cache::default(),
                    )))
                }
            }
        }
    }
}

fn build(facts: &Facts, bound: u32, starts: &[CategoryId]) -> Result<Refined, Stop> {
    let dfas = facts.dfas()?;
    let roots: Vec<_> = starts.iter().map(|&start| (start, 0)).collect();
    let watch = |_: &CoordinationBound<'_>, states| {
        if states > dfas.states.len() + MAX_COORDINATION_STATES {
            Err(Stop::CoordinationTooDeep)
        } else {
            Ok(())
        }
    };
    refine(
        &facts.grammar,
        &mut CoordinationBound { facts, dfas, bound },
        &roots,
        watch,
    )
}

/// A copy of a category knows how many coordinate nodes of its kind stand directly above it.
struct CoordinationBound<'a> {
    facts: &'a Facts,
    dfas: &'a RhsDfas,
    bound: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct ConjunctState {
    dot: RhsStateId,
    /// What the conjuncts get. It is 0 unless the node is guessed to be coordinate.
    run: u32,
    /// How many, up to 2. `None` once a daughter has shown that the node is not coordinate.
    conjuncts: Option<u8>,
}

impl Refinement for CoordinationBound<'_> {
    type Nonterminal = (CategoryId, u32);
    type State = ConjunctState;

    fn source(&self) -> &RhsDfas {
        self.dfas
    }

    fn origin(&self, (category, _): Self::Nonterminal) -> CategoryId {
        category
    }

    fn starts(&self, (category, above): Self::Nonterminal) -> SmallVec<[ConjunctState; 2]> {
        let uses = &self.dfas.uses[Symbol::Category(category)];
        let holds_itself = uses
            .iter()
            .any(|it| self.dfas.states[it.from].category == category);
        let runs = [
            Some(0),
            (holds_itself && above <= self.bound).then(|| above + 1),
        ];
        let state = |run| ConjunctState {
            dot: self.dfas.starts[category],
            run,
            conjuncts: holds_itself.then_some(0),
        };
        runs.into_iter().flatten().map(state).collect()
    }

    fn accepting(&self, state: ConjunctState) -> Option<Accepting> {
        let is_guess_right = (state.conjuncts == Some(2)) == (state.run > 0);
        self.dfas.states[state.dot]
            .accepting
            .filter(|_| is_guess_right)
    }

    fn transitions(&mut self, state: ConjunctState, transitions: &mut Outgoing<Self>) {
        let mother = self.dfas.states[state.dot].category;
        for transition in &self.dfas.transitions[state.dot] {
            let (daughter, conjuncts) = match transition.symbol {
                Symbol::Word(word) => (RefinedSymbol::Word(word), state.conjuncts),
                Symbol::Category(own) if own == mother => (
                    RefinedSymbol::Nonterminal((own, state.run)),
                    state.conjuncts.map(|seen| 2.min(seen + 1)),
                ),
                Symbol::Category(other) => (
                    RefinedSymbol::Nonterminal((other, 0)),
                    state.conjuncts.filter(|_| self.facts.is_lexical(other)),
                ),
            };
            if conjuncts.is_some() || state.run == 0 {
                transitions.push((
                    daughter,
                    ConjunctState {
                        dot: transition.to,
                        conjuncts,
                        ..state
                    },
                ));
            }
        }
    }
}
