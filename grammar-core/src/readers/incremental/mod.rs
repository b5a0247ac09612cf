//! Pulman's (1985) incremental interpreter: Shift, Invoke-rule, Combine and Clear, with no tree.
//!
//! `search` follows every choice, and packs the runs that span the sentence. `stack` carries out
//! one of them, with its meanings.

mod entries;
mod queries;
pub(crate) mod runs;
mod search;
pub(crate) mod stack;
#[cfg(test)]
mod tests;

use crate::base::graph::{Components, Graph};
use crate::model::dfas::{RhsDfas, RhsStateId};
use crate::model::{Grammar, Symbol, WordId};
use crate::parse::left_corners::CategorySet;

/// Where Clear applies unless `%clear` says otherwise.
const CLEARED: [&str; 2] = ["S", "VP"];

/// What is known of the grammar before any sentence.
pub(crate) struct Interpreter<'a> {
    dfas: &'a RhsDfas,
    cleared: CategorySet,
    /// Categories are joined if each can hold the other.
    loops: Components,
}

impl<'a> Interpreter<'a> {
    pub fn new(grammar: &Grammar, dfas: &'a RhsDfas) -> Self {
        let usual = || CLEARED.iter().flat_map(|&it| grammar.named(it));
        let mut cleared = CategorySet::empty(dfas);
        for category in (grammar.directives.cleared.clone()).unwrap_or_else(|| usual().collect()) {
            cleared.insert(category);
        }
        let edges = dfas.states.iter().flat_map(|(id, dot)| {
            (dfas.category_transitions(id)).map(|(daughter, _)| (dot.category, daughter))
        });
        Self {
            dfas,
            cleared,
            loops: Graph::new(dfas.starts.len(), edges).components(),
        }
    }
}

/// One operation of a run.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Operation {
    Shift(WordId),
    Invoke(Advance),
    Combine(Advance),
    /// Holds the state at which the erased entry ends.
    Clear(RhsStateId),
    Accept,
}

/// An entry's taking of one daughter.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Advance {
    /// `None` where an empty rule is invoked.
    daughter: Option<Symbol>,
    to: RhsStateId,
    is_last: bool,
}

impl Operation {
    /// The state at which it ends a phrase, if it does.
    fn ends(self) -> Option<RhsStateId> {
        match self {
            Self::Invoke(advance) | Self::Combine(advance) => advance.is_last.then_some(advance.to),
            Self::Clear(dot) => Some(dot),
            Self::Shift(_) | Self::Accept => None,
        }
    }
}

impl Advance {
    fn last(daughter: Option<Symbol>, to: RhsStateId) -> Self {
        Self {
            daughter,
            to,
            is_last: true,
        }
    }

    fn inner(daughter: Symbol, to: RhsStateId) -> Self {
        Self {
            daughter: Some(daughter),
            to,
            is_last: false,
        }
    }
}
