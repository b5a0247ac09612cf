//! The network of the trees within a bound, built from the top down as far as is needed.
//!
//! With a bound the whole can be exponentially large, so the nodes that short sentences can use
//! come first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::Halt;
use super::labels::{Label, Labels};
use super::network::{Network, NodeId, TOO_LONG, sum};
use crate::base::cancel::Cancel;
use crate::base::ids::Id;
use crate::base::limits::MAX_BYTES;
use crate::model::dfas::{RhsDfas, RhsStateId, Transition};
use crate::model::{CategoryId, Symbol};
use crate::parse::transducer::turns::Sides;

/// The daughters of a phrase that follow a dot.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Rest {
    label: Label,
    dot: RhsStateId,
    follows_words: bool,
    /// Guessed beforehand, since a daughter's turn depends on which of its sisters are empty.
    has_words: bool,
}

#[derive(Clone, Copy)]
enum Part {
    Leaf(NodeId),
    Rest(Rest),
}

pub(super) struct Unfolding<'a> {
    dfas: &'a RhsDfas,
    labels: Labels<'a>,
    pub network: Network,
    /// Has every sentence but the empty one.
    pub root: NodeId,
    /// Whether the bound has ruled anything out.
    pub is_cut: bool,
    nodes: FxHashMap<Rest, NodeId>,
    /// For each node after the root: what it stands for, until it has its rules.
    waiting: Vec<Option<Rest>>,
    /// By the fewest words of a sentence that uses the node, and then the newest first.
    queue: BinaryHeap<(Reverse<u32>, NodeId)>,
}

impl<'a> Unfolding<'a> {
    pub fn new(dfas: &'a RhsDfas, labels: Labels<'a>, words: usize, starts: &[CategoryId]) -> Self {
        let mut network = Network::new(words);
        let mut this = Self {
            dfas,
            labels,
            root: network.add_node(),
            network,
            is_cut: false,
            nodes: FxHashMap::default(),
            waiting: Vec::new(),
            queue: BinaryHeap::new(),
        };
        for &start in starts {
            let label = this.labels.root(start);
            let parts = [this.whole(label, true), Part::Leaf(Network::empty())];
            this.add_rule(this.root, 0, parts);
        }
        this
    }

    /// The network has every sentence shorter than this. `None` once it has them all.
    pub fn horizon(&self) -> Option<u32> {
        self.queue.peek().map(|(words, _)| words.0)
    }

    pub fn bytes(&self) -> usize {
        // With what `Ranks` keeps for each.
        self.labels.bytes() + self.network.len() * 200 + self.network.rules.len() * 80
    }

    /// Unfolds until there are `rules` rules, or nothing is left.
    pub fn grow(&mut self, rules: usize, cancel: &Cancel) -> Result<(), Halt> {
        while self.network.rules.len() < rules
            && let Some((Reverse(words), node)) = self.queue.pop()
        {
            cancel.check()?;
            if self.bytes() > MAX_BYTES {
                return Err(Halt::OutOfMemory);
            }
            if let Some(rest) = self.waiting[node.index() - self.root.index() - 1].take() {
                let own = self.min_yield(Part::Rest(rest)).unwrap_or(0);
                self.unfold(node, rest, words - own);
            }
        }
        Ok(())
    }

    fn unfold(&mut self, node: NodeId, rest: Rest, around: u32) {
        let dfas = self.dfas;
        if !rest.has_words && dfas.states[rest.dot].shape.is_some() {
            return self.network.add_rule(node, [Network::empty(); 2]);
        }
        let guesses: &[_] = match rest.has_words {
            true => &[(true, false), (true, true), (false, true)],
            false => &[(false, false)],
        };
        for arc in &dfas.transitions[rest.dot] {
            for &(has_words, right) in guesses {
                if let Some(parts) = self.parts(rest, arc, has_words, right) {
                    self.add_rule(node, around, parts);
                }
            }
        }
    }

    /// The next daughter and the later ones, given whether each has words.
    fn parts(
        &mut self,
        rest: Rest,
        arc: &Transition,
        has_words: bool,
        right: bool,
    ) -> Option<[Part; 2]> {
        let left = rest.follows_words;
        let later = Part::Rest(Rest {
            label: rest.label,
            dot: arc.to,
            follows_words: rest.label.counts_turns() && (left || has_words),
            has_words: right,
        });
        self.min_yield(later)?;
        let daughter = match arc.symbol {
            Symbol::Word(word) => has_words.then(|| Part::Leaf(Network::node_of(word)))?,
            Symbol::Category(category) => {
                self.fewest_after(self.dfas.starts[category], has_words)?;
                let label = (self.labels).daughter(rest.label, Sides { left, right }, category);
                self.is_cut |= label.is_none();
                self.whole(label?, has_words)
            }
        };
        let is_over = !right && self.dfas.states[arc.to].shape.is_some();
        Some([
            daughter,
            if is_over {
                Part::Leaf(Network::empty())
            } else {
                later
            },
        ])
    }

    fn whole(&self, label: Label, has_words: bool) -> Part {
        Part::Rest(Rest {
            label,
            dot: self.dfas.starts[label.category],
            follows_words: false,
            has_words,
        })
    }

    /// A sentence has at least `around` words outside `head`.
    fn add_rule(&mut self, head: NodeId, around: u32, parts: [Part; 2]) {
        let [Some(one), Some(other)] = parts.map(|part| self.min_yield(part)) else {
            return;
        };
        let words = sum(around, sum(one, other));
        let parts = parts.map(|part| match part {
            Part::Leaf(node) => node,
            Part::Rest(rest) => {
                let node = *self.nodes.entry(rest).or_insert_with(|| {
                    self.waiting.push(Some(rest));
                    self.network.add_node()
                });
                if self.waiting[node.index() - self.root.index() - 1].is_some() {
                    self.queue.push((Reverse(words), node));
                }
                node
            }
        });
        self.network.add_rule(head, parts);
    }

    /// Without regard to the bound. `None` if the part has no string even so.
    fn min_yield(&self, part: Part) -> Option<u32> {
        match part {
            Part::Leaf(node) => Some(u32::from(node != Network::empty())),
            Part::Rest(rest) => self.fewest_after(rest.dot, rest.has_words),
        }
    }

    fn fewest_after(&self, dot: RhsStateId, has_words: bool) -> Option<u32> {
        let dot = &self.dfas.states[dot];
        match has_words {
            true => (dot.can_have_words).then(|| dot.min_yield.clamp(1, TOO_LONG.into()) as u32),
            false => dot.has_nullable_suffix().then_some(0),
        }
    }
}
