//! The steps from each category to its daughters.

use crate::base::ids::Table;
use crate::facts::Facts;
use crate::facts::occurrences::{Occurrence, list_occurrences};
use crate::facts::usefulness::{Usefulness, Yields};
use crate::model::{CategoryId, Daughter, Item, Production, ProductionId, Symbol};

/// Where a daughter stands among its mother's words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Sides {
    /// No word lies on either side.
    Empty,
    /// It is at the left edge: words lie only after it.
    Left,
    /// It is at the right edge: words lie only before it.
    Right,
    Center,
}

impl Sides {
    pub const ALL: [Self; 4] = [Self::Empty, Self::Left, Self::Right, Self::Center];

    pub fn new(has_words_before: bool, has_words_after: bool) -> Self {
        match (has_words_before, has_words_after) {
            (false, false) => Self::Empty,
            (false, true) => Self::Left,
            (true, false) => Self::Right,
            (true, true) => Self::Center,
        }
    }

    pub fn has_words_before(self) -> bool {
        matches!(self, Self::Right | Self::Center)
    }

    pub fn has_words_after(self) -> bool {
        matches!(self, Self::Left | Self::Center)
    }
}

/// From a category to one daughter of one of its productions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Step {
    pub production: ProductionId,
    pub mother: CategoryId,
    pub daughter: CategoryId,
    /// How many daughters are written before this one.
    pub place: u32,
    pub sides: Sides,
}

/// Only shapes that can derive a sentence count.
pub(super) struct Steps {
    pub all: Vec<Step>,
    /// For each production that can repeat a daughter without adding a word, a step to it.
    pub empty_repetitions: Vec<Step>,
    pub has_repetition: Table<CategoryId, bool>,
}

impl Steps {
    pub fn new(facts: &Facts) -> Self {
        let (grammar, usefulness) = (&facts.grammar, facts.usefulness());
        let mut steps = Self {
            all: Vec::with_capacity(2 * grammar.productions.len()),
            empty_repetitions: Vec::new(),
            has_repetition: Table::filled(grammar.categories.len(), false),
        };
        let mut occurrences = Vec::new();
        for (id, production) in grammar.productions.iter() {
            if steps.add_plain(id, production, usefulness) {
                continue;
            }
            list_occurrences(
                &production.items,
                &|symbol| usefulness.yields(symbol),
                &mut occurrences,
            );
            for (index, place) in occurrences.iter().enumerate() {
                if place.is_usable() {
                    steps.add(id, production.category, index as u32, place);
                }
            }
        }
        steps.empty_repetitions.dedup_by_key(|step| step.production);
        steps
    }

    /// A short cut for most of a large grammar. False unless each item is a daughter that always
    /// has words.
    fn add_plain(
        &mut self,
        id: ProductionId,
        production: &Production,
        usefulness: &Usefulness,
    ) -> bool {
        let known = self.all.len();
        for (index, item) in production.items.iter().enumerate() {
            match *item {
                Item::Daughter(Daughter { symbol, .. })
                    if usefulness.yields(symbol) == Yields::WORD =>
                {
                    if let Symbol::Category(daughter) = symbol {
                        self.all.push(Step {
                            production: id,
                            mother: production.category,
                            daughter,
                            place: index as u32,
                            sides: Sides::new(index > 0, index + 1 < production.items.len()),
                        });
                    }
                }
                _ => {
                    self.all.truncate(known);
                    return false;
                }
            }
        }
        true
    }

    fn add(
        &mut self,
        production: ProductionId,
        mother: CategoryId,
        index: u32,
        place: &Occurrence<Yields>,
    ) {
        self.has_repetition[mother] |= place.repetition.is_some();
        let Symbol::Category(daughter) = place.symbol else {
            return;
        };
        let step = |sides| Step {
            production,
            mother,
            daughter,
            place: index,
            sides,
        };
        let is_possible = |sides: &Sides| {
            place.before.allows(sides.has_words_before())
                && place.after.allows(sides.has_words_after())
        };
        self.all
            .extend(Sides::ALL.into_iter().filter(is_possible).map(step));
        if place.repetition.is_some_and(|round| round.empty) {
            let sides = Sides::new(!place.before.empty, !place.after.empty);
            self.empty_repetitions.push(step(sides));
        }
    }
}
