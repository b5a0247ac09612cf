//! The right-hand-side DFAs, with their states split until each whole shape has one placement.

use std::ops::Range;

use crate::base::budget::{Budget, Spent};
use crate::base::ids::{Id, Interner, Table, define_id};
use crate::facts::Facts;
use crate::facts::affix::{Likeness, Placement, Placer};
use crate::model::dfas::{RhsDfas, RhsStateId};
use crate::model::{CategoryId, Symbol};

define_id!(pub(super) PlacedStateId);

pub(super) struct PlacedState {
    pub dot: RhsStateId,
    /// Present if a shape ends here.
    pub placement: Option<Placement>,
    transitions: Range<usize>,
}

pub(super) struct Placed {
    pub states: Table<PlacedStateId, PlacedState>,
    /// Only for the categories that the roots can use.
    pub starts: Table<CategoryId, PlacedStateId>,
    transitions: Vec<(Symbol, PlacedStateId)>,
    /// Whether a category's affixed strings can differ at the start of the sentence.
    pub minds_start: Table<CategoryId, bool>,
    /// The same for the daughters after a state.
    pub rest_minds_start: Table<RhsStateId, bool>,
}

impl Placed {
    pub fn new(
        facts: &Facts,
        dfas: &RhsDfas,
        roots: &[CategoryId],
        budget: &mut Budget<'_>,
    ) -> Result<Self, Spent> {
        let mut placed = Self {
            states: Table::default(),
            starts: Table::filled(dfas.starts.len(), PlacedStateId(0)),
            transitions: Vec::new(),
            minds_start: Table::filled(dfas.starts.len(), false),
            rest_minds_start: Table::filled(dfas.states.len(), false),
        };
        let mut keys: Interner<PlacedStateId, (RhsStateId, Likeness)> = Interner::default();
        for category in dfas.reachable(roots) {
            let mut placer = Placer::new(facts, category);
            placed.starts[category] = keys.intern((dfas.starts[category], Likeness::default()));
            while placed.states.len() < keys.len() {
                let (dot, run) = keys[PlacedStateId::new(placed.states.len())];
                budget.try_spend(1 + dfas.transitions[dot].len())?;
                let first = placed.transitions.len();
                for transition in &dfas.transitions[dot] {
                    let to = keys.intern((transition.to, placer.then(run, transition.symbol)));
                    placed.transitions.push((transition.symbol, to));
                }
                let shape = dfas.states[dot].accepting;
                placed.states.push(PlacedState {
                    dot,
                    placement: shape.map(|shape| placer.placement(shape.production, run)),
                    transitions: first..placed.transitions.len(),
                });
            }
        }
        placed.find_who_minds_start(dfas);
        Ok(placed)
    }

    pub fn transitions(&self, state: PlacedStateId) -> &[(Symbol, PlacedStateId)] {
        &self.transitions[self.states[state].transitions.clone()]
    }

    fn find_who_minds_start(&mut self, dfas: &RhsDfas) {
        let mut categories: Vec<_> = (self.states.values())
            .filter(|state| state.placement == Some(Placement::Contextual))
            .map(|state| dfas.states[state.dot].category)
            .collect();
        while let Some(category) = categories.pop() {
            if std::mem::replace(&mut self.minds_start[category], true) {
                continue;
            }
            let uses = &dfas.uses[Symbol::Category(category)];
            let mut pending: Vec<_> = uses.iter().map(|it| it.from).collect();
            while let Some(dot) = pending.pop() {
                if std::mem::replace(&mut self.rest_minds_start[dot], true) {
                    continue;
                }
                let mother = dfas.states[dot].category;
                categories.extend((dfas.starts[mother] == dot).then_some(mother));
                let transitions = dfas.incoming[dot].iter();
                let empty = transitions.filter(|it| dfas.min_yield(it.symbol) == 0);
                pending.extend(empty.map(|it| it.from));
            }
        }
    }
}
