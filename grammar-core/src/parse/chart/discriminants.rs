//! The phrases that tell readings apart: Carter's (1997) discriminants, counted on the forest.
//!
//! With no cycle, a reading has a phrase with words at most once, so the readings that have it
//! are its vertex's uses. An empty phrase can stand twice at one place, and so can two labels with one
//! name, so there the readings that lack it are counted instead.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use num_bigint::BigUint;

use super::PhraseClass;
use super::{Constituent, Narrowed};
use crate::base::cancel::Cancel;
use crate::base::limits::Stop;
use crate::model::CategoryId;
use crate::parse::forest::VertexId;

/// In products of two machine words: a few seconds.
const MAX_WORK: usize = 200_000_000;
/// In packed nodes, for all the empty phrases together.
const MAX_RECOUNTED: usize = 5_000_000;

#[derive(Default)]
pub(crate) struct Discriminants {
    /// Each with the number of readings that have it, the most even split first.
    pub phrases: Vec<(String, PhraseClass, BigUint)>,
    /// False if the budget left some phrases uncounted.
    pub is_complete: bool,
}

#[derive(Default)]
struct PhraseUses {
    vertices: Vec<VertexId>,
    uses: BigUint,
}

impl Narrowed<'_> {
    /// `total` is the chart's count. `classes` names the sets that can be chosen of the categories over some words.
    pub fn choices(
        &self,
        total: &BigUint,
        classes: impl Fn(&[CategoryId]) -> Vec<(String, Vec<CategoryId>)>,
        cancel: &Cancel,
    ) -> Result<Discriminants, Stop> {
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
        let mut phrases = Vec::new();
        let mut to_recount = Vec::new();
        let constituents: Vec<_> = all.keys().copied().collect();
        for alike in
            constituents.chunk_by(|one, other| (one.from, one.to) == (other.from, other.to))
        {
            let Constituent { from, to, .. } = alike[0];
            for (label, categories) in classes(&Vec::from_iter(alike.iter().map(|it| it.category)))
            {
                let mut copies = PhraseUses::default();
                for &category in &categories {
                    let own = &all[&Constituent { from, to, category }];
                    copies.vertices.extend(&own.vertices);
                    copies.uses += &own.uses;
                }
                copies.vertices.sort_unstable();
                let class = PhraseClass {
                    from,
                    to,
                    categories,
                };
                if from == to || class.categories.len() > 1 {
                    to_recount.push((label, class, copies));
                } else {
                    phrases.push((label, class, copies.uses));
                }
            }
        }
        // Where the uses are a multiple of the readings, each reading most likely has as many.
        to_recount.sort_by_cached_key(|(.., copies)| &copies.uses % total == BigUint::ZERO);
        let affordable = MAX_RECOUNTED / work;
        let is_complete = to_recount.len() <= affordable;
        for (label, class, copies) in to_recount.into_iter().take(affordable) {
            let lacking = forest.count_avoiding(&order, &copies.vertices, cancel)?;
            phrases.push((label, class, total - lacking));
        }
        phrases.retain(|(.., count)| count != total);
        phrases.sort_by_cached_key(|(label, class, count)| {
            let smaller_side = count.clone().min(total - count);
            // A label with features follows the bare names, and the lowest says most.
            let words = i64::from(class.to - class.from);
            let has_features = label.ends_with(']') && label.contains(['=', '+', '-', '@']);
            (
                Reverse(smaller_side),
                has_features,
                if has_features { words } else { -words },
                class.clone(),
            )
        });
        Ok(Discriminants {
            phrases,
            is_complete,
        })
    }
}
