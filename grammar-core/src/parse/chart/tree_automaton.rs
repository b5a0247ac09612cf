//! Keeping the readings in which every phrase suits the phrases above it.

use std::hash::Hash;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::{Chart, Label, NONE};
use crate::base::cancel::Cancel;
use crate::base::ids::{Id, Lists};
use crate::base::limits::{MAX_BYTES, Stop};
use crate::model::CategoryId;
use crate::parse::forest::{Forest, VertexId};

/// With its share of the vertices, and of the tables that prune it.
const BYTES_PER_EDGE: usize = 128;

/// An automaton that runs down a tree.
pub(crate) trait TreeAutomaton {
    type Context: Copy + Eq + Hash;
    type Error: From<Stop>;

    /// Forgets what cannot matter at or below `vertex`, so that more work is shared.
    fn narrow(
        &mut self,
        context: Self::Context,
        vertex: VertexId,
    ) -> Result<Self::Context, Self::Error>;

    /// The context of a phrase's daughters, or `None` to bar the phrase.
    fn enter(&mut self, outer: Self::Context, category: CategoryId) -> Option<Self::Context>;
}

type Copies<C> = IndexSet<(VertexId, C), FxBuildHasher>;
type Edge = (VertexId, Label, [VertexId; 2]);

impl<'a> Chart<'a> {
    /// The vertices that some reading uses, each after its parts unless it lies on a cycle.
    pub fn vertices_upward(&self, cancel: &Cancel) -> Result<Vec<VertexId>, Stop> {
        (self.root).map_or(Ok(Vec::new()), |root| self.forest.upward(root, cancel))
    }

    /// Each way to derive a vertex: the phrase that it makes, if any, and its parts.
    pub fn packed_nodes(
        &self,
        vertex: VertexId,
    ) -> impl Iterator<Item = (Option<CategoryId>, impl Iterator<Item = VertexId>)> {
        (self.forest.packed_nodes(vertex))
            .map(|(label, parts)| (self.category(label), present(parts)))
    }

    /// The readings that pass, to be counted and listed.
    pub fn sift<S: TreeAutomaton>(
        &self,
        sieve: &mut S,
        context: S::Context,
        cancel: &Cancel,
    ) -> Result<Chart<'a>, S::Error> {
        let pass = |&outer: &S::Context, label, parts: [VertexId; 2], ways: &mut Vec<_>| {
            let inner = match self.category(label) {
                Some(category) => sieve.enter(outer, category),
                None => Some(outer),
            };
            if let Some(inner) = inner {
                let mut contexts = [inner; 2];
                for index in (0..2).filter(|&index| parts[index] != NONE) {
                    contexts[index] = sieve.narrow(inner, parts[index])?;
                }
                ways.push(contexts);
            }
            Ok::<_, S::Error>(())
        };
        Ok(self.unfold(context, pass, cancel)?.0)
    }

    /// Copies each vertex for each context that reaches it from the root's, and says what each
    /// copy is of. `pass` lists the contexts of an edge's parts, for each copy of the edge.
    pub(super) fn unfold<C: Clone + Eq + Hash, E: From<Stop>>(
        &self,
        context: C,
        mut pass: impl FnMut(&C, Label, [VertexId; 2], &mut Vec<[C; 2]>) -> Result<(), E>,
        cancel: &Cancel,
    ) -> Result<(Chart<'a>, Copies<C>), E> {
        let mut copies = Copies::default();
        copies.extend(self.root.map(|root| (root, context)));
        let mut edges = Vec::new();
        let mut ways = Vec::new();
        let mut next = 0;
        while let Some((vertex, outer)) = copies.get_index(next).cloned() {
            cancel.check().map_err(Stop::from)?;
            for (label, parts) in self.forest.packed_nodes(vertex) {
                pass(&outer, label, parts, &mut ways)?;
                for [first, second] in ways.drain(..) {
                    let copy = |(part, context)| match part {
                        NONE => NONE,
                        _ => VertexId::new(copies.insert_full((part, context)).0),
                    };
                    let parts = [(parts[0], first), (parts[1], second)].map(copy);
                    edges.push((VertexId::new(next), label, parts));
                }
                if edges.len() > MAX_BYTES / BYTES_PER_EDGE {
                    return Err(Stop::OutOfMemory.into());
                }
            }
            next += 1;
        }
        let forest = prune(copies.len(), &edges);
        let root = self.root.map(|_| VertexId::new(0));
        let chart = Chart {
            root: root.filter(|&root| forest.packed_nodes(root).next().is_some()),
            forest,
            phrases: Vec::new(),
            ..*self
        };
        Ok((chart, copies))
    }
}

fn present(parts: [VertexId; 2]) -> impl Iterator<Item = VertexId> {
    parts.into_iter().filter(|&part| part != NONE)
}

/// The forest of the edges whose parts all have a derivation.
fn prune(vertices: usize, edges: &[Edge]) -> Forest<Label> {
    let mut forest = Forest::default();
    for _ in 0..vertices {
        forest.add_vertex();
    }
    let users: Vec<_> = (edges.iter().zip(0u32..))
        .flat_map(|(edge, index)| present(edge.2).map(move |part| (part, index)))
        .collect();
    let users = Lists::group(vertices, &users);
    let mut missing: Vec<_> = edges.iter().map(|e| present(e.2).count() as u8).collect();
    let mut ready: Vec<_> = (0..edges.len()).filter(|&i| missing[i] == 0).collect();
    while let Some(index) = ready.pop() {
        let (vertex, label, parts) = edges[index];
        if forest.packed_nodes(vertex).next().is_none() {
            for user in users[vertex].iter().map(|&user| user as usize) {
                missing[user] -= 1;
                ready.extend((missing[user] == 0).then_some(user));
            }
        }
        forest.add_edge(vertex, label, parts);
    }
    forest
}
