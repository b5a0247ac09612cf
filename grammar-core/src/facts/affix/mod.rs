//! Whether a phrase's label goes before or after it (Langendoen and Langsam 1990).
//!
//! The paper assumes a grammar that keeps to X-bar theory. Recursion decides for any other.

mod context;
mod likeness;
mod owned;
mod profile;
#[cfg(test)]
mod tests;

use super::lexical::Length;
use super::shape_summary::{Excerpt, Summary, summarize};
use crate::facts::Facts;
use crate::model::{AffixMark, Item, ProductionId, Symbol};
pub(crate) use context::preceding;
pub(crate) use likeness::{Likeness, Placer};
use profile::{DaughterRole, Profile, Profiler};

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Placement {
    Prefix,
    Postfix,
    /// A postfix at the start of the sentence, and a prefix after any word.
    Contextual,
}

/// The reason for a placement.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Affix {
    MarkedPrefix,
    MarkedPostfix,
    AtMostOneWord,
    HeadFirst,
    SpecifierFirst,
    SpecifierLast,
    RightRecursive,
    Unannounced,
}

impl Affix {
    fn choose(mark: Option<AffixMark>, shape: Profile) -> Self {
        let is_left_recursive = shape.is_left_recursive();
        match mark {
            Some(AffixMark::Prefix) => Self::MarkedPrefix,
            Some(AffixMark::Postfix) => Self::MarkedPostfix,
            None if shape.length != Length::More => Self::AtMostOneWord,
            None if !is_left_recursive && shape.first == Some(DaughterRole::Head) => {
                Self::HeadFirst
            }
            None if !is_left_recursive && shape.first == Some(DaughterRole::Specifier) => {
                Self::SpecifierFirst
            }
            None if shape.last == Some(DaughterRole::Specifier) => Self::SpecifierLast,
            None if !is_left_recursive && shape.is_right_recursive() => Self::RightRecursive,
            None => Self::Unannounced,
        }
    }

    pub fn placement(self) -> Placement {
        match self {
            Self::MarkedPrefix | Self::AtMostOneWord | Self::HeadFirst | Self::SpecifierFirst => {
                Placement::Prefix
            }
            Self::MarkedPostfix | Self::SpecifierLast | Self::Unannounced => Placement::Postfix,
            Self::RightRecursive => Placement::Contextual,
        }
    }

    /// The paper's label.
    pub fn case(self) -> Option<&'static str> {
        match self {
            Self::MarkedPrefix | Self::MarkedPostfix => None,
            Self::AtMostOneWord | Self::HeadFirst => Some("C1"),
            Self::SpecifierFirst => Some("C2"),
            Self::SpecifierLast | Self::RightRecursive | Self::Unannounced => Some("C3"),
        }
    }

    /// The paper's label.
    pub fn method(self) -> &'static str {
        match self {
            Self::MarkedPrefix | Self::MarkedPostfix => "marked",
            Self::AtMostOneWord => "M1",
            Self::HeadFirst | Self::SpecifierFirst => "M2",
            Self::SpecifierLast => "M3",
            Self::RightRecursive => "M4a",
            Self::Unannounced => "M4b",
        }
    }
}

/// The affix of some of a production's shapes, which all recur alike.
#[derive(Clone, Debug)]
pub(crate) struct AffixChoice {
    pub affix: Affix,
    pub is_left_recursive: bool,
    pub is_right_recursive: bool,
    /// The shortest of those shapes.
    pub shape: Excerpt,
}

impl AffixChoice {
    /// Whether labels pile up on one side of a loop and words on the other, against the paper's
    /// (P2).
    pub fn embeds_without_limit(&self) -> bool {
        match self.affix.placement() {
            Placement::Prefix => self.is_left_recursive,
            Placement::Postfix => self.is_right_recursive,
            Placement::Contextual => false,
        }
    }

    /// Whether a mark is to blame for that. A shape that recurs both ways has a postfix anyway.
    pub fn is_conflict(&self) -> bool {
        match self.affix {
            Affix::MarkedPrefix => self.is_left_recursive,
            Affix::MarkedPostfix => self.is_right_recursive && !self.is_left_recursive,
            _ => false,
        }
    }
}

/// Every choice that a production's own shapes make, ordered by affix and then by length.
pub(crate) fn of_production(facts: &Facts, id: ProductionId) -> Vec<AffixChoice> {
    let production = &facts.grammar.productions[id];
    let profiler = Profiler::new(facts, production);
    let profiles = owned::profiles(facts, id, &profiler).unwrap_or_else(|| {
        summarize(&production.items, &|daughter| {
            profiler.of(daughter.symbol, daughter.is_marked_head)
        })
    });
    let mut choices: Vec<AffixChoice> = profiles
        .into_iter()
        .map(|(profile, shape)| AffixChoice {
            affix: Affix::choose(production.affix_mark, profile),
            is_left_recursive: profile.is_left_recursive(),
            is_right_recursive: profile.is_right_recursive(),
            shape,
        })
        .collect();
    let kind = |choice: &AffixChoice| {
        (
            choice.affix,
            choice.is_left_recursive,
            choice.is_right_recursive,
        )
    };
    choices.sort_by_key(|choice| (kind(choice), choice.shape.len));
    choices.dedup_by_key(|choice| kind(choice));
    choices.sort_by_key(|choice| (choice.affix, choice.shape.len));
    choices
}

/// The affix of one shape that the production allows.
pub(crate) fn of_shape(facts: &Facts, id: ProductionId, shape: &[Symbol]) -> Affix {
    let production = &facts.grammar.productions[id];
    let profiler = Profiler::new(facts, production);
    let profiles = shape.iter().enumerate().map(|(index, &symbol)| {
        let is_marked = (index == 0 && is_marked_at_edge(&production.items, symbol, false).0)
            || (index + 1 == shape.len() && is_marked_at_edge(&production.items, symbol, true).0);
        profiler.of(symbol, is_marked)
    });
    Affix::choose(
        production.affix_mark,
        profiles.fold(Profile::default(), Profile::then),
    )
}

/// Whether `^symbol` can stand first (or last) among the items, and whether they can all be left
/// out.
fn is_marked_at_edge(items: &[Item], symbol: Symbol, is_last: bool) -> (bool, bool) {
    let mut is_marked = false;
    for index in 0..items.len() {
        let can_skip = match &items[if is_last {
            items.len() - 1 - index
        } else {
            index
        }] {
            Item::Daughter(daughter) => {
                is_marked |= daughter.is_marked_head && daughter.symbol == symbol;
                false
            }
            Item::Group(group) => {
                group
                    .choices
                    .iter()
                    .fold(group.is_optional, |can_skip, choice| {
                        let (is_marked_here, can_skip_here) =
                            is_marked_at_edge(choice, symbol, is_last);
                        is_marked |= is_marked_here;
                        can_skip || can_skip_here
                    })
            }
        };
        if !can_skip {
            return (is_marked, false);
        }
    }
    (is_marked, true)
}
