//! The transducer's states. Each names a short list of frames, of which there are finitely many.

use rustc_hash::FxHashMap;

use super::annotation::{AnnotatedId, Annotator};
use crate::base::ids::{Id, Interner, Table, define_id};
use crate::model::dfas::{RhsDfas, RhsStateId};
use crate::model::{Grammar, WordId};

define_id!(pub(crate) StateId);

/// What has been guessed about a phrase's words. A tree bears out exactly one set of guesses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum GuessedYield {
    /// It will have some, but has none yet.
    Coming,
    /// It has some, and will have more.
    Continuing,
    /// It has them all: only empty daughters are left.
    Done,
    /// It has none at all.
    Empty,
}

/// A point inside a phrase.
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
    /// The place at `dot` after a daughter with words, guessing whether `more` words follow.
    pub fn after_words(self, dfas: &RhsDfas, dot: RhsStateId, more: bool) -> Option<Self> {
        let rest = &dfas.states[dot];
        let (is_possible, guess) = if more {
            (rest.can_have_words, GuessedYield::Continuing)
        } else {
            (rest.has_nullable_suffix(), GuessedYield::Done)
        };
        is_possible.then_some(Self { dot, guess, ..self })
    }

    /// The place at `dot` after an empty daughter, if the guess can still come true.
    pub fn after_empty(self, dfas: &RhsDfas, dot: RhsStateId) -> Option<Self> {
        let possible = self.after_words(dfas, dot, self.guess.expects_words());
        possible.map(|_| Self { dot, ..self })
    }
}

/// Something finished that starts a larger phrase.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Corner {
    Word(WordId),
    Nonterminal(AnnotatedId),
}

/// Work that is left. When a frame is done with, the one below it takes over.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Frame {
    /// Go on from this place.
    Item(DottedItem),
    /// `found` lies on the left edge of the goal: climb on toward it.
    Project {
        found: AnnotatedId,
        goal: DottedItem,
    },
    /// Write the empty sisters that come before `corner`.
    EmptyPrefix { item: DottedItem, corner: Corner },
    /// Start this last daughter, once the empty sisters that follow it are written.
    Deferred(AnnotatedId),
}

pub(super) struct States {
    frames: Interner<StateId, Option<(Frame, StateId)>>,
    /// A lower bound on the words that lead from each state to the final one.
    min_yield: Table<StateId, u32>,
    /// The fewest words after the first daughter of each goal, which may have thousands of arcs.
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
        let name = |id| &grammar.names[annotator.origin(id)];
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
