//! The minimally augmented finite parser (Langendoen 1975, section 3).
//!
//! It reads labelled brackets. Its state is the path of open categories, without repeats. When a
//! category recurs, the path from that category down moves to the store until the phrase closes.
//!
//! Two additions make it exact for every grammar. Each category on a path remembers its place
//! among its mother's daughters, and a string that can be erased must be.

pub(crate) mod fitting;
pub(crate) mod notation;
pub(crate) mod parser;
mod paths;
pub(crate) mod places;
pub(crate) mod run;
#[cfg(test)]
mod tests;
