//! Graphs over categories, or over other ids.

use crate::base::ids::{CategoryId, Id, Lists, Table};

pub(crate) struct Graph<I = CategoryId> {
    edges: Vec<(I, I)>,
    successors: Lists<I, I>,
}

/// A graph's strongly connected components, numbered so that no edge leads to a higher number.
#[derive(Debug)]
pub(crate) struct Components<I = CategoryId> {
    numbers: Table<I, u32>,
    len: usize,
}

impl<I: Id> Graph<I> {
    pub fn new(nodes: usize, edges: impl Iterator<Item = (I, I)>) -> Self {
        let edges: Vec<_> = edges.collect();
        Self {
            successors: Lists::group(nodes, &edges),
            edges,
        }
    }

    /// Kosaraju's algorithm. petgraph's gives the same numbers, but an edit needs hundreds of
    /// these, and flat lists are several times as fast.
    pub fn components(&self) -> Components<I> {
        const UNNUMBERED: u32 = u32::MAX;
        let mut numbers = Table::filled(self.successors.len(), UNNUMBERED);
        let mut len = 0;
        let mut pending = Vec::new();
        for leader in self.backward_postorder().into_iter().rev() {
            if numbers[leader] != UNNUMBERED {
                continue;
            }
            numbers[leader] = len as u32;
            pending.push(leader);
            while let Some(node) = pending.pop() {
                for &next in &self.successors[node] {
                    if numbers[next] == UNNUMBERED {
                        numbers[next] = len as u32;
                        pending.push(next);
                    }
                }
            }
            len += 1;
        }
        Components { numbers, len }
    }

    /// The nodes as a depth-first search against the edges finishes them.
    fn backward_postorder(&self) -> Vec<I> {
        let nodes = self.successors.len();
        let reversed: Vec<_> = self.edges.iter().map(|&(from, to)| (to, from)).collect();
        let predecessors = Lists::group(nodes, &reversed);
        let mut is_seen = Table::filled(nodes, false);
        let mut is_new = |node: I| !std::mem::replace(&mut is_seen[node], true);
        let mut finished = Vec::with_capacity(nodes);
        let mut path = Vec::new();
        for root in (0..nodes).map(I::new) {
            if is_new(root) {
                path.push((root, predecessors[root].iter()));
            }
            while let Some((node, untried)) = path.last_mut() {
                if let Some(&next) = untried.find(|&&next| is_new(next)) {
                    path.push((next, predecessors[next].iter()));
                } else {
                    finished.push(*node);
                    path.pop();
                }
            }
        }
        finished
    }

    pub fn reachable(&self, from: &[I]) -> Table<I, bool> {
        let origins = self.origins(from);
        origins.values().map(Option::is_some).collect()
    }

    /// For each category, the first of `from` that leads to it.
    pub fn origins(&self, from: &[I]) -> Table<I, Option<I>> {
        let mut origins = Table::filled(self.successors.len(), None);
        let mut pending = Vec::new();
        for &origin in from {
            pending.push(origin);
            while let Some(category) = pending.pop() {
                if origins[category].is_none() {
                    origins[category] = Some(origin);
                    pending.extend(&self.successors[category]);
                }
            }
        }
        origins
    }
}

impl<I: Id> Components<I> {
    pub fn len(&self) -> usize {
        self.len
    }

    pub fn of(&self, category: I) -> usize {
        self.numbers[category] as usize
    }

    pub fn are_joined(&self, one: I, other: I) -> bool {
        self.numbers[one] == self.numbers[other]
    }
}

#[cfg(test)]
mod tests {
    use petgraph::graph::DiGraph;

    use super::*;

    #[test]
    fn the_components_are_petgraphs_in_its_order() {
        for seed in 0..500 {
            let mut random = fastrand::Rng::with_seed(seed);
            let count = random.usize(0..25);
            let edges: Vec<_> = (0..count)
                .map(|_| (random.u32(0..12), random.u32(0..12)))
                .collect();
            let other = DiGraph::<(), ()>::from_edges(&edges);
            let id = |node: u32| CategoryId::new(node as usize);
            let ends = edges.iter().map(|&(from, to)| (id(from), id(to)));
            let components = Graph::new(other.node_count(), ends).components();
            let expected = petgraph::algo::kosaraju_scc(&other);
            assert_eq!(components.len(), expected.len());
            for (number, members) in expected.iter().enumerate() {
                for member in members {
                    assert_eq!(
                        components.of(CategoryId::new(member.index())),
                        number,
                        "{edges:?}"
                    );
                }
            }
        }
    }
}
