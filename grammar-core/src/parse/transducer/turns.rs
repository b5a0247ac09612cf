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
pub(crate) struct Sides {
    pub left: bool,
    pub right: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Direction {
    /// Only center steps so far, and each could be taken in either order.
    Either,
    Left,
    Right,
}

/// One category's occurrences on the path from the root.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Chain {
    category: CategoryId,
    turns: u32,
    direction: Direction,
    /// The words of its latest occurrence that lie outside the present node.
    since: Sides,
}

impl Chain {
    fn recur(&mut self) {
        use Direction::{Either, Left, Right};
        let Sides { left, right } = std::mem::take(&mut self.since);
        let (turned, direction) = match (left, right, self.direction) {
            (false, false, same) => (false, same),
            (true, true, Either) => (true, Either),
            (true, _, Left) => (true, Right),
            (_, true, Right) => (true, Left),
            (true, false, _) => (false, Right),
            (false, true, _) => (false, Left),
        };
        self.turns += u32::from(turned);
        self.direction = direction;
    }
}

#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Phrase {
    category: CategoryId,
    /// Sorted. Only categories that can still recur and turn have a chain.
    chains: Box<[Chain]>,
    depth: u32,
    went_left: bool,
}

pub(crate) struct Turns<'a> {
    facts: &'a Facts,
    dfas: &'a RhsDfas,
    limit: Limit,
    phrases: Interner<AnnotatedId, Phrase>,
    daughters: FxHashMap<(AnnotatedId, Sides, CategoryId), Option<AnnotatedId>>,
    chains_held: usize,
}

impl<'a> Turns<'a> {
    pub fn new(facts: &'a Facts, dfas: &'a RhsDfas, limit: Limit) -> Self {
        Self {
            facts,
            dfas,
            limit,
            phrases: Interner::default(),
            daughters: FxHashMap::default(),
            chains_held: 0,
        }
    }

    pub fn bytes(&self) -> usize {
        self.chains_held * size_of::<Chain>() + (self.phrases.len() + self.daughters.len()) * 48
    }

    pub fn category(&self, phrase: AnnotatedId) -> CategoryId {
        self.phrases[phrase].category
    }

    /// The grammar's own category.
    pub fn origin(&self, phrase: AnnotatedId) -> CategoryId {
        self.dfas.origins[self.category(phrase)]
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
    pub fn degree(&self, phrase: AnnotatedId) -> u32 {
        let mut chains = self.phrases[phrase].chains.iter();
        let own = chains.find(|chain| chain.category == self.origin(phrase));
        own.map_or(0, |chain| chain.turns)
    }

    /// By category, and then by label. This order breaks ties between readings, so it must not
    /// depend on how the phrases were found.
    pub fn sort(&self, phrases: &mut [AnnotatedId]) {
        phrases.sort_unstable_by_key(|&id| {
            let phrase = &self.phrases[id];
            (phrase.category, Reverse(phrase.chains.len()), phrase)
        });
    }

    /// The category with nothing above it.
    pub fn root(&mut self, category: CategoryId) -> AnnotatedId {
        let has_chain = matches!(self.limit, Limit::Zigzag(_)) && self.varies(category);
        let chains = has_chain.then(|| Self::first(self.dfas.origins[category]));
        self.phrases.intern(Phrase {
            category,
            chains: chains.into_iter().collect(),
            depth: 0,
            went_left: false,
        })
    }

    /// The daughter of `mother` whose sisters have words on `sides`, unless it passes the limit.
    pub fn daughter(
        &mut self,
        mother: AnnotatedId,
        sides: Sides,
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
        sides: Sides,
        category: CategoryId,
        bound: u32,
    ) -> Option<AnnotatedId> {
        let (origin, recursion) = (self.dfas.origins[category], self.facts.recursion());
        if recursion.component(origin) != recursion.component(self.origin(mother)) {
            return Some(self.root(category));
        }
        let mut chains = self.phrases[mother].chains.to_vec();
        for chain in &mut chains {
            chain.since.left |= sides.left;
            chain.since.right |= sides.right;
        }
        match chains.binary_search_by_key(&origin, |chain| chain.category) {
            Ok(index) => chains[index].recur(),
            Err(index) => chains.insert(index, Self::first(origin)),
        }
        if chains.iter().any(|chain| chain.turns > bound) {
            return None;
        }
        let (known, length) = (self.phrases.len(), chains.len());
        let phrase = self.phrases.intern(Phrase {
            category,
            chains: chains.into(),
            depth: 0,
            went_left: false,
        });
        self.chains_held += (self.phrases.len() - known) * length;
        Some(phrase)
    }

    fn deepen(
        &mut self,
        mother: AnnotatedId,
        sides: Sides,
        category: CategoryId,
        most: u32,
    ) -> Option<AnnotatedId> {
        let Phrase {
            depth, went_left, ..
        } = self.phrases[mother];
        let phrase = Phrase {
            category,
            chains: Box::default(),
            depth: depth + u32::from(sides.left && (sides.right || went_left)),
            went_left: !sides.left && (sides.right || went_left),
        };
        (phrase.depth <= most).then(|| self.phrases.intern(phrase))
    }

    fn first(category: CategoryId) -> Chain {
        Chain {
            category,
            turns: 0,
            direction: Direction::Either,
            since: Sides::default(),
        }
    }
}
