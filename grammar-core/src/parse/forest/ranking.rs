//! The k cheapest derivations of a forest, in order, by Lawler's (1972) method.
//!
//! One pass from the bottom up finds the cheapest packed node of each vertex, and following those
//! gives the best derivation. Each later one is a [`Deviation`]: it copies an earlier derivation up
//! to some vertex, takes another packed node there, and the cheapest ones from then on. Writing a
//! derivation out queues the deviations from its new part, so none is found twice.
//!
//! For *a a a* with `S -> S S | 'a'`, let each phrase cost 1. The best is `[[a a] a]`, at 5. It
//! passes one vertex with a second packed node, no dearer than the first. That deviation is queued
//! at 5, and gives `[a [a a]]`. It passes no further choice, so the list ends.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use super::{BottomUpOrder, Forest, NO_PACKED, PackedId, VertexId};
use crate::base::cancel::Cancel;
use crate::base::ids::{Lists, Table};
use crate::base::limits::{MAX_LISTED_PACKED_NODES, Stop};

const MAX_FINISHED_PACKED_NODES: Cost = 1_000_000;

/// Whole numbers, so that equal products of probabilities tie exactly.
pub(crate) type Cost = i64;
const BARRED: Cost = Cost::MAX;

/// A derivation that has not been written out yet.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Deviation {
    cost: Cost,
    /// The index of the derivation that it copies.
    copies: usize,
    /// How many packed nodes it copies, in preorder.
    length: usize,
    /// What it takes next instead.
    packed: PackedId,
}

/// For each vertex, the cost and the first packed node of its cheapest derivation.
type Cheapest = Table<VertexId, (Cost, PackedId)>;

pub(crate) struct SmallestDerivations(Cheapest);

impl<L: Copy> Forest<L> {
    /// Up to `wanted` derivations, each as its packed nodes in preorder. A packed node with no cost
    /// is barred.
    pub fn cheapest(
        &self,
        order: &BottomUpOrder,
        wanted: usize,
        cost: impl Fn(L) -> Option<Cost>,
        cancel: &Cancel,
    ) -> Result<Vec<Vec<PackedId>>, Stop> {
        if wanted == 0 {
            return Ok(Vec::new());
        }
        let root = order.root;
        // Going round a cycle must cost something, or no derivation would be the cheapest.
        let floor = if order.has_cycle { 1 } else { Cost::MIN };
        let through = |id: PackedId, cheapest: &Cheapest| {
            let packed = &self.packed[id];
            let own = cost(packed.label)?.max(floor);
            packed.children().try_fold(own, |sum, child| {
                let (cost, _) = Some(cheapest[child]).filter(|best| best.1 != NO_PACKED)?;
                Some(sum.saturating_add(cost))
            })
        };
        let cheapest = self.cheapest_packed(order, through, cancel)?;

        let mut found: Vec<Vec<PackedId>> = Vec::new();
        let mut room = MAX_LISTED_PACKED_NODES;
        let mut pending = Vec::new();
        let (cost, packed) = cheapest[root];
        let mut deviations = BTreeSet::new();
        deviations.extend((packed != NO_PACKED).then_some(Deviation {
            cost,
            copies: 0,
            length: 0,
            packed,
        }));
        while let Some(deviation) = deviations.pop_first() {
            cancel.check()?;
            let still_wanted = wanted - found.len() - 1;
            let mut derivation = Vec::with_capacity(found.last().map_or(64, Vec::len));
            pending.push(root);
            while let Some(vertex) = pending.pop() {
                room = room.checked_sub(1).ok_or(Stop::ReadingsTooLarge)?;
                let length = derivation.len();
                let taken = match length.cmp(&deviation.length) {
                    std::cmp::Ordering::Less => found[deviation.copies][length],
                    std::cmp::Ordering::Equal => deviation.packed,
                    std::cmp::Ordering::Greater => cheapest[vertex].1,
                };
                if still_wanted > 0 && (length > deviation.length || found.is_empty()) {
                    for (packed, _) in self.packed_of(vertex).filter(|(id, _)| *id != taken) {
                        let Some(cost) = through(packed, &cheapest) else {
                            continue;
                        };
                        let extra = cost.saturating_sub(cheapest[vertex].0);
                        deviations.insert(Deviation {
                            cost: deviation.cost.saturating_add(extra),
                            copies: found.len(),
                            length,
                            packed,
                        });
                        if deviations.len() > still_wanted {
                            deviations.pop_last();
                        }
                    }
                }
                derivation.push(taken);
                pending.extend(self.packed[taken].children().rev());
            }
            found.push(derivation);
        }
        Ok(found)
    }

