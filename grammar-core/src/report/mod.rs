//! The answers that the terminal and the editors both show.

pub(crate) mod check;
pub(crate) mod explain;
pub(crate) mod export;
pub(crate) mod fixes;
pub(crate) mod format;
pub(crate) mod generate;
pub(crate) mod parse;
pub(crate) mod samples;
