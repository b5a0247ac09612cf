//! The phrases that can lie on the left edge of a goal, and so be climbed through.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::states::Place;
use super::turns::{AnnotatedId, Sides, Turns};
use crate::base::limits::Stop;
use crate::model::dfas::{RhsDfas, RhsStateId, Transition};
use crate::model::{CategoryId, Symbol, WordId};
use crate::parse::left_corners::{CategorySet, LeftCorners};

#[derive(Clone, Default)]
pub(super) struct Labels {
    pub phrases: Rc<[AnnotatedId]>,
    /// Whether the bound left any out.
    pub is_cut: bool,
}

#[derive(Default)]
pub(super) struct LeftEdges {
    categories: FxHashMap<RhsStateId, Rc<CategorySet>>,
    /// `None` where they are too many.
    labels: FxHashMap<(Place, CategoryId), Option<Labels>>,
    held_bytes: usize,
}

/// The daughters at `dot` that can have words, with more words after them. Any other first
/// daughter is also the last, and is started from above with no frame held.
pub(super) fn first_daughters(dfas: &RhsDfas, dot: RhsStateId) -> impl Iterator<Item = CategoryId> {
    (dfas.category_transitions(dot))
        .filter(|&(_, next)| dfas.states[next].can_have_words)
        .map(|(category, _)| category)
}

impl LeftEdges {
    pub fn bytes(&self) -> usize {
        self.held_bytes
    }

    pub fn categories(&mut self, dfas: &RhsDfas, goal: RhsStateId) -> Rc<CategorySet> {
        Rc::clone(self.categories.entry(goal).or_insert_with(|| {
            self.held_bytes += dfas.starts.len() / 8;
            let firsts = first_daughters(dfas, goal);
            Rc::new(CategorySet::left_corners(dfas, firsts, |_| true))
        }))
    }

    /// The words that can start a first daughter at `goal`.
    pub fn words(&mut self, dfas: &RhsDfas, goal: RhsStateId) -> Vec<WordId> {
        if first_daughters(dfas, goal).next().is_none() {
            return Vec::new();
        }
        let categories = self.categories(dfas, goal);
        let states = categories
            .iter()
            .flat_map(|category| dfas.states_of(category));
        let arcs = states
            .filter(|&dot| dfas.states[dot].is_opening)
            .flat_map(|dot| &dfas.transitions[dot]);
        let word = |arc: &Transition| match arc.symbol {
            Symbol::Word(word) => Some(word),
            Symbol::Category(_) => None,
        };
        let mut words: Vec<_> = arcs.filter_map(word).collect();
        words.sort_unstable();
        words.dedup();
        words
    }

    /// The labels that `category` can have on the left edge of `goal`.
    pub fn labels(
        &mut self,
        dfas: &RhsDfas,
        turns: &mut Turns<'_>,
        corners: &mut LeftCorners<'_>,
        (goal, category): (Place, CategoryId),
        max_labels: usize,
    ) -> Result<Labels, Stop> {
        if !turns.varies(category) {
            return Ok(Labels {
                phrases: Rc::new([turns.root(category)]),
                is_cut: false,
            });
        }
        if !self.labels.contains_key(&(goal, category)) {
            let above = corners.started_by(Symbol::Category(category));
            let leads_there = |other| other == category || above.contains(other);
            let found = descend(dfas, turns, goal, leads_there, max_labels);
            self.labels
                .insert((goal, category), found.as_ref().map(|_| Labels::default()));
            if let Some((mut phrases, is_cut)) = found {
                // The way down passed every label of the categories above, so keep those too.
                turns.sort(&mut phrases);
                for same in phrases.chunk_by(|&a, &b| turns.category(a) == turns.category(b)) {
                    self.held_bytes += 64 + size_of_val(same);
                    let phrases = same.into();
                    let labels = Some(Labels { phrases, is_cut });
                    self.labels.insert((goal, turns.category(same[0])), labels);
                }
                if let Some(Some(labels)) = self.labels.get_mut(&(goal, category)) {
                    labels.is_cut = is_cut;
                }
            }
        }
        let labels = self.labels[&(goal, category)].clone();
        labels.ok_or(Stop::TooManyStates(max_labels))
    }
}

fn descend(
    dfas: &RhsDfas,
    turns: &mut Turns<'_>,
    goal: Place,
    is_wanted: impl Fn(CategoryId) -> bool,
    max_labels: usize,
) -> Option<(Vec<AnnotatedId>, bool)> {
    let mut steps: Vec<_> = (first_daughters(dfas, goal.dot))
        .map(|category| (goal.phrase, true, category))
        .collect();
    let (mut found, mut seen, mut is_cut) = (Vec::new(), FxHashSet::default(), false);
    while let Some((mother, right, category)) = steps.pop() {
        if !is_wanted(category) {
            continue;
        }
        let Some(phrase) = turns.daughter(mother, Sides { left: false, right }, category) else {
            is_cut = true;
            continue;
        };
        if !seen.insert(phrase) {
            continue;
        }
        found.push(phrase);
        if found.len() > max_labels {
            return None;
        }
        let openings = dfas
            .states_of(category)
            .filter(|&dot| dfas.states[dot].is_opening);
        for (daughter, next) in openings.flat_map(|dot| dfas.category_transitions(dot)) {
            let next = &dfas.states[next];
            steps.extend(next.can_have_words.then_some((phrase, true, daughter)));
            steps.extend(
                next.has_nullable_suffix()
                    .then_some((phrase, false, daughter)),
            );
        }
    }
    Some((found, is_cut))
}
