//! A grammar in which every rule joins exactly two parts.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::base::ids::{Id, Lists, Table, define_id};
use crate::base::limits::MAX_WORDS;
use crate::model::WordId;

define_id! {
    /// A set of strings.
    pub(super) NodeId
}
define_id!(pub(super) RuleId);

/// Stands for every length past the limit.
pub(super) const TOO_LONG: u32 = MAX_WORDS as u32 + 1;

pub(super) fn sum(one: u32, other: u32) -> u32 {
    (one + other).min(TOO_LONG)
}

#[derive(Clone, Copy)]
pub(super) struct Rule {
    pub head: NodeId,
    pub parts: [NodeId; 2],
}

/// The first node is the empty string, the next are the words, and the rest have rules.
pub(super) struct Network {
    words: usize,
    nodes: usize,
    pub rules: Table<RuleId, Rule>,
}

/// How a node gives its shortest string.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Least {
    pub words: u32,
    /// How many rules that takes in all.
    pub steps: u32,
    /// The first of them. Following these never leads back to a node.
    pub rule: Option<RuleId>,
}

impl Network {
    pub fn new(words: usize) -> Self {
        Self {
            words,
            nodes: 1 + words,
            rules: Table::default(),
        }
    }

    pub fn empty() -> NodeId {
        NodeId::new(0)
    }

    pub fn node_of(word: WordId) -> NodeId {
        NodeId::new(1 + word.index())
    }

    pub fn word(&self, node: NodeId) -> Option<WordId> {
        let index = node.index().checked_sub(1)?;
        (index < self.words).then(|| WordId::new(index))
    }

    pub fn len(&self) -> usize {
        self.nodes
    }

    pub fn add_node(&mut self) -> NodeId {
        self.nodes += 1;
        NodeId::new(self.nodes - 1)
    }

    pub fn add_rule(&mut self, head: NodeId, parts: [NodeId; 2]) {
        self.rules.push(Rule { head, parts });
    }

    /// Knuth's (1977) generalisation of Dijkstra's algorithm. `None` for a node with no string.
    pub fn least(&self) -> Table<NodeId, Option<Least>> {
        let uses = self.rules.iter();
        let uses: Vec<_> =
            (uses.flat_map(|(id, rule)| rule.parts.map(|part| (part, id)))).collect();
        let uses = Lists::group(self.nodes, &uses);
        let leaf = |index: usize| {
            let least = Least {
                words: u32::from(index > 0),
                steps: 0,
                rule: None,
            };
            Reverse((least, NodeId::new(index)))
        };
        let mut queue: BinaryHeap<_> = (0..=self.words).map(leaf).collect();
        let mut settled = Table::filled(self.nodes, None);
        while let Some(Reverse((least, node))) = queue.pop() {
            if settled[node].is_some() {
                continue;
            }
            settled[node] = Some(least);
            for &id in &uses[node] {
                let Rule { head, parts } = self.rules[id];
                if let (None, [Some(one), Some(other)]) = (settled[head], parts.map(|p| settled[p]))
                {
                    let least = Least {
                        words: sum(one.words, other.words),
                        steps: one.steps.saturating_add(other.steps).saturating_add(1),
                        rule: Some(id),
                    };
                    queue.push(Reverse((least, head)));
                }
            }
        }
        settled
    }
}
