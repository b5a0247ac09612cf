//! What each category can derive, and why some are of no use.
//!
//! An undefined or external category counts as a word, so that results stay put while a rule is
//! half typed.

use super::Facts;
use super::distances::UNREACHED;
use super::occurrences::{Measure, Occurrence, occurrences};
use super::required::Required;
use crate::base::graph::{Components, Graph};
use crate::base::ids::Table;
use crate::model::{CategoryId, Grammar, Symbol};

/// What something can derive. With neither, it can never be finished.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Yields {
    pub empty: bool,
    /// One word or more.
    pub words: bool,
}

impl Yields {
    pub const WORD: Self = Self {
        empty: false,
        words: true,
    };

    pub fn is_productive(self) -> bool {
        self.empty || self.words
    }

    pub fn allows(self, has_words: bool) -> bool {
        if has_words { self.words } else { self.empty }
    }
}

impl Measure for Yields {
    const IMPOSSIBLE: Self = Self {
        empty: false,
        words: false,
    };
    const EMPTY: Self = Self {
        empty: true,
        words: false,
    };

    fn or(self, other: Self) -> Self {
        Self {
            empty: self.empty || other.empty,
            words: self.words || other.words,
        }
    }

    fn then(self, next: Self) -> Self {
        Self {
            empty: self.empty && next.empty,
            words: self.is_productive() && next.is_productive() && (self.words || next.words),
        }
    }
}

impl Occurrence<Yields> {
    /// Whether it stands in a shape that can derive a sentence.
    pub fn is_usable(&self) -> bool {
        self.before.then(self.own).then(self.after).is_productive()
    }
}

#[derive(Debug)]
pub(crate) struct Usefulness {
    yields: Table<CategoryId, Yields>,
}

/// Categories that are useless for one reason. Both lists are in file order.
#[derive(Debug)]
pub(crate) struct Cause {
    /// Those at fault, which all lie inside each other. Never empty.
    pub culprits: Vec<CategoryId>,
    /// Those that are useless in consequence.
    pub affected: Vec<CategoryId>,
}

type Edge = (CategoryId, CategoryId);

impl Usefulness {
    pub fn new(grammar: &Grammar, required: &Required) -> Self {
        let is_productive = required.derivable(|_| true);
        let is_nullable = required.derivable(|way| way.words + way.stand_ins == 0);
        // At first `words` may be wrong for a nullable category, which changes no place's usability.
        let yields = grammar.categories.iter().map(|(id, category)| Yields {
            empty: is_nullable[id],
            words: category.productions.is_empty() || (is_productive[id] && !is_nullable[id]),
        });
        let mut usefulness = Self {
            yields: yields.collect(),
        };
        usefulness.find_words_of_nullables(grammar);
        usefulness
    }

    fn find_words_of_nullables(&mut self, grammar: &Grammar) {
        let (mut worded, mut upward) = (Vec::new(), Vec::new());
        for production in grammar.productions.values() {
            let mother = production.category;
            if !self.yields[mother].empty {
                continue;
            }
            let occurrences = occurrences(&production.items, &|symbol| self.yields(symbol));
            for place in occurrences.iter().filter(|place| place.is_usable()) {
                match place.symbol {
                    Symbol::Category(daughter) if place.own.empty => {
                        upward.push((daughter, mother))
                    }
                    _ => worded.push(mother),
                }
            }
        }
        let has_words = Graph::new(self.yields.len(), upward.into_iter()).reachable(&worded);
        for (category, &has_words) in has_words.iter() {
            self.yields[category].words |= has_words;
        }
    }

    pub fn yields(&self, symbol: Symbol) -> Yields {
        match symbol {
            Symbol::Category(category) => self.yields[category],
            Symbol::Word(_) => Yields::WORD,
        }
    }

