//! Where a production's label goes, and why.

use super::Explainer;
use super::page::quote;
use crate::base::prose::list;
use crate::facts::affix::{self, Affix, AffixChoice, Placement};
use crate::model::{CategoryId, Group, Item, ProductionId, Symbol};

/// How many of the categories that can come just before are named.
const MAX_PRECEDING: usize = 6;

pub(super) fn placement_name(placement: Placement) -> &'static str {
    match placement {
        Placement::Prefix => "prefix",
        Placement::Postfix => "postfix",
        Placement::Contextual => "contextual",
    }
}

impl Explainer<'_> {
    /// Returns the paper's labels.
    pub(super) fn affixes(&mut self, id: ProductionId) -> Option<String> {
        let production = &self.grammar.productions[id];
        let category = production.category;
        let choices = affix::of_production(self.analysis, id);
        let by_affix: Vec<&[AffixChoice]> = choices.chunk_by(|a, b| a.affix == b.affix).collect();
        let is_shared = self.analysis.sharing(id).is_some();
        if choices.is_empty() {
            self.page.paragraph("**Affix: none of its own**. Earlier productions allow all its shapes, and decide their affixes.".to_owned());
        }
        let mut labels = Vec::new();
        for alike in &by_affix {
            let AffixChoice { affix, shape, .. } = &alike[0];
            let placement = affix.placement();
            let (scope, daughters) = if by_affix.len() == 1 && !is_shared {
                (String::new(), self.starred_items(&production.items))
            } else {
                let ellipsis = (shape.len > shape.daughters.len()).then(|| "…".to_owned());
                let spell = |spell: &dyn Fn(Symbol) -> String| {
                    let daughters = shape.daughters.iter().map(|&daughter| spell(daughter));
                    daughters
                        .chain(ellipsis.clone())
                        .collect::<Vec<_>>()
                        .join(" ")
                };
                let plain = if shape.len == 0 {
                    "ε".to_owned()
                } else {
                    spell(&|d| self.spell(d))
                };
                (
                    format!(" for shapes like {}", quote(&plain)),
                    spell(&|d| self.starred(d)),
                )
            };
            let mut prose = format!(
                "**Affix: {}**{scope}. {} {}",
                placement_name(placement),
                self.reason(category, &alike[0]),
                self.starred_rule(category, placement, &daughters),
            );
            let worst = alike.iter().filter(|choice| choice.embeds_without_limit());
            prose.extend(
                worst
                    .max_by_key(|choice| choice.is_conflict())
                    .map(broken_promise),
            );
            self.page.paragraph(prose);
            labels.extend(
                affix
                    .case()
                    .map(|case| format!("case {case}, method {}", affix.method())),
            );
        }
        (!labels.is_empty())
            .then(|| format!("{} (Langendoen and Langsam 1990)", labels.join(" and ")))
    }

    fn reason(&self, category: CategoryId, choice: &AffixChoice) -> String {
        let name = self.quote_name(category);
        let before = format!("The label {name} goes before the phrase");
        let after = format!("The label {name} goes after the phrase");
        match choice.affix {
            Affix::MarkedPrefix => format!("{before}, since it is marked {}.", quote("@prefix")),
            Affix::MarkedPostfix => format!("{after}, since it is marked {}.", quote("@postfix")),
            Affix::AtMostOneWord if choice.shape.len == 0 => {
                format!("The label {name} comes first, since the phrase has no parts to wait for.")
            }
            Affix::AtMostOneWord => {
                format!(
                    "The label {name} goes before the word, since a word's category is known at once."
                )
            }
            Affix::HeadFirst => format!(
                "{before}, since it starts with its head, which shows what phrase has begun."
            ),
            Affix::SpecifierFirst => {
                format!("{before}, since it starts with a word or specifier that announces it.")
            }
            Affix::SpecifierLast => {
                format!("{after}, since only the word or specifier at its end shows what it is.")
            }
            Affix::RightRecursive => format!(
                "The label {name} is a postfix at the start of the sentence, where nothing \
                 announces it, and a prefix after any word. {}",
                self.preceding(category)
            ),
            Affix::Unannounced if choice.is_left_recursive => {
                format!(
                    "{after}, since its start does not show how many more of its kind begin there."
                )
            }
            Affix::Unannounced => format!(
                "{after}, since it starts with neither its head nor a word that announces it."
            ),
        }
    }

    fn preceding(&self, category: CategoryId) -> String {
        let preceding = affix::preceding(self.analysis, category);
        let symbols = preceding
            .symbols
            .iter()
            .map(|&symbol| self.quote_symbol(symbol));
        match (symbols.len(), preceding.is_complete) {
            (0, true) => "Nothing can come just before it.".to_owned(),
            (0, false) => "The search for what can come just before it stopped early.".to_owned(),
            (_, true) => format!(
                "It can come just after {}.",
                list(symbols, MAX_PRECEDING, "or")
            ),
            (_, false) => {
                let some = list(symbols.take(MAX_PRECEDING), MAX_PRECEDING, "or");
                format!("It can come just after, for example, {some}.")
            }
        }
    }

    fn starred_rule(&self, category: CategoryId, placement: Placement, daughters: &str) -> String {
        let name = self.grammar.bare_name(category);
        let prefix = quote(&format!("{name}* -> {name} {daughters}"));
        let postfix = quote(&format!(
            "{name}* -> {}",
            format!("{daughters} {name}").trim_start()
        ));
        let star = quote(&format!("{name}*"));
        match placement {
            Placement::Prefix => {
                format!("As a starred rule, where {star} is the phrase with its label: {prefix}.")
            }
            Placement::Postfix => {
                format!("As a starred rule, where {star} is the phrase with its label: {postfix}.")
            }
            Placement::Contextual => {
                format!(
                    "As starred rules, where {star} is the phrase with its label: {postfix} at the start, {prefix} elsewhere."
                )
            }
        }
    }

    fn starred(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Category(_) => self.spell(symbol) + "*",
            Symbol::Word(_) => self.spell(symbol),
        }
    }

    fn starred_items(&self, items: &[Item]) -> String {
        let starred = items.iter().map(|item| match item {
            Item::Daughter(daughter) => self.starred(daughter.symbol),
            Item::Group(group) => self.starred_group(group),
        });
        starred.collect::<Vec<_>>().join(" ")
    }

    /// A repeated item is always in brackets, to tell its star from a category's.
    fn starred_group(&self, group: &Group) -> String {
        let mut choices: Vec<_> = group
            .choices
            .iter()
            .map(|choice| self.starred_items(choice))
            .collect();
        if self.grammar.compiled.is_some() {
            // They are labels of one name.
            choices.dedup();
        }
        let inner = match &choices[..] {
            [only] => only.clone(),
            _ => format!("{{{}}}", choices.join(", ")),
        };
        match (group.is_optional, group.is_repeated) {
            (false, false) => inner,
            (true, false) => format!("({inner})"),
            (false, true) => format!("({inner})+"),
            (true, true) => format!("({inner})*"),
        }
    }
}

fn broken_promise(choice: &AffixChoice) -> &'static str {
    if choice.is_left_recursive && choice.is_right_recursive {
        " It recurs on both sides, so with any placement the affixed string can embed far deeper \
         than the sentence, which affixes are meant to avoid (P2)."
    } else {
        " That is the wrong side for its recursion, so the affixed string can embed far deeper \
         than the sentence, which affixes are meant to avoid (P2)."
    }
}
