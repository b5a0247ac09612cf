//! Notations.

pub(crate) mod encoding;
pub(crate) mod foreign;
pub(crate) mod format;
pub(crate) mod lower;
pub(crate) mod syntax;
