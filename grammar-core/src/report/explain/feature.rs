//! What a feature, a value or a variable is.

use indexmap::IndexSet;

use super::page::{Page, quote};
use crate::base::prose::list;
use crate::notation::SourceMap;
use crate::notation::features::index::{
    FeatureIndex, FeatureMention, Holds, SLASH, TYPE, TermId, TermKind,
};

/// How many values or categories of each kind are named.
const MAX_LISTED: usize = 24;

struct Writer<'a> {
    index: &'a FeatureIndex,
    page: Page,
}

pub(super) fn page(map: &SourceMap, mention: &FeatureMention) -> Page {
    let mut writer = Writer {
        index: map.feature_index(),
        page: Page::default(),
    };
    match mention.kind {
        TermKind::Feature(_) => writer.feature(mention),
        TermKind::Variable(_) => writer.variable(mention),
        TermKind::Name => writer.name(mention),
        _ => writer.value(mention),
    }
    writer.page
}

/// Each once, in order of first appearance.
fn listed(items: impl Iterator<Item = String>, conjunction: &str) -> String {
    let items: IndexSet<_> = items.collect();
    list(items.into_iter(), MAX_LISTED, conjunction)
}

impl Writer<'_> {
    fn quote(&self, term: TermId) -> String {
        quote(&self.index.terms[term])
    }

    fn terms(&self, terms: impl Iterator<Item = TermId>) -> String {
        let terms: IndexSet<_> = terms.collect();
        list(
            terms.into_iter().map(|term| self.quote(term)),
            MAX_LISTED,
            "and",
        )
    }

    /// Nothing, if the list is empty.
    fn row(&mut self, label: &str, list: String) {
        if !list.is_empty() {
            self.page.paragraph(format!("**{label}:** {list}."));
        }
    }

    fn categories(&mut self, mention: &FeatureMention) {
        let index = self.index;
        let side = |is_on_left| {
            index
                .same(mention)
                .filter(move |it| it.is_on_left == is_on_left)
        };
        let given = self.terms(side(true).map(|it| it.category));
        if given.is_empty() {
            self.page.paragraph("No rule's left side has it.");
        }
        self.row("Categories that have it", given);
        self.row(
            "Rules ask for it on",
            self.terms(side(false).map(|it| it.category)),
        );
    }

    fn feature(&mut self, mention: &FeatureMention) {
        let (index, feature) = (self.index, mention.term);
        let outer = self.terms(
            index
                .same(mention)
                .filter_map(|it| it.under)
                .filter(|&it| it != SLASH),
        );
        let what = match feature {
            TYPE => "the feature that holds a category's name".to_owned(),
            SLASH => "the feature that holds what follows a slash".to_owned(),
            _ if outer.is_empty() => "a feature".to_owned(),
            _ => format!("a feature, written inside {outer}"),
        };
        self.page
            .paragraph(format!("{} is {what}.", self.quote(feature)));

        let values: IndexSet<_> = index.values(feature).map(|it| it.term).collect();
        let values = values.into_iter().map(|value| match &*index.terms[value] {
            "True" => quote(&format!("+{}", index.terms[feature])),
            "False" => quote(&format!("-{}", index.terms[feature])),
            _ => self.quote(value),
        });
        let shapes = index.same(mention).filter_map(|it| match it.kind {
            TermKind::Feature(Holds::Logic) => Some("terms of logic".to_owned()),
            TermKind::Feature(Holds::Sequence) => Some("tuples, sets or lists".to_owned()),
            TermKind::Feature(Holds::Structure) => Some("structures".to_owned()),
            _ => None,
        });
        self.row("Values", listed(values.chain(shapes), "and"));
        let inner = index.features().filter(|it| it.under == Some(feature));
        self.row("Features inside it", self.terms(inner.map(|it| it.term)));
        let family = index.family(Some(feature));
        let related = index
            .features()
            .filter(|it| it.term != feature && index.family(Some(it.term)) == family);
        self.row("Variables tie it to", self.terms(related.map(|it| it.term)));
        self.categories(mention);
    }

    fn value(&mut self, mention: &FeatureMention) {
        let index = self.index;
        let features = self.terms(index.same(mention).filter_map(|it| it.under));
        self.page.paragraph(format!(
            "{} is a value of {features}.",
            self.quote(mention.term)
        ));
        let others = (mention.under.into_iter()).flat_map(|feature| index.values(feature));
        self.row(
            "Other values",
            self.terms(others.map(|it| it.term).filter(|&it| it != mention.term)),
        );
        self.categories(mention);
    }

    fn name(&mut self, mention: &FeatureMention) {
        let name = self.quote(mention.term);
        self.page.paragraph(format!(
            "{name} names a gap or a structure. It needs no rule, and matches only the same name."
        ));
        self.categories(mention);
    }

    fn variable(&mut self, mention: &FeatureMention) {
        let index = self.index;
        let place = |it: &FeatureMention| match it.under {
            Some(feature) if feature != TYPE => {
                format!("{} of {}", self.quote(feature), self.quote(it.category))
            }
            _ => format!("a name in {}", self.quote(it.category)),
        };
        let is_source = |it: &&FeatureMention| it.binds() && !it.is_on_left;
        // Each alternative binds it afresh.
        let own = || {
            index.same(mention).filter(|it| {
                mention.is_on_left || it.is_on_left || it.production == mention.production
            })
        };
        let sources = listed(own().filter(is_source).map(place), "and");
        let targets = listed(own().filter(|it| !is_source(it)).map(place), "and");
        let name = self.quote(mention.term);
        self.page.paragraph(format!(
            "{name} is a variable: it has one value throughout an alternative."
        ));
        if sources.is_empty() {
            self.page.paragraph("No daughter gives it a value.");
        }
        self.row("Taken from", sources);
        self.row("Passed to", targets);
    }
}
