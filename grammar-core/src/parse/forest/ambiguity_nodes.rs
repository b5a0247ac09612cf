//! Finds two derivations that differ at the top.
//!
//! The spine of a derivation is the chain of first children below its root. In a chart, that is a
//! phrase and its ever shorter items, so two spines are two choices of that phrase's own daughters.

use super::{BottomUpOrder, Forest, NO_PACKED, PackedId, SmallestDerivations, VertexId};
use crate::base::limits::Stop;

impl<L: Copy> Forest<L> {
    /// The packed nodes of `vertex` that start a spine, if the vertex has another spine too.
    pub fn ambiguity_nodes(&self, vertex: VertexId) -> impl Iterator<Item = (PackedId, L)> {
        let has_rivals = self.is_ambiguity_node(vertex);
        (self.packed_of(vertex))
            .filter(move |&(id, _)| has_rivals || self.ambiguity_node_below(id).is_some())
            .map(|(id, packed)| (id, packed.label))
    }

    /// A derivation that starts with `packed`, and one with another spine.
    pub fn rivals(
        &self,
        vertex: VertexId,
        packed: PackedId,
        smallest: &SmallestDerivations,
    ) -> Result<Option<[Vec<PackedId>; 2]>, Stop> {
        let other = self.packed_of(vertex).find(|&(id, _)| id != packed);
        let beginnings = match (other, self.ambiguity_node_below(packed)) {
            (Some((other, _)), _) => [vec![packed], vec![other]],
            (None, Some(node)) => {
                let shared = self.spine(packed).take_while(|&id| id != self.latest[node]);
                let shared: Vec<_> = shared.collect();
                let latest = self.latest[node];
                [self.packed[latest].earlier, latest].map(|last| [&shared[..], &[last]].concat())
            }
            (None, None) => return Ok(None),
        };
        self.finish(vertex, beginnings, smallest).map(Some)
    }

    /// The root's spine, if no vertex below it has a second packed node. In a lattice, that is its
    /// only path.
    pub fn only_spine(&self, order: &BottomUpOrder) -> Option<Vec<PackedId>> {
        let is_ambiguous = order
            .vertices
            .iter()
            .any(|&vertex| self.is_ambiguity_node(vertex));
        (!is_ambiguous).then(|| self.spine(self.latest[order.root]).collect())
    }

    fn is_ambiguity_node(&self, vertex: VertexId) -> bool {
        self.packed[self.latest[vertex]].earlier != NO_PACKED
    }

    /// It can go round a cycle, but only after passing an ambiguity node.
    fn spine(&self, packed: PackedId) -> impl Iterator<Item = PackedId> {
        std::iter::successors(Some(packed), |&id| {
            let first = self.packed[id].children[0];
            (first != VertexId::NONE).then(|| self.latest[first])
        })
    }

    fn ambiguity_node_below(&self, packed: PackedId) -> Option<VertexId> {
        let firsts = self.spine(packed).map(|id| self.packed[id].children[0]);
        (firsts.take_while(|&first| first != VertexId::NONE)).find(|&v| self.is_ambiguity_node(v))
    }
}
