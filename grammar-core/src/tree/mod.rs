//! Trees, their degrees and their views. Nothing here recurses, since a tree can be as deep as its
//! sentence is long.

pub(crate) mod affixed;
pub(crate) mod contrast;
pub(crate) mod coordinate;
pub(crate) mod degrees;
pub(crate) mod drawing;
mod licensed;
pub(crate) mod meaning;
pub(crate) mod penn;
pub(crate) mod readjusted;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;

use std::ops::Range;

use crate::base::ids::{Id, Table, define_id};
use crate::model::{CategoryId, Symbol, WordId};

define_id!(pub(crate) NodeId);

/// A tree, with its nodes numbered in preorder.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Tree {
    nodes: Table<NodeId, Node>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Node {
    symbol: Symbol,
    /// The first node after this one's subtree.
    end: NodeId,
}

/// One step of a left-to-right walk. Words are entered and left too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Visit {
    Enter(NodeId),
    Leave(NodeId),
}

impl Tree {
    pub const ROOT: NodeId = NodeId(0);

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = NodeId> + use<> {
        self.nodes.ids()
    }

    pub fn symbol(&self, node: NodeId) -> Symbol {
        self.nodes[node].symbol
    }

    /// `None` for a word.
    pub fn category(&self, node: NodeId) -> Option<CategoryId> {
        self.symbol(node).category()
    }

    pub fn daughters(&self, node: NodeId) -> impl Iterator<Item = NodeId> + Clone {
        let end = self.nodes[node].end;
        let inside = move |next: NodeId| (next < end).then_some(next);
        std::iter::successors(inside(NodeId(node.0 + 1)), move |&daughter| {
            inside(self.nodes[daughter].end)
        })
    }

    pub fn holds(&self, upper: NodeId, lower: NodeId) -> bool {
        (upper..self.nodes[upper].end).contains(&lower)
    }

    pub fn subtree(&self, top: NodeId) -> Self {
        let moved = |node: &Node| Node {
            end: NodeId(node.end.0 - top.0),
            ..*node
        };
        let inside = &self.nodes.values().as_slice()[top.index()..self.nodes[top].end.index()];
        Self {
            nodes: inside.iter().map(moved).collect(),
        }
    }

    /// The same tree with other categories.
    pub fn relabelled(&self, change: impl Fn(CategoryId) -> CategoryId) -> Self {
        let node = |node: &Node| match node.symbol {
            Symbol::Category(category) => Node {
                symbol: Symbol::Category(change(category)),
                ..*node
            },
            Symbol::Word(_) => *node,
        };
        Self {
            nodes: self.nodes.values().map(node).collect(),
        }
    }

    pub fn words(&self) -> impl Iterator<Item = WordId> {
        self.nodes.values().filter_map(|node| match node.symbol {
            Symbol::Word(word) => Some(word),
            Symbol::Category(_) => None,
        })
    }

    /// The positions in the sentence of each node's words.
    pub fn word_ranges(&self) -> Table<NodeId, Range<usize>> {
        let mut words_before = Vec::with_capacity(self.len() + 1);
        words_before.push(0);
        for node in self.nodes() {
            let is_word = self.category(node).is_none();
            words_before.push(words_before[node.index()] + usize::from(is_word));
        }
        let range =
            |(id, node): (NodeId, &Node)| words_before[id.index()]..words_before[node.end.index()];
        self.nodes.iter().map(range).collect()
    }

    pub fn walk(&self) -> impl Iterator<Item = Visit> {
        let mut open: Vec<NodeId> = Vec::new();
        let mut next = Self::ROOT;
        std::iter::from_fn(move || {
            if let Some(node) = open.pop_if(|node| self.nodes[*node].end == next) {
                return Some(Visit::Leave(node));
            }
            let node = (next.index() < self.len()).then_some(next)?;
            open.push(node);
            next.0 += 1;
            Some(Visit::Enter(node))
        })
    }
}

/// Builds a tree from left to right.
#[derive(Default)]
pub(crate) struct TreeBuilder {
    nodes: Table<NodeId, Node>,
    open: Vec<NodeId>,
}

impl TreeBuilder {
    pub fn with_capacity(nodes: usize) -> Self {
        Self {
            nodes: Table::with_capacity(nodes),
            open: Vec::with_capacity(nodes.min(64)),
        }
    }

    pub fn open(&mut self, category: CategoryId) {
        let node = self.push(Symbol::Category(category));
        self.open.push(node);
    }

    pub fn word(&mut self, word: WordId) {
        self.push(Symbol::Word(word));
    }

    pub fn close(&mut self) {
        if let Some(node) = self.open.pop() {
            self.nodes[node].end = NodeId::new(self.nodes.len());
        }
    }

    pub fn finish(self) -> Tree {
        debug_assert!(self.open.is_empty());
        Tree { nodes: self.nodes }
    }

    fn push(&mut self, symbol: Symbol) -> NodeId {
        let end = NodeId::new(self.nodes.len() + 1);
        self.nodes.push(Node { symbol, end })
    }
}
