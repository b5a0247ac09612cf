//! The forest of the phrases that have no words.

use super::{ChartLabel, NONE};
use crate::base::ids::Table;
use crate::model::dfas::{RhsDfas, RhsStateId};
use crate::model::{CategoryId, Symbol};
use crate::parse::forest::{Forest, VertexId};

#[derive(Default)]
pub(super) struct EmptyForest {
    pub forest: Forest<ChartLabel>,
    /// Each nullable category's empty phrase, and `NONE` for the others.
    pub phrases: Table<CategoryId, VertexId>,
    /// For each state with a nullable prefix, the item of the empty daughters that lead to it.
    nullable_prefixes: Table<RhsStateId, VertexId>,
}

impl EmptyForest {
    #[inline]
    pub fn nullable_prefix(&self, dot: RhsStateId) -> VertexId {
        // Many grammars have none, and then the table need not be fetched.
        match self.forest.packed_count() {
            0 => NONE,
            _ => self.nullable_prefixes[dot],
        }
    }

    pub fn new(dfas: &RhsDfas) -> Self {
        let mut forest = Forest::default();
        let mut vertex_if = |is_needed: bool| if is_needed { forest.add_vertex() } else { NONE };
        let phrases: Table<CategoryId, _> = (dfas.starts.values())
            .map(|&start| vertex_if(dfas.states[start].has_nullable_suffix()))
            .collect();
        let mut nullable_prefixes = Table::filled(dfas.states.len(), NONE);
        let mut starting = Vec::new();
        for (category, &start) in dfas.starts.iter() {
            // Only an empty daughter leads to a second state with a nullable prefix.
            let has_more = !dfas.nullable_transitions[start].is_empty();
            let states = (dfas.states_of(category)).take(if has_more { usize::MAX } else { 1 });
            for dot in states.filter(|&dot| dfas.states[dot].has_nullable_prefix) {
                nullable_prefixes[dot] = vertex_if(dot != start || !dfas.incoming[dot].is_empty());
                starting.push(dot);
            }
        }
        for id in starting {
            let dot = &dfas.states[id];
            if dfas.starts[dot.category] == id && nullable_prefixes[id] != NONE {
                forest.add_packed(nullable_prefixes[id], ChartLabel::Join, [NONE, NONE]);
            }
            if dot.accepting.is_some() {
                forest.add_packed(
                    phrases[dot.category],
                    ChartLabel::Phrase(id),
                    [nullable_prefixes[id], NONE],
                );
            }
            for transition in &dfas.nullable_transitions[id] {
                if let Symbol::Category(empty) = transition.symbol {
                    forest.add_packed(
                        nullable_prefixes[transition.to],
                        ChartLabel::Join,
                        [nullable_prefixes[id], phrases[empty]],
                    );
                }
            }
        }
        Self {
            forest,
            phrases,
            nullable_prefixes,
        }
    }
}
