//! Entries and stacks as the search sees them: without meanings, and with their tops shared.

use super::queries::LoadId;
use super::{Advance, Operation};
use crate::base::ids::define_id;
use crate::model::dfas::RhsStateId;
use crate::model::{CategoryId, ProductionId, Symbol};
use crate::parse::forest::VertexId;

define_id!(pub(super) LevelId);

/// One position on the stack, from the word at which it was opened: a node of a graph-structured
/// stack.
pub(super) struct StackLevel {
    pub goal: Goal,
    /// The entries that can lie just below it.
    pub waiters: Vec<Waiter>,
    /// What it has handed down before reading a word, for waiters that come later.
    pub results: Vec<(StackEntry, VertexId)>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Goal {
    pub symbol: Symbol,
    pub load: LoadId,
    pub height: Height,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Height {
    Bottom,
    /// Just above the bottom entry, which needs only this level's goal: a `%clear` category.
    Clearable,
    Higher,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct StackEntry {
    pub level: LevelId,
    pub state: EntryState,
    pub clearing: Clearing,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum EntryState {
    Complete(Symbol),
    Incomplete {
        dot: RhsStateId,
        /// Chosen ahead only under a limit, which counts by production.
        production: Option<ProductionId>,
        /// Its own category, or that of the first entry that Clear erased for it.
        completes: CategoryId,
    },
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Clearing {
    Impossible,
    Possible,
    /// It may begin a larger phrase, but not Combine: that reading has a run that Clears.
    Declined,
}

/// An incomplete entry, and what the next daughter will do to it.
#[derive(Clone, Copy)]
pub(super) struct Waiter {
    pub entry: StackEntry,
    pub vertex: VertexId,
    pub advance: Advance,
}

impl StackLevel {
    pub fn new(goal: Goal) -> Self {
        Self {
            goal,
            waiters: Vec::with_capacity(1),
            results: Vec::new(),
        }
    }
}

impl StackEntry {
    pub fn new(level: LevelId, state: EntryState) -> Self {
        Self {
            level,
            state,
            clearing: Clearing::Impossible,
        }
    }

    pub fn production(&self) -> Option<ProductionId> {
        match self.state {
            EntryState::Incomplete { production, .. } => production,
            EntryState::Complete(_) => None,
        }
    }
}

impl Waiter {
    /// Combines with `top` if that is complete, and Clears otherwise.
    pub fn take(self, top: StackEntry) -> (StackEntry, Operation) {
        let (mut entry, advance) = (self.entry, self.advance);
        let EntryState::Incomplete { completes, .. } = entry.state else {
            unreachable!("a complete entry waits for nothing");
        };
        let incomplete = |dot, production| EntryState::Incomplete {
            dot,
            production,
            completes,
        };
        if let EntryState::Incomplete { dot, .. } = top.state {
            entry.state = incomplete(dot, top.production());
            return (entry, Operation::Clear(advance.to));
        }
        entry.state = if advance.is_last {
            EntryState::Complete(Symbol::Category(completes))
        } else {
            incomplete(advance.to, entry.production())
        };
        if entry.clearing == Clearing::Possible {
            entry.clearing = Clearing::Declined;
        }
        (entry, Operation::Combine(advance))
    }
}
