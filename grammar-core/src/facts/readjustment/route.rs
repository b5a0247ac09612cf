//! The way down from a raised category to a piece, with no clause between.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::{Direction, Raising};
use crate::facts::Facts;
use crate::facts::occurrences::occurrences;
use crate::facts::recursion::{Center, Sides, Step};
use crate::model::{CategoryId, ProductionId, Symbol};

/// The search for an example looks at no more productions than this.
const EXAMPLE_BUDGET: usize = 5_000;
/// What a step that would clutter an example costs, in daughters.
const CLUTTER: usize = 4;

impl Raising {
    /// A short loop from the raised category, through the piece, and back.
    pub fn steps(&self, facts: &Facts) -> Option<Vec<Step>> {
        let mother = facts.grammar.productions[self.source].category;
        let mut steps = route(facts, self.raised, mother, self.direction, EXAMPLE_BUDGET)?;
        steps.push(step(facts, self.source, self.piece, self.direction)?.0);
        if let Some(carrier) = self.carrier {
            steps.push(step(facts, carrier, self.raised, self.direction)?.0);
        }
        Some(steps)
    }
}

/// Whether a daughter of `mother` can lie inside the raised category, with no clause between.
pub(super) fn is_inside(facts: &Facts, raised: CategoryId, mother: CategoryId) -> bool {
    let is_on_loop =
        |category| facts.recursion().component(category) == facts.recursion().component(raised);
    let mut clauses = facts.readjustment().clauses.iter();
    let may_be_blocked = clauses.any(|&clause| clause != raised && is_on_loop(clause));
    is_on_loop(mother)
        && (!may_be_blocked || route(facts, raised, mother, Direction::Right, usize::MAX).is_some())
}

/// Dijkstra's algorithm, upwards from `mother`.
fn route(
    facts: &Facts,
    raised: CategoryId,
    mother: CategoryId,
    direction: Direction,
    mut budget: usize,
) -> Option<Vec<Step>> {
    let recursion = facts.recursion();
    let mut ways_down: FxHashMap<CategoryId, (usize, Option<Step>)> =
        FxHashMap::from_iter([(mother, (0, None))]);
    let mut pending = BinaryHeap::from([Reverse((0, mother))]);
    while let Some(Reverse((cost, category))) = pending.pop() {
        if category == raised {
            let steps =
                std::iter::successors(ways_down[&raised].1, |step| ways_down[&step.daughter].1);
            return Some(steps.collect());
        }
        if cost > ways_down[&category].0 || facts.readjustment().is_clause(category) {
            continue;
        }
        for &user in facts.users(category) {
            budget = budget.checked_sub(1)?;
            let upper = facts.grammar.productions[user].category;
            let is_better = |cost| ways_down.get(&upper).is_none_or(|known| cost < known.0);
            if recursion.component(upper) == recursion.component(raised)
                && is_better(cost + 1)
                && let Some((step, added)) = step(facts, user, category, direction)
                && is_better(cost + added)
            {
                ways_down.insert(upper, (cost + added, Some(step)));
                pending.push(Reverse((cost + added, upper)));
            }
        }
    }
    None
}

/// The step to `daughter` that is nearest the edge, and its cost.
fn step(
    facts: &Facts,
    id: ProductionId,
    daughter: CategoryId,
    direction: Direction,
) -> Option<(Step, usize)> {
    let production = &facts.grammar.productions[id];
    let occurrences = occurrences(&production.items, &|symbol| {
        facts.usefulness().yields(symbol)
    });
    let mut candidates: Vec<_> = occurrences.iter().zip(0..).collect();
    candidates.retain(|(place, _)| place.symbol == Symbol::Category(daughter) && place.is_usable());
    let preferred = match direction {
        Direction::Left => [Sides::Left, Sides::Empty, Sides::Right, Sides::Center],
        Direction::Right => {
            candidates.reverse();
            [Sides::Right, Sides::Empty, Sides::Left, Sides::Center]
        }
    };
    let step = preferred.into_iter().find_map(|sides| {
        let &(_, place) = candidates.iter().find(|(place, _)| {
            place.before.allows(sides.has_words_before())
                && place.after.allows(sides.has_words_after())
        })?;
        Some(Step {
            production: id,
            mother: production.category,
            daughter,
            place,
            sides,
        })
    })?;
    let is_cluttered = !preferred[..2].contains(&step.sides)
        || facts.recursion().of_production(id).center == Some(Center::Direct);
    Some((
        step,
        occurrences.len() + if is_cluttered { CLUTTER } else { 0 },
    ))
}
