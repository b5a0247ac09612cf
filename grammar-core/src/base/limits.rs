//! The limits on one request, and why work stops short.

use super::cancel::Cancelled;
use super::ids::{CategoryId, ProductionId};

/// Each empty phrase that a reading must have at one place doubles the work of narrowing.
pub(crate) const MAX_EMPTY_AT_ONE_PLACE: usize = 12;
pub(crate) const MAX_WORDS: usize = 1_000_000;
/// For one sentence's chart or lattice.
pub(crate) const MAX_BYTES: usize = 1 << 30;
/// For a number of readings, which empty rules can square at each level. Ten make three digits.
pub(crate) const MAX_COUNT_BITS: usize = 4_000_000;
/// For all the readings that are listed. A tree takes about five for every two of its nodes.
pub(crate) const MAX_LISTED_PACKED_NODES: usize = 50_000_000;
/// For one category's DFA.
pub(crate) const MAX_RHS_STATES: usize = 1_000_000;
/// For all the DFAs. Many optional items give few states but quadratically many transitions.
pub(crate) const MAX_RHS_TRANSITIONS: usize = 10_000_000;
/// The states that a bound on coordination may add to the DFAs.
pub(crate) const MAX_COORDINATION_STATES: usize = 1_000_000;
/// The beta reductions of one meaning.
pub(crate) const MAX_REDUCTIONS: usize = 1_000_000;
/// The subterms that they may visit. A few reductions can double a term many times over.
pub(crate) const MAX_TERM_VISITS: usize = 20_000_000;
pub(crate) const MAX_MEANING_BYTES: usize = 64 << 20;

/// `1,000,000`
pub(crate) fn with_commas(number: usize) -> String {
    if number < 1000 {
        return number.to_string();
    }
    format!("{},{:03}", with_commas(number / 1000), number % 1000)
}

/// `64 MiB` or `1 GiB`, for a whole number of either.
pub(crate) fn memory_size(bytes: usize) -> String {
    if bytes.is_multiple_of(1 << 30) {
        return format!("{} GiB", bytes >> 30);
    }
    format!("{} MiB", bytes >> 20)
}

/// Why an engine gave no answer.
#[derive(Clone, Debug, thiserror::Error)]
pub(crate) enum Stop {
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
    #[error(transparent)]
    TooManyShapes(#[from] TooManyShapes),
    #[error("the sentence passes the limit of {} words", with_commas(MAX_WORDS))]
    TooManyWords,
    #[error(
        "the sentence passes the limit of {} of chart or lattice",
        memory_size(MAX_BYTES)
    )]
    OutOfMemory,
    #[error(
        "the number of readings passes the limit of {} digits",
        with_commas(MAX_COUNT_BITS * 3 / 10)
    )]
    CountTooLarge,
    #[error(
        "the readings asked for pass the limit of about {} nodes in all",
        with_commas(MAX_LISTED_PACKED_NODES * 2 / 5)
    )]
    ReadingsTooLarge,
    #[error("the transducer passes its limit of {0} states for this sentence")]
    TooManyStates(usize),
    #[error(
        "the coordination bound passes the limit of {} added states; use a smaller one, or none",
        with_commas(MAX_COORDINATION_STATES)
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
    #[error(
        "reducing a meaning passes the limit of {} steps; it may have no normal form",
        with_commas(MAX_REDUCTIONS)
    )]
    MeaningTooSlow,
    #[error(
        "a meaning is too large: it passes the limit of {} parts visited, or {}",
        with_commas(MAX_TERM_VISITS),
        memory_size(MAX_MEANING_BYTES)
    )]
    MeaningTooLarge,
    /// Names the limit, and any rule that is to blame.
    #[error("{0}")]
    Features(String),
}

#[derive(Clone, Debug, thiserror::Error)]
#[error(
    "the shapes of {name} pass the limit of {} states, or of {} arcs in the whole grammar; \
     give some of its optional or repeated items a category of their own",
    with_commas(MAX_RHS_STATES),
    with_commas(MAX_RHS_TRANSITIONS)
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn limits_are_written_for_people() {
        let numbers = [0, 999, 1000, 1_200_000, 20_000_005].map(with_commas);
        assert_eq!(numbers, ["0", "999", "1,000", "1,200,000", "20,000,005"]);
        assert_eq!([64 << 20, 1 << 30].map(memory_size), ["64 MiB", "1 GiB"]);
    }
}
