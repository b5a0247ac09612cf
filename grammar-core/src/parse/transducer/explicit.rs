//! The transducer with every state built, for export: one token on each transition, no dead ends,
//! and equivalent states merged.

use smallvec::SmallVec;

use super::annotation::Limit;
use super::moves::Move;
use super::states::StateId;
use super::tape::TapeToken;
use super::{Transducer, Watch};
use crate::base::ids::{Id, Interner, Lists, Table, define_id};
use crate::base::limits::Stop;
use crate::base::partition;
use crate::facts::Facts;
use crate::model::WordId;
use crate::model::dfas::refine::Refined;
use crate::parse::left_corners::Next;

/// A large lexicon gives many transitions to few states, and they too must fit in memory.
const TRANSITIONS_PER_STATE: usize = 6;

define_id!(pub(crate) ExplicitStateId);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct ExplicitTransition {
    pub from: ExplicitStateId,
    pub to: ExplicitStateId,
    pub reads: Option<WordId>,
    pub writes: Option<TapeToken>,
    pub probability: f64,
}

/// State 0 is initial. With no sentence, there are no states.
#[derive(Default)]
pub(crate) struct ExplicitTransducer {
    pub states: usize,
    pub end: Option<ExplicitStateId>,
    /// Sorted by source.
    pub transitions: Vec<ExplicitTransition>,
}

/// A move that writes several tokens is split into a chain. A state on it is the tokens that are
/// left, with the target. `None` is the initial state.
type ExplicitState = Option<(SmallVec<[TapeToken; 3]>, StateId)>;

impl ExplicitTransducer {
    /// `refined` must have no center-embedding.
    pub fn new(facts: &Facts, refined: &Refined, watch: &Watch<'_>) -> Result<Self, Stop> {
        let mut transducer = Transducer::new(
            facts,
            &refined.dfas,
            &refined.starts,
            Limit::None,
            super::TransducerLimits::of_states(usize::MAX),
        )?;
        let anything = transducer.corners.lookahead(Next::Anything);
        let mut states: Interner<ExplicitStateId, ExplicitState> = Interner::default();
        states.intern(None);
        let mut transitions = Vec::new();
        let mut next = 0;
        while next < states.len() {
            watch.built(states.len().max(transitions.len() / TRANSITIONS_PER_STATE))?;
            let from = ExplicitStateId::new(next);
            next += 1;
            match &states[from] {
                // The transducer starts out with its initial moves.
                None => {}
                Some((writes, state)) if writes.is_empty() => {
                    _ = transducer.expand(*state, &anything)?
                }
                Some((writes, state)) => {
                    let writes = writes.clone();
                    transducer.moves.push(Move {
                        writes,
                        ..Move::onto(*state)
                    });
                }
            }
            for step in std::mem::take(&mut transducer.moves).values() {
                let later = step.writes.iter().skip(1).copied().collect();
                transitions.push(ExplicitTransition {
                    from,
                    to: states.intern(Some((later, step.to))),
                    reads: step.reads,
                    writes: step.writes.first().copied(),
                    probability: if facts.grammar.is_weighted {
                        step.probability
                    } else {
                        1.0
                    },
                });
            }
        }
        let built = Self {
            states: states.len(),
            end: states.find(&Some((SmallVec::new(), StateId::FINAL))),
            transitions,
        };
        drop((transducer, states));
        built.merged(watch)
    }

    fn merged(mut self, watch: &Watch<'_>) -> Result<Self, Stop> {
        let Some(end) = self.end else {
            return Ok(Self::default());
        };
        let sources: Vec<_> = self.transitions.iter().map(|it| (it.to, it.from)).collect();
        let sources = Lists::group(self.states, &sources);
        let mut is_live = Table::filled(self.states, false);
        let mut pending = vec![end];
        while let Some(state) = pending.pop() {
            if !std::mem::replace(&mut is_live[state], true) {
                pending.extend(&sources[state]);
            }
        }
        self.transitions.retain(|it| is_live[it.to]);

        let first_transitions: Vec<usize> = (0..=self.states)
            .map(|state| {
                self.transitions
                    .partition_point(|it| it.from.index() < state)
            })
            .collect();
        let describe = |state: ExplicitStateId, classes: &Table<ExplicitStateId, u32>| {
            let transitions = &self.transitions
                [first_transitions[state.index()]..first_transitions[state.index() + 1]];
            let label = |transition: &ExplicitTransition| {
                (
                    transition.reads,
                    transition.writes,
                    transition.probability.to_bits(),
                    classes[transition.to],
                )
            };
            let mut transitions: Vec<_> = transitions.iter().map(label).collect();
            transitions.sort_unstable();
            (state == end, transitions)
        };
        let representatives = partition::merge(self.states, &sources, describe, watch.cancel)?;

        let mut kept: Interner<ExplicitStateId, ExplicitStateId> = Interner::default();
        for (state, &first) in representatives.iter() {
            if is_live[state] {
                kept.intern(first);
            }
        }
        self.transitions
            .retain(|it| representatives[it.from] == it.from);
        for transition in &mut self.transitions {
            (transition.from, transition.to) = (
                kept.intern(transition.from),
                kept.intern(representatives[transition.to]),
            );
        }
        Ok(Self {
            states: kept.len(),
            end: kept.find(&end),
            transitions: self.transitions,
        })
    }
}
