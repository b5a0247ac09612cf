//! A grammar's sentences: all of them in order of length, or drawn at random.
//!
//! Both start from a `binary` grammar. For `shortest`, an `unfolding` builds that from the DFAs,
//! and `k_best` lists its strings. For `random`, `weighted` builds it from the productions as
//! written.

mod binary;
mod bound;
mod k_best;
mod random;
mod shortest;
mod strings;
#[cfg(test)]
mod tests;
mod unfolding;
mod weighted;

pub(crate) use random::Random;
pub(crate) use shortest::Shortest;

use crate::base::cancel::Cancelled;
use crate::base::limits::{MAX_BYTES, MAX_WORDS, memory_size, with_commas};

/// Why no more sentences come, though the grammar may have more.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Halt {
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
    #[error(
        "the next sentence passes the limit of {} words",
        with_commas(MAX_WORDS)
    )]
    TooManyWords,
    #[error(
        "the next sentence passes the limit of {} steps",
        with_commas(random::MAX_STEPS as usize)
    )]
    TooManySteps,
    #[error(
        "the search for the next sentence passes the limit of {}",
        memory_size(MAX_BYTES)
    )]
    OutOfMemory,
}
