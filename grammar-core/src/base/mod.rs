//! What every layer needs, and no grammar defines: ids, text, limits, budgets and graphs.

pub(crate) mod budget;
pub(crate) mod cancel;
pub(crate) mod edit;
pub(crate) mod graph;
pub(crate) mod ids;
pub(crate) mod limits;
pub(crate) mod parallel;
pub(crate) mod partition;
pub(crate) mod prose;
pub(crate) mod source;
pub(crate) mod spelling;
