//! Graphs over categories, or over other ids.

use std::marker::PhantomData;

use petgraph::graph::{DiGraph, NodeIndex};

use crate::base::ids::CategoryId;
use crate::base::ids::{Id, Table};

pub(crate) struct Graph<I = CategoryId>(DiGraph<(), ()>, PhantomData<I>);

/// A graph's strongly connected components, numbered so that no edge leads to a higher number.
#[derive(Debug)]
pub(crate) struct Components<I = CategoryId> {
    numbers: Table<I, u32>,
    len: usize,
}

impl<I: Id> Graph<I> {
    pub fn new(categories: usize, edges: impl Iterator<Item = (I, I)>) -> Self {
        let mut graph = DiGraph::with_capacity(categories, edges.size_hint().1.unwrap_or(0));
        for _ in 0..categories {
            graph.add_node(());
        }
        graph.extend_with_edges(edges.map(|(from, to)| (node(from), node(to))));
        Self(graph, PhantomData)
    }

    pub fn components(&self) -> Components<I> {
        // Unlike petgraph's Tarjan, its Kosaraju does not recurse.
        let components = petgraph::algo::kosaraju_scc(&self.0);
        let mut numbers = Table::filled(self.0.node_count(), 0);
        for (number, members) in components.iter().enumerate() {
            for member in members {
                numbers[I::new(member.index())] = number as u32;
            }
        }
        Components {
            numbers,
            len: components.len(),
        }
    }

    pub fn reachable(&self, from: &[I]) -> Table<I, bool> {
        let origins = self.origins(from);
        origins.values().map(Option::is_some).collect()
    }

    /// For each category, the first of `from` that leads to it.
    pub fn origins(&self, from: &[I]) -> Table<I, Option<I>> {
        let mut origins = Table::filled(self.0.node_count(), None);
        let mut pending = Vec::new();
        for &origin in from {
            pending.push(origin);
            while let Some(category) = pending.pop() {
                if origins[category].is_none() {
                    origins[category] = Some(origin);
                    let next = self.0.neighbors(node(category));
                    pending.extend(next.map(|next| I::new(next.index())));
                }
            }
        }
        origins
    }
}

fn node(category: impl Id) -> NodeIndex {
    NodeIndex::new(category.index())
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
