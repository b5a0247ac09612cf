//! The transducer's states. Each names a short list of frames, of which there are finitely many.

use rustc_hash::FxHashMap;

use super::turns::{AnnotatedId, Turns};
use crate::base::ids::{Id, Interner, Table, define_id};
use crate::model::dfas::{RhsDfas, RhsStateId};
use crate::model::{Grammar, WordId};

define_id!(pub(crate) StateId);

/// What has been guessed about a phrase's words. A tree bears out exactly one set of guesses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Words {
    /// It will have some, but has none yet.
    Coming,
    /// It has some, and will have more.
    Continuing,
    /// It has them all: only empty daughters are left.
    Done,
    /// It has none at all.
    None,
}

/// A point inside a phrase.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Place {
    pub phrase: AnnotatedId,
    pub dot: RhsStateId,
    pub words: Words,
}

impl Words {
    pub fn has_begun(self) -> bool {
        matches!(self, Self::Continuing | Self::Done)
    }

    pub fn is_owed(self) -> bool {
        matches!(self, Self::Coming | Self::Continuing)
    }
}

impl Place {
    /// The place at `dot` after a daughter with words, guessing whether `more` words follow.
    pub fn after_words(self, dfas: &RhsDfas, dot: RhsStateId, more: bool) -> Option<Self> {
        let rest = &dfas.states[dot];
        let (is_possible, words) = match more {
            true => (rest.can_have_words, Words::Continuing),
            false => (rest.has_nullable_suffix(), Words::Done),
        };
        is_possible.then_some(Self { dot, words, ..self })
    }

    /// The place at `dot` after an empty daughter, if the guess can still come true.
    pub fn after_empty(self, dfas: &RhsDfas, dot: RhsStateId) -> Option<Self> {
        let possible = self.after_words(dfas, dot, self.words.is_owed());
        possible.map(|_| Self { dot, ..self })
    }
}

/// Something finished that starts a larger phrase.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Corner {
    Word(WordId),
    Phrase(AnnotatedId),
}

/// Work that is left. When a frame is done with, the one below it takes over.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Frame {
    /// Go on from this place.
    At(Place),
    /// `done` lies on the left edge of the goal: climb on toward it.
    Climb { done: AnnotatedId, goal: Place },
    /// Write the empty sisters that come before `corner`.
    Lead { place: Place, corner: Corner },
    /// Start this last daughter, once the empty sisters that follow it are written.
    Descend(AnnotatedId),
}

pub(super) struct States {
    frames: Interner<StateId, Option<(Frame, StateId)>>,
    /// A lower bound on the words that lead from each state to the final one.
    min_yield: Table<StateId, u32>,
    /// The fewest words after the first daughter of each goal, which may have thousands of arcs.
    after_climb: FxHashMap<RhsStateId, u32>,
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
            after_climb: FxHashMap::default(),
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
                Frame::At(place) => match place.words {
                    Words::Coming | Words::Continuing => after(place.dot),
                    Words::Done | Words::None => 0,
                },
                Frame::Climb { goal, .. } => {
                    *self.after_climb.entry(goal.dot).or_insert_with(|| {
                        let rests = dfas
                            .category_transitions(goal.dot)
                            .map(|(_, dot)| after(dot));
                        rests.min().unwrap_or(1)
                    })
                }
                Frame::Lead { .. } => 0,
                Frame::Descend(_) => 1,
            };
            self.min_yield
                .push(self.min_yield[below].saturating_add(own));
        }
        state
    }

    /// The frames for a person, outermost first: `S…NP` is an S that begins with an NP.
    pub fn describe(&self, mut state: StateId, grammar: &Grammar, turns: &Turns<'_>) -> String {
        let name = |phrase| &grammar.names[turns.origin(phrase)];
        let mut frames = Vec::new();
        while let Some((frame, below)) = self.top(state) {
            frames.push(match frame {
                Frame::At(place) | Frame::Lead { place, .. } => name(place.phrase).to_string(),
                Frame::Climb { done, goal } => format!("{}…{}", name(goal.phrase), name(done)),
                Frame::Descend(phrase) => format!(">{}", name(phrase)),
            });
            state = below;
        }
        frames.reverse();
        frames.join(" ")
    }
}
