//! The limits on one request, and why work stops short.

use super::cancel::Cancelled;
use super::ids::{CategoryId, ProductionId};

/// Each empty phrase that a reading must have at one place doubles the work of narrowing.
pub(crate) const MAX_EMPTY_AT_ONE_PLACE: usize = 12;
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
        MAX_EMPTY_AT_ONE_PLACE
    )]
    TooManyEmptyPhrases,
    #[error("the starred grammar passes the limit of {0} productions")]
    StarredTooLarge(usize),
    #[error("the transducer cannot follow a cycle")]
    Cycle(ProductionId),
    #[error("reducing a meaning passes the limit of 1,000,000 steps; it may have no normal form")]
    MeaningTooSlow,
    #[error("a meaning is too large: it passes the limit of 20,000,000 parts visited, or 64 MiB")]
    MeaningTooLarge,
}

#[derive(Clone, Debug, thiserror::Error)]
#[error(
    "the shapes of {name} pass the limit of 1,000,000 states, or of 10,000,000 arcs in the whole grammar; \
     give some of its optional or repeated items a category of their own"
)]
pub(crate) struct TooManyShapes {
    pub category: CategoryId,
    pub name: String,
}

/// Why parsing, generating or exporting gave no answer. Its text names the cause.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum RequestError {
    #[error("cancelled")]
    Cancelled,
    /// The options do not fit the grammar.
    #[error("{0}")]
    Usage(String),
    #[error("{0}")]
    Limit(String),
}

impl From<Stop> for RequestError {
    fn from(stop: Stop) -> Self {
        match stop {
            Stop::Cancelled(_) => Self::Cancelled,
            limit => Self::Limit(limit.to_string()),
        }
    }
}
