//! How near the start each category is.

use crate::base::ids::Table;
use crate::model::{CategoryId, Grammar};

pub(crate) const UNREACHED: usize = usize::MAX;

/// Each category's place in the order in which the start reaches them.
pub(super) fn find(grammar: &Grammar) -> Table<CategoryId, usize> {
    let mut distances = Table::filled(grammar.categories.len(), UNREACHED);
    // What unread text may use is not called unreachable either.
    let perhaps = grammar.reached_from(grammar.unread_uses.iter().copied());
    for (place, category) in grammar.reached().into_iter().chain(perhaps).enumerate() {
        distances[category] = distances[category].min(place);
    }
    distances
}
