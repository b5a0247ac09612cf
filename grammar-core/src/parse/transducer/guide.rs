//! Which of the transducer's guesses a sentence's forest bears out.
//!
//! A label sums up all of a phrase's ancestors. Climbing from below, the transducer must guess
//! it, and among many mutually recursive categories there are millions to try. The chart's forest
//! has the ancestors, so labels are pushed down over it, and the run tries only those.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::states::{Corner, Place, Words};
use super::turns::{AnnotatedId, Sides, Turns};
use crate::base::cancel::Cancel;
use crate::base::limits::{MAX_BYTES, Stop};
use crate::model::{CategoryId, Symbol};
use crate::parse::chart::{LastDaughter, Trimmed};
use crate::parse::forest::VertexId;

/// The daughters that pushing labels down may visit, for each state that the run may.
const STEPS_PER_STATE: usize = 100;
const BYTES_PER_ITEM: usize = 128;

pub(super) type Descents = SmallVec<[Descent; 2]>;
pub(super) type Mothers = SmallVec<[AnnotatedId; 4]>;

#[derive(Default)]
pub(super) struct Guide {
    /// How many words the run has read.
    pub position: u32,
    /// The daughters that are started from above, by where they start.
    descents: FxHashMap<(u32, Place), Descents>,
    /// The mothers that a corner begins on the left edge of a goal, by where the corner ends.
    climbs: FxHashMap<(u32, Corner, Place), Mothers>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Descent {
    pub daughter: CategoryId,
    /// Whether the mother has more words after it.
    pub more: bool,
}

impl Guide {
    pub fn new(
        forest: &Trimmed<'_>,
        turns: &mut Turns<'_>,
        max_states: usize,
        cancel: &Cancel,
    ) -> Result<Self, Stop> {
        let mut labeller = Labeller {
            forest,
            turns,
            guide: Self::default(),
            seen: FxHashSet::default(),
            pending: Vec::new(),
        };
        for sentence in forest.sentences() {
            if let Symbol::Category(start) = sentence.symbol {
                let root = labeller.turns.root(start);
                labeller.enter(&sentence, root, 0, None);
            }
        }
        let mut steps = 0;
        while let Some(item) = labeller.pending.pop() {
            cancel.check()?;
            for daughter in forest.last_daughters(item.vertex) {
                labeller.label(item, &daughter);
                steps += 1;
            }
            if steps > max_states.saturating_mul(STEPS_PER_STATE) {
                return Err(Stop::TooManyStates(max_states));
            }
            if labeller.seen.len() * BYTES_PER_ITEM + labeller.turns.bytes() > MAX_BYTES / 2 {
                return Err(Stop::OutOfMemory);
            }
        }
        let mut guide = labeller.guide;
        for mothers in guide.climbs.values_mut() {
            turns.sort(mothers);
            mothers.dedup();
        }
        Ok(guide)
    }

    pub fn descents(&self, place: Place) -> Descents {
        let found = self.descents.get(&(self.position, place));
        found.cloned().unwrap_or_default()
    }

    /// A corner that is a word is being read, so it ends one word on.
    pub fn mothers(&self, corner: Corner, goal: Place) -> Mothers {
        let end = self.position + u32::from(matches!(corner, Corner::Word(_)));
        let found = self.climbs.get(&(end, corner, goal));
        found.cloned().unwrap_or_default()
    }
}

/// The first daughters of a labelled phrase. They have words.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Item {
    vertex: VertexId,
    phrase: AnnotatedId,
    from: u32,
    to: u32,
    /// Whether the phrase has more words after them.
    more: bool,
    /// What the phrase is climbed toward, unless it is started from above.
    goal: Option<Place>,
}

struct Labeller<'l, 'a> {
    forest: &'l Trimmed<'l>,
    turns: &'l mut Turns<'a>,
    guide: Guide,
    seen: FxHashSet<Item>,
    pending: Vec<Item>,
}

impl Labeller<'_, '_> {
    fn visit(&mut self, item: Item) {
        if item.from < item.to && self.seen.insert(item) {
            self.pending.push(item);
        }
    }

    fn enter(&mut self, found: &LastDaughter, phrase: AnnotatedId, from: u32, goal: Option<Place>) {
        for vertex in self.forest.whole_items(found.phrase) {
            self.visit(Item {
                vertex,
                phrase,
                from,
                to: from + found.width,
                more: false,
                goal,
            });
        }
    }

    /// Notes how the transducer comes to the last daughter of `item`, and goes on around it.
    fn label(&mut self, item: Item, last: &LastDaughter) {
        let from = item.to - last.width;
        let before = Item {
            vertex: last.before,
            to: from,
            more: item.more || last.width > 0,
            ..item
        };
        // Empty phrases are few, and are left to the transducer.
        if last.width == 0 {
            return self.visit(before);
        }
        let sides = Sides {
            left: from > item.from,
            right: item.more,
        };
        let corner = match last.symbol {
            Symbol::Word(word) => Corner::Word(word),
            Symbol::Category(category) => match self.turns.daughter(item.phrase, sides, category) {
                Some(phrase) => Corner::Phrase(phrase),
                None => return,
            },
        };
        self.visit(before);
        let outer_goal = item.goal.filter(|_| !sides.left);
        if let Some(goal) = outer_goal {
            let mothers = self.guide.climbs.entry((item.to, corner, goal));
            mothers.or_default().push(item.phrase);
        }
        let Corner::Phrase(phrase) = corner else {
            return;
        };
        let place = Place {
            phrase: item.phrase,
            dot: (self.forest).dot(last.before, self.turns.category(item.phrase)),
            words: if sides.left {
                Words::Continuing
            } else {
                Words::Coming
            },
        };
        let goal = outer_goal.or((!sides.left && sides.right).then_some(place));
        if goal.is_none() {
            let descent = Descent {
                daughter: self.turns.category(phrase),
                more: item.more,
            };
            let known = self.guide.descents.entry((from, place)).or_default();
            if !known.contains(&descent) {
                known.push(descent);
            }
        }
        self.enter(last, phrase, from, goal);
    }
}
