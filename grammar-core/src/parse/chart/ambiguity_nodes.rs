//! The phrases in a chart whose daughters can be chosen in two ways.

use std::ops::Range;

use super::{Chart, Label};
use crate::base::cancel::Cancel;
use crate::base::limits::Stop;
use crate::model::dfas::RhsStateId;
use crate::parse::forest::{EdgeId, Smallest, VertexId};
use crate::tree::Tree;

/// A phrase that has one shape, and also another shape or another split of its words.
pub(crate) struct AmbiguityNode {
    /// Where the one shape ends.
    pub dot: RhsStateId,
    pub words: Range<usize>,
    phrase: VertexId,
    edge: EdgeId,
}

impl Chart<'_> {
    pub fn ambiguity_nodes(&self) -> impl Iterator<Item = AmbiguityNode> {
        self.phrases.iter().flat_map(|(phrase, extent)| {
            self.forest
                .ambiguity_nodes(*phrase)
                .filter_map(|(edge, label)| match label {
                    Label::Phrase(dot) => Some(AmbiguityNode {
                        dot,
                        words: extent.start as usize..extent.end as usize,
                        phrase: *phrase,
                        edge,
                    }),
                    Label::Word(_) | Label::Join => None,
                })
        })
    }

    /// Serves every fork of the same phrase.
    pub fn smallest(&self, fork: &AmbiguityNode, cancel: &Cancel) -> Result<Smallest, Stop> {
        self.forest.smallest(fork.phrase, cancel)
    }

    /// The phrase with the fork's shape, and with other daughters.
    pub fn rivals(
        &self,
        fork: &AmbiguityNode,
        smallest: &Smallest,
    ) -> Result<Option<[Tree; 2]>, Stop> {
        let derivations = self.forest.rivals(fork.phrase, fork.edge, smallest)?;
        Ok(derivations.map(|both| both.map(|edges| self.tree(&edges))))
    }
}
