//! The model that every notation lowers to. It has no spans, so an edit leaves the rules that it
//! does not touch as they were. The notation layer's source map says where each is written.

mod alphabet;
mod builder;
pub(crate) mod dfas;
pub(crate) mod features;

pub(crate) use crate::base::ids::{CategoryId, ProductionId, WordId};
pub(crate) use alphabet::Alphabet;

use std::sync::Arc;

use smallvec::SmallVec;

use crate::base::ids::{Id, Interner, Table};

/// What a daughter can be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Symbol {
    Category(CategoryId),
    Word(WordId),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Grammar {
    /// In NFC, with primes as `'`. Parallel to `categories`.
    pub names: Interner<CategoryId, Box<str>>,
    pub categories: Table<CategoryId, Category>,
    pub words: Alphabet,
    /// In file order, the main file first.
    pub productions: Table<ProductionId, Production>,
    /// Empty only when the grammar has no rule.
    pub starts: Vec<CategoryId>,
    pub directives: Directives,
    pub samples: Vec<Sample>,
    /// Whether any production has a probability.
    pub is_weighted: bool,
    /// Whether any production has a meaning.
    pub has_meanings: bool,
    /// Whether any text, or any import, could not be read.
    pub has_unread_text: bool,
    /// The categories that unreadable text or another grammar may use, so that they are not unreachable.
    pub unread_uses: Vec<CategoryId>,
    /// Present if this is the backbone of a feature grammar.
    pub features: Option<Arc<features::Features>>,
    /// Present if this was compiled from one.
    pub compiled: Option<Arc<features::Compiled>>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Category {
    /// Empty for an undefined or external category, which matches nothing.
    pub productions: Vec<ProductionId>,
    pub is_external: bool,
    /// Text that could not be read may define it, so it is neither undefined nor unproductive.
    pub is_incomplete: bool,
}

/// One alternative, as written.
#[derive(Clone, Debug)]
pub(crate) struct Production {
    pub category: CategoryId,
    pub items: Items,
    pub probability: Option<f64>,
    pub affix_mark: Option<AffixMark>,
    /// JSGF's tags play no part in parsing, so only this is kept of them.
    pub has_tag: bool,
    /// Empty when it has none.
    pub meaning: Box<[Term<Box<str>>]>,
}

/// Most productions are this short, and then need no allocation.
pub(crate) type Items = SmallVec<[Item; 3]>;

/// Items nest at most 256 deep, so code may recurse over them.
#[derive(Clone, Debug)]
pub(crate) enum Item<D = Daughter> {
    Daughter(D),
    Group(Box<Group<D>>),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Daughter {
    pub symbol: Symbol,
    pub is_marked_head: bool,
}

/// Exactly one of `choices`: `A?` is optional, `A+` repeated, and `A*` both.
#[derive(Clone, Debug)]
pub(crate) struct Group<D = Daughter> {
    pub choices: Vec<Vec<Item<D>>>,
    pub is_optional: bool,
    pub is_repeated: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum AffixMark {
    Prefix,
    Postfix,
}

/// One step of a meaning in postfix order, which stays flat however long the term is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Term<Name> {
    Name(Name),
    /// Applies the last term but one to the last.
    Apply,
    /// Binds a name in the last term.
    Lambda(Name),
}

/// What the file declares. `None` leaves a setting to be inferred.
#[derive(Clone, Debug, Default)]
pub(crate) struct Directives {
    pub bound: Option<u32>,
    pub specifiers: Vec<CategoryId>,
    pub readjusted: Option<Vec<CategoryId>>,
    pub carriers: Option<Vec<CategoryId>>,
    pub cleared: Option<Vec<CategoryId>>,
}

#[derive(Clone, Debug)]
pub(crate) struct Sample {
    /// As typed; for `%tree`, the tree's words.
    pub sentence: String,
    pub expectation: Expectation,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Expectation {
    Parses,
    Readings(num_bigint::BigUint),
    Fails,
    /// Penn brackets, well nested.
    Tree(String),
}

impl Expectation {
    pub fn is_failure(&self) -> bool {
        *self == Self::Fails || *self == Self::Readings(0u8.into())
    }
}

impl Symbol {
    /// `None` for a word.
    pub fn category(self) -> Option<CategoryId> {
        match self {
            Self::Category(category) => Some(category),
            Self::Word(_) => None,
        }
    }
}

impl Grammar {
    /// As a tree shows it.
    pub fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Category(category) => self.bare_name(category),
            Symbol::Word(word) => &self.words[word],
        }
    }

    /// A category's name without its features.
    pub fn bare_name(&self, category: CategoryId) -> &str {
        let compiled = self.compiled.as_ref();
        match compiled.filter(|it| category.index() < it.bare_names.len()) {
            Some(compiled) => &compiled.bare_names[category],
            None => &self.names[category],
        }
    }

    /// The categories with this bare name.
    pub fn named(&self, name: &str) -> Vec<CategoryId> {
        if self.compiled.is_none() {
            return Vec::from_iter(self.names.find(name));
        }
        let ids = self.categories.ids();
        ids.filter(|&id| self.bare_name(id) == name).collect()
    }

    /// Equal for the productions that are compiled from one rule.
    pub fn written(&self, id: ProductionId) -> ProductionId {
        let compiled = self.compiled.as_ref();
        (compiled.filter(|it| id.index() < it.written.len())).map_or(id, |it| it.written[id])
    }

    /// If features allow more labels than this grammar lists, a sentence that says so.
    pub fn unlisted(&self) -> Option<&str> {
        self.compiled.as_ref()?.unlisted.as_deref()
    }

    /// The categories that the start categories lead to by any mention, the nearest first.
    pub fn reached(&self) -> Vec<CategoryId> {
        self.reached_from(self.starts.iter().copied())
    }

    pub fn reached_from(&self, roots: impl Iterator<Item = CategoryId>) -> Vec<CategoryId> {
        let mut is_seen = Table::filled(self.categories.len(), false);
        let mut is_new = |category| !std::mem::replace(&mut is_seen[category], true);
        let mut found: Vec<_> = roots.filter(|&root| is_new(root)).collect();
        let mut next = 0;
        while let Some(&mother) = found.get(next) {
            next += 1;
            for &id in &self.categories[mother].productions {
                self.productions[id].visit_daughters(&mut |daughter| match daughter.symbol {
                    Symbol::Category(category) if is_new(category) => found.push(category),
                    _ => {}
                });
            }
        }
        found
    }

    /// Whether the category's rules are missing or elsewhere. JSGF's `<VOID>` is meant to have none.
    pub fn is_gap(&self, id: CategoryId) -> bool {
        let category = &self.categories[id];
        category.productions.is_empty() && !(category.is_external && &*self.names[id] == "VOID")
    }

    /// The names of the gaps that the start categories lead to, the nearest first.
    pub fn gap_names(&self) -> Vec<String> {
        if let Some(compiled) = &self.compiled {
            return compiled.gap_names.clone();
        }
        if !self.categories.ids().any(|id| self.is_gap(id)) {
            return Vec::new();
        }
        let gaps = self.reached().into_iter().filter(|&id| self.is_gap(id));
        gaps.map(|id| self.names[id].to_string()).collect()
    }
}

impl Production {
    /// Calls `visit` on each daughter, in written order.
    #[inline]
    pub fn visit_daughters(&self, visit: &mut impl FnMut(&Daughter)) {
        visit_items(&self.items, visit);
    }
}

impl Item {
    /// The same item with other daughters, made in written order.
    #[inline]
    pub fn map<D>(&self, change: &mut impl FnMut(Daughter) -> D) -> Item<D> {
        match self {
            Self::Daughter(daughter) => Item::Daughter(change(*daughter)),
            Self::Group(group) => Item::Group(group.map(change)),
        }
    }
}

impl Group {
    #[inline(never)]
    fn map<D>(&self, change: &mut impl FnMut(Daughter) -> D) -> Box<Group<D>> {
        let choice = |items: &Vec<Item>| items.iter().map(|item| item.map(change)).collect();
        Box::new(Group {
            choices: self.choices.iter().map(choice).collect(),
            is_optional: self.is_optional,
            is_repeated: self.is_repeated,
        })
    }
}

#[inline]
fn visit_items(items: &[Item], visit: &mut impl FnMut(&Daughter)) {
    for item in items {
        match item {
            Item::Daughter(daughter) => visit(daughter),
            Item::Group(group) => visit_group(group, visit),
        }
    }
}

/// Apart, so that the loop over plain daughters can be inlined.
#[inline(never)]
fn visit_group(group: &Group, visit: &mut impl FnMut(&Daughter)) {
    group
        .choices
        .iter()
        .for_each(|choice| visit_items(choice, visit));
}
