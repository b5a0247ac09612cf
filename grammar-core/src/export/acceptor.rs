//! The smallest deterministic automaton for a transducer's sentences, whatever their readings.

use rustc_hash::FxHashSet;

use crate::base::ids::{Id, Interner, Lists, Table, define_id};
use crate::base::limits::Stop;
use crate::base::partition;
use crate::model::WordId;
use crate::parse::transducer::Watch;
use crate::parse::transducer::explicit::{ExplicitStateId, ExplicitTransducer, ExplicitTransition};

/// Looking at so many arcs counts as building one state.
const TRANSITIONS_PER_STATE: usize = 100;

define_id!(pub(super) AcceptorId);

#[derive(Default)]
pub(super) struct AcceptorState {
    pub is_final: bool,
    /// Sorted by word.
    pub transitions: Vec<(WordId, AcceptorId)>,
}

/// State 0 is initial. A state that was merged into another is left with nothing.
pub(super) fn minimal(
    transducer: &ExplicitTransducer,
    watch: &Watch<'_>,
) -> Result<Table<AcceptorId, AcceptorState>, Stop> {
    let mut states = determinize(transducer, watch)?;
    let transitions = states.iter().flat_map(|(from, state)| {
        state
            .transitions
            .iter()
            .map(move |transition| (transition.1, from))
    });
    let users = Lists::group(states.len(), &transitions.collect::<Vec<_>>());
    let describe = |id: AcceptorId, classes: &Table<AcceptorId, u32>| {
        let transitions = states[id]
            .transitions
            .iter()
            .map(|&(word, to)| (word, classes[to]));
        (states[id].is_final, transitions.collect::<Vec<_>>())
    };
    let representatives = partition::merge(states.len(), &users, describe, watch.cancel)?;
    for (id, &first) in representatives.iter() {
        match first == id {
            true => states[id]
                .transitions
                .iter_mut()
                .for_each(|transition| transition.1 = representatives[transition.1]),
            false => states[id] = AcceptorState::default(),
        }
    }
    Ok(states)
}

fn determinize(
    transducer: &ExplicitTransducer,
    watch: &Watch<'_>,
) -> Result<Table<AcceptorId, AcceptorState>, Stop> {
    let by_source: Vec<(ExplicitStateId, ExplicitTransition)> = transducer
        .transitions
        .iter()
        .map(|transition| (transition.from, *transition))
        .collect();
    let outgoing = Lists::group(transducer.states.max(1), &by_source);
    let mut subsets: Interner<AcceptorId, Vec<ExplicitStateId>> = Interner::default();
    subsets.intern(vec![ExplicitStateId::new(0)]);
    let (mut states, mut work) = (Table::default(), 0);
    while states.len() < subsets.len() {
        let mut pending = subsets[AcceptorId::new(states.len())].clone();
        let mut reached: FxHashSet<_> = pending.iter().copied().collect();
        let mut reads = Vec::new();
        while let Some(state) = pending.pop() {
            work += outgoing[state].len();
            for transition in &outgoing[state] {
                match transition.reads {
                    Some(word) => reads.push((word, transition.to)),
                    None => pending.extend(reached.insert(transition.to).then_some(transition.to)),
                }
            }
        }
        watch.built(subsets.len().max(work / TRANSITIONS_PER_STATE))?;
        reads.sort_unstable();
        reads.dedup();
        let transition = |same: &[(WordId, ExplicitStateId)]| {
            (
                same[0].0,
                subsets.intern(same.iter().map(|read| read.1).collect()),
            )
        };
        states.push(AcceptorState {
            is_final: transducer.end.is_some_and(|end| reached.contains(&end)),
            transitions: reads.chunk_by(|a, b| a.0 == b.0).map(transition).collect(),
        });
    }
    Ok(states)
}
