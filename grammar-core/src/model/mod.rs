//! The model that every dialect lowers to. It knows nothing of notation or analysis.

pub(crate) mod alphabet;
pub(crate) mod dfas;

pub(crate) use crate::base::ids::{CategoryId, ProductionId, WordId};

use crate::base::ids::{Interner, Table};
use crate::base::source::{FileId, Source, Span};
use crate::base::spelling;
use crate::notation::syntax::Dialect;
use crate::readers::pidgin::program::Program;

/// What a daughter can be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Symbol {
    Category(CategoryId),
    Word(WordId),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Grammar {
    pub sources: Table<FileId, Source>,
    /// Each place that names another file, with that file.
    pub imports: Vec<(Span, FileId)>,
    /// For each file after the main one, the main file's import that leads to it.
    pub entrances: Vec<Span>,
    /// In NFC, with primes as `'`. Parallel to `categories`.
    pub names: Interner<CategoryId, Box<str>>,
    pub categories: Table<CategoryId, Category>,
    /// Every place where a rule, a directive or broken text names a category, in no order.
    pub written_names: Vec<(CategoryId, Span)>,
    /// In NFC, without white space. Nothing matches the empty word.
    pub words: Interner<WordId, Box<str>>,
    /// In file order, the main file first.
    pub productions: Table<ProductionId, Production>,
    /// Empty only when the grammar has no rule.
    pub starts: Vec<CategoryId>,
    /// Whether the main file has `%start` or a public rule.
    pub declares_start: bool,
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
    pub pidgin: Option<std::sync::Arc<Program>>,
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
    pub items: Vec<Item>,
    /// The alternative without probability, marks or meaning; its `opener` when it has no text.
    pub span: Span,
    /// The rule's left side.
    pub category_span: Span,
    /// The arrow or bar before the alternative.
    pub opener: Span,
    pub probability: Option<f64>,
    pub affix_mark: Option<AffixMark>,
    /// JSGF's tags play no part in parsing, so only this is kept of them.
    pub has_tag: bool,
    /// The diagnostic codes that `@allow` silences here.
    pub allowed: Vec<Box<str>>,
    /// Empty when it has none.
    pub meaning: Box<[Term<Box<str>>]>,
}

/// Items nest at most 256 deep, so code may recurse over them.
#[derive(Clone, Debug)]
pub(crate) enum Item {
    Daughter(Daughter),
    Group(Group),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Daughter {
    pub symbol: Symbol,
    pub is_marked_head: bool,
    pub span: Span,
}

/// Exactly one of `choices`: `A?` is optional, `A+` repeated, and `A*` both.
#[derive(Clone, Debug)]
pub(crate) struct Group {
    pub choices: Vec<Vec<Item>>,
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
    /// The diagnostic codes that `%allow` silences, each in its own file.
    pub allowed: Vec<(FileId, Box<str>)>,
    /// Every place where a directive names a category.
    pub mentions: Vec<(CategoryId, Span)>,
    /// Every place where `%allow` or `@allow` names a code.
    pub code_mentions: Vec<Span>,
}

#[derive(Clone, Debug)]
pub(crate) struct Sample {
    /// As typed; for `%tree`, the tree's words.
    pub sentence: String,
    pub expectation: Expectation,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Expectation {
    Parses,
    Readings(num_bigint::BigUint),
    Fails,
    /// Penn brackets, well nested.
    Tree(String),
}

impl Grammar {
    pub fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Category(category) => &self.names[category],
            Symbol::Word(word) => &self.words[word],
        }
    }

    /// `S -> NP VP`: the alternative as written, with single spaces.
    pub fn production_text(&self, id: ProductionId) -> String {
        let name = &self.names[self.productions[id].category];
        format!("{name} -> {}", self.alternative_text(id))
    }

    /// The production for people to read, in its file's notation. See [`Dialect::rule`].
    pub fn rule_text(&self, id: ProductionId, arrow: &str) -> String {
        let production = &self.productions[id];
        let name = &self.names[production.category];
        (self.dialect(production.span.file)).rule(name, arrow, &self.alternative_text(id))
    }

    fn alternative_text(&self, id: ProductionId) -> String {
        let production = &self.productions[id];
        if production.span == production.opener {
            return String::new();
        }
        spelling::tidy(
            self.text(production.span),
            self.dialect(production.span.file),
        )
    }

    /// Adds a category. If the name is taken, it gets primes.
    pub fn new_category(&mut self, mut name: String) -> CategoryId {
        while self.names.find(&*name).is_some() {
            name.push('\'');
        }
        self.categories.push(Category::default());
        self.names.intern(name.into())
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
        if !self.categories.ids().any(|id| self.is_gap(id)) {
            return Vec::new();
        }
        let gaps = self.reached().into_iter().filter(|&id| self.is_gap(id));
        gaps.map(|id| self.names[id].to_string()).collect()
    }

    /// Whether all the text was read, and the start categories lead to no gap.
    pub fn is_complete(&self) -> bool {
        !self.has_unread_text && self.gap_names().is_empty()
    }

    pub fn text(&self, span: Span) -> &str {
        &self.sources[span.file].text()[span.range()]
    }

    pub fn dialect(&self, file: FileId) -> Dialect {
        Dialect::of(&self.sources[file]).unwrap_or(Dialect::Psg)
    }
}

impl Production {
    /// Calls `visit` on each daughter, in written order.
    pub fn visit_daughters(&self, visit: &mut impl FnMut(&Daughter)) {
        visit_items(&self.items, visit);
    }
}

fn visit_items(items: &[Item], visit: &mut impl FnMut(&Daughter)) {
    for item in items {
        match item {
            Item::Daughter(daughter) => visit(daughter),
            Item::Group(group) => group.choices.iter().for_each(|c| visit_items(c, visit)),
        }
    }
}
