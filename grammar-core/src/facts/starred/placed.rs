//! The automata of shapes, with their dots split until each whole shape has one placement.

use std::ops::Range;

use crate::base::budget::{Budget, Spent};
use crate::base::ids::{Id, Interner, Table, define_id};
use crate::facts::Facts;
use crate::facts::affix::{Likeness, Placement, Placer};
use crate::model::dfas::{RhsDfas, RhsStateId};
use crate::model::{CategoryId, Symbol};

define_id!(pub(super) PointId);

pub(super) struct Point {
    pub dot: RhsStateId,
    /// Present if a shape ends here.
    pub placement: Option<Placement>,
    arcs: Range<usize>,
}

pub(super) struct Placed {
    pub points: Table<PointId, Point>,
    /// Only for the categories that the roots can use.
    pub starts: Table<CategoryId, PointId>,
    arcs: Vec<(Symbol, PointId)>,
    /// Whether a category's affixed strings can differ at the start of the sentence.
    pub minds_start: Table<CategoryId, bool>,
    /// The same for the daughters after a dot.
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
            points: Table::default(),
            starts: Table::filled(dfas.starts.len(), PointId(0)),
            arcs: Vec::new(),
            minds_start: Table::filled(dfas.starts.len(), false),
            rest_minds_start: Table::filled(dfas.states.len(), false),
        };
        let mut keys: Interner<PointId, (RhsStateId, Likeness)> = Interner::default();
        for category in dfas.reachable(roots) {
            let mut placer = Placer::new(facts, category);
            placed.starts[category] = keys.intern((dfas.starts[category], Likeness::default()));
            while placed.points.len() < keys.len() {
                let (dot, run) = keys[PointId::new(placed.points.len())];
                budget.try_spend(1 + dfas.transitions[dot].len())?;
                let first = placed.arcs.len();
                for arc in &dfas.transitions[dot] {
                    let to = keys.intern((arc.to, placer.then(run, arc.symbol)));
                    placed.arcs.push((arc.symbol, to));
                }
                let shape = dfas.states[dot].shape;
                placed.points.push(Point {
                    dot,
                    placement: shape.map(|shape| placer.placement(shape.production, run)),
                    arcs: first..placed.arcs.len(),
                });
            }
        }
        placed.find_who_minds_start(dfas);
        Ok(placed)
    }

    pub fn arcs(&self, point: PointId) -> &[(Symbol, PointId)] {
        &self.arcs[self.points[point].arcs.clone()]
    }

    fn find_who_minds_start(&mut self, dfas: &RhsDfas) {
        let mut categories: Vec<_> = (self.points.values())
            .filter(|point| point.placement == Some(Placement::Contextual))
            .map(|point| dfas.states[point.dot].category)
            .collect();
        while let Some(category) = categories.pop() {
            if std::mem::replace(&mut self.minds_start[category], true) {
                continue;
            }
            let uses = &dfas.uses[Symbol::Category(category)];
            let mut states: Vec<_> = uses.iter().map(|arc| arc.from).collect();
            while let Some(dot) = states.pop() {
                if std::mem::replace(&mut self.rest_minds_start[dot], true) {
                    continue;
                }
                let mother = dfas.states[dot].category;
                categories.extend((dfas.starts[mother] == dot).then_some(mother));
                let arcs = dfas.incoming[dot].iter();
                let empty = arcs.filter(|arc| dfas.min_yield(arc.symbol) == 0);
                states.extend(empty.map(|arc| arc.from));
            }
        }
    }
}
