//! The profiles of just those shapes of a production that no earlier one allows.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::is_marked_at_edge;
use super::profile::{Profile, Profiler};
use crate::facts::Facts;
use crate::facts::shape_summary::{Excerpt, Summaries, Summary};
use crate::model::ProductionId;
use crate::model::dfas::sharing::Sharing;

const MAX_STEPS: usize = 100_000;

/// `None` if the production owns all its shapes, or if there are too many to sort out.
pub(super) fn profiles(
    facts: &Facts,
    id: ProductionId,
    profiler: &Profiler<'_>,
) -> Option<Summaries<Profile>> {
    let sharing = facts.sharing(id)?;
    let items = &facts.grammar.productions[id].items;
    let ends = sharing.own_ends[&id].iter();
    let mut pending: VecDeque<_> = ends
        .map(|&end| (end, Profile::default(), Excerpt::default()))
        .collect();
    let mut seen = FxHashSet::default();
    let mut profiles = Summaries::default();
    let mut steps = 0;
    // Breadth first, so that each profile is met with its shortest shape.
    while let Some((dot, rest, shape)) = pending.pop_front() {
        for transition in &sharing.incoming[dot] {
            steps += 1;
            if steps > MAX_STEPS {
                return None;
            }
            let is_marked_at = |is_last| is_marked_at_edge(items, transition.symbol, is_last).0;
            let is_marked = (Sharing::is_start(transition.from) && is_marked_at(false))
                || (shape.len == 0 && is_marked_at(true));
            let profile = profiler.of(transition.symbol, is_marked).then(rest);
            if seen.insert((transition.from, profile)) {
                pending.push_back((
                    transition.from,
                    profile,
                    Excerpt::of(transition.symbol).then(&shape),
                ));
            }
        }
        if Sharing::is_start(dot) {
            profiles.insert(rest, shape);
        }
    }
    Some(profiles)
}
