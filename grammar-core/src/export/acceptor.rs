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
    pub arcs: Vec<(WordId, AcceptorId)>,
}

/// State 0 is initial. A state that was merged into another is left with nothing.
pub(super) fn minimal(
    transducer: &ExplicitTransducer,
    watch: &Watch<'_>,
) -> Result<Table<AcceptorId, AcceptorState>, Stop> {
    let mut states = determinize(transducer, watch)?;
    let arcs = states
        .iter()
        .flat_map(|(from, state)| state.arcs.iter().map(move |arc| (arc.1, from)));
    let users = Lists::group(states.len(), &arcs.collect::<Vec<_>>());
    let describe = |id: AcceptorId, classes: &Table<AcceptorId, u32>| {
        let arcs = states[id]
            .arcs
            .iter()
            .map(|&(word, to)| (word, classes[to]));
        (states[id].is_final, arcs.collect::<Vec<_>>())
    };
    let representatives = partition::merge(states.len(), &users, describe, watch.cancel)?;
    for (id, &first) in representatives.iter() {
        if first == id {
            states[id]
                .arcs
                .iter_mut()
                .for_each(|it| it.1 = representatives[it.1])
        } else {
            states[id] = AcceptorState::default()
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
        .map(|it| (it.from, *it))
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
            for arc in &outgoing[state] {
                match arc.reads {
                    Some(word) => reads.push((word, arc.to)),
                    None => pending.extend(reached.insert(arc.to).then_some(arc.to)),
                }
            }
        }
        watch.built(subsets.len().max(work / TRANSITIONS_PER_STATE))?;
        reads.sort_unstable();
        reads.dedup();
        let arc = |same: &[(WordId, ExplicitStateId)]| {
            (
                same[0].0,
                subsets.intern(same.iter().map(|read| read.1).collect()),
            )
        };
        states.push(AcceptorState {
            is_final: transducer.end.is_some_and(|end| reached.contains(&end)),
            arcs: reads.chunk_by(|a, b| a.0 == b.0).map(arc).collect(),
        });
    }
    Ok(states)
}
