//! What a category is, and the class of the grammar that starts with it.

use indexmap::IndexSet;
use unicode_width::UnicodeWidthStr;

use super::Explainer;
use super::affixes::placement_name;
use super::page::quote_example;
use super::recursion::adjectives;
use crate::base::prose::{counted, list};
use crate::facts::affix::Placement;
use crate::facts::recursion::{Class, Kinds};
use crate::model::{AffixMark, CategoryId, ProductionId, Symbol};

/// How many words, productions or carried categories are named.
const MAX_LISTED: usize = 6;
/// A longer production is not lined up with the rest.
const MAX_ALIGNED_WIDTH: usize = 40;

impl Explainer<'_> {
    pub(super) fn category(&mut self, id: CategoryId) {
        let category = &self.grammar.categories[id];
        let conventions = self.conventions();
        let description = match category.productions[..] {
            [] if conventions.is_reserved(&conventions.name(&self.grammar.names[id]))
                && category.is_external =>
            {
                "can never be spoken, so nothing that needs it matches.".to_owned()
            }
            [] if category.is_external => {
                "is defined elsewhere, so here it matches nothing.".to_owned()
            }
            [] if category.is_incomplete => {
                "has no rule that could be read, so it matches nothing yet.".to_owned()
            }
            [] => "is undefined: it has no rule, so it matches nothing.".to_owned(),
            _ if self.analysis.is_lexical(id) => self.lexical(id),
            _ => self.phrasal(id),
        };
        self.page
            .paragraph(format!("{} {description}", self.quote_name(id)));
        let first = category.productions.first();
        let first = first.map(|&id| &self.map[id]);
        if first.is_some_and(|first| first.category_span == first.opener) {
            let note = "It stands for a group with weights, which become its probabilities.";
            self.page.paragraph(note.to_owned());
        }
        if self.grammar.starts.contains(&id) {
            self.class();
            self.verdict();
        }
    }

    fn lexical(&self, id: CategoryId) -> String {
        let productions = &self.grammar.categories[id].productions;
        let productions = productions.iter().map(|&id| &self.grammar.productions[id]);
        let mut words = IndexSet::new();
        let mut has_postfix = false;
        for production in productions {
            has_postfix |= production.affix_mark == Some(AffixMark::Postfix);
            production.visit_daughters(&mut |daughter| words.extend([daughter.symbol]));
        }
        let words = words.iter().map(|&word: &Symbol| self.quote_symbol(word));
        format!(
            "is a lexical category, which stands for one word: {}. Its label is a prefix{}.",
            list(words, MAX_LISTED, "or"),
            if has_postfix {
                " unless marked otherwise"
            } else {
                ""
            }
        )
    }

    fn phrasal(&self, id: CategoryId) -> String {
        let productions = &self.grammar.categories[id].productions;
        let mut prose = format!(
            "is a phrase with {}",
            counted(productions.len(), "production")
        );
        let yields = self.analysis.usefulness().yields(Symbol::Category(id));
        if !yields.is_productive() {
            return prose
                + ". It can never be finished, since each of them needs a phrase that never ends.";
        }
        if self.grammar.features.is_some() {
            let (is_nullable, example) = self.shortest_of_labels(id);
            prose.extend(example.map(|example| format!(", as in {}", quote_example(&example))));
            prose += if is_nullable {
                ", and can be empty"
            } else {
                ""
            };
        } else if yields.empty {
            prose += if yields.words {
                ", and can be empty"
            } else {
                ", and is always empty"
            };
        } else if let Some(example) = self.examples.shortest(id) {
            prose += &format!(", as in {}", quote_example(&example.text(self.grammar)));
        }
        let each = productions.iter().map(|&id| self.plain.recursion_of(id));
        let kinds = each.fold(Kinds::default(), |all, one| Kinds {
            left: all.left || one.left,
            right: all.right || one.right,
            cycle: all.cycle || one.cycle,
            center: all.center.or(one.center),
        });
        prose += &format!(". It {}.", self.predicate(kinds));

        let plan = self.analysis.readjustment();
        if plan.turn(id).is_some() && (self.grammar.features.is_none() || kinds != Kinds::default())
        {
            prose += " Where it nests, readjustment moves the inner one out, so that they are spoken one after another.";
        }
        if !plan.carried_by(id).is_empty() {
            let carried = plan
                .carried_by(id)
                .iter()
                .map(|&raised| self.quote_name(raised));
            let carried = list(carried, MAX_LISTED, "or");
            prose += &format!(
                " When readjustment moves its {carried}, the whole phrase goes along: it is a carrier."
            );
        }
        prose
    }

    fn class(&mut self) {
        let class = match self.plain.analysis.class() {
            Class::Deterministic => return,
            Class::Unknown => {
                "of **unknown** class, since its features give more kinds of phrase than can be listed"
            }
            Class::Finite => {
                "**finite**: it has finitely many trees, so a finite parser can print them in full"
            }
            Class::FiniteState => {
                "**finite-state**: no phrase lies in the middle of another of its kind, so a \
                 finite-state parser can follow every sentence"
            }
            Class::CenterEmbedding => {
                "**center-embedding**: a phrase can lie in the middle of another of its kind, which \
                 a finite-state parser can follow only to a fixed depth"
            }
        };
        let article = if self.grammar.starts.len() > 1 {
            "a"
        } else {
            "the"
        };
        let subject = if self.analysis.is_complete() {
            "the grammar"
        } else {
            "what could be read of the grammar"
        };
        self.page.paragraph(format!(
            "It is {article} start category, and {subject} is {class}."
        ));
    }

    /// A phrase's first few productions, each with its recursion and affix.
    pub(super) fn production_list(&mut self, id: CategoryId) {
        if self.analysis.is_lexical(id) {
            return;
        }
        let productions = &self.grammar.categories[id].productions;
        let shown = productions.iter().take(MAX_LISTED);
        let rows: Vec<_> = shown
            .map(|&id| (self.spell_production(id), self.tags(id)))
            .collect();
        let widths = rows.iter().map(|(production, _)| production.width());
        let width = widths
            .filter(|&width| width <= MAX_ALIGNED_WIDTH)
            .max()
            .unwrap_or(0);
        let lines = rows.iter().map(|(production, tags)| {
            format!(
                "{production}{}   {tags}",
                " ".repeat(width.saturating_sub(production.width()))
            )
        });
        let left_out = productions.len() - rows.len();
        self.page
            .display(lines.chain((left_out > 0).then(|| format!("and {left_out} more"))));
    }

    fn tags(&self, id: ProductionId) -> String {
        let choices = self.plain.affixes_of(id);
        let placements = [Placement::Prefix, Placement::Postfix, Placement::Contextual]
            .into_iter()
            .filter(|&placement| {
                choices
                    .iter()
                    .any(|choice| choice.affix.placement() == placement)
            });
        let placements = placements
            .map(placement_name)
            .collect::<Vec<_>>()
            .join(" or ");
        let mut tags = vec![if choices.is_empty() {
            "no shape of its own"
        } else {
            placements.as_str()
        }];
        tags.extend(adjectives(self.plain.recursion_of(id)));
        tags.join(", ")
    }
}
