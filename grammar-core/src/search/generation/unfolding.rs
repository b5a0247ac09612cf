//! The binary grammar of the trees within a bound, built from the top down as far as is needed.
//!
//! With a bound the whole can be exponentially large, so the nonterminals that short sentences can
//! use come first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::Halt;
use super::binary::{BinaryGrammar, EMPTY, NonterminalId, TOO_LONG, sum};
use super::bound::{AnnotatedCategory, BoundKeeper};
use crate::base::cancel::Cancel;
use crate::base::ids::Id;
use crate::base::limits::MAX_BYTES;
use crate::model::dfas::{RhsDfas, RhsStateId, Transition};
use crate::model::{CategoryId, Symbol};
use crate::parse::transducer::annotation::SisterWords;

/// The daughters of a phrase that follow a state.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Suffix {
    annotated: AnnotatedCategory,
    dot: RhsStateId,
    follows_words: bool,
    /// Guessed beforehand, since a daughter's turn depends on which of its sisters are empty.
    has_words: bool,
}

#[derive(Clone, Copy)]
enum RulePart {
    Leaf(NonterminalId),
    Suffix(Suffix),
}

pub(super) struct Unfolding<'a> {
    dfas: &'a RhsDfas,
    keeper: BoundKeeper<'a>,
    pub binary: BinaryGrammar,
    /// Has every sentence but the empty one.
    pub root: NonterminalId,
    /// Whether the bound has ruled anything out.
    pub is_cut: bool,
    nonterminals: FxHashMap<Suffix, NonterminalId>,
    /// For each nonterminal after the root: what it stands for, until it has its rules.
    waiting: Vec<Option<Suffix>>,
    /// By the fewest words of a sentence that uses the nonterminal, and then the newest first.
    queue: BinaryHeap<(Reverse<u32>, NonterminalId)>,
}

impl<'a> Unfolding<'a> {
    pub fn new(
        dfas: &'a RhsDfas,
        keeper: BoundKeeper<'a>,
        words: usize,
        starts: &[CategoryId],
    ) -> Self {
        let mut binary = BinaryGrammar::new(words);
        let mut this = Self {
            dfas,
            keeper,
            root: binary.add_nonterminal(),
            binary,
            is_cut: false,
            nonterminals: FxHashMap::default(),
            waiting: Vec::new(),
            queue: BinaryHeap::new(),
        };
        for &start in starts {
            let annotated = this.keeper.root(start);
            let parts = [this.whole(annotated, true), RulePart::Leaf(EMPTY)];
            this.add_rule(this.root, 0, parts);
        }
        this
    }

    /// The binary grammar has every sentence shorter than this. `None` once it has them all.
    pub fn horizon(&self) -> Option<u32> {
        self.queue.peek().map(|(words, _)| words.0)
    }

    pub fn bytes(&self) -> usize {
        // With what `KBest` keeps for each.
        self.keeper.bytes() + self.binary.len() * 200 + self.binary.rules.len() * 80
    }

    /// Unfolds until there are `rules` rules, or nothing is left.
    pub fn grow(&mut self, rules: usize, cancel: &Cancel) -> Result<(), Halt> {
        while self.binary.rules.len() < rules
            && let Some((Reverse(words), nonterminal)) = self.queue.pop()
        {
            cancel.check()?;
            if self.bytes() > MAX_BYTES {
                return Err(Halt::OutOfMemory);
            }
            if let Some(rest) = self.waiting[nonterminal.index() - self.root.index() - 1].take() {
                let own = self.min_yield(RulePart::Suffix(rest)).unwrap_or(0);
                self.unfold(nonterminal, rest, words - own);
            }
        }
        Ok(())
    }

    fn unfold(&mut self, nonterminal: NonterminalId, rest: Suffix, around: u32) {
        let dfas = self.dfas;
        if !rest.has_words && dfas.is_accepting(rest.dot) {
            return self.binary.add_rule(nonterminal, [EMPTY; 2]);
        }
        let guesses: &[_] = if rest.has_words {
            &[(true, false), (true, true), (false, true)]
        } else {
            &[(false, false)]
        };
        for transition in &dfas.transitions[rest.dot] {
            for &(has_words, right) in guesses {
                if let Some(parts) = self.parts(rest, transition, has_words, right) {
                    self.add_rule(nonterminal, around, parts);
                }
            }
        }
    }

    /// The next daughter and the later ones, given whether each has words.
    fn parts(
        &mut self,
        rest: Suffix,
        transition: &Transition,
        has_words: bool,
        right: bool,
    ) -> Option<[RulePart; 2]> {
        let left = rest.follows_words;
        let later = RulePart::Suffix(Suffix {
            annotated: rest.annotated,
            dot: transition.to,
            follows_words: rest.annotated.counts_turns() && (left || has_words),
            has_words: right,
        });
        self.min_yield(later)?;
        let daughter = match transition.symbol {
            Symbol::Word(word) => has_words.then(|| RulePart::Leaf(BinaryGrammar::leaf(word)))?,
            Symbol::Category(category) => {
                self.fewest_after(self.dfas.starts[category], has_words)?;
                let annotated =
                    (self.keeper).daughter(rest.annotated, SisterWords { left, right }, category);
                self.is_cut |= annotated.is_none();
                self.whole(annotated?, has_words)
            }
        };
        let is_over = !right && self.dfas.is_accepting(transition.to);
        Some([
            daughter,
            if is_over {
                RulePart::Leaf(EMPTY)
            } else {
                later
            },
        ])
    }

    fn whole(&self, annotated: AnnotatedCategory, has_words: bool) -> RulePart {
        RulePart::Suffix(Suffix {
            annotated,
            dot: self.dfas.starts[annotated.category],
            follows_words: false,
            has_words,
        })
    }

    /// A sentence has at least `around` words outside `head`.
    fn add_rule(&mut self, head: NonterminalId, around: u32, parts: [RulePart; 2]) {
        let [Some(one), Some(other)] = parts.map(|part| self.min_yield(part)) else {
            return;
        };
        let words = sum(around, sum(one, other));
        let parts = parts.map(|part| match part {
            RulePart::Leaf(nonterminal) => nonterminal,
            RulePart::Suffix(rest) => {
                let nonterminal = *self.nonterminals.entry(rest).or_insert_with(|| {
                    self.waiting.push(Some(rest));
                    self.binary.add_nonterminal()
                });
                if self.waiting[nonterminal.index() - self.root.index() - 1].is_some() {
                    self.queue.push((Reverse(words), nonterminal));
                }
                nonterminal
            }
        });
        self.binary.add_rule(head, parts);
    }

    /// Without regard to the bound. `None` if the part has no string even so.
    fn min_yield(&self, part: RulePart) -> Option<u32> {
        match part {
            RulePart::Leaf(nonterminal) => Some(u32::from(nonterminal != EMPTY)),
            RulePart::Suffix(rest) => self.fewest_after(rest.dot, rest.has_words),
        }
    }

    fn fewest_after(&self, dot: RhsStateId, has_words: bool) -> Option<u32> {
        let dot = &self.dfas.states[dot];
        if has_words {
            (dot.can_have_words).then(|| dot.min_yield.clamp(1, TOO_LONG.into()) as u32)
        } else {
            dot.has_nullable_suffix().then_some(0)
        }
    }
}
