//! What can be written inside a category's features.

use std::collections::BTreeMap;
use std::ops::Range;

use indexmap::IndexSet;

use super::completion::{Completion, CompletionKind};
use crate::base::prose::list;
use crate::base::source::FileId;
use crate::document::Document;
use crate::notation::features::index::{FeatureIndex, FeatureMention, SLASH, TYPE, TermId};
use crate::notation::features::slot::{Slot, Wanted};

/// How many values a feature's detail names.
const MAX_LISTED: usize = 5;

/// The grammar's mentions, but for the one that is being typed.
struct Known<'a> {
    index: &'a FeatureIndex,
    typed: &'a Range<usize>,
}

impl Document {
    pub(super) fn offered_in_features(&self, slot: &Slot<'_>) -> Vec<Completion> {
        let known = Known {
            index: self.map.feature_index(),
            typed: &slot.bytes,
        };
        let variables: IndexSet<_> = slot.variables.iter().collect();
        let variables = (variables.into_iter())
            .map(|&name| Completion::new(CompletionKind::Variable, name, ""));
        let mut offers = match &slot.wanted {
            Wanted::Feature {
                category,
                under,
                has_sign,
                taken,
            } => {
                let mut features = known.features(category, *under, *has_sign);
                features.retain(|feature| !taken.contains(&*feature.text));
                return features;
            }
            Wanted::Value(feature) => known.values(feature),
            Wanted::Gap => self.offered_categories(slot.bytes.start, false),
            Wanted::Variable => Vec::new(),
        };
        offers.extend(variables);
        offers
    }
}

impl Known<'_> {
    fn mentions(&self) -> impl Iterator<Item = &FeatureMention> {
        (self.index.mentions.iter())
            .filter(|it| it.span.file != FileId::MAIN || it.span.range() != *self.typed)
    }

    /// Those of the category, or of the values of `under`. Where none is known yet, any.
    fn features(&self, category: &str, under: Option<&str>, has_sign: bool) -> Vec<Completion> {
        let index = self.index;
        let category = index.find(category);
        let family = under.map(|name| index.family(index.find(name)));
        let all = || {
            self.mentions()
                .filter(|it| it.is_feature() && ![TYPE, SLASH].contains(&it.term))
        };
        let own = all().filter(|it| match family {
            Some(family) => family.is_some() && index.family(it.under) == family,
            None => it.under.is_none() && Some(it.category) == category,
        });
        let entry = |it: &FeatureMention| (it.term, IndexSet::new());
        let mut features: BTreeMap<TermId, IndexSet<&str>> = own.map(entry).collect();
        if features.is_empty() {
            features = all().map(entry).collect();
        }
        for value in self.mentions().filter(|it| it.is_value()) {
            if let Some(values) = value.under.and_then(|feature| features.get_mut(&feature)) {
                values.insert(&index.terms[value.term]);
            }
        }
        let takes_sign =
            |values: &IndexSet<&str>| values.contains("True") || values.contains("False");
        let fitting = features
            .iter()
            .filter(|(_, values)| !has_sign || takes_sign(values));
        let offers = fitting.map(|(&feature, values)| {
            let detail = list(values.iter().map(|&it| it.to_owned()), MAX_LISTED, "or");
            Completion::new(CompletionKind::Feature, &*index.terms[feature], detail)
        });
        offers.collect()
    }

    /// The feature's own first, and then those that a variable could bring it.
    fn values(&self, feature: &str) -> Vec<Completion> {
        let index = self.index;
        let Some(feature) = index.find(feature) else {
            return Vec::new();
        };
        let values = || self.mentions().filter(|it| it.is_value());
        let own = values().filter(|it| it.under == Some(feature));
        let related = values().filter(|it| index.family(it.under) == index.family(Some(feature)));
        let values: IndexSet<_> = own.chain(related).map(|it| it.term).collect();
        (values.into_iter())
            .map(|it| Completion::new(CompletionKind::Value, &*index.terms[it], ""))
            .collect()
    }
}
