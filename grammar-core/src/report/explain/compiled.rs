//! What a feature grammar's rules do, as its compiled grammar shows it.

use std::cmp::Reverse;

use super::explainer::Explainer;
use super::recursion::adjectives;
use crate::model::{CategoryId, ProductionId, Symbol};

/// A category's labels come in the order of their rules, and there may be thousands.
const MAX_TRIED_LABELS: usize = 50;

impl Explainer<'_> {
    /// Runs `explain` on the plain grammar, onto the same page.
    pub(super) fn in_plain(&mut self, explain: impl FnOnce(&mut Explainer<'_>)) {
        let mut inner = Explainer::new(self.plain);
        inner.page = std::mem::take(&mut self.page);
        explain(&mut inner);
        self.page = inner.page;
    }

    /// Explains the copy of a rule of which there is most to say.
    pub(super) fn feature_rule(&mut self, written: ProductionId) {
        let analysis = &self.plain.analysis;
        let interest = |&id: &ProductionId| {
            let is_ambiguous = analysis
                .known_ambiguity()
                .is_some_and(|it| it.causes.contains_key(&id));
            let kinds = adjectives(analysis.recursion().of_production(id)).len();
            (
                Reverse(kinds),
                !is_ambiguous,
                analysis.distances()[analysis.grammar.productions[id].category],
            )
        };
        let rule = self.quote_production(written);
        match (
            self.plain.copies(written).into_iter().min_by_key(interest),
            analysis.grammar.unlisted(),
        ) {
            (Some(copy), _) => self.in_plain(|plain| plain.production(copy)),
            (None, Some(_)) => self.page.paragraph(format!(
                "No use of {rule} was found among the kinds of phrase that could be listed."
            )),
            (None, None) => self.page.paragraph(format!(
                "{rule} never applies: no phrases fit all its daughters."
            )),
        }
    }

    /// Whether a category as written can be empty, and its shortest phrase that has words.
    pub(super) fn shortest_of_labels(&self, written: CategoryId) -> (bool, Option<String>) {
        let analysis = &self.plain.analysis;
        let labels = self.plain.labels_of(written);
        let yields = |&id: &CategoryId| analysis.usefulness().yields(Symbol::Category(id));
        let examples = analysis.examples();
        let worded = labels
            .iter()
            .filter(|id| !yields(id).empty)
            .take(MAX_TRIED_LABELS);
        let shortest = worded
            .filter_map(|&id| examples.shortest(id))
            .min_by_key(|it| it.tree.words().count());
        (
            labels.iter().any(|id| yields(id).empty),
            shortest.map(|it| it.text(&analysis.grammar)),
        )
    }
}
