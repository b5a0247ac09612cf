//! The cheapest derivations, in order, by Lawler's (1972) method.
//!
//! Each derivation after the first copies an earlier one up to some edge, takes another edge
//! there, and is the cheapest from then on.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use super::{EdgeId, Forest, NO_EDGE, Order, VertexId};
use crate::base::cancel::Cancel;
use crate::base::ids::{Lists, Table};
use crate::base::limits::{MAX_LISTED_PACKED_NODES, Stop};

const MAX_FINISHED_EDGES: Cost = 1_000_000;

/// Whole numbers, so that equal products of probabilities tie exactly.
pub(crate) type Cost = i64;
const BARRED: Cost = Cost::MAX;

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Detour {
    cost: Cost,
    /// The derivation that it copies, and for how many edges.
    copies: usize,
    length: usize,
    edge: EdgeId,
}

type Cheapest = Table<VertexId, (Cost, EdgeId)>;

pub(crate) struct Smallest(Cheapest);

impl<L: Copy> Forest<L> {
    /// Up to `wanted` derivations, each as its edges in preorder. An edge with no cost is barred.
    pub fn cheapest(
        &self,
        order: &Order,
        wanted: usize,
        cost: impl Fn(L) -> Option<Cost>,
        cancel: &Cancel,
    ) -> Result<Vec<Vec<EdgeId>>, Stop> {
        if wanted == 0 {
            return Ok(Vec::new());
        }
        let root = order.root;
        // Going round a cycle must cost something, or no derivation would be the cheapest.
        let floor = if order.has_cycle { 1 } else { Cost::MIN };
        let through = |id: EdgeId, cheapest: &Cheapest| {
            let edge = &self.edges[id];
            let own = cost(edge.label)?.max(floor);
            edge.parts().try_fold(own, |sum, part| {
                let (cost, _) = Some(cheapest[part]).filter(|best| best.1 != NO_EDGE)?;
                Some(sum.saturating_add(cost))
            })
        };
        let cheapest = self.cheapest_edges(order, through, cancel)?;

        let mut found: Vec<Vec<EdgeId>> = Vec::new();
        let (mut room, mut pending) = (MAX_LISTED_PACKED_NODES, Vec::new());
        let (cost, edge) = cheapest[root];
        let mut detours = BTreeSet::new();
        detours.extend((edge != NO_EDGE).then_some(Detour {
            cost,
            copies: 0,
            length: 0,
            edge,
        }));
        while let Some(detour) = detours.pop_first() {
            cancel.check()?;
            let still_wanted = wanted - found.len() - 1;
            let mut edges = Vec::with_capacity(found.last().map_or(64, Vec::len));
            pending.push(root);
            while let Some(vertex) = pending.pop() {
                room = room.checked_sub(1).ok_or(Stop::ReadingsTooLarge)?;
                let length = edges.len();
                let taken = match length.cmp(&detour.length) {
                    std::cmp::Ordering::Less => found[detour.copies][length],
                    std::cmp::Ordering::Equal => detour.edge,
                    std::cmp::Ordering::Greater => cheapest[vertex].1,
                };
                if still_wanted > 0 && (length > detour.length || found.is_empty()) {
                    for (edge, _) in self.edges_of(vertex).filter(|(id, _)| *id != taken) {
                        let Some(cost) = through(edge, &cheapest) else {
                            continue;
                        };
                        let extra = cost.saturating_sub(cheapest[vertex].0);
                        detours.insert(Detour {
                            cost: detour.cost.saturating_add(extra),
                            copies: found.len(),
                            length,
                            edge,
                        });
                        if detours.len() > still_wanted {
                            detours.pop_last();
                        }
                    }
                }
                edges.push(taken);
                pending.extend(self.edges[taken].parts().rev());
            }
            found.push(edges);
        }
        Ok(found)
    }

    /// The first edge of the smallest derivation of each vertex below `root`.
    pub fn smallest(&self, root: VertexId, cancel: &Cancel) -> Result<Smallest, Stop> {
        let through = |id: EdgeId, cheapest: &Cheapest| {
            let costs = self.edges[id].parts().map(|part| cheapest[part].0);
            Some(costs.fold(1, Cost::saturating_add)).filter(|&cost| cost < MAX_FINISHED_EDGES)
        };
        (self.cheapest_edges(&self.order(root, cancel)?, through, cancel)).map(Smallest)
    }

    /// The derivations that start with each of `openings`, and go on with as few edges as they can.
    pub(super) fn finish(
        &self,
        root: VertexId,
        openings: [Vec<EdgeId>; 2],
        Smallest(cheapest): &Smallest,
    ) -> Result<[Vec<EdgeId>; 2], Stop> {
        let finish = |opening: &[EdgeId]| {
            let (mut edges, mut pending) = (Vec::new(), vec![root]);
            while let Some(vertex) = pending.pop() {
                let taken = opening
                    .get(edges.len())
                    .copied()
                    .unwrap_or(cheapest[vertex].1);
                if taken == NO_EDGE {
                    return Err(Stop::ReadingsTooLarge);
                }
                edges.push(taken);
                pending.extend(self.edges[taken].parts().rev());
            }
            Ok(edges)
        };
        Ok([finish(&openings[0])?, finish(&openings[1])?])
    }

    fn cheapest_edges(
        &self,
        order: &Order,
        through: impl Fn(EdgeId, &Cheapest) -> Option<Cost>,
        cancel: &Cancel,
    ) -> Result<Cheapest, Stop> {
        let mut cheapest = self.vertex_table((BARRED, NO_EDGE));
        let offers = |vertex, cheapest: &Cheapest| {
            let edges = self.edges_of(vertex);
            (edges.filter_map(|(id, _)| Some((through(id, cheapest)?, id)))).min()
        };
        if !order.has_cycle {
            for &vertex in &order.vertices {
                cancel.check()?;
                cheapest[vertex] = offers(vertex, &cheapest).unwrap_or((BARRED, NO_EDGE));
            }
            return Ok(cheapest);
        }
        // Knuth's (1977) generalisation of Dijkstra's algorithm.
        let mut users = Vec::new();
        let mut queue = BinaryHeap::new();
        for &vertex in &order.vertices {
            queue.extend(offers(vertex, &cheapest).map(|offer| Reverse((offer, vertex))));
            for (id, edge) in self.edges_of(vertex) {
                users.extend(edge.parts().map(|part| (part, (vertex, id))));
            }
        }
        let users = Lists::group(cheapest.len(), &users);
        while let Some(Reverse((offer, vertex))) = queue.pop() {
            cancel.check()?;
            if cheapest[vertex].1 == NO_EDGE {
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
