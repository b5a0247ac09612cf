//! What hover and `explain` show.

mod affixes;
mod ambiguity;
mod category;
mod compiled;
mod explainer;
mod feature;
mod hover;
mod page;
mod pidgin;
mod readjustment;
mod recursion;
#[cfg(test)]
mod tests;
mod word;

use serde::Serialize;

use crate::base::cancel::Cancel;
use crate::base::source::FileId;
use crate::document::{Document, UnknownCategory};
use crate::facts::affix::Placement;
use crate::facts::recursion::Center;
use crate::features::compile::Patience;
use crate::model::{CategoryId, Grammar, ProductionId};
use crate::search::ambiguity::Effort;
use explainer::Explainer;
pub use hover::Hover;

/// Serializes as the JSON of `paratax explain`.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ExplainReport {
    productions: Vec<ProductionReport>,
}

#[derive(Clone, Debug, Serialize)]
struct ProductionReport {
    production: String,
    /// Only for a production of an imported file.
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<String>,
    line: usize,
    recursion: Vec<&'static str>,
    center: Option<&'static str>,
    affixes: Vec<AffixReport>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
struct AffixReport {
    case: Option<&'static str>,
    method: &'static str,
    placement: Placement,
}

impl Document {
    /// The recursion and affixes of one category's productions, or of all.
    pub fn explain(&self, category: Option<&str>) -> Result<ExplainReport, UnknownCategory> {
        (self.require_productions("explain")).map_err(|message| UnknownCategory { message })?;
        let grammar = &self.analysis.grammar;
        let plain = self
            .plain(Patience::Full, &Cancel::default())
            .unwrap_or(self);
        let report = |id| ProductionReport::new(self, plain, id);
        let productions = match category {
            Some(name) => {
                let productions = &grammar.categories[self.category_named(name)?].productions;
                productions.iter().copied().map(report).collect()
            }
            None => grammar.productions.ids().map(report).collect(),
        };
        Ok(ExplainReport { productions })
    }

    /// What hover shows on one category and its productions, or on all, as plain text.
    pub fn explain_text(&self, category: Option<&str>) -> Result<String, UnknownCategory> {
        (self.require_productions("explain")).map_err(|message| UnknownCategory { message })?;
        let grammar = &self.analysis.grammar;
        let categories = match category {
            Some(name) => vec![self.category_named(name)?],
            None => defined_categories(grammar),
        };
        if categories.is_empty() {
            return Ok("The grammar has no rules.".to_owned());
        }
        // Nothing cancels it, and the explainer reads its result.
        let _ = self.search_ambiguity(Effort::Quick, &Cancel::default(), &|_| {});
        let mut explainer = Explainer::new(self);
        for category in categories {
            explainer.category(category);
            explainer.page.divider();
            // Each production of a lexical category would say the same.
            if !self.analysis.is_lexical(category) {
                for &production in &grammar.categories[category].productions {
                    explainer.production(production);
                    explainer.page.divider();
                }
            }
        }
        Ok(explainer.page.text())
    }
}

impl ProductionReport {
    fn new(document: &Document, plain: &Document, id: ProductionId) -> Self {
        let span = document.map[id].span;
        let source = document.source(span.file);
        let kinds = plain.recursion_of(id);
        let recursion = [
            (kinds.left, "left"),
            (kinds.right, "right"),
            (kinds.cycle, "cycle"),
        ];
        let mut affixes: Vec<_> = plain
            .affixes_of(id)
            .iter()
            .map(|choice| AffixReport {
                case: choice.affix.case(),
                method: choice.affix.method(),
                placement: choice.affix.placement(),
            })
            .collect();
        affixes.dedup();
        Self {
            production: document.production_text(id),
            file: (span.file != FileId::MAIN).then(|| source.name().to_owned()),
            line: source.position(span.range().start).line,
            recursion: recursion
                .into_iter()
                .filter_map(|(is, name)| is.then_some(name))
                .collect(),
            center: kinds.center.map(|center| match center {
                Center::Direct => "direct",
                Center::Zigzag => "zigzag",
            }),
            affixes,
        }
    }
}

/// In the order of their first rules.
fn defined_categories(grammar: &Grammar) -> Vec<CategoryId> {
    let categories = grammar
        .productions
        .iter()
        .map(|(id, production)| (id, production.category));
    let firsts =
        categories.filter(|&(id, category)| grammar.categories[category].productions[0] == id);
    firsts.map(|(_, category)| category).collect()
}
