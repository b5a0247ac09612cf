//! The subset construction, done as sentences need it.
//!
//! A layer is every state that the words so far can lead to, and a crossing is every move from a
//! layer up to and over the next word. Sentences share them, so a warm run looks up one per word.

use rustc_hash::FxHashMap;

use super::states::StateId;
use super::{MoveId, Transducer};
use crate::base::cancel::Cancel;
use crate::base::ids::{Id, Interner, Lists, Table, define_id};
use crate::base::limits::Stop;
use crate::parse::left_corners::Next;

define_id!(pub(super) LayerId);
define_id!(pub(super) CrossingId);
define_id! {
    /// A state's place in a crossing or a layer. A crossing's first slots are those of its layer.
    pub(super) Slot
}

/// A move into a slot.
#[derive(Clone, Copy)]
pub(super) struct Arrival {
    pub from: Slot,
    pub by: MoveId,
}

pub(super) struct Crossing {
    pub states: Table<Slot, StateId>,
    /// The moves that read nothing.
    pub within: Lists<Slot, Arrival>,
    /// The moves that read the word, for each slot of `layer_after`.
    pub onward: Lists<Slot, Arrival>,
    pub layer_after: LayerId,
    /// Whether the bound left out a move.
    pub is_cut: bool,
    /// With this many words left, no move is left out for lack of words.
    words_needed: u32,
}

#[derive(Default)]
pub(super) struct Crossings {
    pub all: Table<CrossingId, Crossing>,
    /// Each is sorted, so that one set of states is one layer.
    pub layers: Interner<LayerId, Box<[StateId]>>,
    /// The number is that of the words left, where there are too few for some move.
    pub known: FxHashMap<(LayerId, Next, Option<u32>), CrossingId>,
    /// Kept between crossings, so that building one clears nothing.
    slots: [Slots; 2],
    pub bytes: usize,
}

/// Gives states slots in order of first appearance.
#[derive(Default)]
struct Slots {
    states: Vec<StateId>,
    /// Believed only where `states` bears it out.
    of_state: Vec<u32>,
}

impl Slots {
    /// With whether the state is new.
    fn of(&mut self, state: StateId) -> (Slot, bool) {
        if self.of_state.len() <= state.index() {
            self.of_state.resize(state.index() + 1, 0);
        }
        let slot = &mut self.of_state[state.index()];
        let is_new = self.states.get(*slot as usize) != Some(&state);
        if is_new {
            *slot = self.states.len() as u32;
            self.states.push(state);
        }
        (Slot(*slot), is_new)
    }
}

impl Crossings {
    fn add(&mut self, mut slots: [Slots; 2], mut moves: Moves) -> CrossingId {
        let [here, after] = &mut slots;
        let reached = std::mem::take(&mut after.states);
        let mut sorted = reached.clone();
        sorted.sort_unstable();
        for state in sorted {
            after.of(state);
        }
        for (slot, _) in &mut moves.onward {
            *slot = after.of(reached[slot.index()]).0;
        }
        self.bytes += 200
            + 8 * (here.states.len() + after.states.len())
            + size_of::<Arrival>() * (moves.within.len() + moves.onward.len());
        let crossing = Crossing {
            within: Lists::group(here.states.len(), &moves.within),
            onward: Lists::group(after.states.len(), &moves.onward),
            states: here.states.drain(..).collect(),
            layer_after: self.layers.intern(after.states.drain(..).collect()),
            is_cut: moves.is_cut,
            words_needed: moves.words_needed,
        };
        self.slots = slots;
        self.all.push(crossing)
    }
}

/// The moves of a crossing, each with the slot that it leads to.
#[derive(Default)]
struct Moves {
    within: Vec<(Slot, Arrival)>,
    onward: Vec<(Slot, Arrival)>,
    is_cut: bool,
    words_needed: u32,
}

impl Transducer<'_> {
    /// Leads into the first layer. Its moves are the initial ones, which come from no slot.
    pub(super) fn opening(&mut self) -> CrossingId {
        if self.crossings.all.len() == 0 {
            let (mut slots, mut moves) = <([Slots; 2], Moves)>::default();
            for by in (0..self.initial_moves).map(MoveId::new) {
                let (to, _) = slots[1].of(self.moves[by].to);
                moves.onward.push((to, Arrival { from: Slot(0), by }));
            }
            self.crossings.add(slots, moves);
        }
        CrossingId(0)
    }

    /// `words_left` counts `next`.
    pub(super) fn crossing(
        &mut self,
        layer: LayerId,
        next: Next,
        words_left: u32,
        cancel: &Cancel,
    ) -> Result<CrossingId, Stop> {
        let Crossings { known, all, .. } = &self.crossings;
        let found = (known.get(&(layer, next, None)))
            .filter(|&&id| all[id].words_needed <= words_left)
            .or_else(|| known.get(&(layer, next, Some(words_left))));
        if let Some(&id) = found {
            return Ok(id);
        }
        let mut slots = std::mem::take(&mut self.crossings.slots);
        let moves = self.explore(layer, next, words_left, &mut slots, cancel)?;
        let shortage = Some(words_left).filter(|&left| left < moves.words_needed);
        let id = self.crossings.add(slots, moves);
        self.crossings.known.insert((layer, next, shortage), id);
        Ok(id)
    }

    fn explore(
        &mut self,
        layer: LayerId,
        next: Next,
        words_left: u32,
        [here, after]: &mut [Slots; 2],
        cancel: &Cancel,
    ) -> Result<Moves, Stop> {
        let lookahead = self.corners.lookahead(next);
        let entries = self.crossings.layers[layer].iter();
        let mut pending: Vec<_> = entries.map(|&state| here.of(state).0).collect();
        let mut moves = Moves::default();
        while let Some(from) = pending.pop() {
            let route = self.route(here.states[from.index()], &lookahead, cancel)?;
            moves.is_cut |= route.is_cut;
            for step in &self.steps[route.steps.start as usize..route.steps.end as usize] {
                moves.words_needed = moves.words_needed.max(step.min_yield);
                if step.min_yield > words_left {
                    continue;
                }
                self.visits.note(step.to);
                let arrival = Arrival { from, by: step.by };
                if step.reads {
                    moves.onward.push((after.of(step.to).0, arrival));
                } else {
                    let (to, is_new) = here.of(step.to);
                    pending.extend(is_new.then_some(to));
                    moves.within.push((to, arrival));
                }
            }
            if self.visits.count > self.limits.states {
                return Err(Stop::TooManyStates(self.limits.states));
            }
        }
        Ok(moves)
    }
}
