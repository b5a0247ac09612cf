//! From a category's productions to its DFA: Thompson's (1968) NFA, then the subset construction.

use std::collections::VecDeque;
use std::num::NonZeroU32;

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::{Accepting, LaterProductions, RhsState, RhsStateId, Transition};
use crate::base::ids::{Id, Table, define_id};
use crate::base::limits::{MAX_RHS_STATES, MAX_RHS_TRANSITIONS, TooManyShapes};
use crate::model::{CategoryId, Grammar, Item, ProductionId, Symbol};

/// Work is counted in members of subsets, up to two for each transition. A category gets this many
/// for each NFA state, and only the rest counts toward the grammar's limit.
const FREE_MEMBERS: usize = 16;

/// DFAs whose yields are not yet known, and which may have useless transitions.
#[derive(Default)]
pub(super) struct UntrimmedDfas {
    pub states: Table<RhsStateId, RhsState>,
    pub starts: Table<CategoryId, RhsStateId>,
    pub origins: Table<CategoryId, CategoryId>,
    pub transitions: Vec<Transition>,
    pub later_productions: LaterProductions,
    /// How much of the limit on subsets the categories so far have used.
    members: usize,
}

pub(super) fn automata(grammar: &Grammar) -> Result<UntrimmedDfas, TooManyShapes> {
    let mut untrimmed = UntrimmedDfas::default();
    for category in grammar.categories.ids() {
        untrimmed
            .add(category, Nfa::new(grammar, category))
            .ok_or_else(|| TooManyShapes {
                category,
                name: grammar.names[category].to_string(),
            })?;
    }
    Ok(untrimmed)
}

/// One category's automaton, whose start state is its start. `None` past the limit.
pub(super) fn automaton(grammar: &Grammar, category: CategoryId) -> Option<UntrimmedDfas> {
    let mut untrimmed = UntrimmedDfas::default();
    untrimmed.add(category, Nfa::new(grammar, category))?;
    Some(untrimmed)
}

define_id!(NfaStateId);

enum NfaState {
    Read(Symbol, NfaStateId),
    Epsilon(Vec<NfaStateId>),
    End(ProductionId, f64),
}

type Subset = SmallVec<[NfaStateId; 4]>;

/// One category's nondeterministic automaton.
#[derive(Default)]
struct Nfa {
    states: Table<NfaStateId, NfaState>,
    entries: Subset,
    has_epsilons: bool,
    /// For each state, the number of the last closure that met it.
    last_visit: Vec<u32>,
    visit: u32,
}

impl Nfa {
    fn new(grammar: &Grammar, category: CategoryId) -> Self {
        let ids = &grammar.categories[category].productions;
        let written = |&id: &ProductionId| grammar.productions[id].probability;
        // NLTK gives 0 to an alternative that lacks the probability that its sisters have.
        let unwritten = if ids.iter().any(|id| written(id).is_some()) {
            0.0
        } else {
            1.0 / ids.len() as f64
        };
        let mut this = Self::default();
        for id in ids {
            let end = NfaState::End(*id, written(id).unwrap_or(unwritten));
            let end = this.states.push(end);
            let entry = this.sequence(&grammar.productions[*id].items, end);
            this.entries.push(entry);
        }
        this
    }

    fn sequence(&mut self, items: &[Item], exit: NfaStateId) -> NfaStateId {
        items.iter().rfold(exit, |next, item| self.item(item, next))
    }

    fn item(&mut self, item: &Item, exit: NfaStateId) -> NfaStateId {
        let group = match item {
            Item::Daughter(d) => return self.states.push(NfaState::Read(d.symbol, exit)),
            Item::Group(group) => group,
        };
        self.has_epsilons = true;
        let entry = self.states.push(NfaState::Epsilon(Vec::new()));
        let after = if group.is_repeated {
            self.states.push(NfaState::Epsilon(vec![entry, exit]))
        } else {
            exit
        };
        let choices = group.choices.iter().map(|c| self.sequence(c, after));
        let targets = choices.chain(group.is_optional.then_some(exit)).collect();
        self.states[entry] = NfaState::Epsilon(targets);
        entry
    }

    /// The states that `pending` lead to without reading, sorted. `Epsilon` states are left out.
    fn epsilon_closure(&mut self, mut pending: Subset) -> Subset {
        if !self.has_epsilons {
            return pending;
        }
        self.last_visit.resize(self.states.len(), 0);
        self.visit += 1;
        let mut closed = smallvec![];
        while let Some(id) = pending.pop() {
            if std::mem::replace(&mut self.last_visit[id.index()], self.visit) != self.visit {
                match &self.states[id] {
                    NfaState::Epsilon(targets) => pending.extend_from_slice(targets),
                    _ => closed.push(id),
                }
            }
        }
        closed.sort_unstable();
        closed
    }
}

impl UntrimmedDfas {
    /// For a state in which these productions end, each with its probability.
    fn accepting(&mut self, ends: &[(ProductionId, f64)]) -> Option<Accepting> {
        let (&(production, _), others) = ends.split_first()?;
        let mut later = None;
        if !others.is_empty() {
            let lists = &mut self.later_productions.0;
            lists.push(others.iter().map(|end| end.0).collect());
            later = NonZeroU32::new(lists.len() as u32);
        }
        Some(Accepting {
            production,
            later,
            probability: ends.iter().fold(0.0, |sum, end| sum + end.1),
        })
    }

    fn add(&mut self, category: CategoryId, mut nfa: Nfa) -> Option<()> {
        let blank = RhsState::blank(category);
        let start = self.states.push(blank);
        self.starts.push(start);
        self.origins.push(category);
        let entries = std::mem::take(&mut nfa.entries);
        let mut pending = VecDeque::from([(start, nfa.epsilon_closure(entries))]);
        let mut known: FxHashMap<Subset, RhsStateId> = FxHashMap::default();
        let mut moves = Vec::new();
        let mut ends = SmallVec::<[_; 2]>::new();
        let mut members = 0;
        while let Some((from, subset)) = pending.pop_front() {
            moves.clear();
            ends.clear();
            for &id in &subset {
                match nfa.states[id] {
                    NfaState::Read(symbol, next) => moves.push((symbol, next)),
                    NfaState::End(production, probability) => ends.push((production, probability)),
                    NfaState::Epsilon(_) => {}
                }
            }
            self.states[from].accepting = self.accepting(&ends);
            moves.sort_unstable();
            for same in moves.chunk_by(|a, b| a.0 == b.0) {
                let targets: Subset = same.iter().map(|step| step.1).collect();
                members += targets.len();
                let to = known.get(&targets).copied().unwrap_or_else(|| {
                    let closed = nfa.epsilon_closure(targets.clone());
                    members += closed.len();
                    let to = known.get(&closed).copied().unwrap_or_else(|| {
                        let to = self.states.push(blank);
                        pending.push_back((to, closed.clone()));
                        to
                    });
                    // Without epsilon states the automaton is a trie, and no subset comes twice.
                    if nfa.has_epsilons {
                        known.extend([(targets, to), (closed, to)]);
                    }
                    to
                });
                let symbol = same[0].0;
                self.transitions.push(Transition { from, symbol, to });
                let is_too_wide =
                    nfa.has_epsilons && self.members + members > 2 * MAX_RHS_TRANSITIONS;
                if is_too_wide || self.states.len() - start.index() > MAX_RHS_STATES {
                    return None;
                }
            }
        }
        self.members += members.saturating_sub(FREE_MEMBERS * nfa.states.len());
        Some(())
    }
}
