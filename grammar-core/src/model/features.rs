//! What a feature grammar adds to its *backbone*, the grammar of its bare category names.

use std::hash::{Hash, Hasher};

use crate::base::ids::{CategoryId, Interner, ProductionId, Table, define_id};

define_id! {
    /// A feature's name, a string, a number's digits, or a name in logic.
    pub(crate) TextId
}

/// The feature that holds a structure's name.
pub(crate) const NAME: TextId = TextId(0);
/// The feature that holds what follows a slash.
pub(crate) const GAP: TextId = TextId(1);

pub(crate) type Texts = Interner<TextId, Box<str>>;

#[derive(Clone, Debug)]
pub(crate) struct Features {
    pub texts: Texts,
    /// One for each of the backbone's productions.
    pub rules: Table<ProductionId, FeatureRule>,
    /// Its one daughter is what a sentence must unify with. It has no mother.
    pub start: FeatureRule,
    /// Whether any value is a discourse representation structure, which is kept as text.
    pub has_drs: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct FeatureRule {
    pub mother: Vec<Cell>,
    /// Those that are categories, in order.
    pub daughters: Vec<Vec<Cell>>,
    /// The name of each [`Cell::Variable`].
    pub variables: Vec<TextId>,
}

/// A value is a flat row of cells, in preorder. `N[NUM=?n]` is
/// `Structure(2), Feature(NAME), Text(N), Feature(NUM), Variable(0)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Cell {
    Text(TextId),
    /// With whether it was written as true or false, which are 1 and 0.
    Integer(TextId, Spelling<bool>),
    None,
    /// `?v`, and in logic also `@x` and a free `x`, which are never bound.
    Variable(u32),
    /// So many pairs of a feature and its value follow, in order of id.
    Structure(u32),
    Feature(TextId),
    /// The same structure as the one at this earlier index.
    Shared(u32),
    /// So many values follow.
    Sequence(Sequence, u32),
    /// So many cells follow: lambdas, then a head, then each argument between `Open` and `Close`.
    /// A head is a `Text`, a `Variable`, an `Operator`, a `Bound`, or a term between brackets.
    Logic(u32),
    Lambda(Spelling<TextId>),
    /// The variable of the lambda that lies this many lambdas further out.
    Bound(u32),
    Operator(Operator),
    Open,
    Close,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Sequence {
    List,
    Tuple,
    Set,
    /// `(?a + ?b)`, which becomes a tuple once no part is a variable.
    Concatenation,
    /// The same for a set.
    Union,
}

/// A quantifier's one argument is a lambda.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Operator {
    Not,
    Equals,
    And,
    Or,
    Implies,
    Iff,
    All,
    Exists,
    Iota,
}

/// How something was written, which plays no part in comparing it.
#[derive(Clone, Copy, Debug, Eq)]
pub(crate) struct Spelling<T>(pub T);

impl<T> PartialEq for Spelling<T> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl<T: Eq> PartialOrd for Spelling<T> {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl<T: Eq> Ord for Spelling<T> {
    fn cmp(&self, _: &Self) -> std::cmp::Ordering {
        std::cmp::Ordering::Equal
    }
}

impl<T> Hash for Spelling<T> {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

/// Ties a plain grammar to the feature grammar that it was compiled from. Each of its categories
/// is one label, such as `NP[NUM=pl]`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Compiled {
    pub bare_names: Table<CategoryId, Box<str>>,
    /// The backbone's production that each one comes from.
    pub written: Table<ProductionId, ProductionId>,
    /// The backbone's [`super::Grammar::gap_names`].
    pub gap_names: Vec<String>,
    /// If it has only some of the labels, a sentence that says why.
    pub unlisted: Option<String>,
}

impl Default for Features {
    fn default() -> Self {
        let mut texts = Texts::default();
        texts.intern("*type*".into());
        texts.intern("*slash*".into());
        Self {
            texts,
            rules: Table::default(),
            start: FeatureRule::default(),
            has_drs: false,
        }
    }
}

impl Cell {
    /// Whether it is a whole value that only itself can match.
    pub fn is_atom(self) -> bool {
        matches!(self, Self::Text(_) | Self::Integer(..) | Self::None)
    }
}

/// Where the value that starts at `at` ends.
pub(crate) fn value_end(cells: &[Cell], mut at: usize) -> usize {
    let mut owed = 1;
    while owed > 0 {
        owed -= 1;
        match cells[at] {
            Cell::Structure(pairs) => owed += 2 * pairs,
            Cell::Sequence(_, values) => owed += values,
            Cell::Logic(len) => at += len as usize,
            _ => {}
        }
        at += 1;
    }
    at
}

/// The features of the structure at `at`, each with the place of its value.
pub(crate) fn pairs(
    cells: &[Cell],
    at: usize,
) -> impl Iterator<Item = (TextId, std::ops::Range<usize>)> + Clone {
    let count = match cells.get(at) {
        Some(&Cell::Structure(count)) => count,
        _ => 0,
    };
    (0..count).scan(at + 1, move |next, _| {
        let Cell::Feature(feature) = cells[*next] else {
            return None;
        };
        let start = *next + 1;
        *next = value_end(cells, start);
        Some((feature, start..*next))
    })
}

/// The numbers of the variables among some cells, with repeats.
pub(crate) fn variables(cells: &[Cell]) -> impl Iterator<Item = usize> {
    cells.iter().filter_map(|cell| match *cell {
        Cell::Variable(number) => Some(number as usize),
        _ => None,
    })
}
