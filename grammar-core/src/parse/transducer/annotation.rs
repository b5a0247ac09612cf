//! Categories labelled with the turns made on the way down to them.
//!
//! A node's label follows from its mother's, so each tree has one labelling, and dropping the
//! labels that pass the bound leaves exactly the trees within it.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use crate::base::ids::{Interner, define_id};
use crate::facts::Facts;
use crate::model::CategoryId;
use crate::model::dfas::RhsDfas;

define_id! {
    /// A category with its label.
    pub(crate) AnnotatedId
}

/// Which trees are kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Limit {
    /// All of them, for shapes with no center-embedding.
    None,
    Zigzag(u32),
    /// The label then counts frames, for all categories together.
    Depth(u32),
}

/// On which sides of a node some words lie.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct SisterWords {
    pub left: bool,
    pub right: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Heading {
    /// Only center steps so far, and each could be taken in either order.
    Either,
    Left,
    Right,
}

/// One category's occurrences on the path from the root.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct TurnCounter {
    category: CategoryId,
    turns: u32,
    heading: Heading,
    /// The words of its latest occurrence that lie outside the present node.
    since: SisterWords,
}

impl TurnCounter {
    fn recur(&mut self) {
        use Heading::{Either, Left, Right};
        let SisterWords { left, right } = std::mem::take(&mut self.since);
        let (turned, heading) = match (left, right, self.heading) {
            (false, false, same) => (false, same),
            (true, true, Either) => (true, Either),
            (true, _, Left) => (true, Right),
            (_, true, Right) => (true, Left),
            (true, false, _) => (false, Right),
            (false, true, _) => (false, Left),
        };
        self.turns += u32::from(turned);
        self.heading = heading;
    }
}

#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Annotated {
    category: CategoryId,
    /// Sorted. Only categories that can still recur and turn have a chain.
    counters: Box<[TurnCounter]>,
    depth: u32,
    went_left: bool,
}

pub(crate) struct Annotator<'a> {
    facts: &'a Facts,
    dfas: &'a RhsDfas,
    limit: Limit,
    nonterminals: Interner<AnnotatedId, Annotated>,
    daughters: FxHashMap<(AnnotatedId, SisterWords, CategoryId), Option<AnnotatedId>>,
    counters_held: usize,
}

impl<'a> Annotator<'a> {
    pub fn new(facts: &'a Facts, dfas: &'a RhsDfas, limit: Limit) -> Self {
        Self {
            facts,
            dfas,
            limit,
            nonterminals: Interner::default(),
            daughters: FxHashMap::default(),
            counters_held: 0,
        }
    }

    pub fn bytes(&self) -> usize {
        self.counters_held * size_of::<TurnCounter>()
            + (self.nonterminals.len() + self.daughters.len()) * 48
    }

    pub fn category(&self, nonterminal: AnnotatedId) -> CategoryId {
        self.nonterminals[nonterminal].category
    }

    /// The grammar's own category.
    pub fn origin(&self, nonterminal: AnnotatedId) -> CategoryId {
        self.dfas.origins[self.category(nonterminal)]
    }

    /// Whether the category's label depends on where it stands.
    pub fn varies(&self, category: CategoryId) -> bool {
        let origin = self.dfas.origins[category];
        match self.limit {
            Limit::None => false,
            Limit::Zigzag(_) => self.facts.recursion().is_center_embedded(origin),
            Limit::Depth(_) => !self.facts.is_lexical(origin),
        }
    }

    /// The turns that the phrase's own category has made down to it.
    pub fn degree(&self, nonterminal: AnnotatedId) -> u32 {
        let mut counters = self.nonterminals[nonterminal].counters.iter();
        let own = counters.find(|counter| counter.category == self.origin(nonterminal));
        own.map_or(0, |counter| counter.turns)
    }

    /// By category, and then by label. This order breaks ties between readings, so it must not
    /// depend on how the phrases were found.
    pub fn sort(&self, nonterminals: &mut [AnnotatedId]) {
        nonterminals.sort_unstable_by_key(|&id| {
            let nonterminal = &self.nonterminals[id];
            (
                nonterminal.category,
                Reverse(nonterminal.counters.len()),
                nonterminal,
            )
        });
    }

    /// The category with nothing above it.
    pub fn root(&mut self, category: CategoryId) -> AnnotatedId {
        let has_counter = matches!(self.limit, Limit::Zigzag(_)) && self.varies(category);
        let counters = has_counter.then(|| Self::first(self.dfas.origins[category]));
        self.nonterminals.intern(Annotated {
            category,
            counters: counters.into_iter().collect(),
            depth: 0,
            went_left: false,
        })
    }

    /// The daughter of `mother` whose sisters have words on `sides`, unless it passes the limit.
    pub fn daughter(
        &mut self,
        mother: AnnotatedId,
        sides: SisterWords,
        category: CategoryId,
    ) -> Option<AnnotatedId> {
        if !self.varies(category) {
            return Some(self.root(category));
        }
        if let Some(&known) = self.daughters.get(&(mother, sides, category)) {
            return known;
        }
        let daughter = match self.limit {
            Limit::None => Some(self.root(category)),
            Limit::Zigzag(bound) => self.turn(mother, sides, category, bound),
            Limit::Depth(most) => self.deepen(mother, sides, category, most),
        };
        self.daughters.insert((mother, sides, category), daughter);
        daughter
    }

    fn turn(
        &mut self,
        mother: AnnotatedId,
        sides: SisterWords,
        category: CategoryId,
        bound: u32,
    ) -> Option<AnnotatedId> {
        let origin = self.dfas.origins[category];
        let recursion = self.facts.recursion();
        if recursion.component(origin) != recursion.component(self.origin(mother)) {
            return Some(self.root(category));
        }
        let mut counters = self.nonterminals[mother].counters.to_vec();
        for counter in &mut counters {
            counter.since.left |= sides.left;
            counter.since.right |= sides.right;
        }
        match counters.binary_search_by_key(&origin, |counter| counter.category) {
            Ok(index) => counters[index].recur(),
            Err(index) => counters.insert(index, Self::first(origin)),
        }
        if counters.iter().any(|counter| counter.turns > bound) {
            return None;
        }
        let known = self.nonterminals.len();
        let length = counters.len();
        let nonterminal = self.nonterminals.intern(Annotated {
            category,
            counters: counters.into(),
            depth: 0,
            went_left: false,
        });
        self.counters_held += (self.nonterminals.len() - known) * length;
        Some(nonterminal)
    }

    fn deepen(
        &mut self,
        mother: AnnotatedId,
        sides: SisterWords,
        category: CategoryId,
        most: u32,
    ) -> Option<AnnotatedId> {
        let Annotated {
            depth, went_left, ..
        } = self.nonterminals[mother];
        let nonterminal = Annotated {
            category,
            counters: Box::default(),
            depth: depth + u32::from(sides.left && (sides.right || went_left)),
            went_left: !sides.left && (sides.right || went_left),
        };
        (nonterminal.depth <= most).then(|| self.nonterminals.intern(nonterminal))
    }

    fn first(category: CategoryId) -> TurnCounter {
        TurnCounter {
            category,
            turns: 0,
            heading: Heading::Either,
            since: SisterWords::default(),
        }
    }
}
