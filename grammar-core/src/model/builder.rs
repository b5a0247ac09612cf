//! Adding to a grammar.

use super::{Category, CategoryId, Daughter, Grammar, Item, Items, Production, ProductionId};
use super::{Symbol, WordId};
use crate::base::ids::Table;

impl Grammar {
    /// Adds a category. If the name is taken, it gets primes.
    pub fn new_category(&mut self, mut name: String) -> CategoryId {
        while self.names.find(&*name).is_some() {
            name.push('\'');
        }
        self.categories.push(Category::default());
        self.names.intern(name.into())
    }

    /// Adds the category if it is new.
    pub fn category_named(&mut self, name: &str) -> CategoryId {
        (self.names.find(name)).unwrap_or_else(|| self.new_category(name.to_owned()))
    }

    pub fn add_production(&mut self, production: Production) -> ProductionId {
        self.is_weighted |= production.probability.is_some();
        self.has_meanings |= !production.meaning.is_empty();
        let category = production.category;
        let id = self.productions.push(production);
        self.categories[category].productions.push(id);
        id
    }

    /// Adds another grammar's productions. Names and words get the ids that they would have got,
    /// had those been added one by one. Gives the new id of each of its categories.
    pub fn append(&mut self, other: &Self) -> Table<CategoryId, CategoryId> {
        let names = other.names.iter();
        let categories: Table<CategoryId, _> =
            names.map(|(_, name)| self.category_named(name)).collect();
        let words = other.words.iter();
        let words: Table<WordId, _> = words.map(|(_, word)| self.words.intern(word)).collect();
        let mut renumber = |daughter: Daughter| Daughter {
            symbol: match daughter.symbol {
                Symbol::Category(category) => Symbol::Category(categories[category]),
                Symbol::Word(word) => Symbol::Word(words[word]),
            },
            ..daughter
        };
        for production in other.productions.values() {
            let items = production.items.iter().map(|item| item.map(&mut renumber));
            // A `SmallVec` is slow to grow out of its own space.
            let items = if production.items.spilled() {
                Items::from_vec(items.collect())
            } else {
                items.collect()
            };
            self.add_production(Production {
                category: categories[production.category],
                items,
                meaning: production.meaning.clone(),
                ..*production
            });
        }
        categories
    }
}

impl Production {
    /// With no probability, mark or meaning.
    pub fn new(category: CategoryId, items: Items) -> Self {
        Self {
            category,
            items,
            probability: None,
            affix_mark: None,
            has_tag: false,
            meaning: Box::default(),
        }
    }
}

impl From<Symbol> for Item {
    fn from(symbol: Symbol) -> Self {
        Self::Daughter(Daughter {
            symbol,
            is_marked_head: false,
        })
    }
}
