//! A few categories that every loop of one kind passes through: a feedback vertex set.
//!
//! The smallest is NP-hard to find, so this is greedy. Take a category out of a *knot* (a strongly
//! connected component with such a loop), and go on with the knots that are left. Then put back
//! each category that the later ones made needless.
//!
//! With `S → a T`, `T → b S | c U` and `U → d T`, it takes out S, which leaves the knot of T and U,
//! and then T. Putting S back makes no loop, so T alone is the answer.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::Sides;
use crate::base::graph::Graph;
use crate::base::ids::{Table, define_id};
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

/// All the edges from one mother to one daughter.
#[derive(Clone, Copy)]
struct Bundle {
    mother: CategoryId,
    daughter: CategoryId,
    edges: u8,
    has_words_before: bool,
    has_words_after: bool,
    is_flagged: bool,
}

/// In order of mother.
type Knot = Vec<Bundle>;

/// Covers the loops that put words on just these `sides`. The lower `distances` are preferred.
/// `edges` are in order, with no repeats.
pub(crate) fn cover(
    edges: &[Edge],
    sides: Sides,
    distances: &Table<CategoryId, usize>,
) -> Vec<CategoryId> {
    let mut search = Search {
        sides,
        work_left: MAX_WORK,
        nodes: Table::filled(distances.len(), None),
        is_gone: Table::filled(distances.len(), false),
    };
    let alike = edges.chunk_by(|a, b| (a.mother, a.daughter) == (b.mother, b.daughter));
    let mut bundles: Vec<_> = alike.map(Bundle::new).collect();
    // Nothing else can cover a loop that never leaves its category.
    let mut own = bundles.clone();
    own.retain(|bundle| bundle.mother == bundle.daughter);
    let mut chosen: Vec<_> = (search.knots(&own).iter())
        .map(|knot| knot[0].mother)
        .collect();
    bundles = search.without(&bundles, &chosen);
    let knots = search.knots(&bundles);
    search.work_left = MAX_WORK + 4 * count_edges(&bundles);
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

impl Bundle {
    fn new(edges: &[Edge]) -> Self {
        Self {
            mother: edges[0].mother,
            daughter: edges[0].daughter,
            edges: edges.len() as u8,
            has_words_before: edges.iter().any(|edge| edge.sides.has_words_before()),
            has_words_after: edges.iter().any(|edge| edge.sides.has_words_after()),
            is_flagged: edges.iter().any(|edge| edge.is_flagged),
        }
    }
}

fn count_edges(bundles: &[Bundle]) -> usize {
    bundles.iter().map(|bundle| usize::from(bundle.edges)).sum()
}

struct Search {
    sides: Sides,
    work_left: usize,
    /// Scratch space, which is blank between calls.
    nodes: Table<CategoryId, Option<NodeId>>,
    is_gone: Table<CategoryId, bool>,
}

impl Search {
    /// Takes out the categories in order of `rank`, until no loop is left.
    fn untie<R: Ord>(
        &mut self,
        knot: &[Bundle],
        rank: impl Fn(CategoryId) -> R,
    ) -> Vec<CategoryId> {
        let mut chosen = Vec::new();
        let mut pending = vec![(knot.to_vec(), 1)];
        while let Some((knot, batch)) = pending.pop() {
            let flagged = knot.iter().filter(|bundle| bundle.is_flagged);
            let mut first: Vec<_> = flagged.map(|bundle| bundle.mother).collect();
            first.dedup();
            first.sort_by_cached_key(|&category| (rank(category), category));
            first.truncate(batch);
            let rest = self.without(&knot, &first);
            let rest = self.knots(&rest);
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
            self.work_left = self.work_left.saturating_sub(count_edges(knot));
            let category = chosen.remove(index);
            let rest = self.without(knot, &chosen);
            if !self.knots(&rest).is_empty() {
                chosen.insert(index, category);
            }
        }
        chosen
    }

    fn knots(&mut self, bundles: &[Bundle]) -> Vec<Knot> {
        self.work_left = self.work_left.saturating_sub(count_edges(bundles));
        // Numbered afresh, so that a small knot in a large grammar is cheap.
        let mut categories: Table<NodeId, CategoryId> = Table::default();
        let mut node =
            |category| *self.nodes[category].get_or_insert_with(|| categories.push(category));
        let ends: Vec<_> = (bundles.iter())
            .map(|bundle| (node(bundle.mother), node(bundle.daughter)))
            .collect();
        categories
            .values()
            .for_each(|&category| self.nodes[category] = None);
        let components = Graph::new(categories.len(), ends.iter().copied()).components();
        let mut knots = vec![Knot::new(); components.len()];
        for (&bundle, (mother, daughter)) in bundles.iter().zip(ends) {
            if components.are_joined(mother, daughter) {
                knots[components.of(mother)].push(bundle);
            }
        }
        knots.retain(|knot| {
            let before = knot.iter().any(|bundle| bundle.has_words_before);
            let after = knot.iter().any(|bundle| bundle.has_words_after);
            Sides::new(before, after) == self.sides && knot.iter().any(|bundle| bundle.is_flagged)
        });
        knots
    }

    fn without(&mut self, bundles: &[Bundle], categories: &[CategoryId]) -> Vec<Bundle> {
        let is_gone = &mut self.is_gone;
        categories.iter().for_each(|&id| is_gone[id] = true);
        let mut kept = bundles.to_vec();
        kept.retain(|bundle| !is_gone[bundle.mother] && !is_gone[bundle.daughter]);
        categories.iter().for_each(|&id| is_gone[id] = false);
        kept
    }
}

/// For each category, its edges in times its edges out.
fn traffic(knot: &[Bundle]) -> FxHashMap<CategoryId, u64> {
    let mut degrees: FxHashMap<_, (u64, u64)> = FxHashMap::default();
    for bundle in knot {
        degrees.entry(bundle.daughter).or_default().0 += u64::from(bundle.edges);
        degrees.entry(bundle.mother).or_default().1 += u64::from(bundle.edges);
    }
    let product = |(category, (entering, leaving))| (category, entering * leaving);
    degrees.into_iter().map(product).collect()
}