    /// The first packed node of the smallest derivation of each vertex below `root`.
    pub fn smallest(&self, root: VertexId, cancel: &Cancel) -> Result<SmallestDerivations, Stop> {
        let through = |id: PackedId, cheapest: &Cheapest| {
            let costs = self.packed[id].children().map(|child| cheapest[child].0);
            Some(costs.fold(1, Cost::saturating_add))
                .filter(|&cost| cost < MAX_FINISHED_PACKED_NODES)
        };
        (self.cheapest_packed(&self.order(root, cancel)?, through, cancel)).map(SmallestDerivations)
    }

    /// The derivations that start with each of `beginnings`, and go on with as few packed nodes as
    /// they can.
    pub(super) fn finish(
        &self,
        root: VertexId,
        beginnings: [Vec<PackedId>; 2],
        SmallestDerivations(cheapest): &SmallestDerivations,
    ) -> Result<[Vec<PackedId>; 2], Stop> {
        let finish = |beginning: &[PackedId]| {
            let mut derivation = Vec::new();
            let mut pending = vec![root];
            while let Some(vertex) = pending.pop() {
                let taken = beginning
                    .get(derivation.len())
                    .copied()
                    .unwrap_or(cheapest[vertex].1);
                if taken == NO_PACKED {
                    return Err(Stop::ReadingsTooLarge);
                }
                derivation.push(taken);
                pending.extend(self.packed[taken].children().rev());
            }
            Ok(derivation)
        };
        Ok([finish(&beginnings[0])?, finish(&beginnings[1])?])
    }

    fn cheapest_packed(
        &self,
        order: &BottomUpOrder,
        through: impl Fn(PackedId, &Cheapest) -> Option<Cost>,
        cancel: &Cancel,
    ) -> Result<Cheapest, Stop> {
        let mut cheapest = self.vertex_table((BARRED, NO_PACKED));
        let offers = |vertex, cheapest: &Cheapest| {
            let packed = self.packed_of(vertex);
            (packed.filter_map(|(id, _)| Some((through(id, cheapest)?, id)))).min()
        };
        if !order.has_cycle {
            for &vertex in &order.vertices {
                cancel.check()?;
                cheapest[vertex] = offers(vertex, &cheapest).unwrap_or((BARRED, NO_PACKED));
            }
            return Ok(cheapest);
        }
        // Knuth's (1977) generalisation of Dijkstra's algorithm.
        let mut users = Vec::new();
        let mut queue = BinaryHeap::new();
        for &vertex in &order.vertices {
            queue.extend(offers(vertex, &cheapest).map(|offer| Reverse((offer, vertex))));
            for (id, packed) in self.packed_of(vertex) {
                users.extend(packed.children().map(|child| (child, (vertex, id))));
            }
        }
        let users = Lists::group(cheapest.len(), &users);
        while let Some(Reverse((offer, vertex))) = queue.pop() {
            cancel.check()?;
            if cheapest[vertex].1 == NO_PACKED {
                cheapest[vertex] = offer;
                for &(user, id) in &users[vertex] {
                    queue.extend(through(id, &cheapest).map(|cost| Reverse(((cost, id), user))));
                }
            }
        }
        Ok(cheapest)
    }
}

/// The cost of a probability. Zero costs as much as 10⁻⁴⁰⁰⁰ would, so that it can still be ranked.
pub(crate) fn cost_of(probability: f64) -> Cost {
    (-probability.ln().max(-10_000.0) * f64::from(1u32 << 31)).round() as Cost
}
