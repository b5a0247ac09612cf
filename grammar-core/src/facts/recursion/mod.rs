//! Which productions recur, and in which direction.
//!
//! A step goes from a category to a daughter. It lies on a loop of some kinds of step just when
//! both its ends are in one component of the graph of those kinds, so four graphs decide everything.

pub(crate) mod cover;
mod steps;
#[cfg(test)]
mod tests;

pub(crate) use steps::{Sides, Step};

use crate::base::graph::{Components, Graph};
use crate::base::ids::Table;
use crate::facts::Facts;
use crate::model::{CategoryId, ProductionId, Symbol};
use steps::Steps;

/// How much memory a grammar's trees need.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Class {
    /// It has finitely many trees.
    Finite,
    /// It has no center-embedding, so its language is regular.
    FiniteState,
    /// Some category can have words on both sides of itself.
    CenterEmbedding,
    /// It is a `.pidgin` file, which has no productions to judge by.
    Deterministic,
    /// Its features give more kinds of phrase than can be listed.
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Center {
    Direct,
    Zigzag,
}

/// The ways in which a production, or one of its shapes, recurs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Kinds {
    pub left: bool,
    pub right: bool,
    pub cycle: bool,
    pub center: Option<Center>,
}

impl Kinds {
    /// Whether it has the kind whose loops put words on just these sides.
    pub fn has(self, sides: Sides) -> bool {
        match sides {
            Sides::Empty => self.cycle,
            Sides::Left => self.left,
            Sides::Right => self.right,
            Sides::Center => self.center.is_some(),
        }
    }

    pub fn add(&mut self, other: Self) {
        self.left |= other.left;
        self.right |= other.right;
        self.cycle |= other.cycle;
        if self.center != Some(Center::Direct) {
            self.center = other.center.or(self.center);
        }
    }
}

#[derive(Debug)]
pub(crate) struct Recursion {
    any: Loops,
    left: Loops,
    right: Loops,
    empty: Loops,
    /// By component of `any`.
    has_right_recursion: Vec<bool>,
    has_center_embedding: Vec<bool>,
    productions: Table<ProductionId, Kinds>,
    looping_steps: Vec<Step>,
    empty_repetitions: Vec<Step>,
    class: Class,
}

/// The loops that some kinds of step form.
#[derive(Debug)]
struct Loops {
    components: Components,
    /// By component: whether it has a loop of the kind sought.
    is_looped: Vec<bool>,
}

impl Loops {
    /// The loops of `graph` that take at least one `needed` step.
    fn new<'s>(graph: &Graph, needed: impl Iterator<Item = &'s Step>) -> Self {
        let components = graph.components();
        let mut is_looped = vec![false; components.len()];
        for step in needed {
            if components.are_joined(step.mother, step.daughter) {
                is_looped[components.of(step.mother)] = true;
            }
        }
        Self {
            components,
            is_looped,
        }
    }

    /// Whether an allowed step between the two lies on one of these loops.
    fn hold(&self, mother: CategoryId, daughter: CategoryId) -> bool {
        self.components.are_joined(mother, daughter) && self.is_looped[self.components.of(mother)]
    }
}

/// A large category has the same few daughters over and over, so a repeated edge is left out
/// where that is cheap to see.
fn graph_of<'s>(categories: usize, steps: impl Iterator<Item = &'s Step>) -> Graph {
    let mut latest_mother = Table::filled(categories, None);
    let edges = steps.map(|step| (step.mother, step.daughter));
    let is_new =
        |&(mother, daughter): &(_, _)| latest_mother[daughter].replace(mother) != Some(mother);
    Graph::new(categories, edges.filter(is_new))
}

