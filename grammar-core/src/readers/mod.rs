//! Models of a reader: parsers that matter for where they run out of memory.

pub(crate) mod augmented;
pub(crate) mod incremental;
pub(crate) mod pidgin;

use crate::base::cancel::Cancelled;
use crate::base::limits::{Stop, memory_size, with_commas};

/// For one sentence's traces, or one list of instructions.
pub(crate) const MAX_TEXT_BYTES: usize = 256 << 20;
/// For reducing the meanings in one sentence's traces.
pub(crate) const MAX_TRACE_WORK: usize = 300_000_000;
/// For one model's search of one sentence.
const MAX_STEPS: usize = 30_000_000;

/// Why a model gave no answer.
#[derive(Clone, Debug, thiserror::Error)]
pub(crate) enum Refusal {
    #[error(transparent)]
    Engine(#[from] Stop),
    #[error(
        "the traces pass the limit of {}; ask for fewer readings, or for no trace",
        memory_size(MAX_TEXT_BYTES)
    )]
    TraceTooLong,
    #[error(
        "the meanings in the traces pass the limit of {} steps; ask for fewer readings, or for no trace",
        with_commas(MAX_TRACE_WORK)
    )]
    TraceTooSlow,
    #[error(
        "the incremental interpreter passes its limit of {} steps for this sentence",
        with_commas(MAX_STEPS)
    )]
    InterpreterTooSlow,
    #[error(
        "counting the readings that fit the store passes the limit of {} steps; \
         try a smaller limit on the store, or none",
        with_commas(MAX_STEPS)
    )]
    CountTooSlow,
    #[error(
        "the augmented parser passes the limit of {0} states; \
         `parse --model augmented` builds only those that a sentence needs"
    )]
    TooManyStates(usize),
    #[error(
        "the augmented parser's instructions pass the limit of {}; \
         `parse --model augmented` builds only those that a sentence needs",
        memory_size(MAX_TEXT_BYTES)
    )]
    TooManyInstructions,
}

impl From<Cancelled> for Refusal {
    fn from(cancelled: Cancelled) -> Self {
        Self::Engine(cancelled.into())
    }
}
