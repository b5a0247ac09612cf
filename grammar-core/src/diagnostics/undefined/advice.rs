//! Guesses what an undefined name was meant to be.

use std::cell::{Cell, OnceCell};

use rustc_hash::FxHashMap;

use crate::document::Document;
use crate::model::{CategoryId, Grammar, Item, ProductionId, Symbol};
use crate::notation::{Conventions, SourceMap};

/// The steps that one check may spend on near spellings, so that many undefined names stay cheap.
const BUDGET: usize = 20_000_000;

pub(super) struct Adviser<'a> {
    grammar: &'a Grammar,
    map: &'a SourceMap,
    defined: OnceCell<Vec<Spelling<'a>>>,
    by_lower_case: OnceCell<FxHashMap<String, &'a str>>,
    budget: Cell<usize>,
}

pub(super) struct Guess<'a> {
    /// A defined category with a close spelling.
    pub near: Option<&'a str>,
    pub may_be_word: bool,
}

pub(super) fn means_empty(name: &str, conventions: &Conventions) -> bool {
    matches!(name, "ε" | "ϵ" | "λ" | "Ø" | "eps" | "epsilon" | "EPSILON")
        || (conventions.brackets_names && matches!(name, "empty" | "null" | "NULL"))
}

impl<'a> Adviser<'a> {
    pub fn new(document: &'a Document) -> Self {
        Self {
            grammar: document.grammar(),
            map: &document.map,
            defined: OnceCell::new(),
            by_lower_case: OnceCell::new(),
            budget: Cell::new(BUDGET),
        }
    }

    pub fn advice(
        &self,
        category: CategoryId,
        used_in: Option<ProductionId>,
        conventions: &Conventions,
    ) -> String {
        let grammar = self.grammar;
        let name = &*grammar.names[category];
        if used_in.is_some() && means_empty(name, conventions) {
            return conventions.advice.empty_alternative.to_owned();
        }
        let define = conventions.advice.define;
        // Angle brackets leave no doubt that a category is meant.
        if conventions.brackets_names {
            let ask = |near| format!("Did you mean {}?", conventions.name(near));
            return self.nearest(name).map_or_else(|| define(name), ask);
        }
        if used_in.is_some_and(|id| self.follows_apostrophe(category, id)) {
            return "A word with an apostrophe goes in double quotes, as in \"don't\".".to_owned();
        }
        let Guess { near, may_be_word } = self.guess(category, used_in);
        let quote = if name.contains('\'') { '"' } else { '\'' };
        let as_word = format!("If it is a word, put it in quotes: {quote}{name}{quote}.");
        match (near, may_be_word) {
            (Some(near), true) => format!("Did you mean {near}? {as_word}"),
            (Some(near), false) => format!("Did you mean {near}?"),
            (None, true) => as_word,
            (None, false) => define(name),
        }
    }

