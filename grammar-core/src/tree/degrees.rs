//! How deeply a tree embeds (Langendoen 2008). Depth is not in the paper.

use std::ops::Range;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::{NodeId, Tree};
use crate::facts::Facts;
use crate::model::{CategoryId, Symbol};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Degrees {
    pub center: u32,
    pub zigzag: u32,
    pub depth: u32,
    pub coordination: u32,
}

pub(crate) fn measure(facts: &Facts, tree: &Tree) -> Degrees {
    let words = tree.word_ranges();
    let mut degrees = Degrees::default();
    let mut path: Vec<Open> = Vec::with_capacity(16);
    // For each category, where on the path its lowest node is.
    let mut lowest: IndexMap<CategoryId, Option<usize>, _> =
        IndexMap::with_capacity_and_hasher(16, FxBuildHasher);
    for node in tree.nodes() {
        let Some(category) = tree.category(node) else {
            continue;
        };
        // It holds no phrase, and counts for no degree.
        if facts.is_lexical(category) {
            continue;
        }
        while let Some(left) = path.pop_if(|open| !tree.holds(open.node, node)) {
            lowest[left.entry] = left.namesake;
        }
        let branching_in = |upper: &Open| Branching::of(&words[node], &words[upper.node]);
        let (entry, namesake) = lowest.insert_full(category, Some(path.len()));
        let namesake = namesake.flatten();
        let chain = namesake.map_or_else(Chain::default, |index| {
            path[index].chain.then(branching_in(&path[index]))
        });
        let mother = path.last();
        let frames = mother.map_or_else(Frames::default, |mother| {
            mother.frames.then(branching_in(mother))
        });
        let run_above = mother
            .filter(|mother| tree.category(mother.node) == Some(category))
            .map_or(0, |mother| mother.coordinate_run);
        let coordinate_run = if is_coordinate(facts, tree, node) {
            run_above + 1
        } else {
            0
        };
        degrees = Degrees {
            center: degrees.center.max(chain.stretches),
            zigzag: degrees
                .zigzag
                .max(chain.turns_to_left.min(chain.turns_to_right)),
            depth: degrees.depth.max(frames.held),
            coordination: degrees.coordination.max(coordinate_run.saturating_sub(1)),
        };
        path.push(Open {
            node,
            entry,
            namesake,
            chain,
            frames,
            coordinate_run,
        });
    }
    degrees
}

/// A node on the path from the root.
struct Open {
    node: NodeId,
    /// The index of its category in `lowest`.
    entry: usize,
    /// Where on the path the nearest node of the same category is.
    namesake: Option<usize>,
    chain: Chain,
    frames: Frames,
    coordinate_run: u32,
}

/// Where a node lies among the words of one above it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Branching {
    Left,
    Right,
    Center,
    Whole,
}

impl Branching {
    fn of(lower: &Range<usize>, upper: &Range<usize>) -> Self {
        match (upper.start < lower.start, lower.end < upper.end) {
            (false, true) => Self::Left,
            (true, false) => Self::Right,
            (true, true) => Self::Center,
            (false, false) => Self::Whole,
        }
    }
}

/// One category, followed down one path.
#[derive(Clone, Copy, Default)]
struct Chain {
    /// Ending each stretch as early as possible gives the most.
    stretches: u32,
    /// The one direction that the unfinished stretch has taken.
    unfinished: Option<Branching>,
    /// The fewest changes of direction after which the chain can go on to the left.
    turns_to_left: u32,
    turns_to_right: u32,
}

impl Chain {
    fn then(self, branching: Branching) -> Self {
        let (left, right) = (self.turns_to_left, self.turns_to_right);
        let (turns_to_left, turns_to_right) = match branching {
            Branching::Whole => return self,
            Branching::Left => (left, left + 1),
            Branching::Right => (right + 1, right),
            Branching::Center => (right + 1, left + 1),
        };
        let ends = branching == Branching::Center
            || self.unfinished.is_some_and(|other| other != branching);
        Self {
            stretches: self.stretches + u32::from(ends),
            unfinished: (!ends).then_some(branching),
            turns_to_left,
            turns_to_right,
        }
    }
}

/// The frames that the transducer holds on its way down one path.
#[derive(Clone, Copy, Default)]
struct Frames {
    held: u32,
    went_left: bool,
}

impl Frames {
    fn then(self, branching: Branching) -> Self {
        let deepens = match branching {
            Branching::Whole => return self,
            Branching::Left => false,
            Branching::Right => self.went_left,
            Branching::Center => true,
        };
        Self {
            held: self.held + u32::from(deepens),
            went_left: branching == Branching::Left,
        }
    }
}

fn is_coordinate(facts: &Facts, tree: &Tree, node: NodeId) -> bool {
    let mut conjuncts = 0;
    for daughter in tree.daughters(node) {
        match tree.symbol(daughter) {
            same if same == tree.symbol(node) => conjuncts += 1,
            Symbol::Category(other) if !facts.is_lexical(other) => return false,
            _ => {}
        }
    }
    conjuncts >= 2
}
