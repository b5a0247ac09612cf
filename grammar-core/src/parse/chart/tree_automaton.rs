//! Filtering a forest by a top-down tree automaton, with the product construction.
//!
//! Each vertex is copied for each state that reaches it from the root. A packed node that the
//! automaton refuses is dropped, and so is whatever then has no derivation.

use std::hash::Hash;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::{Chart, ChartLabel, NONE};
use crate::base::cancel::Cancel;
use crate::base::ids::{Id, Lists};
use crate::base::limits::{MAX_BYTES, Stop};
use crate::model::CategoryId;
use crate::parse::forest::{Forest, VertexId};

/// With its share of the vertices, and of the tables that prune it.
const BYTES_PER_PACKED_NODE: usize = 128;

/// An automaton that runs down a tree.
pub(crate) trait TreeAutomaton {
    type State: Copy + Eq + Hash;
    type Error: From<Stop>;

    /// Forgets what cannot matter at or below `vertex`, so that more work is shared.
    fn simplify(
        &mut self,
        state: Self::State,
        vertex: VertexId,
    ) -> Result<Self::State, Self::Error>;

    /// The state of a phrase's daughters, or `None` to bar the phrase.
    fn enter(&mut self, outer: Self::State, category: CategoryId) -> Option<Self::State>;
}

type ProductVertices<C> = IndexSet<(VertexId, C), FxBuildHasher>;
type ProductPacked = (VertexId, ChartLabel, [VertexId; 2]);

impl<'a> Chart<'a> {
    /// The vertices that some reading uses, each after its children unless it lies on a cycle.
    pub fn vertices_upward(&self, cancel: &Cancel) -> Result<Vec<VertexId>, Stop> {
        (self.root).map_or(Ok(Vec::new()), |root| self.forest.upward(root, cancel))
    }

    /// Each way to derive a vertex: the phrase that it makes, if any, and its children.
    pub fn packed_nodes(
        &self,
        vertex: VertexId,
    ) -> impl Iterator<Item = (Option<CategoryId>, impl Iterator<Item = VertexId>)> {
        (self.forest.packed_nodes(vertex))
            .map(|(label, children)| (self.category(label), present(children)))
    }

    /// The readings that `automaton` accepts from `state`, to be counted and listed.
    pub fn intersect<S: TreeAutomaton>(
        &self,
        automaton: &mut S,
        state: S::State,
        cancel: &Cancel,
    ) -> Result<Chart<'a>, S::Error> {
        let pass =
            |&outer: &S::State, label, children: [VertexId; 2], child_states: &mut Vec<_>| {
                let inner = match self.category(label) {
                    Some(category) => automaton.enter(outer, category),
                    None => Some(outer),
                };
                if let Some(inner) = inner {
                    let mut states = [inner; 2];
                    for index in (0..2).filter(|&index| children[index] != NONE) {
                        states[index] = automaton.simplify(inner, children[index])?;
                    }
                    child_states.push(states);
                }
                Ok::<_, S::Error>(())
            };
        Ok(self.product(state, pass, cancel)?.0)
    }

    /// Copies each vertex for each state that reaches it, and says what each copy is of. For one
    /// packed node, `pass` lists the pairs of states that its children can have.
    pub(super) fn product<C: Clone + Eq + Hash, E: From<Stop>>(
        &self,
        state: C,
        mut pass: impl FnMut(&C, ChartLabel, [VertexId; 2], &mut Vec<[C; 2]>) -> Result<(), E>,
        cancel: &Cancel,
    ) -> Result<(Chart<'a>, ProductVertices<C>), E> {
        let mut copies = ProductVertices::default();
        copies.extend(self.root.map(|root| (root, state)));
        let mut packed = Vec::new();
        let mut child_states = Vec::new();
        let mut next = 0;
        while let Some((vertex, outer)) = copies.get_index(next).cloned() {
            cancel.check().map_err(Stop::from)?;
            for (label, children) in self.forest.packed_nodes(vertex) {
                pass(&outer, label, children, &mut child_states)?;
                for [first, second] in child_states.drain(..) {
                    let copy = |(child, state)| match child {
                        NONE => NONE,
                        _ => VertexId::new(copies.insert_full((child, state)).0),
                    };
                    let children = [(children[0], first), (children[1], second)].map(copy);
                    packed.push((VertexId::new(next), label, children));
                }
                if packed.len() > MAX_BYTES / BYTES_PER_PACKED_NODE {
                    return Err(Stop::OutOfMemory.into());
                }
            }
            next += 1;
        }
        let forest = prune(copies.len(), &packed);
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

fn present(children: [VertexId; 2]) -> impl Iterator<Item = VertexId> {
    children.into_iter().filter(|&child| child != NONE)
}

/// The forest of the packed nodes whose children all have a derivation.
fn prune(vertices: usize, packed: &[ProductPacked]) -> Forest<ChartLabel> {
    let mut forest = Forest::default();
    for _ in 0..vertices {
        forest.add_vertex();
    }
    let users: Vec<_> = (packed.iter().zip(0u32..))
        .flat_map(|(packed, index)| present(packed.2).map(move |child| (child, index)))
        .collect();
    let users = Lists::group(vertices, &users);
    let mut missing: Vec<_> = packed.iter().map(|e| present(e.2).count() as u8).collect();
    let mut ready: Vec<_> = (0..packed.len()).filter(|&i| missing[i] == 0).collect();
    while let Some(index) = ready.pop() {
        let (vertex, label, children) = packed[index];
        if forest.packed_nodes(vertex).next().is_none() {
            for user in users[vertex].iter().map(|&user| user as usize) {
                missing[user] -= 1;
                ready.extend((missing[user] == 0).then_some(user));
            }
        }
        forest.add_packed(vertex, label, children);
    }
    forest
}
