//! What can come just before a phrase, and so announce it.

use indexmap::IndexSet;

use crate::facts::Facts;
use crate::model::{CategoryId, Item, Symbol};

/// The search looks at no more productions than this, nearest first.
const MAX_PRODUCTIONS: usize = 2_000;

pub(crate) struct Preceding {
    pub symbols: Vec<Symbol>,
    /// False if the search stopped early.
    pub is_complete: bool,
}

/// The left sisters of a category, and of each category that it can begin.
pub(crate) fn preceding(facts: &Facts, category: CategoryId) -> Preceding {
    let mut begun = IndexSet::from([category]);
    let mut symbols = IndexSet::new();
    let mut budget = MAX_PRODUCTIONS;
    let mut next = 0;
    while let Some(&target) = begun.get_index(next) {
        next += 1;
        let users = facts.users(target);
        for &id in users.iter().take(budget) {
            let production = &facts.grammar.productions[id];
            let mut scan = Scan {
                facts,
                target,
                found: &mut symbols,
            };
            if scan.items(&production.items, false) {
                begun.insert(production.category);
            }
        }
        let Some(rest) = budget.checked_sub(users.len()) else {
            return Preceding {
                symbols: symbols.into_iter().collect(),
                is_complete: false,
            };
        };
        budget = rest;
    }
    Preceding {
        symbols: symbols.into_iter().collect(),
        is_complete: true,
    }
}

/// Reads items from right to left, knowing whether the target can come next.
struct Scan<'a> {
    facts: &'a Facts,
    target: CategoryId,
    found: &'a mut IndexSet<Symbol>,
}

impl Scan<'_> {
    fn items(&mut self, items: &[Item], is_next: bool) -> bool {
        items
            .iter()
            .rfold(is_next, |is_next, item| self.item(item, is_next))
    }

    fn item(&mut self, item: &Item, is_next: bool) -> bool {
        match item {
            Item::Daughter(daughter) => {
                let yields = self.facts.usefulness().yields(daughter.symbol);
                if is_next && yields.words {
                    self.found.insert(daughter.symbol);
                }
                daughter.symbol == Symbol::Category(self.target) || (is_next && yields.empty)
            }
            Item::Group(group) => {
                let mut choices = |is_next| {
                    let choices = group.choices.iter();
                    choices.fold(false, |any, choice| self.items(choice, is_next) | any)
                };
                let begins = choices(is_next);
                if group.is_repeated && begins && !is_next {
                    choices(true);
                }
                begins || (is_next && group.is_optional)
            }
        }
    }
}
