//! The forest of the phrases that have no words.

use super::{Label, NONE};
use crate::base::ids::Table;
use crate::model::dfas::{RhsDfas, RhsStateId};
use crate::model::{CategoryId, Symbol};
use crate::parse::forest::{Forest, VertexId};

#[derive(Default)]
pub(super) struct Empties {
    pub forest: Forest<Label>,
    pub phrases: Table<CategoryId, VertexId>,
    /// The empty daughters that lead to each opening dot.
    leads: Table<RhsStateId, VertexId>,
}

impl Empties {
    #[inline]
    pub fn lead(&self, dot: RhsStateId) -> VertexId {
        // Many grammars have none, and then the table need not be fetched.
        match self.forest.edge_count() {
            0 => NONE,
            _ => self.leads[dot],
        }
    }

    pub fn new(dfas: &RhsDfas) -> Self {
        let mut forest = Forest::default();
        let mut vertex_if = |is_needed: bool| if is_needed { forest.add_vertex() } else { NONE };
        let phrases: Table<CategoryId, _> = (dfas.starts.values())
            .map(|&start| vertex_if(dfas.states[start].has_nullable_suffix()))
            .collect();
        let mut leads = Table::filled(dfas.states.len(), NONE);
        let mut openings = Vec::new();
        for (category, &start) in dfas.starts.iter() {
            // Only an empty daughter leads to a second opening dot.
            let has_more = !dfas.nullable_transitions[start].is_empty();
            let states = (dfas.states_of(category)).take(if has_more { usize::MAX } else { 1 });
            for dot in states.filter(|&dot| dfas.states[dot].is_opening) {
                leads[dot] = vertex_if(dot != start || !dfas.incoming[dot].is_empty());
                openings.push(dot);
            }
        }
        for id in openings {
            let dot = &dfas.states[id];
            if dfas.starts[dot.category] == id && leads[id] != NONE {
                forest.add_edge(leads[id], Label::Join, [NONE, NONE]);
            }
            if dot.shape.is_some() {
                forest.add_edge(phrases[dot.category], Label::Phrase(id), [leads[id], NONE]);
            }
            for arc in &dfas.nullable_transitions[id] {
                if let Symbol::Category(empty) = arc.symbol {
                    forest.add_edge(leads[arc.to], Label::Join, [leads[id], phrases[empty]]);
                }
            }
        }
        Self {
            forest,
            phrases,
            leads,
        }
    }
}
