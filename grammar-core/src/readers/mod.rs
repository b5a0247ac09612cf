//! Models of a reader: parsers that matter for where they run out of memory.

pub(crate) mod augmented;
pub(crate) mod incremental;
pub(crate) mod pidgin;

use crate::base::cancel::Cancelled;
use crate::base::limits::Stop;

/// For one sentence's traces, or one list of instructions.
pub(crate) const MAX_TEXT_BYTES: usize = 256 << 20;

/// Why a model gave no answer.
#[derive(Clone, Debug, thiserror::Error)]
pub(crate) enum Refusal {
    #[error(transparent)]
    Engine(#[from] Stop),
    #[error("the traces pass the limit of 256 MiB; ask for fewer readings, or for no trace")]
    TraceTooLong,
    #[error(
        "the meanings in the traces pass the limit of 300,000,000 steps; ask for fewer readings, or for no trace"
    )]
    TraceTooSlow,
    #[error("the incremental interpreter passes its limit of 30,000,000 steps for this sentence")]
    InterpreterTooSlow,
    #[error(
        "counting the readings that fit the store passes the limit of 30,000,000 steps; \
         try a smaller limit on the store, or none"
    )]
    CountTooSlow,
    #[error(
        "the augmented parser passes the limit of {0} states; \
         `parse --model augmented` builds only those that a sentence needs"
    )]
    TooManyStates(usize),
    #[error(
        "the augmented parser's instructions pass the limit of 256 MiB; \
         `parse --model augmented` builds only those that a sentence needs"
    )]
    TooManyInstructions,
}

impl From<Cancelled> for Refusal {
    fn from(cancelled: Cancelled) -> Self {
        Self::Engine(cancelled.into())
    }
}
