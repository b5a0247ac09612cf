//! Where each category is used.

use crate::base::ids::{Lists, Table};
use crate::model::{CategoryId, Grammar, ProductionId, Symbol};

/// The productions that have a category as a daughter, each once, in file order.
pub(super) fn find(grammar: &Grammar) -> Lists<CategoryId, ProductionId> {
    let mut pairs = Vec::new();
    let mut latest = Table::filled(grammar.categories.len(), None);
    for (id, production) in grammar.productions.iter() {
        production.visit_daughters(&mut |daughter| {
            if let Symbol::Category(category) = daughter.symbol
                && latest[category].replace(id) != Some(id)
            {
                pairs.push((category, id));
            }
        });
    }
    Lists::group(grammar.categories.len(), &pairs)
}
