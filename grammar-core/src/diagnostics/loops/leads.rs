//! Which of the productions with one kind of recursion speak for the rest.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::ids::Table;
use crate::facts::distances::UNREACHED;
use crate::facts::recursion::cover::{Edge, cover};
use crate::facts::recursion::{Center, Sides, Step};
use crate::model::{CategoryId, ProductionId};
use crate::search::Analysis;
use crate::search::examples::{Examples, LoopKind};

pub(super) struct Lead {
    /// 0 for the lead that is nearest the start.
    pub rank: usize,
    /// Its category's other flagged productions.
    pub others: Vec<ProductionId>,
}

/// One lead for each of a few categories, which every loop that the start reaches passes through.
///
/// The loops are those that put words on these `sides`. `flagged` is in order.
pub(super) fn choose(
    analysis: &Analysis,
    sides: Sides,
    flagged: &[ProductionId],
) -> FxHashMap<ProductionId, Lead> {
    let grammar = &analysis.grammar;
    let mut is_flagged = Table::filled(grammar.productions.len(), false);
    flagged.iter().for_each(|&id| is_flagged[id] = true);
    let distances = analysis.distances();
    let mut edges = edges(analysis, sides, &is_flagged);
    edges.retain(|edge| distances[edge.mother] != UNREACHED);

    let chosen = cover(&edges, sides, distances);
    let loops_alone = loops_alone(analysis, sides);
    let examples = analysis.examples();
    let lead = |(rank, category): (usize, CategoryId)| {
        let mut others = grammar.categories[category].productions.clone();
        others.retain(|&id| is_flagged[id]);
        let alone = others.iter().copied().filter(|id| loops_alone.contains(id));
        let clearest = (alone.min_by_key(|&id| grammar.productions[id].items.len()))
            .unwrap_or_else(|| with_shortest_loop(analysis, &examples, sides, &others));
        others.retain(|&id| id != clearest);
        (clearest, Lead { rank, others })
    };
    chosen.into_iter().enumerate().map(lead).collect()
}

fn edges(analysis: &Analysis, sides: Sides, is_flagged: &Table<ProductionId, bool>) -> Vec<Edge> {
    let recursion = analysis.recursion();
    let mut edges = FxHashSet::default();
    // A center-embedding loop may take any step.
    let may_lie_on_loop =
        |step: &&Step| sides == Sides::Center || step.sides == sides || step.sides == Sides::Empty;
    for step in recursion.looping_steps().iter().filter(may_lie_on_loop) {
        let has_kind = recursion.kinds(step).has(sides);
        if has_kind || sides == Sides::Center {
            edges.insert(Edge {
                mother: step.mother,
                daughter: step.daughter,
                sides: step.sides,
                is_flagged: has_kind && is_flagged[step.production],
            });
        }
    }
    if sides == Sides::Empty {
        edges.extend(recursion.empty_repetitions().iter().map(|step| Edge {
            mother: step.mother,
            daughter: step.mother,
            sides,
            is_flagged: is_flagged[step.production],
        }));
    }
    let mut edges: Vec<_> = edges.into_iter().collect();
    edges.sort_unstable();
    edges
}

/// The productions that make such a loop with no other's help.
fn loops_alone(analysis: &Analysis, sides: Sides) -> FxHashSet<ProductionId> {
    let recursion = analysis.recursion();
    let own = (recursion.looping_steps().iter())
        .filter(|step| step.mother == step.daughter && step.sides == sides);
    let repetitions = (recursion.empty_repetitions().iter()).filter(|_| sides == Sides::Empty);
    own.chain(repetitions).map(|step| step.production).collect()
}

/// `productions` are of one category, and there is at least one.
fn with_shortest_loop(
    analysis: &Analysis,
    examples: &Examples<'_>,
    sides: Sides,
    productions: &[ProductionId],
) -> ProductionId {
    let recursion = analysis.recursion();
    let kinds: &[_] = match sides {
        _ if productions.len() == 1 => &[],
        Sides::Left => &[LoopKind::Left],
        Sides::Right => &[LoopKind::Right],
        Sides::Empty => &[LoopKind::Cycle],
        Sides::Center => &[
            LoopKind::Center(Center::Direct),
            LoopKind::Center(Center::Zigzag),
        ],
    };
    let loops = kinds.iter().filter_map(|&kind| {
        let mut starts = productions.to_vec();
        if let LoopKind::Center(center) = kind {
            starts.retain(|&id| recursion.of_production(id).center == Some(center));
        }
        examples.shortest_loop_of_any(&starts, kind)
    });
    let shortest = loops.min_by_key(|path| path.steps.len());
    shortest.map_or(productions[0], |path| path.steps[0].production)
}
