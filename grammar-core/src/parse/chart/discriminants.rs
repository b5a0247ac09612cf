//! The phrases that tell readings apart: Carter's (1997) discriminants, counted on the forest.
//!
//! With no cycle, a reading has a phrase with words at most once, so the readings that have it
//! are its vertex's uses. An empty phrase can stand twice at one place, so the readings that
//! lack it are counted instead.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use num_bigint::BigUint;

use super::{Constituent, Narrowed};
use crate::base::cancel::Cancel;
use crate::base::limits::Stop;
use crate::parse::forest::VertexId;

/// In products of two machine words: a few seconds.
const MAX_WORK: usize = 200_000_000;
/// In packed nodes, for all the empty phrases together.
const MAX_RECOUNTED: usize = 5_000_000;

#[derive(Default)]
pub(crate) struct Discriminants {
    /// Each with the number of readings that have it, the most even split first.
    pub phrases: Vec<(Constituent, BigUint)>,
    /// False if the budget left some phrases uncounted.
    pub is_complete: bool,
}

#[derive(Default)]
struct PhraseUses {
    vertices: Vec<VertexId>,
    uses: BigUint,
}

impl Narrowed<'_> {
    /// `total` is the chart's count.
    pub fn choices(&self, total: &BigUint, cancel: &Cancel) -> Result<Discriminants, Stop> {
        let chart = &self.0;
        let forest = &self.0.forest;
        let digits = total.iter_u64_digits().len();
        let work = forest.packed_count().saturating_mul(digits * digits);
        let Some(root) = chart.root.filter(|_| work <= MAX_WORK) else {
            return Ok(Discriminants::default());
        };
        let order = forest.order(root, cancel)?;
        let uses = forest.uses(&order, cancel)?;
        let mut all = BTreeMap::<_, PhraseUses>::new();
        for (constituent, vertex) in chart.constituents() {
            if uses[vertex] != BigUint::ZERO {
                let copies = all.entry(constituent).or_default();
                copies.vertices.push(vertex);
                copies.uses += &uses[vertex];
            }
        }
        let (mut empty, with_words): (Vec<_>, Vec<_>) =
            all.into_iter().partition(|(it, _)| it.from == it.to);
        let mut phrases: Vec<_> = with_words.into_iter().map(|(it, c)| (it, c.uses)).collect();
        // Where the uses are a multiple of the readings, each reading most likely has as many.
        empty.sort_by_cached_key(|(_, copies)| &copies.uses % total == BigUint::ZERO);
        let affordable = MAX_RECOUNTED / work;
        for (constituent, copies) in empty.iter().take(affordable) {
            let lacking = forest.count_avoiding(&order, &copies.vertices, cancel)?;
            phrases.push((*constituent, total - lacking));
        }
        phrases.retain(|(_, count)| count != total);
        phrases.sort_by_cached_key(|(it, count)| {
            let smaller_side = count.clone().min(total - count);
            (Reverse(smaller_side), Reverse(it.to - it.from), *it)
        });
        Ok(Discriminants {
            phrases,
            is_complete: empty.len() <= affordable,
        })
    }
}
