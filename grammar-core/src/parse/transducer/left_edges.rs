//! The top-down filter on projections: which categories can lie on the left edge of a goal, and
//! with which annotations.
//!
//! An annotation depends on a phrase's ancestors, but a projection builds the phrase before them.
//! So it must try each annotation that some chain of left corners down from the goal can give.
//! Attaching the phrase to its mother later checks the guess.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::annotation::{AnnotatedId, Annotator, SisterWords};
use super::states::DottedItem;
use crate::base::limits::Stop;
use crate::model::dfas::{RhsDfas, RhsStateId, Transition};
use crate::model::{CategoryId, Symbol, WordId};
use crate::parse::left_corners::{CategorySet, LeftCorners};

#[derive(Clone, Default)]
pub(super) struct Annotations {
    pub nonterminals: Rc<[AnnotatedId]>,
    /// Whether the bound left any out.
    pub is_cut: bool,
}

#[derive(Default)]
pub(super) struct LeftEdges {
    categories: FxHashMap<RhsStateId, Rc<CategorySet>>,
    /// For each goal and category. `None` where they are too many.
    annotations: FxHashMap<(DottedItem, CategoryId), Option<Annotations>>,
    held_bytes: usize,
}

/// The categories at `dot` that more words can follow. Only these are found by projection. Any
/// other first daughter is also the last, and is predicted.
pub(super) fn first_daughters(dfas: &RhsDfas, dot: RhsStateId) -> impl Iterator<Item = CategoryId> {
    (dfas.category_transitions(dot))
        .filter(|&(_, next)| dfas.states[next].can_have_words)
        .map(|(category, _)| category)
}

impl LeftEdges {
    pub fn bytes(&self) -> usize {
        self.held_bytes
    }

    /// The first daughters at `goal`, and their left corners at any depth.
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
        let transitions = states
            .filter(|&dot| dfas.states[dot].has_nullable_prefix)
            .flat_map(|dot| &dfas.transitions[dot]);
        let word = |transition: &Transition| match transition.symbol {
            Symbol::Word(word) => Some(word),
            Symbol::Category(_) => None,
        };
        let mut words: Vec<_> = transitions.filter_map(word).collect();
        words.sort_unstable();
        words.dedup();
        words
    }

    /// The annotations that `category` can have on the left edge of `goal`.
    pub fn annotations(
        &mut self,
        dfas: &RhsDfas,
        annotator: &mut Annotator<'_>,
        corners: &mut LeftCorners<'_>,
        goal: DottedItem,
        category: CategoryId,
        max_annotations: usize,
    ) -> Result<Annotations, Stop> {
        if !annotator.varies(category) {
            return Ok(Annotations {
                nonterminals: Rc::new([annotator.root(category)]),
                is_cut: false,
            });
        }
        if !self.annotations.contains_key(&(goal, category)) {
            let above = corners.started_by(Symbol::Category(category));
            let leads_there = |other| other == category || above.contains(other);
            let found = descend(dfas, annotator, goal, leads_there, max_annotations);
            self.annotations.insert(
                (goal, category),
                found.as_ref().map(|_| Annotations::default()),
            );
            if let Some((mut nonterminals, is_cut)) = found {
                // The search also found the annotations of the categories between the goal and this
                // one, so remember them for when those are asked about.
                annotator.sort(&mut nonterminals);
                for same in
                    nonterminals.chunk_by(|&a, &b| annotator.category(a) == annotator.category(b))
                {
                    self.held_bytes += 64 + size_of_val(same);
                    let nonterminals = same.into();
                    let annotations = Some(Annotations {
                        nonterminals,
                        is_cut,
                    });
                    self.annotations
                        .insert((goal, annotator.category(same[0])), annotations);
                }
                if let Some(Some(annotations)) = self.annotations.get_mut(&(goal, category)) {
                    annotations.is_cut = is_cut;
                }
            }
        }
        let annotations = self.annotations[&(goal, category)].clone();
        annotations.ok_or(Stop::TooManyStates(max_annotations))
    }
}

/// Annotates every chain of `is_wanted` left corners below `goal`, and says whether the bound cut
/// any. `None` if there are too many.
fn descend(
    dfas: &RhsDfas,
    annotator: &mut Annotator<'_>,
    goal: DottedItem,
    is_wanted: impl Fn(CategoryId) -> bool,
    max_annotations: usize,
) -> Option<(Vec<AnnotatedId>, bool)> {
    let mut steps: Vec<_> = (first_daughters(dfas, goal.dot))
        .map(|category| (goal.nonterminal, true, category))
        .collect();
    let mut found = Vec::new();
    let mut seen = FxHashSet::default();
    let mut is_cut = false;
    while let Some((mother, right, category)) = steps.pop() {
        if !is_wanted(category) {
            continue;
        }
        let Some(id) = annotator.daughter(mother, SisterWords { left: false, right }, category)
        else {
            is_cut = true;
            continue;
        };
        if !seen.insert(id) {
            continue;
        }
        found.push(id);
        if found.len() > max_annotations {
            return None;
        }
        let starting = dfas
            .states_of(category)
            .filter(|&dot| dfas.states[dot].has_nullable_prefix);
        for (daughter, next) in starting.flat_map(|dot| dfas.category_transitions(dot)) {
            let next = &dfas.states[next];
            steps.extend(next.can_have_words.then_some((id, true, daughter)));
            steps.extend(next.has_nullable_suffix().then_some((id, false, daughter)));
        }
    }
    Some((found, is_cut))
}
