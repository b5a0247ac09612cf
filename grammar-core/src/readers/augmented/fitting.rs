//! The readings whose store stays within a limit, found without listing them.
//!
//! What a phrase adds to the store depends only on the path above it. So each vertex of the chart
//! is split by that path and by the room that is left, both cut down to what can matter below it.

use rustc_hash::FxHashMap;

use super::paths::{PathId, Paths};
use crate::base::cancel::Cancel;
use crate::base::graph::Graph;
use crate::base::ids::Table;
use crate::model::CategoryId;
use crate::model::dfas::RhsDfas;
use crate::parse::chart::{Chart, TreeAutomaton};
use crate::parse::forest::VertexId;
use crate::readers::{MAX_STEPS, Refusal};

/// Thinning only shares work, and on a longer path it costs more than it saves.
const MAX_THINNED_DEPTH: usize = 128;

/// For each category that can recur, a number that it shares with the others on its loops.
pub(crate) struct RecursiveComponents(Table<CategoryId, Option<usize>>);

/// At least what the phrases at or below a vertex can do.
#[derive(Clone, Copy, Default)]
struct Reach {
    /// Their categories that can recur, as bits that several may share.
    categories: u128,
    /// How deep those nest.
    nesting: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum StoreState {
    /// Nothing below can fill the store.
    Free,
    Limited {
        path: Option<PathId>,
        room: u32,
    },
}

struct StoreAutomaton<'a> {
    loops: &'a RecursiveComponents,
    bits: FxHashMap<CategoryId, u128>,
    reaches: FxHashMap<VertexId, Reach>,
    /// Only the categories that may yet recur, each linked to the bits of those above it.
    paths: Paths<u128>,
    steps: usize,
}

impl RecursiveComponents {
    pub fn new(dfas: &RhsDfas) -> Self {
        let edges = || {
            dfas.states.iter().flat_map(|(id, dot)| {
                (dfas.category_transitions(id)).map(|(daughter, _)| (dot.category, daughter))
            })
        };
        let components = Graph::new(dfas.starts.len(), edges()).components();
        let mut loops = Table::filled(dfas.starts.len(), None);
        for (mother, _) in edges().filter(|&(one, other)| components.are_joined(one, other)) {
            loops[mother] = Some(components.of(mother));
        }
        Self(loops)
    }

    /// The readings for which the store never holds more than `limit` strings.
    pub fn fitting<'a>(
        &self,
        chart: &Chart<'a>,
        limit: u32,
        cancel: &Cancel,
    ) -> Result<Chart<'a>, Refusal> {
        let mut store = StoreAutomaton {
            loops: self,
            bits: FxHashMap::default(),
            reaches: FxHashMap::default(),
            paths: Paths::new(),
            steps: 0,
        };
        for vertex in chart.vertices_upward(cancel)? {
            cancel.check()?;
            store.measure(chart, vertex);
        }
        chart.intersect(
            &mut store,
            StoreState::Limited {
                path: None,
                room: limit,
            },
            cancel,
        )
    }
}

impl StoreAutomaton<'_> {
    fn measure(&mut self, chart: &Chart<'_>, vertex: VertexId) {
        // A part that has not been measured lies on a cycle.
        let unknown = Reach {
            categories: u128::MAX,
            nesting: u32::MAX,
        };
        let mut reach = Reach::default();
        for (category, children) in chart.packed_nodes(vertex) {
            let category = category.filter(|&category| self.loops.0[category].is_some());
            let own = u32::from(category.is_some());
            if let Some(category) = category {
                let next = 1 << (self.bits.len() % 128);
                reach.categories |= *self.bits.entry(category).or_insert(next);
            }
            reach.nesting = reach.nesting.max(own);
            for child in children {
                let below = self.reaches.get(&child).unwrap_or(&unknown);
                reach.categories |= below.categories;
                reach.nesting = reach.nesting.max(below.nesting.saturating_add(own));
            }
        }
        self.reaches.insert(vertex, reach);
    }

    fn bits_of(&self, path: PathId) -> u128 {
        let last = self.paths.get(path);
        self.bits[&last.category] | last.mother.map_or(0, |(_, above)| above)
    }

    fn extend(&mut self, path: Option<PathId>, category: CategoryId) -> PathId {
        let mother = path.map(|path| (path, self.bits_of(path)));
        self.paths.extend(mother, category)
    }

    /// The path with only the categories whose bits are `wanted`.
    fn thin(&mut self, path: PathId, wanted: u128) -> Result<Option<PathId>, Refusal> {
        if self.paths.get(path).depth > MAX_THINNED_DEPTH {
            return Ok(Some(path));
        }
        let (mut rest, mut kept) = (Some(path), Vec::new());
        while let Some(path) = rest.filter(|&path| self.bits_of(path) & !wanted != 0) {
            self.steps += 1;
            let last = self.paths.get(path);
            kept.extend((self.bits[&last.category] & wanted != 0).then_some(last.category));
            rest = last.mother.map(|(mother, _)| mother);
        }
        if self.steps > MAX_STEPS {
            return Err(Refusal::CountTooSlow);
        }
        let extend = |path, category| Some(self.extend(path, category));
        Ok(kept.into_iter().rev().fold(rest, extend))
    }
}

impl TreeAutomaton for StoreAutomaton<'_> {
    type State = StoreState;
    type Error = Refusal;

    fn simplify(&mut self, state: StoreState, vertex: VertexId) -> Result<StoreState, Refusal> {
        let reach = self.reaches[&vertex];
        match state {
            StoreState::Limited { path, room }
                if reach.nesting > room || reach.nesting == u32::MAX =>
            {
                let path = path.map_or(Ok(None), |path| self.thin(path, reach.categories))?;
                Ok(StoreState::Limited { path, room })
            }
            _ => Ok(StoreState::Free),
        }
    }

    fn enter(&mut self, outer: StoreState, category: CategoryId) -> Option<StoreState> {
        let loops = &self.loops.0;
        let (StoreState::Limited { path, room }, Some(_)) = (outer, loops[category]) else {
            return Some(outer);
        };
        let path = path.filter(|&path| loops[self.paths.get(path).category] == loops[category]);
        let (path, room) = match path.and_then(|it| self.paths.prefix_ending_in(it, category)) {
            Some(prefix) => (prefix, room.checked_sub(1)?),
            None => (self.extend(path, category), room),
        };
        Some(StoreState::Limited {
            path: Some(path),
            room,
        })
    }
}
