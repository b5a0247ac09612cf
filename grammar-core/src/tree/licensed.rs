//! The shapes that a tree's nodes have.

use super::{NodeId, Tree};
use crate::base::ids::Table;
use crate::model::ProductionId;
use crate::model::dfas::{Accepting, RhsDfas};

impl Tree {
    /// `None` for a word, and for daughters that no production allows.
    pub fn shape(&self, dfas: &RhsDfas, node: NodeId) -> Option<Accepting> {
        let daughters = self.daughters(node).map(|daughter| self.symbol(daughter));
        dfas.accepting(self.category(node)?, daughters)
    }

    pub fn productions(&self, dfas: &RhsDfas) -> Table<NodeId, Option<ProductionId>> {
        let production = |node| Some(self.shape(dfas, node)?.production);
        self.nodes().map(production).collect()
    }

    pub fn probability(&self, dfas: &RhsDfas) -> f64 {
        let used = self.nodes().filter_map(|node| self.shape(dfas, node));
        used.map(|shape| shape.probability).product()
    }
}
