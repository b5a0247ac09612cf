//! The searches and proofs compare trees with one root, so several start categories are put under
//! an extra category. A sentence that two of them derive is then ambiguous like any other.

use smallvec::smallvec;

use std::collections::BTreeMap;

use super::{Cause, Witnesses};
use crate::base::cancel::Cancel;
use crate::base::ids::Id;
use crate::model::{Grammar, Production, ProductionId, Symbol};
use crate::search::Analysis;
use crate::tree::Tree;

/// To blame one start category takes a parse that tries them all. So many may be tried in all.
const MAX_STARTS_TRIED: usize = 1_000_000;

#[derive(Debug)]
pub(super) struct Root {
    /// Of the same rules under the same ids, and then the root's.
    pub analysis: Analysis,
    /// One for each start category, in order.
    first_production: ProductionId,
    /// Each one's first production.
    fallbacks: Vec<ProductionId>,
}

impl Root {
    /// `None` if one start category is enough.
    pub fn over(grammar: &Grammar) -> Option<Self> {
        let first_of = |&start| grammar.categories[start].productions.first().copied();
        let fallbacks: Vec<_> = grammar.starts.iter().filter_map(first_of).collect();
        if fallbacks.len() < 2 {
            return None;
        }
        let mut rooted = Grammar {
            names: grammar.names.clone(),
            categories: grammar.categories.clone(),
            words: grammar.words.clone(),
            productions: grammar.productions.clone(),
            ..Grammar::default()
        };
        let root = rooted.new_category("Root".to_owned());
        rooted.starts.push(root);
        for &first in &fallbacks {
            let start = Symbol::Category(grammar.productions[first].category);
            rooted.add_production(Production::new(root, smallvec![start.into()]));
        }
        Some(Self {
            analysis: Analysis::new(rooted),
            first_production: ProductionId::new(grammar.productions.len()),
            fallbacks,
        })
    }

    /// Moves the root's causes, each to the production at the top of its start category's tree.
    /// Says whether there was any.
    pub fn blame_top_productions(
        &self,
        causes: &mut BTreeMap<ProductionId, Cause>,
        mut witnesses: Witnesses<'_>,
        cancel: &Cancel,
    ) -> bool {
        let of_root = causes.split_off(&self.first_production);
        let has_any = !of_root.is_empty();
        let affordable = MAX_STARTS_TRIED.div_ceil(self.fallbacks.len());
        for (id, mut cause) in of_root.into_iter().take(affordable) {
            let witness = witnesses.rival_starts(id, &cause.phrase, cancel);
            let shape = witness
                .and_then(|witness| witness.trees[0].shape(self.analysis.dfas().ok()?, Tree::ROOT));
            // The trees may be too large to build.
            let fallback = self.fallbacks[id.index() - self.first_production.index()];
            let top = shape.map_or(fallback, |shape| shape.production);
            if (causes.get(&top)).is_none_or(|own| cause.sentence_length < own.sentence_length) {
                cause.under_root = Some(id);
                causes.insert(top, cause);
            }
        }
        has_any
    }
}
