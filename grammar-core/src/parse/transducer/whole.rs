//! The whole transducer, with one token on each arc and equivalent states merged.

use smallvec::SmallVec;

use super::moves::Move;
use super::states::StateId;
use super::tape::Token;
use super::turns::Limit;
use super::{Transducer, Watch};
use crate::base::ids::{Id, Interner, Lists, Table, define_id};
use crate::base::limits::Stop;
use crate::base::partition;
use crate::facts::Facts;
use crate::model::WordId;
use crate::model::dfas::refine::Refined;
use crate::parse::left_corners::Next;

/// A large lexicon gives many arcs to few states, and they too must fit in memory.
const ARCS_PER_STATE: usize = 6;

define_id!(pub(crate) StationId);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Transition {
    pub from: StationId,
    pub to: StationId,
    pub reads: Option<WordId>,
    pub writes: Option<Token>,
    pub probability: f64,
}

/// State 0 is initial. With no sentence, there are no states.
#[derive(Default)]
pub(crate) struct Whole {
    pub states: usize,
    pub end: Option<StationId>,
    /// Sorted by source.
    pub transitions: Vec<Transition>,
}

/// What is still to be written on the way to a state. `None` is the initial state.
type Station = Option<(SmallVec<[Token; 3]>, StateId)>;

impl Whole {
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
        let mut stations: Interner<StationId, Station> = Interner::default();
        stations.intern(None);
        let mut transitions = Vec::new();
        let mut next = 0;
        while next < stations.len() {
            watch.built(stations.len().max(transitions.len() / ARCS_PER_STATE))?;
            let from = StationId::new(next);
            next += 1;
            match &stations[from] {
                // The machine starts out with its initial moves.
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
                transitions.push(Transition {
                    from,
                    to: stations.intern(Some((later, step.to))),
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
            states: stations.len(),
            end: stations.find(&Some((SmallVec::new(), StateId::FINAL))),
            transitions,
        };
        drop((transducer, stations));
        built.merged(watch)
    }

    fn merged(mut self, watch: &Watch<'_>) -> Result<Self, Stop> {
        let Some(end) = self.end else {
            return Ok(Self::default());
        };
        let sources: Vec<_> = self
            .transitions
            .iter()
            .map(|arc| (arc.to, arc.from))
            .collect();
        let sources = Lists::group(self.states, &sources);
        let (mut is_live, mut pending) = (Table::filled(self.states, false), vec![end]);
        while let Some(state) = pending.pop() {
            if !std::mem::replace(&mut is_live[state], true) {
                pending.extend(&sources[state]);
            }
        }
        self.transitions.retain(|arc| is_live[arc.to]);

        let first_arcs: Vec<usize> = (0..=self.states)
            .map(|state| {
                self.transitions
                    .partition_point(|arc| arc.from.index() < state)
            })
            .collect();
        let describe = |state: StationId, classes: &Table<StationId, u32>| {
            let arcs = &self.transitions[first_arcs[state.index()]..first_arcs[state.index() + 1]];
            let label = |arc: &Transition| {
                (
                    arc.reads,
                    arc.writes,
                    arc.probability.to_bits(),
                    classes[arc.to],
                )
            };
            let mut arcs: Vec<_> = arcs.iter().map(label).collect();
            arcs.sort_unstable();
            (state == end, arcs)
        };
        let firsts = partition::merge(self.states, &sources, describe, watch.cancel)?;

        let mut kept: Interner<StationId, StationId> = Interner::default();
        for (state, &first) in firsts.iter() {
            if is_live[state] {
                kept.intern(first);
            }
        }
        self.transitions.retain(|arc| firsts[arc.from] == arc.from);
        for arc in &mut self.transitions {
            (arc.from, arc.to) = (kept.intern(arc.from), kept.intern(firsts[arc.to]));
        }
        Ok(Self {
            states: kept.len(),
            end: kept.find(&end),
            transitions: self.transitions,
        })
    }
}
