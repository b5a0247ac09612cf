//! A rule with features is compiled to many productions, and is flagged once.

use crate::model::{Grammar, ProductionId};

/// Of the flags on the copies of each rule, keeps the one of least `rank`. They are in order.
pub(super) fn keep_one_copy<F: Copy, R: Ord>(
    grammar: &Grammar,
    flags: &mut Vec<F>,
    production: impl Fn(&F) -> ProductionId,
    rank: impl Fn(&F) -> R,
) {
    if grammar.compiled.is_none() {
        return;
    }
    let written = |flag: &F| grammar.written(production(flag));
    let copies = flags.chunk_by(|one, other| written(one) == written(other));
    *flags = copies
        .filter_map(|copies| copies.iter().copied().min_by_key(&rank))
        .collect();
}
