//! The places among a category's daughters: its states, merged where the same daughters can follow.

use std::ops::Range;

use crate::base::ids::{Id, Lists, Table};
use crate::model::dfas::{RhsDfas, RhsStateId};
use crate::model::{CategoryId, Symbol};

/// The first of the states that were merged.
pub(crate) type DaughterPlace = RhsStateId;

/// A daughter's category, or `None` for a word that is not the last daughter, and the place after
/// it.
pub(super) type PlacedDaughter = (Option<CategoryId>, DaughterPlace);

pub(crate) struct DaughterPlaces<'a> {
    pub(super) dfas: &'a RhsDfas,
    of_state: Table<RhsStateId, DaughterPlace>,
    /// For each mother, sorted.
    pub(super) arrivals: Lists<CategoryId, PlacedDaughter>,
}

impl<'a> DaughterPlaces<'a> {
    pub fn new(dfas: &'a RhsDfas) -> Self {
        let of_state = merge(dfas);
        let mut arrivals = Vec::new();
        for transition in dfas.states.ids().flat_map(|dot| &dfas.transitions[dot]) {
            let daughter = match transition.symbol {
                Symbol::Category(category) => Some(category),
                Symbol::Word(_) if dfas.transitions[transition.to].is_empty() => continue,
                Symbol::Word(_) => None,
            };
            arrivals.push((
                dfas.states[transition.from].category,
                (daughter, of_state[transition.to]),
            ));
        }
        arrivals.sort_unstable();
        arrivals.dedup();
        Self {
            dfas,
            of_state,
            arrivals: Lists::group(dfas.starts.len(), &arrivals),
        }
    }

    pub(super) fn of(&self, dot: RhsStateId) -> DaughterPlace {
        self.of_state[dot]
    }

    pub(super) fn can_end(&self, place: DaughterPlace) -> bool {
        self.dfas.is_accepting(place)
    }

    /// Which of the daughter's places in its mother this is, from 1, and how many it has.
    pub(super) fn rank(&self, arrival: PlacedDaughter) -> (usize, usize) {
        let all = &self.arrivals[self.dfas.states[arrival.1].category];
        let first = all.partition_point(|other| other.0 < arrival.0);
        (
            all.partition_point(|other| *other <= arrival) - first,
            all.partition_point(|other| other.0 <= arrival.0) - first,
        )
    }
}

/// Hopcroft's (1971) minimization.
fn merge(dfas: &RhsDfas) -> Table<RhsStateId, DaughterPlace> {
    let mut blocks = Blocks::new(dfas.states.len());
    for category in dfas.starts.ids() {
        blocks.split(dfas.states_of(category));
    }
    blocks.split((dfas.states.ids()).filter(|&dot| dfas.is_accepting(dot)));
    let mut next = 0;
    while let Some(range) = blocks.ranges.get(next) {
        next += 1;
        let members = blocks.states[range.clone()].iter();
        let mut transitions: Vec<_> = members.flat_map(|&dot| &dfas.incoming[dot]).collect();
        transitions.sort_unstable_by_key(|it| it.symbol);
        for alike in transitions.chunk_by(|one, other| one.symbol == other.symbol) {
            blocks.split(alike.iter().map(|it| it.from));
        }
    }
    let mut representatives = vec![None; blocks.ranges.len()];
    (dfas.states.ids())
        .map(|dot| *representatives[blocks.block_of[dot]].get_or_insert(dot))
        .collect()
}

/// A partition of the states. Each block is a range of `states`.
struct Blocks {
    states: Vec<RhsStateId>,
    index_of: Table<RhsStateId, usize>,
    block_of: Table<RhsStateId, usize>,
    ranges: Vec<Range<usize>>,
    /// How many states at the front of each block are being split off.
    chosen: Vec<usize>,
}

impl Blocks {
    fn new(states: usize) -> Self {
        Self {
            states: (0..states).map(RhsStateId::new).collect(),
            index_of: (0..states).collect(),
            block_of: Table::filled(states, 0),
            ranges: std::iter::once(0..states).collect(),
            chosen: vec![0],
        }
    }

    /// Parts these distinct states from the rest of their blocks. The smaller part is the new
    /// block.
    fn split(&mut self, states: impl Iterator<Item = RhsStateId>) {
        let mut touched = Vec::new();
        for dot in states {
            let block = self.block_of[dot];
            touched.extend((self.chosen[block] == 0).then_some(block));
            let (from, to) = (
                self.index_of[dot],
                self.ranges[block].start + self.chosen[block],
            );
            self.states.swap(from, to);
            self.index_of[self.states[from]] = from;
            self.index_of[dot] = to;
            self.chosen[block] += 1;
        }
        for block in touched {
            let Range { start, end } = self.ranges[block];
            let middle = start + std::mem::take(&mut self.chosen[block]);
            let mut parts = [start..middle, middle..end];
            parts.sort_by_key(Range::len);
            let [smaller, larger] = parts;
            if !smaller.is_empty() {
                for &dot in &self.states[smaller.clone()] {
                    self.block_of[dot] = self.ranges.len();
                }
                self.ranges[block] = larger;
                self.ranges.push(smaller);
                self.chosen.push(0);
            }
        }
    }
}
