//! The smallest deterministic automaton for a transducer's sentences, whatever their readings.

use rustc_hash::FxHashSet;

use crate::base::ids::{Id, Interner, Lists, Table, define_id};
use crate::base::limits::Stop;
use crate::base::partition;
use crate::model::WordId;
use crate::parse::transducer::Watch;
use crate::parse::transducer::whole::{StationId, Transition, Whole};

/// Looking at so many arcs counts as building one state.
const ARCS_PER_STATE: usize = 100;

define_id!(pub(super) AcceptorId);

#[derive(Default)]
pub(super) struct State {
    pub is_final: bool,
    /// Sorted by word.
    pub arcs: Vec<(WordId, AcceptorId)>,
}

/// State 0 is initial. A state that was merged into another is left with nothing.
pub(super) fn minimal(whole: &Whole, watch: &Watch<'_>) -> Result<Table<AcceptorId, State>, Stop> {
    let mut states = determinize(whole, watch)?;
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
    let firsts = partition::merge(states.len(), &users, describe, watch.cancel)?;
    for (id, &first) in firsts.iter() {
        match first == id {
            true => states[id]
                .arcs
                .iter_mut()
                .for_each(|arc| arc.1 = firsts[arc.1]),
            false => states[id] = State::default(),
        }
    }
    Ok(states)
}

fn determinize(whole: &Whole, watch: &Watch<'_>) -> Result<Table<AcceptorId, State>, Stop> {
    let by_source: Vec<(StationId, Transition)> = whole
        .transitions
        .iter()
        .map(|arc| (arc.from, *arc))
        .collect();
    let outgoing = Lists::group(whole.states.max(1), &by_source);
    let mut subsets: Interner<AcceptorId, Vec<StationId>> = Interner::default();
    subsets.intern(vec![StationId::new(0)]);
    let (mut states, mut work) = (Table::default(), 0);
    while states.len() < subsets.len() {
        let mut pending = subsets[AcceptorId::new(states.len())].clone();
        let mut reached: FxHashSet<_> = pending.iter().copied().collect();
        let mut reads = Vec::new();
        while let Some(station) = pending.pop() {
            work += outgoing[station].len();
            for arc in &outgoing[station] {
                match arc.reads {
                    Some(word) => reads.push((word, arc.to)),
                    None => pending.extend(reached.insert(arc.to).then_some(arc.to)),
                }
            }
        }
        watch.built(subsets.len().max(work / ARCS_PER_STATE))?;
        reads.sort_unstable();
        reads.dedup();
        let arc = |same: &[(WordId, StationId)]| {
            (
                same[0].0,
                subsets.intern(same.iter().map(|read| read.1).collect()),
            )
        };
        states.push(State {
            is_final: whole.end.is_some_and(|end| reached.contains(&end)),
            arcs: reads.chunk_by(|a, b| a.0 == b.0).map(arc).collect(),
        });
    }
    Ok(states)
}
