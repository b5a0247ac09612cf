//! An automaton of daughters as rules, with one derivation for each of its paths.

use std::collections::VecDeque;

use super::{Star, StarId, StarItem, StarRule, StarSymbol, VariantState};
use crate::base::budget::Spent;
use crate::base::cancel::Cancel;
use crate::base::ids::{Id, Interner};

/// Daughters that would be copied into several rules get a category of their own past this many.
const MAX_COPIED: usize = 32;

pub(super) fn spell(
    star: StarId,
    states: &[VariantState],
    stars: &mut Interner<StarId, Star>,
    rules: &mut Vec<StarRule>,
    max_rules: usize,
    cancel: &Cancel,
) -> Result<(), Spent> {
    let allow = |rules: usize| (rules <= max_rules).then_some(()).ok_or(Spent);
    let mut awaited = vec![0usize; states.len()];
    for (from, state) in states.iter().enumerate() {
        for (_, to) in state.transitions.iter().filter(|it| it.1.index() != from) {
            awaited[to.index()] += 1;
        }
    }
    // The paths to reach each state, and the category that stands for them if there is one.
    let mut paths: Vec<Vec<Vec<StarItem>>> = vec![Vec::new(); states.len()];
    let mut leads = vec![None; states.len()];
    paths[0].push(Vec::new());
    let mut is_done = vec![false; states.len()];
    let (mut ready, mut earliest) = (VecDeque::new(), 0..states.len());
    // Where every state awaits another, the earliest is named, and that breaks their loop.
    while let Some(at) = (ready.pop_front()).or_else(|| earliest.find(|&at| !is_done[at])) {
        cancel.check().map_err(|_| Spent)?;
        is_done[at] = true;
        let VariantState { transitions, label } = &states[at];
        let (loops, exits): (Vec<_>, Vec<_>) =
            transitions.iter().partition(|it| it.1.index() == at);
        let uses = exits.len() + usize::from(label.is_some());
        // It only matters whether this passes the mark, and a path may be as long as a production.
        let items = paths[at].iter().flatten().take(MAX_COPIED + 1);
        let size: usize = items.map(StarItem::size).sum();
        let is_long = uses > 1 && size > MAX_COPIED;
        let is_wide =
            paths[at].len() > 1 && !transitions.is_empty() && size + loops.len() > MAX_COPIED;
        let mut own = if awaited[at] > 0 || is_long || is_wide {
            let lead = *leads[at].insert(stars.intern(Star::Lead(star, at)));
            vec![vec![StarItem::One(StarSymbol::Star(lead))]]
        } else {
            std::mem::take(&mut paths[at])
        };
        if !loops.is_empty() {
            let again = StarItem::Loop(
                loops
                    .iter()
                    .map(|transition: &&(StarSymbol, _)| transition.0)
                    .collect(),
            );
            own.iter_mut().for_each(|path| path.push(again.clone()));
        }
        if label.is_some() {
            let rule = |items| StarRule {
                star,
                items,
                label: *label,
            };
            rules.extend(own.iter().cloned().map(rule));
            allow(rules.len())?;
        }
        for (index, &&(part, to)) in exits.iter().enumerate() {
            let mut longer = if index + 1 == exits.len() {
                std::mem::take(&mut own)
            } else {
                own.clone()
            };
            longer
                .iter_mut()
                .for_each(|path| path.push(StarItem::One(part)));
            let to = to.index();
            paths[to].append(&mut longer);
            awaited[to] -= 1;
            ready.extend((awaited[to] == 0 && !is_done[to]).then_some(to));
        }
    }
    for (lead, paths) in leads.into_iter().zip(paths) {
        let Some(star) = lead else { continue };
        rules.extend(paths.into_iter().map(|items| StarRule {
            star,
            items,
            label: None,
        }));
    }
    allow(rules.len())
}

impl StarItem {
    fn size(&self) -> usize {
        match self {
            Self::One(_) => 1,
            Self::Loop(parts) => parts.len(),
        }
    }
}
