//! Guesses which feature another is a misspelling of.

use std::cell::Cell;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::notation::features::index::{FeatureIndex, FeatureMention, TermId};

/// The comparisons that one check may spend, so that many unknown features stay cheap.
const BUDGET: usize = 1_000_000;
/// Longer names are near only if they differ just in case.
const MAX_COMPARED_BYTES: usize = 40;

/// Whether two names differ only in case, or by one slip that is not in a number.
pub(in crate::diagnostics) fn is_near(one: &str, other: &str) -> bool {
    if one.len().max(other.len()) > MAX_COMPARED_BYTES {
        return one.eq_ignore_ascii_case(other);
    }
    let (one, other) = (one.to_lowercase(), other.to_lowercase());
    let letters = |name: &str| name.replace(|c: char| c.is_ascii_digit(), "");
    // Names of one or two letters are all near each other.
    let is_long = one.chars().count().max(other.chars().count()) > 2;
    one == other
        || (is_long
            && one.len().abs_diff(other.len()) <= char::MAX.len_utf8()
            && strsim::osa_distance(&one, &other) == 1
            && letters(&one) != letters(&other))
}

pub(super) struct Speller<'a> {
    index: &'a FeatureIndex,
    /// Each feature's mentions.
    places: FxHashMap<TermId, Vec<&'a FeatureMention>>,
    budget: Cell<usize>,
}

impl<'a> Speller<'a> {
    pub fn new(index: &'a FeatureIndex) -> Self {
        let mut places = FxHashMap::<_, Vec<_>>::default();
        for feature in index.features() {
            places.entry(feature.term).or_default().push(feature);
        }
        Self {
            index,
            places,
            budget: Cell::new(BUDGET),
        }
    }

    pub fn places(&self, feature: TermId) -> &[&'a FeatureMention] {
        self.places.get(&feature).map_or(&[], Vec::as_slice)
    }

    /// The commonest of `candidates` that is spelled nearly as `feature` is.
    pub fn nearest(
        &self,
        feature: TermId,
        candidates: impl Iterator<Item = TermId>,
    ) -> Option<TermId> {
        let terms = &self.index.terms;
        let near = candidates
            .take_while(|_| self.spend(1))
            .filter(|&other| other != feature && is_near(&terms[feature], &terms[other]));
        near.filter(|&other| !self.stand_together(feature, other))
            .max_by_key(|&other| self.places(other).len())
    }

    /// Two names in one bracket are two features, however alike.
    fn stand_together(&self, one: TermId, other: TermId) -> bool {
        let (one, other) = (self.places(one), self.places(other));
        if !self.spend(one.len() + other.len()) {
            return true;
        }
        let bracket = |mention: &&FeatureMention| (mention.span.file, mention.bracket);
        let brackets: FxHashSet<_> = one.iter().map(bracket).collect();
        other
            .iter()
            .any(|mention| brackets.contains(&bracket(mention)))
    }

    fn spend(&self, steps: usize) -> bool {
        let left = self.budget.get().checked_sub(steps);
        self.budget.set(left.unwrap_or(0));
        left.is_some()
    }
}
