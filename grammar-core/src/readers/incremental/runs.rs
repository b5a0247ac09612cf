//! The runs that span a sentence, packed: one for each reading.

use super::Operation;
use crate::base::cancel::Cancel;
use crate::base::limits::Stop;
use crate::model::dfas::RhsDfas;
use crate::parse::forest::{Count, Forest, PackedId, VertexId, WalkEvent, cost_of};

pub(crate) struct Runs {
    pub(super) forest: Forest<Operation>,
    pub(super) root: Option<VertexId>,
    /// Whether the limit ended any run, even one that would have failed later.
    pub has_overflowed: bool,
}

impl Runs {
    pub fn count(&self, cancel: &Cancel) -> Result<Count, Stop> {
        (self.root).map_or(Ok(Count::ZERO), |root| self.forest.count(root, cancel))
    }

    /// Up to `wanted`: the most probable if `is_weighted`, else those with the fewest phrases.
    pub fn first(
        &self,
        wanted: usize,
        dfas: &RhsDfas,
        is_weighted: bool,
        cancel: &Cancel,
    ) -> Result<Vec<Vec<Operation>>, Stop> {
        let Some(root) = self.root.filter(|_| wanted > 0) else {
            return Ok(Vec::new());
        };
        let cost =
            |operation: Operation| match operation.ends().map(|dot| dfas.states[dot].accepting) {
                Some(Some(shape)) if is_weighted => Some(cost_of(shape.probability)),
                end => Some(end.is_some().into()),
            };
        let operations = |derivation: Vec<PackedId>| {
            let mut run = Vec::new();
            self.forest.walk(&derivation, |event| {
                if let WalkEvent::Leave(operation) = event {
                    run.push(operation);
                }
            });
            run
        };
        let order = self.forest.order(root, cancel)?;
        let found = self.forest.cheapest(&order, wanted, cost, cancel)?;
        Ok(found.into_iter().map(operations).collect())
    }
}
