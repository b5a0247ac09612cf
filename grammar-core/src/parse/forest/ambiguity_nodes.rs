//! Derivations that differ on their spine: the chain of first parts below a vertex.

use super::{EdgeId, Forest, NO_EDGE, Order, Smallest, VertexId};
use crate::base::limits::Stop;

impl<L: Copy> Forest<L> {
    /// The edges of `vertex` that start a derivation whose spine has a rival.
    pub fn ambiguity_nodes(&self, vertex: VertexId) -> impl Iterator<Item = (EdgeId, L)> {
        let has_rivals = self.has_rival_edges(vertex);
        (self.edges_of(vertex))
            .filter(move |&(id, _)| has_rivals || self.fork_below(id).is_some())
            .map(|(id, edge)| (id, edge.label))
    }

    /// A derivation that starts with `edge`, and one with another spine.
    pub fn rivals(
        &self,
        vertex: VertexId,
        edge: EdgeId,
        smallest: &Smallest,
    ) -> Result<Option<[Vec<EdgeId>; 2]>, Stop> {
        let other = self.edges_of(vertex).find(|&(id, _)| id != edge);
        let openings = match (other, self.fork_below(edge)) {
            (Some((other, _)), _) => [vec![edge], vec![other]],
            (None, Some(fork)) => {
                let shared = self.spine(edge).take_while(|&id| id != self.latest[fork]);
                let shared: Vec<_> = shared.collect();
                let latest = self.latest[fork];
                [self.edges[latest].earlier, latest].map(|last| [&shared[..], &[last]].concat())
            }
            (None, None) => return Ok(None),
        };
        self.finish(vertex, openings, smallest).map(Some)
    }

    /// The root's spine, if no vertex below it has a second edge. In a lattice, that is its only path.
    pub fn only_spine(&self, order: &Order) -> Option<Vec<EdgeId>> {
        let has_fork = order
            .vertices
            .iter()
            .any(|&vertex| self.has_rival_edges(vertex));
        (!has_fork).then(|| self.spine(self.latest[order.root]).collect())
    }

    fn has_rival_edges(&self, vertex: VertexId) -> bool {
        self.edges[self.latest[vertex]].earlier != NO_EDGE
    }

    /// It can go round a cycle, but only after passing a fork.
    fn spine(&self, edge: EdgeId) -> impl Iterator<Item = EdgeId> {
        std::iter::successors(Some(edge), |&id| {
            let first = self.edges[id].parts[0];
            (first != VertexId::NONE).then(|| self.latest[first])
        })
    }

    fn fork_below(&self, edge: EdgeId) -> Option<VertexId> {
        let firsts = self.spine(edge).map(|id| self.edges[id].parts[0]);
        (firsts.take_while(|&first| first != VertexId::NONE)).find(|&v| self.has_rival_edges(v))
    }
}
