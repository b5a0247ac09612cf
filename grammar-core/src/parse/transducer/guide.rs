//! A guided run: the chart parses the sentence first, and the transducer tries only the guesses
//! that its forest bears out.
//!
//! An annotation sums up all of a phrase's ancestors. A projection must guess it from below, and
//! among many mutually recursive categories there are millions to try. The forest has the
//! ancestors, so annotations are pushed down over it, and each daughter is noted as a projection or
//! a prediction:
//!
//! ```text
//! S -> NP VP    NP -> 'the' N    N -> 'owl'    VP -> 'slept'
//!
//! after word  in the item     the run may
//! 1           S → · NP VP     project "the" to NP
//! 1           NP → the · N    predict N, with no words after it
//! 2           S → NP · VP     predict VP, with no words after it
//! ```
//!
//! States, moves and tapes are those of the plain run. Only dead paths are skipped. The moves now
//! depend on the position, so a guided transducer serves one sentence.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::annotation::{AnnotatedId, Annotator, SisterWords};
use super::states::{Corner, DottedItem, GuessedYield};
use crate::base::cancel::Cancel;
use crate::base::limits::{MAX_BYTES, Stop};
use crate::model::{CategoryId, Symbol};
use crate::parse::chart::{LastDaughter, TrimmedForest};
use crate::parse::forest::VertexId;

/// The guide's budget grows with the run's: this many steps for each state that the run may visit.
const STEPS_PER_STATE: usize = 100;
const BYTES_PER_PREFIX: usize = 128;

pub(super) type PredictedDaughters = SmallVec<[PredictedDaughter; 2]>;
pub(super) type Mothers = SmallVec<[AnnotatedId; 4]>;

#[derive(Default)]
pub(super) struct Guide {
    /// How many words the run has read.
    pub position: u32,
    /// The daughters that each item may predict, by where they start.
    predictions: FxHashMap<(u32, DottedItem), PredictedDaughters>,
    /// The mothers that a corner may project to under each goal, by where the corner ends.
    projections: FxHashMap<(u32, Corner, DottedItem), Mothers>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct PredictedDaughter {
    pub daughter: CategoryId,
    /// Whether the mother has more words after it.
    pub more: bool,
}

impl Guide {
    pub fn new(
        forest: &TrimmedForest<'_>,
        annotator: &mut Annotator<'_>,
        max_states: usize,
        cancel: &Cancel,
    ) -> Result<Self, Stop> {
        let mut builder = GuideBuilder {
            forest,
            annotator,
            guide: Self::default(),
            seen: FxHashSet::default(),
            pending: Vec::new(),
        };
        for sentence in forest.sentences() {
            if let Symbol::Category(start) = sentence.symbol {
                let root = builder.annotator.root(start);
                builder.enter(&sentence, root, 0, None);
            }
        }
        let mut steps = 0;
        while let Some(prefix) = builder.pending.pop() {
            cancel.check()?;
            for daughter in forest.last_daughters(prefix.vertex) {
                builder.annotate(prefix, &daughter);
                steps += 1;
            }
            if steps > max_states.saturating_mul(STEPS_PER_STATE) {
                return Err(Stop::TooManyStates(max_states));
            }
            if builder.seen.len() * BYTES_PER_PREFIX + builder.annotator.bytes() > MAX_BYTES / 2 {
                return Err(Stop::OutOfMemory);
            }
        }
        let mut guide = builder.guide;
        for mothers in guide.projections.values_mut() {
            annotator.sort(mothers);
            mothers.dedup();
        }
        Ok(guide)
    }

    pub fn predictions(&self, item: DottedItem) -> PredictedDaughters {
        let found = self.predictions.get(&(self.position, item));
        found.cloned().unwrap_or_default()
    }

    /// A corner that is a word is being read, so it ends one word on.
    pub fn mothers(&self, corner: Corner, goal: DottedItem) -> Mothers {
        let end = self.position + u32::from(matches!(corner, Corner::Word(_)));
        let found = self.projections.get(&(end, corner, goal));
        found.cloned().unwrap_or_default()
    }
}

/// An item of the chart, with an annotation for its phrase: that phrase's first daughters, over the
/// words `from..to`, of which there is at least one.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct AnnotatedPrefix {
    vertex: VertexId,
    nonterminal: AnnotatedId,
    from: u32,
    to: u32,
    /// Whether the phrase has more words after them.
    more: bool,
    /// The goal under which the phrase is projected. `None` if it is predicted.
    goal: Option<DottedItem>,
}

struct GuideBuilder<'l, 'a> {
    forest: &'l TrimmedForest<'l>,
    annotator: &'l mut Annotator<'a>,
    guide: Guide,
    seen: FxHashSet<AnnotatedPrefix>,
    pending: Vec<AnnotatedPrefix>,
}

impl GuideBuilder<'_, '_> {
    fn visit(&mut self, prefix: AnnotatedPrefix) {
        if prefix.from < prefix.to && self.seen.insert(prefix) {
            self.pending.push(prefix);
        }
    }

    /// Queues each whole item of the phrase `found`.
    fn enter(
        &mut self,
        found: &LastDaughter,
        nonterminal: AnnotatedId,
        from: u32,
        goal: Option<DottedItem>,
    ) {
        for vertex in self.forest.whole_items(found.phrase) {
            self.visit(AnnotatedPrefix {
                vertex,
                nonterminal,
                from,
                to: from + found.width,
                more: false,
                goal,
            });
        }
    }

    /// Notes how the transducer comes to the last daughter of `prefix`. Then queues that daughter,
    /// and the shorter prefix before it.
    fn annotate(&mut self, prefix: AnnotatedPrefix, last: &LastDaughter) {
        let from = prefix.to - last.width;
        let before = AnnotatedPrefix {
            vertex: last.before,
            to: from,
            more: prefix.more || last.width > 0,
            ..prefix
        };
        // Empty phrases are few, and are left to the transducer.
        if last.width == 0 {
            return self.visit(before);
        }
        let sides = SisterWords {
            left: from > prefix.from,
            right: prefix.more,
        };
        let corner = match last.symbol {
            Symbol::Word(word) => Corner::Word(word),
            Symbol::Category(category) => {
                match self.annotator.daughter(prefix.nonterminal, sides, category) {
                    Some(nonterminal) => Corner::Nonterminal(nonterminal),
                    None => return,
                }
            }
        };
        self.visit(before);
        let outer_goal = prefix.goal.filter(|_| !sides.left);
        if let Some(goal) = outer_goal {
            let mothers = self.guide.projections.entry((prefix.to, corner, goal));
            mothers.or_default().push(prefix.nonterminal);
        }
        let Corner::Nonterminal(nonterminal) = corner else {
            return;
        };
        let item = DottedItem {
            nonterminal: prefix.nonterminal,
            dot: (self.forest).dot(last.before, self.annotator.category(prefix.nonterminal)),
            guess: if sides.left {
                GuessedYield::Continuing
            } else {
                GuessedYield::Coming
            },
        };
        let goal = outer_goal.or((!sides.left && sides.right).then_some(item));
        if goal.is_none() {
            let predicted = PredictedDaughter {
                daughter: self.annotator.category(nonterminal),
                more: prefix.more,
            };
            let known = self.guide.predictions.entry((from, item)).or_default();
            if !known.contains(&predicted) {
                known.push(predicted);
            }
        }
        self.enter(last, nonterminal, from, goal);
    }
}
