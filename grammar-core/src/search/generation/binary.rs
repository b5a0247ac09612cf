//! A binarized grammar: every rule joins exactly two parts, either of which may be empty.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::base::ids::{Id, Lists, Table, define_id};
use crate::base::limits::MAX_WORDS;
use crate::model::WordId;

define_id! {
    /// A set of strings.
    pub(super) NonterminalId
}
define_id!(pub(super) BinaryRuleId);

/// Derives the empty string.
pub(super) const EMPTY: NonterminalId = NonterminalId(0);

/// Stands for every length past the limit.
pub(super) const TOO_LONG: u32 = MAX_WORDS as u32 + 1;

pub(super) fn sum(one: u32, other: u32) -> u32 {
    (one + other).min(TOO_LONG)
}

#[derive(Clone, Copy)]
pub(super) struct BinaryRule {
    pub head: NonterminalId,
    pub parts: [NonterminalId; 2],
}

/// Nonterminal 0 is [`EMPTY`], the next stand for one word each, and the rest have rules.
pub(super) struct BinaryGrammar {
    words: usize,
    nonterminals: usize,
    pub rules: Table<BinaryRuleId, BinaryRule>,
}

/// How a nonterminal gives its shortest string.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct ShortestYield {
    pub words: u32,
    /// How many rules that takes in all.
    pub steps: u32,
    /// The first of them. Following these never leads back to a nonterminal.
    pub rule: Option<BinaryRuleId>,
}

impl BinaryGrammar {
    pub fn new(words: usize) -> Self {
        Self {
            words,
            nonterminals: 1 + words,
            rules: Table::default(),
        }
    }

    pub fn leaf(word: WordId) -> NonterminalId {
        NonterminalId::new(1 + word.index())
    }

    pub fn word(&self, nonterminal: NonterminalId) -> Option<WordId> {
        let index = nonterminal.index().checked_sub(1)?;
        (index < self.words).then(|| WordId::new(index))
    }

    pub fn len(&self) -> usize {
        self.nonterminals
    }

    pub fn add_nonterminal(&mut self) -> NonterminalId {
        self.nonterminals += 1;
        NonterminalId::new(self.nonterminals - 1)
    }

    pub fn add_rule(&mut self, head: NonterminalId, parts: [NonterminalId; 2]) {
        self.rules.push(BinaryRule { head, parts });
    }

    /// Knuth's (1977) generalisation of Dijkstra's algorithm. `None` for a nonterminal with no
    /// string.
    pub fn shortest_yields(&self) -> Table<NonterminalId, Option<ShortestYield>> {
        let uses = self.rules.iter();
        let uses: Vec<_> =
            (uses.flat_map(|(id, rule)| rule.parts.map(|part| (part, id)))).collect();
        let uses = Lists::group(self.nonterminals, &uses);
        let leaf = |index: usize| {
            let shortest = ShortestYield {
                words: u32::from(index > 0),
                steps: 0,
                rule: None,
            };
            Reverse((shortest, NonterminalId::new(index)))
        };
        let mut queue: BinaryHeap<_> = (0..=self.words).map(leaf).collect();
        let mut settled = Table::filled(self.nonterminals, None);
        while let Some(Reverse((shortest, nonterminal))) = queue.pop() {
            if settled[nonterminal].is_some() {
                continue;
            }
            settled[nonterminal] = Some(shortest);
            for &id in &uses[nonterminal] {
                let BinaryRule { head, parts } = self.rules[id];
                if let (None, [Some(one), Some(other)]) = (settled[head], parts.map(|p| settled[p]))
                {
                    let shortest = ShortestYield {
                        words: sum(one.words, other.words),
                        steps: one.steps.saturating_add(other.steps).saturating_add(1),
                        rule: Some(id),
                    };
                    queue.push(Reverse((shortest, head)));
                }
            }
        }
        settled
    }
}
