//! The parsers. They know nothing of notation.

pub(crate) mod chart;
pub(crate) mod failure;
pub(crate) mod forest;
pub(crate) mod left_corners;
#[cfg(test)]
pub(crate) mod slow;
#[cfg(test)]
mod tests;
pub(crate) mod transducer;
