//! The transducer's states. Each is a stack of frames, interned as its top frame and the state
//! below.
//!
//! A daughter's annotation, and whether its mother's frame can be dropped, depend on whether words
//! come after it. That is not known when it starts, so each item carries a guess. A wrong guess
//! leads to a dead end, and each tree bears out exactly one set of guesses, so it has one path.

use rustc_hash::FxHashMap;

use super::annotation::{AnnotatedId, Annotator};
use crate::base::ids::{Id, Interner, Table, define_id};
use crate::model::dfas::{RhsDfas, RhsStateId};
use crate::model::{Grammar, WordId};

define_id!(pub(crate) StateId);

/// What a phrase has read so far, and whether it is guessed to read more.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum GuessedYield {
    /// It has no words yet, and will have some.
    Coming,
    /// It has some, and will have more.
    Continuing,
    /// It has them all: only empty daughters are left.
    Done,
    /// It will have no words at all.
    Empty,
}

/// A phrase that is being read, such as `S → NP · VP`. Unlike an Earley item it has no origin, so
/// it holds at any position.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct DottedItem {
    pub nonterminal: AnnotatedId,
    pub dot: RhsStateId,
    pub guess: GuessedYield,
}

impl GuessedYield {
    pub fn has_begun(self) -> bool {
        matches!(self, Self::Continuing | Self::Done)
    }

    pub fn expects_words(self) -> bool {
        matches!(self, Self::Coming | Self::Continuing)
    }
}

impl DottedItem {
    /// The item at `dot` after a daughter with words, guessing whether `more` words follow. `None`
    /// if the remaining daughters cannot bear that out.
    pub fn after_words(self, dfas: &RhsDfas, dot: RhsStateId, more: bool) -> Option<Self> {
        let rest = &dfas.states[dot];
        let (is_possible, guess) = if more {
            (rest.can_have_words, GuessedYield::Continuing)
        } else {
            (rest.has_nullable_suffix(), GuessedYield::Done)
        };
        is_possible.then_some(Self { dot, guess, ..self })
    }

    /// The item at `dot` after an empty daughter, if the guess can still come true.
    pub fn after_empty(self, dfas: &RhsDfas, dot: RhsStateId) -> Option<Self> {
        let possible = self.after_words(dfas, dot, self.guess.expects_words());
        possible.map(|_| Self { dot, ..self })
    }
}

/// A left corner: a finished word or phrase, which is the first daughter with words of its mother.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Corner {
    Word(WordId),
    Nonterminal(AnnotatedId),
}

/// One entry of a stack: work that is left. When it is done, the frame below takes over.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Frame {
    /// Read the remaining daughters of this item.
    Item(DottedItem),
    /// `found` is finished, and lies on the left edge of `goal`. Attach it to the goal, or project
    /// it to a mother of its own.
    Project {
        found: AnnotatedId,
        goal: DottedItem,
    },
    /// `item` was projected from `corner`. Write the empty sisters that come before that.
    EmptyPrefix { item: DottedItem, corner: Corner },
    /// Predict this last daughter with words, once the empty sisters after it are written.
    Deferred(AnnotatedId),
}

pub(super) struct States {
    frames: Interner<StateId, Option<(Frame, StateId)>>,
    /// A lower bound on the words that lead from each state to the final one.
    min_yield: Table<StateId, u32>,
    /// The fewest words after the first daughter of each goal, which may have thousands of
    /// transitions.
    after_first_daughter: FxHashMap<RhsStateId, u32>,
}

impl StateId {
    /// No frames: the sentence is whole.
    pub const FINAL: Self = Self(0);
}

impl States {
    pub fn new() -> Self {
        let mut frames = Interner::default();
        frames.intern(None);
        Self {
            frames,
            min_yield: Table::filled(1, 0),
            after_first_daughter: FxHashMap::default(),
        }
    }

    pub fn len(&self) -> usize {
        self.frames.len()
    }

    /// The top frame, and the state below it.
    pub fn top(&self, state: StateId) -> Option<(Frame, StateId)> {
        self.frames[state]
    }

    pub fn min_yield(&self, state: StateId) -> u32 {
        self.min_yield[state]
    }

    pub fn push(&mut self, dfas: &RhsDfas, below: StateId, frame: Frame) -> StateId {
        let state = self.frames.intern(Some((frame, below)));
        if state.index() == self.min_yield.len() {
            let after =
                |dot: RhsStateId| dfas.states[dot].min_yield.clamp(1, u32::MAX.into()) as u32;
            let own = match frame {
                Frame::Item(item) => match item.guess {
                    GuessedYield::Coming | GuessedYield::Continuing => after(item.dot),
                    GuessedYield::Done | GuessedYield::Empty => 0,
                },
                Frame::Project { goal, .. } => *self
                    .after_first_daughter
                    .entry(goal.dot)
                    .or_insert_with(|| {
                        let rests = dfas
                            .category_transitions(goal.dot)
                            .map(|(_, dot)| after(dot));
                        rests.min().unwrap_or(1)
                    }),
                Frame::EmptyPrefix { .. } => 0,
                Frame::Deferred(_) => 1,
            };
            self.min_yield
                .push(self.min_yield[below].saturating_add(own));
        }
        state
    }

    /// The frames for a person, outermost first: `S…NP` is an S that begins with an NP.
    pub fn describe(
        &self,
        mut state: StateId,
        grammar: &Grammar,
        annotator: &Annotator<'_>,
    ) -> String {
        let name = |id| grammar.bare_name(annotator.origin(id));
        let mut frames = Vec::new();
        while let Some((frame, below)) = self.top(state) {
            frames.push(match frame {
                Frame::Item(item) | Frame::EmptyPrefix { item, .. } => {
                    name(item.nonterminal).to_string()
                }
                Frame::Project { found, goal } => {
                    format!("{}…{}", name(goal.nonterminal), name(found))
                }
                Frame::Deferred(id) => format!(">{}", name(id)),
            });
            state = below;
        }
        frames.reverse();
        frames.join(" ")
    }
}
