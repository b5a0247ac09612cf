//! An automaton over labels, built as it is needed. It takes a rule's daughters from left to right.
//!
//! A state holds the rules of one family that are still alive, each with its variables' values. Every
//! step is remembered, so no unification is done twice.
//!
//! ```text
//! NP[NUM=?n] -> D[NUM=?n] N[NUM=?n]
//!
//! state          over         leads to
//! · D N          D[NUM=sg]    D · N with ?n=sg
//! D · N, ?n=sg   N[NUM=pl]    nothing
//! D · N, ?n=sg   N[NUM=sg]    done: NP[NUM=sg]
//! ```
//!
//! The automaton is deterministic, so a row of daughters ends in one state. That state knows how many
//! different trees its rules make of them, and has one *phrase* for each.

mod finish;

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::base::ids::{Interner, Table, define_id};
use crate::features::heap::{BY_THE_RULE, Heap, Meeting, NOWHERE, Scope};
use crate::features::quick_check::Bits;
use crate::features::rules::Rules;
use crate::features::store::{Fault, Store};
use crate::model::features::{Cell, GAP};
use crate::model::{CategoryId, ProductionId, Symbol};

define_id!(pub(super) LabelId);
define_id!(pub(super) PhraseId);
define_id!(pub(super) StateId);

/// What it costs to overlook a clash between two daughters, with what a rule itself asks for, and
/// over a gap. A slip is most likely the first.
pub(super) const AGREEMENT_COST: u32 = 2;
const DEMAND_COST: u32 = 3;
const GAP_COST: u32 = 4;

/// A category of the compiled grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Phrase {
    pub category: CategoryId,
    pub label: LabelId,
    /// Where several rules make different trees with one label, the one that made this.
    pub rule: Option<ProductionId>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Member {
    rule: ProductionId,
    /// The value of each of its variables. Empty before the first category.
    bindings: Box<[Cell]>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum State {
    Open {
        family: usize,
        /// How many daughters are behind it, and how many of those are categories.
        dot: usize,
        categories: usize,
        members: Box<[Member]>,
    },
    /// Each rule that applies, with what it makes.
    Done(Box<[(ProductionId, PhraseId)]>),
}

pub(super) struct Label {
    atoms: Bits,
    pub depth: usize,
}

/// The next state, and the cost of the clashes that were overlooked.
pub(super) type Step = Option<(StateId, u32)>;

pub(crate) struct Machine<'r> {
    pub(super) rules: &'r Rules,
    /// What one step may cost in overlooked clashes. At 0 it is an ordinary parser.
    leniency: u32,
    pub(super) cells: Interner<LabelId, Box<[Cell]>>,
    pub(super) labels: Table<LabelId, Label>,
    pub(super) phrases: Interner<PhraseId, Phrase>,
    pub(super) states: Interner<StateId, State>,
    /// For each state, the atoms that none of its rules can take next.
    refused: Table<StateId, Bits>,
    firsts: Vec<Option<SmallVec<[StateId; 1]>>>,
    /// For each phrase, the first states that can take it.
    openers: FxHashMap<PhraseId, Arc<[StateId]>>,
    steps: FxHashMap<(StateId, Option<LabelId>), Step>,
    heap: Heap,
    /// Cells loaded and stored so far.
    pub(super) work: usize,
    /// The first rule that could not give its left side a value.
    pub(super) fault: Option<(ProductionId, Fault)>,
}

impl<'r> Machine<'r> {
    pub fn new(rules: &'r Rules) -> Self {
        Self::lenient(rules, 0)
    }

    pub(super) fn lenient(rules: &'r Rules, leniency: u32) -> Self {
        Self {
            rules,
            leniency,
            cells: Interner::default(),
            labels: Table::default(),
            phrases: Interner::default(),
            states: Interner::default(),
            refused: Table::default(),
            firsts: vec![None; rules.families.len()],
            openers: FxHashMap::default(),
            steps: FxHashMap::default(),
            heap: Heap::default(),
            work: 0,
            fault: None,
        }
    }

    /// The states in which a family starts. Where clashes have a cost, each rule goes alone.
    pub(super) fn first_states(&mut self, family: usize) -> SmallVec<[StateId; 1]> {
        if let Some(known) = &self.firsts[family] {
            return known.clone();
        }
        let rules = &self.rules.families[family].rules;
        let together = if self.leniency == 0 { rules.len() } else { 1 };
        let mut states = SmallVec::new();
        for rules in rules.chunks(together) {
            let members = rules.iter().map(|&rule| Member {
                rule,
                bindings: Box::default(),
            });
            states.extend(self.settle(family, 0, 0, members.collect()));
        }
        self.firsts[family].insert(states).clone()
    }

    /// The first states that have a step over a phrase.
    pub(super) fn openers(&mut self, id: PhraseId) -> Arc<[StateId]> {
        if let Some(known) = self.openers.get(&id) {
            return Arc::clone(known);
        }
        let Phrase {
            category, label, ..
        } = self.phrases[id];
        let families = self.rules.by_first.get(&Some(Symbol::Category(category)));
        let mut states: Vec<_> = families
            .into_iter()
            .flatten()
            .flat_map(|&family| self.first_states(family))
            .collect();
        states.retain(|&state| {
            let step = self.work_out_step(state, Some(label));
            self.steps
                .extend(step.map(|_| ((state, Some(label)), step)));
            step.is_some()
        });
        Arc::clone(self.openers.entry(id).or_insert(states.into()))
    }

    /// The category that an open state's rules make.
    pub(super) fn mother_of(&self, state: StateId) -> Option<CategoryId> {
        match self.states[state] {
            State::Open { family, .. } => Some(self.rules.families[family].skeleton.mother),
            State::Done(_) => None,
        }
    }

