//! Which shapes are left to a production when earlier ones allow some of them, and so own those.
//!
//! After `NP -> N`, the production `NP -> (Det) N` owns only `Det N`.

use rustc_hash::FxHashMap;

use super::{RhsStateId, Transition, determinize};
use crate::base::ids::{Id, Lists};
use crate::model::{CategoryId, Grammar, ProductionId};

/// One category's automaton, to be read backward. Unlike the engines', it keeps the shapes that
/// derive nothing, so that it does not change while another rule is half typed.
#[derive(Debug)]
pub(crate) struct Sharing {
    /// For each production that loses a shape, the states at which its own shapes end.
    pub own_ends: FxHashMap<ProductionId, Vec<RhsStateId>>,
    pub incoming: Lists<RhsStateId, Transition>,
}

impl Sharing {
    /// `None` if no shape is shared, or the automaton passes its limit.
    pub fn new(grammar: &Grammar, category: CategoryId) -> Option<Self> {
        let automaton = determinize::automaton(grammar, category)?;
        let losers = (automaton
            .states
            .values()
            .filter_map(|state| state.accepting))
        .flat_map(|shape| shape.productions(&automaton.later_productions).skip(1));
        let mut own_ends: FxHashMap<_, _> = losers.map(|id| (id, Vec::new())).collect();
        if own_ends.is_empty() {
            return None;
        }
        for (id, dot) in automaton.states.iter() {
            if let Some(ends) = dot
                .accepting
                .and_then(|shape| own_ends.get_mut(&shape.production))
            {
                ends.push(id);
            }
        }
        let transitions: Vec<_> = automaton
            .transitions
            .iter()
            .map(|&it| (it.to, it))
            .collect();
        Some(Self {
            own_ends,
            incoming: Lists::group(automaton.states.len(), &transitions),
        })
    }

    /// No transition leads back to the start.
    pub fn is_start(dot: RhsStateId) -> bool {
        dot.index() == 0
    }
}
