//! A few categories that every loop of one kind passes through: a feedback vertex set.
//!
//! The smallest is NP-hard to find, so this is greedy. Take a category out of a *knot* (a strongly
//! connected component with such a loop), and go on with the knots that are left. Then put back
//! each category that the later ones made needless.
//!
//! With `S → a T`, `T → b S | c U` and `U → d T`, it takes out S, which leaves the knot of T and U,
//! and then T. Putting S back makes no loop, so T alone is the answer.

use std::cmp::Reverse;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::Sides;
use crate::base::graph::Graph;
use crate::base::ids::{Id, Table, define_id};
use crate::model::CategoryId;

/// How many edges may be looked at before categories are taken out in batches, and none put back.
const MAX_WORK: usize = 500_000;

define_id!(NodeId);

/// A step that may lie on a loop of the kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Edge {
    pub mother: CategoryId,
    pub daughter: CategoryId,
    pub sides: Sides,
    /// Only a loop with a flagged edge counts, and only the mother of one can be chosen.
    pub is_flagged: bool,
}

type Knot = Vec<Edge>;

/// Covers the loops that put words on just these `sides`. The lower `distances` are preferred.
pub(crate) fn cover(
    mut edges: Vec<Edge>,
    sides: Sides,
    distances: &Table<CategoryId, usize>,
) -> Vec<CategoryId> {
    let mut search = Search {
        sides,
        work_left: MAX_WORK,
    };
    // Nothing else can cover a loop that never leaves its category.
    let mut own = edges.clone();
    own.retain(|edge| edge.mother == edge.daughter);
    let mut chosen: Vec<_> = (search.knots(&own).iter())
        .map(|knot| knot[0].mother)
        .collect();
    edges = without(&edges, &chosen);

    let knots = search.knots(&edges);
    search.work_left = MAX_WORK + 4 * edges.len();
    for knot in knots {
        let mut best = search.untie(&knot, |category| distances[category]);
        // Many loops near the start may all pass through one category further down.
        if best.len() > 1 && search.work_left > 0 {
            let traffic = traffic(&knot);
            let by_traffic = |category| (Reverse(traffic[&category]), distances[category]);
            let other = search.untie(&knot, by_traffic);
            if other.len() < best.len() {
                best = other;
            }
        }
        chosen.append(&mut best);
    }
    chosen.sort_unstable_by_key(|&category| distances[category]);
    chosen
}

struct Search {
    sides: Sides,
    work_left: usize,
}

impl Search {
    /// Takes out the categories in order of `rank`, until no loop is left.
    fn untie<R: Ord>(&mut self, knot: &[Edge], rank: impl Fn(CategoryId) -> R) -> Vec<CategoryId> {
        let mut chosen = Vec::new();
        let mut pending = vec![(knot.to_vec(), 1)];
        while let Some((knot, batch)) = pending.pop() {
            let flagged = knot.iter().filter(|edge| edge.is_flagged);
            let mut first: Vec<_> = flagged.map(|edge| edge.mother).collect();
            first.sort_by_cached_key(|&category| (rank(category), category));
            first.dedup();
            first.truncate(batch);
            let rest = self.knots(&without(&knot, &first));
            // Doubling leaves only a logarithmic number of rounds.
            let batch = if self.work_left > 0 { 1 } else { 2 * batch };
            pending.extend(rest.into_iter().map(|knot| (knot, batch)));
            chosen.append(&mut first);
        }
        // The last one taken out was needed.
        for index in (0..chosen.len() - 1).rev() {
            if self.work_left == 0 {
                break;
            }
            self.work_left = self.work_left.saturating_sub(knot.len());
            let category = chosen.remove(index);
            if !self.knots(&without(knot, &chosen)).is_empty() {
                chosen.insert(index, category);
            }
        }
        chosen
    }

    fn knots(&mut self, edges: &[Edge]) -> Vec<Knot> {
        self.work_left = self.work_left.saturating_sub(edges.len());
        // Numbered afresh, so that a small knot in a large grammar is cheap.
        let mut nodes = IndexSet::with_hasher(FxBuildHasher);
        let mut node = |category| NodeId::new(nodes.insert_full(category).0);
        let ends: Vec<_> = (edges.iter())
            .map(|edge| (node(edge.mother), node(edge.daughter)))
            .collect();
        let components = Graph::new(nodes.len(), ends.iter().copied()).components();
        let mut knots = vec![Knot::new(); components.len()];
        for (&edge, (mother, daughter)) in edges.iter().zip(ends) {
            if components.are_joined(mother, daughter) {
                knots[components.of(mother)].push(edge);
            }
        }
        knots.retain(|knot| {
            let before = knot.iter().any(|edge| edge.sides.has_words_before());
            let after = knot.iter().any(|edge| edge.sides.has_words_after());
            Sides::new(before, after) == self.sides && knot.iter().any(|edge| edge.is_flagged)
        });
        knots
    }
}

fn without(edges: &[Edge], categories: &[CategoryId]) -> Vec<Edge> {
    let gone: FxHashSet<_> = categories.iter().collect();
    let is_kept = |edge: &&Edge| !gone.contains(&edge.mother) && !gone.contains(&edge.daughter);
    edges.iter().filter(is_kept).copied().collect()
}

/// For each category, its edges in times its edges out.
fn traffic(knot: &[Edge]) -> FxHashMap<CategoryId, u64> {
    let mut degrees: FxHashMap<_, (u64, u64)> = FxHashMap::default();
    for edge in knot {
        degrees.entry(edge.daughter).or_default().0 += 1;
        degrees.entry(edge.mother).or_default().1 += 1;
    }
    let product = |(category, (entering, leaving))| (category, entering * leaving);
    degrees.into_iter().map(product).collect()
}
