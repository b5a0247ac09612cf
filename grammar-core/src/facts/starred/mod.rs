//! The starred grammar (Langendoen and Langsam 1990), which generates the affixed strings.
//!
//! It has exactly one derivation for each tree. A contextual rule is made context-free by giving
//! a category a variant for the start of the sentence.

mod placed;
mod rules;
#[cfg(test)]
mod tests;

use super::affix::Placement;
use crate::base::budget::{Budget, Spent};
use crate::base::cancel::Cancel;
use crate::base::ids::{Id, Interner, define_id};
use crate::base::limits::Stop;
use crate::facts::Facts;
use crate::model::dfas::RhsDfas;
use crate::model::{CategoryId, Symbol, WordId};
use placed::{Placed, PlacedStateId};

/// The states and transitions that any grammar may take, whatever its limit on productions.
const FREE_STEPS: usize = 1_000_000;
/// Past those, each production that the limit allows may take this many more.
const STEPS_PER_PRODUCTION: usize = 10;

define_id!(pub(crate) StarId);
define_id!(VariantStateId);

/// A category of the starred grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Star {
    Phrase(Variant),
    /// The first daughters of a phrase, where they can be too many things to spell out.
    Lead(StarId, usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Variant {
    pub category: CategoryId,
    /// No word comes before it, and that matters.
    pub is_initial: bool,
    pub words: StarYield,
}

/// Whether a phrase has words, which decides whether its sister is still at the start.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum StarYield {
    Any,
    Some,
    None,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum StarSymbol {
    Word(WordId),
    Star(StarId),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum StarItem {
    One(StarSymbol),
    /// Any of these, any number of times or none.
    Loop(Vec<StarSymbol>),
}

pub(crate) struct StarRule {
    pub star: StarId,
    pub items: Vec<StarItem>,
    /// `None` for a lead.
    pub label: Option<StarLabel>,
}

#[derive(Clone, Copy)]
pub(crate) struct StarLabel {
    pub category: CategoryId,
    pub is_prefix: bool,
    /// That of the phrase's shape.
    pub probability: f64,
}

pub(crate) struct Starred {
    pub stars: Interner<StarId, Star>,
    /// One for each start category that has a sentence.
    pub roots: Vec<StarId>,
    pub rules: Vec<StarRule>,
}

/// A state of one variant's automaton of daughters. The first is its start.
struct VariantState {
    transitions: Vec<(StarSymbol, VariantStateId)>,
    label: Option<StarLabel>,
}

impl Starred {
    pub fn new(
        facts: &Facts,
        starts: &[CategoryId],
        max_productions: usize,
        cancel: &Cancel,
    ) -> Result<Self, Stop> {
        let dfas = facts.dfas()?;
        let steps = (max_productions
            .saturating_add(1)
            .saturating_mul(STEPS_PER_PRODUCTION))
        .saturating_add(FREE_STEPS - 1);
        let budget = Budget::new(steps).with_cancel(cancel);
        Self::build(facts, dfas, starts, max_productions, budget).or_else(|Spent| {
            cancel.check()?;
            Err(Stop::StarredTooLarge(max_productions))
        })
    }

    fn build(
        facts: &Facts,
        dfas: &RhsDfas,
        starts: &[CategoryId],
        max_productions: usize,
        mut budget: Budget<'_>,
    ) -> Result<Self, Spent> {
        let cancel = budget.cancel;
        let placed = &Placed::new(facts, dfas, starts, &mut budget)?;
        let mut builder = StarBuilder {
            dfas,
            placed,
            stars: Interner::default(),
        };
        let roots = (starts.iter())
            .filter_map(|&start| builder.star(start, true, StarYield::Any))
            .collect();
        let (mut rules, mut next) = (Vec::new(), 0);
        while next < builder.stars.len() {
            let star = StarId::new(next);
            next += 1;
            if let Star::Phrase(variant) = builder.stars[star] {
                let states = builder.automaton(variant, &mut budget)?;
                rules::spell(
                    star,
                    &states,
                    &mut builder.stars,
                    &mut rules,
                    max_productions,
                    cancel,
                )?;
            }
        }
        Ok(Self {
            stars: builder.stars,
            roots,
            rules,
        })
    }
}

struct StarBuilder<'a> {
    dfas: &'a RhsDfas,
    placed: &'a Placed,
    stars: Interner<StarId, Star>,
}

impl StarBuilder<'_> {
    /// `None` if the category has no such phrase.
    fn star(&mut self, category: CategoryId, is_initial: bool, words: StarYield) -> Option<StarId> {
        let start = self.dfas.start(category);
        let words = match (words, start.can_have_words, start.has_nullable_suffix()) {
            (_, false, false) | (StarYield::Some, false, _) | (StarYield::None, _, false) => {
                return None;
            }
            (_, true, true) => words,
            _ => StarYield::Any,
        };
        Some(self.stars.intern(Star::Phrase(Variant {
            category,
            is_initial: is_initial && self.placed.minds_start[category],
            words,
        })))
    }

    fn automaton(
        &mut self,
        variant: Variant,
        budget: &mut Budget<'_>,
    ) -> Result<Vec<VariantState>, Spent> {
        let (dfas, placed) = (self.dfas, self.placed);
        // A state, whether no word has come yet, and what the remaining daughters owe.
        let mut keys: Interner<VariantStateId, (PlacedStateId, bool, StarYield)> =
            Interner::default();
        let start = placed.starts[variant.category];
        keys.intern((start, variant.is_initial, variant.words));
        let mut states = Vec::new();
        while states.len() < keys.len() {
            let (state, is_initial, owed) = keys[VariantStateId::new(states.len())];
            budget.try_spend(1 + placed.transitions(state).len())?;
            let mut transitions = Vec::new();
            for &(daughter, to) in placed.transitions(state) {
                let dot = placed.states[to].dot;
                let stays_initial = is_initial && placed.rest_minds_start[dot];
                let guesses: &[StarYield] = match owed {
                    StarYield::None => &[StarYield::None],
                    StarYield::Any if !stays_initial => &[StarYield::Any],
                    _ => &[StarYield::Some, StarYield::None],
                };
                for &words in guesses {
                    let key = match words {
                        StarYield::None => (to, stays_initial, owed),
                        _ => (to, false, StarYield::Any),
                    };
                    let can_pay = match key.2 {
                        StarYield::Any => true,
                        StarYield::Some => dfas.states[dot].can_have_words,
                        StarYield::None => dfas.states[dot].has_nullable_suffix(),
                    };
                    let part = match daughter {
                        _ if !can_pay => None,
                        Symbol::Word(word) => {
                            (words != StarYield::None).then_some(StarSymbol::Word(word))
                        }
                        Symbol::Category(c) => {
                            self.star(c, is_initial, words).map(StarSymbol::Star)
                        }
                    };
                    transitions.extend(part.map(|part| (part, keys.intern(key))));
                }
            }
            let state = &placed.states[state];
            let end = state.placement.zip(dfas.states[state.dot].accepting);
            let label =
                (end.filter(|_| owed != StarYield::Some)).map(|(placement, shape)| StarLabel {
                    category: variant.category,
                    is_prefix: match placement {
                        Placement::Prefix => true,
                        Placement::Postfix => false,
                        Placement::Contextual => !variant.is_initial,
                    },
                    probability: shape.probability,
                });
            states.push(VariantState { transitions, label });
        }
        Ok(states)
    }
}
