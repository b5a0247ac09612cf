//! Which categories stand for one word.

use super::shape_summary::{Summary, summarize};
use crate::base::ids::Table;
use crate::model::{CategoryId, Grammar, Item, Symbol};

/// Whether each shape of a category is one word. An undefined category passes for a word.
pub(super) fn find(grammar: &Grammar) -> Table<CategoryId, bool> {
    let is_one_word = |&production| is_one_word(&grammar.productions[production].items);
    let categories = grammar.categories.values();
    categories
        .map(|category| category.productions.iter().all(is_one_word))
        .collect()
}

fn is_one_word(items: &[Item]) -> bool {
    if let [Item::Daughter(only)] = items {
        return Length::of(only.symbol) == Length::OneWord;
    }
    let lengths = summarize(items, &|daughter| Length::of(daughter.symbol));
    lengths.keys().all(|&length| length == Length::OneWord)
}

/// Tells the shapes that hold no structure from the rest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) enum Length {
    #[default]
    Empty,
    OneWord,
    More,
}

impl Length {
    pub fn of(daughter: Symbol) -> Self {
        match daughter {
            Symbol::Word(_) => Self::OneWord,
            Symbol::Category(_) => Self::More,
        }
    }
}

impl Summary for Length {
    fn then(self, next: Self) -> Self {
        match (self, next) {
            (Self::Empty, other) | (other, Self::Empty) => other,
            _ => Self::More,
        }
    }
}