    /// What a name without angle brackets may have been meant as.
    pub fn guess(&self, category: CategoryId, used_in: Option<ProductionId>) -> Guess<'a> {
        let grammar = self.grammar;
        let name = &*grammar.names[category];
        let production = used_in.map(|id| &grammar.productions[id]);
        let mother = production.map(|production| &*grammar.names[production.category]);
        let may_be_word = used_in.is_some_and(|id| self.looks_like_word(name, id));
        // In `A -> a` and `Noun -> noun`, a word is meant.
        let near = self.nearest(name).filter(|&near| {
            !may_be_word
                || (Some(near) != mother
                    && name.chars().count() > 1
                    && grammar.words.find(name).is_none())
        });
        Guess { near, may_be_word }
    }

    /// `'don't'` is read as the word `don` and the category `t'`.
    fn follows_apostrophe(&self, category: CategoryId, used_in: ProductionId) -> bool {
        let (grammar, mut follows) = (self.grammar, false);
        if grammar.names[category].ends_with('\'') {
            self.map
                .visit_daughters(grammar, used_in, |daughter, span| {
                    let before = &self.map.sources[span.file].text()[..span.start as usize];
                    follows |=
                        daughter.symbol == Symbol::Category(category) && before.ends_with('\'');
                });
        }
        follows
    }

    fn looks_like_word(&self, name: &str, used_in: ProductionId) -> bool {
        let grammar = self.grammar;
        let production = &grammar.productions[used_in];
        let is_lower = |name: &str| !name.contains(|c: char| c.is_uppercase() || c == '_');
        let is_in_capitals = name.len() > 1 && !name.contains(char::is_lowercase);
        // One bare name among a category's words, as in `Name -> 'Mary' | John`.
        let siblings = &grammar.categories[production.category].productions;
        let is_among_words = production.items.len() == 1
            && siblings.iter().take(8).any(|&id| {
                matches!(grammar.productions[id].items[..],
                    [Item::Daughter(only)] if matches!(only.symbol, Symbol::Word(_)))
            });
        grammar.words.find(name).is_some()
            || (is_lower(name)
                && (production.items.len() == 1 || !is_lower(&grammar.names[production.category])))
            || (is_among_words && !is_in_capitals)
    }

    fn defined(&self) -> &[Spelling<'a>] {
        let grammar = self.grammar;
        self.defined.get_or_init(|| {
            let defined = grammar.categories.iter().filter(|(_, category)| {
                !category.productions.is_empty() || category.is_external || category.is_incomplete
            });
            let names = defined.map(|(id, _)| &*grammar.names[id]);
            names.map(Spelling::of).collect()
        })
    }

    /// The defined category with the closest spelling, if one is close.
    pub fn nearest(&self, name: &str) -> Option<&'a str> {
        let by_lower_case = self.by_lower_case.get_or_init(|| {
            let names = self.defined().iter();
            names
                .map(|one| (one.name.to_lowercase(), one.name))
                .collect()
        });
        if let Some(other_case) = by_lower_case.get(&name.to_lowercase()) {
            return Some(other_case);
        }
        // Names of one or two letters, such as NP and VP, are all near each other.
        let spelling = Spelling::of(name);
        let length = spelling.length;
        let most = (length / 3).min(2);
        if most == 0 {
            return None;
        }
        self.spend(self.defined().len())?;
        let mut best = None;
        let alike = (self.defined().iter()).filter(|other| spelling.may_be_within(most, other));
        for other in alike.map(|other| other.name) {
            self.spend(length.saturating_mul(length))?;
            let distance = strsim::osa_distance(name, other);
            if distance <= most && best.is_none_or(|(least, _)| distance < least) {
                best = Some((distance, other));
            }
        }
        best.map(|(_, other)| other)
    }

    fn spend(&self, steps: usize) -> Option<()> {
        let left = self.budget.get().checked_sub(steps);
        self.budget.set(left.unwrap_or(0));
        left.map(drop)
    }
}

/// A name, with what rules out most others at a glance.
struct Spelling<'a> {
    name: &'a str,
    length: usize,
    /// A bit for each pair of neighbouring characters, which many pairs share.
    pairs: u128,
}

impl<'a> Spelling<'a> {
    fn of(name: &'a str) -> Self {
        let (mut length, mut pairs, mut previous) = (0, 0, 0);
        for letter in name.chars().map(u32::from) {
            pairs |= 1 << ((previous * 37 + letter) % u128::BITS);
            (length, previous) = (length + 1, letter);
        }
        Self {
            name,
            length,
            pairs,
        }
    }

    /// An edit breaks three pairs at most.
    fn may_be_within(&self, edits: usize, other: &Self) -> bool {
        let lacks = |one: u128, other: u128| (one & !other).count_ones() as usize;
        self.length.abs_diff(other.length) <= edits
            && lacks(self.pairs, other.pairs) <= 3 * edits
            && lacks(other.pairs, self.pairs) <= 3 * edits
    }
}

#[cfg(test)]
mod tests {
    use super::Spelling;

    #[test]
    fn no_near_name_is_ruled_out() {
        let mut random = fastrand::Rng::with_seed(7);
        for _ in 0..5000 {
            let mut letters: Vec<_> = (0..random.usize(5..14))
                .map(|_| random.char('a'..='m'))
                .collect();
            let one = String::from_iter(&letters);
            for _ in 0..2 {
                let at = random.usize(1..letters.len());
                match random.u8(..4) {
                    0 => letters.swap(at - 1, at),
                    1 => letters[at - 1] = 'é',
                    2 => letters.insert(at, 'z'),
                    _ => drop(letters.remove(at - 1)),
                }
            }
            let other = String::from_iter(letters);
            let edits = strsim::osa_distance(&one, &other);
            assert!(
                Spelling::of(&one).may_be_within(edits, &Spelling::of(&other)),
                "{one} {other}"
            );
        }
    }
}
