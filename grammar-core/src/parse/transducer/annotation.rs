//! Annotated nonterminals: categories that carry the turns made on the way down to them. The manual
//! calls an annotation a label.
//!
//! Follow one category down a path of a tree. Each time that it recurs, the lower phrase lies at
//! the left edge of the upper one, at its right edge, or in the center. A turn is a change between
//! left and right, and a step to the center is one turn. A tree's zigzag degree is the most turns
//! of any category on any path (Langendoen 2008).
//!
//! A daughter's annotation follows from its mother's and from where its sisters have words. So each
//! tree has one annotation, and dropping those past the bound leaves exactly the trees within it.
//!
//! ```text
//! S -> 'a' S 'b' | 'c'
//!
//! phrase of "a a c b b"   sisters' words   turns
//! a a c b b                                0
//!   a c b                 both sides       1
//!     c                   both sides       2     so bound 1 has no such nonterminal
//! ```
//!
//! An annotation has a [`TurnCounter`] for each category above it that can still recur below it.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use crate::base::ids::{Interner, define_id};
use crate::facts::Facts;
use crate::model::CategoryId;
use crate::model::dfas::RhsDfas;

define_id! {
    /// An annotated nonterminal: a category, with the turns or the depth above it.
    pub(crate) AnnotatedId
}

/// Which trees are kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Limit {
    /// All of them, for DFAs that have no center-embedding.
    None,
    /// Those with at most this many turns.
    Zigzag(u32),
    /// Those that hold at most this many frames, for all categories together.
    Depth(u32),
}

/// On which sides of a node its sisters have words.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct SisterWords {
    pub left: bool,
    pub right: bool,
}

/// The edge along which a category last recurred.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Heading {
    /// It has not recurred, or only in the center, which can count as left then right or as right
    /// then left.
    Either,
    Left,
    Right,
}

/// The turns of one category on the path from the root.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct TurnCounter {
    category: CategoryId,
    turns: u32,
    heading: Heading,
    /// On which sides of the present node the category's latest phrase has other words.
    since: SisterWords,
}

impl TurnCounter {
    /// The category occurs again, at the present node.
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
    /// Sorted. Only categories that can still recur and turn have a counter.
    counters: Box<[TurnCounter]>,
    /// Under [`Limit::Depth`], the frames that are held around it.
    depth: u32,
    /// Under [`Limit::Depth`]: whether it is on the left edge of a phrase. That phrase has words
    /// after it, so a daughter with words before it would lie in a middle, one level deeper.
    went_left: bool,
}

/// Works out and interns annotated nonterminals.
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

    /// The category in the DFAs, which may be a refined copy.
    pub fn category(&self, nonterminal: AnnotatedId) -> CategoryId {
        self.nonterminals[nonterminal].category
    }

    /// The grammar's own category.
    pub fn origin(&self, nonterminal: AnnotatedId) -> CategoryId {
        self.dfas.origins[self.category(nonterminal)]
    }

    /// Whether the category's annotation depends on where it stands.
    pub fn varies(&self, category: CategoryId) -> bool {
        let origin = self.dfas.origins[category];
        match self.limit {
            Limit::None => false,
            Limit::Zigzag(_) => self.facts.recursion().is_center_embedded(origin),
            Limit::Depth(_) => !self.facts.is_lexical(origin),
        }
    }

    /// The turns that the nonterminal's own category has made down to it.
    pub fn degree(&self, nonterminal: AnnotatedId) -> u32 {
        let mut counters = self.nonterminals[nonterminal].counters.iter();
        let own = counters.find(|counter| counter.category == self.origin(nonterminal));
        own.map_or(0, |counter| counter.turns)
    }

    /// By category, and then by annotation. This order breaks ties between readings, so it must not
    /// depend on how the nonterminals were found.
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
