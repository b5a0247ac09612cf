//! The phrases in a chart whose daughters can be chosen in two ways.

use std::ops::Range;

use super::{Chart, ChartLabel};
use crate::base::cancel::Cancel;
use crate::base::limits::Stop;
use crate::model::dfas::RhsStateId;
use crate::parse::forest::{PackedId, SmallestDerivations, VertexId};
use crate::tree::Tree;

/// A phrase that has one shape, and also another shape or another split of its words.
pub(crate) struct AmbiguityNode {
    /// Where the one shape ends.
    pub dot: RhsStateId,
    pub words: Range<usize>,
    phrase: VertexId,
    packed: PackedId,
}

impl Chart<'_> {
    pub fn ambiguity_nodes(&self) -> impl Iterator<Item = AmbiguityNode> {
        self.phrases.iter().flat_map(|(phrase, extent)| {
            self.forest
                .ambiguity_nodes(*phrase)
                .filter_map(|(packed, label)| match label {
                    ChartLabel::Phrase(dot) => Some(AmbiguityNode {
                        dot,
                        words: extent.start as usize..extent.end as usize,
                        phrase: *phrase,
                        packed,
                    }),
                    ChartLabel::Word(_) | ChartLabel::Join => None,
                })
        })
    }

    /// Serves every ambiguity node of the same phrase.
    pub fn smallest(
        &self,
        node: &AmbiguityNode,
        cancel: &Cancel,
    ) -> Result<SmallestDerivations, Stop> {
        self.forest.smallest(node.phrase, cancel)
    }

    /// The phrase with the ambiguity node's shape, and with other daughters.
    pub fn rivals(
        &self,
        node: &AmbiguityNode,
        smallest: &SmallestDerivations,
    ) -> Result<Option<[Tree; 2]>, Stop> {
        let derivations = self.forest.rivals(node.phrase, node.packed, smallest)?;
        Ok(derivations.map(|both| both.map(|derivation| self.tree(&derivation))))
    }
}
