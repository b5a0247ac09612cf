//! An automaton of daughters as rules, with one derivation for each of its paths.

use std::collections::VecDeque;

use super::{Part, Rule, Run, Star, StarId, State};
use crate::base::budget::Spent;
use crate::base::cancel::Cancel;
use crate::base::ids::{Id, Interner};

/// Daughters that would be copied into several rules get a category of their own past this many.
const MAX_COPIED: usize = 32;

pub(super) fn spell(
    star: StarId,
    states: &[State],
    stars: &mut Interner<StarId, Star>,
    rules: &mut Vec<Rule>,
    max_rules: usize,
    cancel: &Cancel,
) -> Result<(), Spent> {
    let allow = |rules: usize| (rules <= max_rules).then_some(()).ok_or(Spent);
    let mut awaited = vec![0usize; states.len()];
    for (from, state) in states.iter().enumerate() {
        for (_, to) in state.arcs.iter().filter(|arc| arc.1.index() != from) {
            awaited[to.index()] += 1;
        }
    }
    // The ways to reach each state, and the category that stands for them if there is one.
    let mut ways: Vec<Vec<Vec<Run>>> = vec![Vec::new(); states.len()];
    let mut leads = vec![None; states.len()];
    ways[0].push(Vec::new());
    let mut is_done = vec![false; states.len()];
    let (mut ready, mut earliest) = (VecDeque::new(), 0..states.len());
    // Where every state awaits another, the earliest is named, and that breaks their loop.
    while let Some(at) = (ready.pop_front()).or_else(|| earliest.find(|&at| !is_done[at])) {
        cancel.check().map_err(|_| Spent)?;
        is_done[at] = true;
        let State { arcs, label } = &states[at];
        let (loops, exits): (Vec<_>, Vec<_>) = arcs.iter().partition(|arc| arc.1.index() == at);
        let uses = exits.len() + usize::from(label.is_some());
        // It only matters whether this passes the mark, and a way may be as long as a production.
        let runs = ways[at].iter().flatten().take(MAX_COPIED + 1);
        let size: usize = runs.map(Run::size).sum();
        let is_long = uses > 1 && size > MAX_COPIED;
        let is_wide = ways[at].len() > 1 && !arcs.is_empty() && size + loops.len() > MAX_COPIED;
        let mut own = match awaited[at] > 0 || is_long || is_wide {
            true => {
                let lead = *leads[at].insert(stars.intern(Star::Lead(star, at)));
                vec![vec![Run::One(Part::Star(lead))]]
            }
            false => std::mem::take(&mut ways[at]),
        };
        if !loops.is_empty() {
            let again = Run::Loop(loops.iter().map(|arc: &&(Part, _)| arc.0).collect());
            own.iter_mut().for_each(|way| way.push(again.clone()));
        }
        if label.is_some() {
            let rule = |runs| Rule {
                star,
                runs,
                label: *label,
            };
            rules.extend(own.iter().cloned().map(rule));
            allow(rules.len())?;
        }
        for (index, &&(part, to)) in exits.iter().enumerate() {
            let mut longer = match index + 1 == exits.len() {
                true => std::mem::take(&mut own),
                false => own.clone(),
            };
            longer.iter_mut().for_each(|way| way.push(Run::One(part)));
            let to = to.index();
            ways[to].append(&mut longer);
            awaited[to] -= 1;
            ready.extend((awaited[to] == 0 && !is_done[to]).then_some(to));
        }
    }
    for (lead, ways) in leads.into_iter().zip(ways) {
        let Some(star) = lead else { continue };
        rules.extend(ways.into_iter().map(|runs| Rule {
            star,
            runs,
            label: None,
        }));
    }
    allow(rules.len())
}

impl Run {
    fn size(&self) -> usize {
        match self {
            Self::One(_) => 1,
            Self::Loop(parts) => parts.len(),
        }
    }
}