    /// The daughter that an open state waits for.
    pub(super) fn next_symbol(&self, state: StateId) -> Option<Symbol> {
        match self.states[state] {
            State::Open { family, dot, .. } => {
                Some(self.rules.families[family].skeleton.daughters[dot])
            }
            State::Done(_) => None,
        }
    }

    /// Over a label of the category that it waits for, or with none over its word.
    pub(super) fn step(&mut self, state: StateId, label: Option<LabelId>) -> Step {
        self.work += 1;
        if self.leniency == 0
            && label.is_some_and(|label| self.refused[state].meets(&self.labels[label].atoms))
        {
            return None;
        }
        if let Some(&known) = self.steps.get(&(state, label)) {
            return known;
        }
        let step = self.work_out_step(state, label);
        self.steps.insert((state, label), step);
        step
    }

    fn work_out_step(&mut self, state: StateId, label: Option<LabelId>) -> Step {
        let State::Open {
            family,
            dot,
            categories,
            ref members,
        } = self.states[state]
        else {
            return None;
        };
        let Some(label) = label else {
            return Some((
                self.settle(family, dot + 1, categories, members.to_vec())?,
                0,
            ));
        };
        let may_fit = |member: &&Member| {
            let refused = &self.rules.rules[member.rule].refused[categories];
            refused.shared(&self.labels[label].atoms) * DEMAND_COST <= self.leniency
        };
        self.work += 4 * members.len();
        let candidates: Vec<_> = members.iter().filter(may_fit).cloned().collect();
        let is_alone = candidates.len() == 1;
        let mut cost = 0;
        let mut members = Vec::new();
        for member in candidates {
            if let Some((bindings, own_cost)) = self.advance(&member, categories, label, is_alone) {
                members.push(Member { bindings, ..member });
                cost += own_cost;
            }
        }
        Some((self.settle(family, dot + 1, categories + 1, members)?, cost))
    }

    /// Unifies one daughter with a label, and gives the new bindings.
    fn advance(
        &mut self,
        member: &Member,
        daughter: usize,
        label: LabelId,
        is_alone: bool,
    ) -> Option<(Box<[Cell]>, u32)> {
        let rule = &self.rules.rules[member.rule];
        self.heap.clear();
        let mut scope = self.heap.load_all(&member.bindings);
        self.work += member.bindings.len();
        let cost = self.meet(&rule.kept.daughters[daughter], &mut scope, label)?;
        let mut store = Store::new(&self.heap);
        for (variable, &last_use) in rule.last_uses.iter().enumerate() {
            // Values that nothing reads again matter only for telling two rules' trees apart.
            match scope
                .get(variable)
                .copied()
                .flatten()
                .filter(|_| last_use > daughter || !is_alone)
            {
                Some(value) => note(&mut self.fault, member.rule, store.add(value))?,
                None => store.add_blank(),
            }
        }
        self.work += store.cells.len();
        Some((store.cells.into(), cost))
    }

    /// The cost of unifying a category of a rule with a label.
    fn meet(&mut self, wanted: &[Cell], scope: &mut Scope, label: LabelId) -> Option<u32> {
        let found = &self.cells[label];
        self.work += wanted.len() + found.len();
        let wanted = self.heap.load(wanted, scope, &|_| BY_THE_RULE);
        let found = self.heap.load(found, &mut Scope::new(), NOWHERE);
        let mut clashes = SmallVec::<[Meeting; 2]>::new();
        let most = (self.leniency / AGREEMENT_COST) as usize;
        let overlook = |clash| {
            clashes.push(clash);
            clashes.len() <= most
        };
        self.heap.unify(wanted, found, overlook).then_some(())?;
        let cost = |clash: &Meeting| match self.heap.origins[clash.wanted] {
            _ if clash.is_about_gap || clash.feature == GAP => GAP_COST,
            BY_THE_RULE => DEMAND_COST,
            _ => AGREEMENT_COST,
        };
        Some(clashes.iter().map(cost).sum()).filter(|&cost| cost <= self.leniency)
    }

    /// The cost of taking a phrase for a whole sentence.
    pub(super) fn cost_as_sentence(&mut self, phrase: PhraseId) -> Option<u32> {
        let Phrase {
            category, label, ..
        } = self.phrases[phrase];
        let rules = self.rules;
        rules.starts.contains(&category).then_some(())?;
        self.heap.clear();
        let Some(wanted) = rules.features.start.daughters.first() else {
            return Some(0);
        };
        self.meet(wanted, &mut Scope::new(), label)
    }

    fn settle(
        &mut self,
        family: usize,
        dot: usize,
        categories: usize,
        members: Vec<Member>,
    ) -> Option<StateId> {
        if members.is_empty() {
            return None;
        }
        let state = if dot < self.rules.families[family].skeleton.daughters.len() {
            State::Open {
                family,
                dot,
                categories,
                members: members.into(),
            }
        } else {
            State::Done(self.finish(family, &members))
        };
        let id = self.states.intern(state);
        if self.refused.len() < self.states.len() {
            let members = match &self.states[id] {
                State::Open { members, .. } => &members[..],
                State::Done(_) => &[],
            };
            let refused = members
                .iter()
                .filter_map(|member| self.rules.rules[member.rule].refused.get(categories));
            self.refused
                .push(refused.copied().fold(Bits::ALL, Bits::and));
        }
        Some(id)
    }
}

/// Keeps the first fault.
fn note(
    first: &mut Option<(ProductionId, Fault)>,
    rule: ProductionId,
    result: Result<(), Fault>,
) -> Option<()> {
    result
        .map_err(|fault| first.get_or_insert((rule, fault)))
        .ok()
}
