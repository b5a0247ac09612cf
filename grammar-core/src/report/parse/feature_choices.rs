//! Choices among the readings of a feature grammar. A choice is a bare name, or a name with the one
//! feature that tells its phrases apart, and so it stands for several of the compiled categories.

use std::collections::BTreeMap;

use crate::base::ids::Table;
use crate::document::Document;
use crate::features::{PlainLabel, label_text};
use crate::model::CategoryId;

type Labels = Table<CategoryId, PlainLabel>;

/// Each way to name some of the categories that stand over the same words.
pub(super) fn classes(
    document: &Document,
    labels: &Labels,
    categories: &[CategoryId],
) -> Vec<(String, Vec<CategoryId>)> {
    let mut by_name = BTreeMap::<_, Vec<_>>::new();
    for &category in categories {
        by_name
            .entry(labels[category].bare)
            .or_default()
            .push(category);
    }
    let mut classes = Vec::new();
    for alike in by_name.into_values() {
        let name = document.grammar().bare_name(alike[0]);
        let mut by_item = indexmap::IndexMap::<_, Vec<_>>::new();
        for &category in &alike {
            labels[category]
                .items
                .iter()
                .for_each(|item| by_item.entry(item).or_default().push(category));
        }
        let mut own = indexmap::IndexMap::from([(alike, name.to_owned())]);
        // A value that is still open says least.
        by_item.sort_by_cached_key(|item, _| item.contains('?'));
        for (item, members) in by_item {
            own.entry(members)
                .or_insert_with(|| label_text(name, std::slice::from_ref(item)));
        }
        classes.extend(own.into_iter().map(|(members, label)| (label, members)));
    }
    classes
}

/// A typed label's bare name, and what follows it.
pub(super) fn split_label(typed: &str) -> (&str, &str) {
    typed.split_at(typed.find(['[', '/']).unwrap_or(typed.len()))
}

/// Whether a label has the features and the gap that were typed, as in `[NUM=pl]/NP`.
pub(super) fn has_features(label: &PlainLabel, typed: &str) -> bool {
    let bare = |text: &str| text.replace(|c: char| c.is_whitespace() || c == '\'' || c == '"', "");
    let has = |item: &str| {
        item.trim().is_empty() || label.items.iter().any(|own| bare(own) == bare(item))
    };
    let Some(inside) = typed.strip_prefix('[') else {
        return has(typed);
    };
    // A value may hold brackets and commas of its own.
    inside.match_indices(']').any(|(end, _)| {
        let (features, gap) = (&inside[..end], &inside[end + 1..]);
        has(gap) && (has(features) || features.split(',').all(has))
    })
}
