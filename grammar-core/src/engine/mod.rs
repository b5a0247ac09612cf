//! The parsers. They know nothing of notation.

pub(crate) mod chart;
pub(crate) mod corners;
pub(crate) mod forest;
pub(crate) mod sentence;
#[cfg(test)]
pub(crate) mod slow;
#[cfg(test)]
mod tests;
pub(crate) mod transducer;

use crate::cancel::Cancelled;
use crate::grammar::shapes::TooManyShapes;

pub(crate) const MAX_WORDS: usize = 1_000_000;
/// For one sentence's chart or lattice.
pub(crate) const MAX_BYTES: usize = 1 << 30;

/// Why an engine gave no answer.
#[derive(Clone, Debug, thiserror::Error)]
pub(crate) enum Stop {
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
    #[error(transparent)]
    TooManyShapes(#[from] TooManyShapes),
    #[error("the sentence passes the limit of 1,000,000 words")]
    TooManyWords,
    #[error("the sentence passes the limit of 1 GiB of chart or lattice")]
    OutOfMemory,
    #[error("the number of readings passes the limit of 1,200,000 digits")]
    CountTooLarge,
    #[error("the readings asked for pass the limit of about 20,000,000 nodes in all")]
    ReadingsTooLarge,
    #[error("the transducer passes its limit of {0} states for this sentence")]
    TooManyStates(usize),
    #[error(
        "the coordination bound passes the limit of 1,000,000 added states; use a smaller one, or none"
    )]
    CoordinationTooDeep,
    #[error(
        "the phrases to keep pass the limit of {} empty ones at one place",
        chart::MAX_EMPTY_AT_ONE_PLACE
    )]
    TooManyEmptyPhrases,
    #[error("the starred grammar passes the limit of {0} productions")]
    StarredTooLarge(usize),
    #[error("the transducer cannot follow the cycle through {0}")]
    Cycle(String),
    #[error("reducing a meaning passes the limit of 1,000,000 steps; it may have no normal form")]
    MeaningTooSlow,
    #[error("a meaning is too large: it passes the limit of 20,000,000 parts visited, or 64 MiB")]
    MeaningTooLarge,
}