impl Recursion {
    pub fn new(facts: &Facts) -> Self {
        use Sides::{Empty, Left, Right};
        let grammar = &facts.grammar;
        let steps = Steps::new(facts);
        let categories = grammar.categories.len();
        let graph = graph_of(categories, steps.all.iter());
        let any = Loops::new(&graph, steps.all.iter());
        // Every other loop lies within one of these.
        let mut looping_steps = steps.all;
        looping_steps.retain(|step| any.hold(step.mother, step.daughter));
        let loops = |sides| {
            let needed = looping_steps.iter().filter(move |step| step.sides == sides);
            let empty = looping_steps.iter().filter(|step| step.sides == Empty);
            Loops::new(&graph_of(categories, needed.clone().chain(empty)), needed)
        };
        let mut recursion = Self {
            left: loops(Left),
            right: loops(Right),
            empty: loops(Empty),
            has_right_recursion: vec![false; any.components.len()],
            has_center_embedding: vec![false; any.components.len()],
            any,
            productions: Table::filled(grammar.productions.len(), Kinds::default()),
            looping_steps: Vec::new(),
            empty_repetitions: steps.empty_repetitions,
            class: Class::Finite,
        };
        recursion.classify_productions(&looping_steps);
        let is_used = graph.reachable(&grammar.starts);
        let used = || grammar.categories.ids().filter(|&id| is_used[id]);
        if used().any(|id| recursion.is_center_embedded(id)) {
            recursion.class = Class::CenterEmbedding;
        } else if used().any(|id| recursion.is_recursive(id) || steps.has_repetition[id]) {
            recursion.class = Class::FiniteState;
        }
        recursion.looping_steps = looping_steps;
        recursion
    }

    fn classify_productions(&mut self, steps: &[Step]) {
        // Zigzags depend on this, so it comes first.
        for step in steps {
            if self.kinds(step).right {
                self.has_right_recursion[self.any.components.of(step.mother)] = true;
            }
        }
        for step in steps {
            let kinds = self.kinds(step);
            self.productions[step.production].add(kinds);
            self.has_center_embedding[self.any.components.of(step.mother)] |=
                kinds.center.is_some();
        }
        for step in &self.empty_repetitions {
            self.productions[step.production].cycle = true;
        }
    }

    pub fn class(&self) -> Class {
        self.class
    }

    pub fn of_production(&self, production: ProductionId) -> Kinds {
        self.productions[production]
    }

    /// The kinds that a step from `mother` to `daughter` gives, where words lie on the given sides of it.
    ///
    /// The step must be one that the grammar has.
    pub fn of_step(&self, mother: CategoryId, daughter: Symbol, left: bool, right: bool) -> Kinds {
        let Symbol::Category(daughter) = daughter else {
            return Kinds::default();
        };
        if !self.any.hold(mother, daughter) {
            return Kinds::default();
        }
        let mut kinds = Kinds {
            left: !left && self.left.hold(mother, daughter),
            right: !right && self.right.hold(mother, daughter),
            cycle: !left && !right && self.empty.hold(mother, daughter),
            center: None,
        };
        if kinds == Kinds::default() {
            kinds.center = Some(Center::Direct);
        } else if kinds.left && self.has_right_recursion[self.any.components.of(mother)] {
            kinds.center = Some(Center::Zigzag);
        }
        kinds
    }

    pub fn kinds(&self, step: &Step) -> Kinds {
        let (left, right) = (step.sides.has_words_before(), step.sides.has_words_after());
        self.of_step(step.mother, Symbol::Category(step.daughter), left, right)
    }

    /// The steps that lie on a loop.
    pub fn looping_steps(&self) -> &[Step] {
        &self.looping_steps
    }

    /// Each production's [`Self::empty_repetition`].
    pub fn empty_repetitions(&self) -> &[Step] {
        &self.empty_repetitions
    }

    /// A step to a daughter that the production can repeat without adding a word.
    pub fn empty_repetition(&self, production: ProductionId) -> Option<Step> {
        let steps = &self.empty_repetitions;
        let found = steps.binary_search_by_key(&production, |step| step.production);
        found.ok().map(|index| steps[index])
    }

    /// Equal for categories that can lie inside each other.
    pub fn component(&self, category: CategoryId) -> u32 {
        self.any.components.of(category) as u32
    }

    pub fn is_recursive(&self, category: CategoryId) -> bool {
        self.any.hold(category, category)
    }

    /// Whether its component has a center-embedding production.
    pub fn is_center_embedded(&self, category: CategoryId) -> bool {
        self.has_center_embedding[self.any.components.of(category)]
    }
}