    /// The loops with no way out, each with the categories that cannot be finished for want of it.
    pub fn unproductive(&self, grammar: &Grammar) -> Vec<Cause> {
        let is_stuck = |category| !self.yields[category].is_productive();
        let edges = mentions(grammar, is_stuck);
        if edges.is_empty() {
            return Vec::new();
        }
        let count = grammar.categories.len();
        let knots = Graph::new(count, edges.iter().copied()).components();
        // A category is at fault only if it would stay stuck with all else mended.
        let is_incomplete = |category| grammar.categories[category].is_incomplete;
        let is_mended =
            |mother, daughter| !knots.are_joined(mother, daughter) || is_incomplete(daughter);
        let would_finish = Required::assuming(grammar, is_mended).derivable(|_| true);
        let stays_stuck =
            |category| is_stuck(category) && !would_finish[category] && !is_incomplete(category);
        let upward: Vec<_> = edges.iter().map(|&(from, to)| (to, from)).collect();
        let mut inner = upward.clone();
        inner.retain(|&(a, b)| knots.are_joined(a, b) && stays_stuck(a) && stays_stuck(b));
        causes(grammar, stays_stuck, &inner, &upward)
    }
}

/// The topmost categories that no start category leads to, each with those that only they use.
///
/// Every mention counts, so that an unproductive rule does not also make its daughters unreachable.
pub(crate) fn unreachable(facts: &Facts) -> Vec<Cause> {
    let grammar = &facts.grammar;
    // An undefined start category is the one cause, and has its own diagnostic.
    if (grammar.starts.iter()).all(|&start| grammar.categories[start].productions.is_empty()) {
        return Vec::new();
    }
    let distances = facts.distances();
    let is_lost = |id| distances[id] == UNREACHED && !grammar.categories[id].productions.is_empty();
    if !grammar.categories.ids().any(is_lost) {
        return Vec::new();
    }
    let edges = mentions(grammar, is_lost);
    causes(grammar, is_lost, &edges, &edges)
}

/// Each mother and daughter that are both `included`.
fn mentions(grammar: &Grammar, included: impl Fn(CategoryId) -> bool) -> Vec<Edge> {
    let mut edges = Vec::new();
    for production in grammar.productions.values() {
        if included(production.category) {
            production.visit_daughters(&mut |daughter| match daughter.symbol {
                Symbol::Category(to) if included(to) => edges.push((production.category, to)),
                _ => {}
            });
        }
    }
    edges
}

/// A cause for each component of suspects that no edge of `blame` enters. It affects what it
/// leads to by `spread`.
fn causes(
    grammar: &Grammar,
    is_suspect: impl Fn(CategoryId) -> bool,
    blame: &[Edge],
    spread: &[Edge],
) -> Vec<Cause> {
    let count = grammar.categories.len();
    let components = Graph::new(count, blame.iter().copied()).components();
    let is_entered = entered(&components, blame);
    let is_culprit = |category| is_suspect(category) && !is_entered[components.of(category)];
    let in_file_order = || {
        let is_first = |id, category: CategoryId| grammar.categories[category].productions[0] == id;
        let categories = grammar.productions.iter().map(|(id, p)| (id, p.category));
        categories.filter_map(move |(id, category)| is_first(id, category).then_some(category))
    };
    let culprits: Vec<_> = in_file_order().filter(|&id| is_culprit(id)).collect();
    let origins = Graph::new(count, spread.iter().copied()).origins(&culprits);

    let mut causes = indexmap::IndexMap::new();
    for &culprit in &culprits {
        let cause = causes.entry(components.of(culprit)).or_insert(Cause {
            culprits: Vec::new(),
            affected: Vec::new(),
        });
        cause.culprits.push(culprit);
    }
    for category in in_file_order().filter(|&id| !is_culprit(id)) {
        if let Some(origin) = origins[category] {
            causes[&components.of(origin)].affected.push(category);
        }
    }
    causes.into_values().collect()
}

/// By component: whether an edge comes into it from another.
fn entered(components: &Components, edges: &[Edge]) -> Vec<bool> {
    let mut is_entered = vec![false; components.len()];
    for &(from, to) in edges {
        is_entered[components.of(to)] |= !components.are_joined(from, to);
    }
    is_entered
}
