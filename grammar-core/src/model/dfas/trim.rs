//! Finds each state's minimum yield, drops useless transitions, and indexes the rest.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::determinize::UntrimmedDfas;
use super::{BySymbol, RhsDfas, RhsState, RhsStateId, Transition};
use crate::base::ids::{Lists, Table};
use crate::model::{Grammar, Symbol};

pub(super) fn trim(grammar: &Grammar, mut dfas: UntrimmedDfas) -> RhsDfas {
    let (mut incoming, mut uses) = index(grammar, &dfas);
    find_min_yields(grammar, &mut dfas, &incoming, &uses);
    let mut transitions = std::mem::take(&mut dfas.transitions);
    let written = transitions.len();
    transitions.retain(|it| words_from(grammar, &dfas, it) != RhsState::NEVER);
    dfas.transitions = transitions;
    drop_unreachable_transitions(&mut dfas);
    if dfas.transitions.len() < written {
        (incoming, uses) = index(grammar, &dfas);
    }
    mark_states_with_words(&mut dfas, &incoming, &uses);

    let UntrimmedDfas {
        mut states,
        starts,
        origins,
        later_productions,
        transitions,
        ..
    } = dfas;
    let can_be_empty = |transition: &&Transition| match transition.symbol {
        Symbol::Category(category) => states[starts[category]].has_nullable_suffix(),
        Symbol::Word(_) => false,
    };
    let by_source = |transitions: &mut dyn Iterator<Item = &Transition>| {
        let pairs: Vec<_> = transitions.map(|it| (it.from, *it)).collect();
        Lists::group(states.len(), &pairs)
    };
    let nullable_transitions = by_source(&mut transitions.iter().filter(can_be_empty));
    let outgoing = by_source(&mut transitions.iter());
    let mut pending: Vec<RhsStateId> = starts.values().copied().collect();
    while let Some(dot) = pending.pop() {
        if !std::mem::replace(&mut states[dot].has_nullable_prefix, true) {
            pending.extend(nullable_transitions[dot].iter().map(|it| it.to));
        }
    }
    let left_corner_uses = || {
        transitions
            .iter()
            .filter(|it| states[it.from].has_nullable_prefix)
    };
    let mut left_corner_daughters: Vec<_> = left_corner_uses()
        .filter_map(|transition| match transition.symbol {
            Symbol::Category(daughter) => Some((states[transition.from].category, daughter)),
            Symbol::Word(_) => None,
        })
        .collect();
    left_corner_daughters.sort_unstable();
    left_corner_daughters.dedup();
    RhsDfas {
        left_corner_uses: BySymbol::group(
            grammar,
            starts.len(),
            left_corner_uses().map(|it| (it.symbol, *it)),
        ),
        left_corner_parents: BySymbol::group(
            grammar,
            starts.len(),
            left_corner_uses().map(|it| (it.symbol, states[it.from].category)),
        ),
        left_corner_daughters: Lists::group(starts.len(), &left_corner_daughters),
        transitions: outgoing,
        states,
        starts,
        origins,
        later_productions,
        nullable_transitions,
        incoming,
        uses,
    }
}

fn index(
    grammar: &Grammar,
    dfas: &UntrimmedDfas,
) -> (Lists<RhsStateId, Transition>, BySymbol<Transition>) {
    let by_target: Vec<_> = dfas.transitions.iter().map(|it| (it.to, *it)).collect();
    (
        Lists::group(dfas.states.len(), &by_target),
        BySymbol::group(
            grammar,
            dfas.starts.len(),
            dfas.transitions.iter().map(|it| (it.symbol, *it)),
        ),
    )
}

/// The transitions whose facts depend on `dot`.
fn dependants<'a>(
    dfas: &UntrimmedDfas,
    dot: RhsStateId,
    incoming: &'a Lists<RhsStateId, Transition>,
    uses: &'a BySymbol<Transition>,
) -> impl Iterator<Item = &'a Transition> + use<'a> {
    let category = dfas.states[dot].category;
    let as_daughter = if dfas.starts[category] == dot {
        &uses[Symbol::Category(category)]
    } else {
        &[]
    };
    incoming[dot].iter().chain(as_daughter)
}

/// The fewest words on a path that starts with `transition`, as far as is known.
fn words_from(grammar: &Grammar, dfas: &UntrimmedDfas, transition: &Transition) -> u64 {
    let own = match transition.symbol {
        Symbol::Category(category) => dfas.states[dfas.starts[category]].min_yield,
        Symbol::Word(word) if grammar.words[word].is_empty() => RhsState::NEVER,
        Symbol::Word(_) => 1,
    };
    match (own, dfas.states[transition.to].min_yield) {
        (RhsState::NEVER, _) | (_, RhsState::NEVER) => RhsState::NEVER,
        (own, rest) => own.saturating_add(rest).min(RhsState::NEVER - 1),
    }
}

/// Knuth's (1977) generalisation of Dijkstra's algorithm.
fn find_min_yields(
    grammar: &Grammar,
    dfas: &mut UntrimmedDfas,
    incoming: &Lists<RhsStateId, Transition>,
    uses: &BySymbol<Transition>,
) {
    let ends = dfas
        .states
        .iter()
        .filter(|(_, dot)| dot.accepting.is_some());
    let mut ends: Vec<RhsStateId> = ends.map(|(id, _)| id).collect();
    let mut queue = BinaryHeap::new();
    let mut queued = Table::filled(dfas.states.len(), RhsState::NEVER);
    while let Some(Reverse((words, dot))) =
        (ends.pop().map(|end| Reverse((0, end)))).or_else(|| queue.pop())
    {
        if dfas.states[dot].min_yield != RhsState::NEVER {
            continue;
        }
        dfas.states[dot].min_yield = words;
        for transition in dependants(dfas, dot, incoming, uses) {
            let words = words_from(grammar, dfas, transition);
            if words < queued[transition.from] && dfas.states[transition.from].accepting.is_none() {
                dfas.states[transition.from].shortest_step =
                    Some((transition.symbol, transition.to));
                queued[transition.from] = words;
                queue.push(Reverse((words, transition.from)));
            }
        }
    }
}

fn drop_unreachable_transitions(dfas: &mut UntrimmedDfas) {
    let pairs: Vec<_> = dfas.transitions.iter().map(|a| (a.from, a.to)).collect();
    let targets = Lists::group(dfas.states.len(), &pairs);
    let mut is_reached = Table::filled(dfas.states.len(), false);
    let mut pending: Vec<RhsStateId> = dfas.starts.values().copied().collect();
    while let Some(dot) = pending.pop() {
        if !std::mem::replace(&mut is_reached[dot], true) {
            pending.extend(&targets[dot]);
        }
    }
    dfas.transitions.retain(|it| is_reached[it.from]);
}

fn mark_states_with_words(
    dfas: &mut UntrimmedDfas,
    incoming: &Lists<RhsStateId, Transition>,
    uses: &BySymbol<Transition>,
) {
    let reads_word = |transition: &&Transition| matches!(transition.symbol, Symbol::Word(_));
    let sources = dfas.transitions.iter().filter(reads_word).map(|it| it.from);
    let mut pending: Vec<RhsStateId> = sources.collect();
    while let Some(dot) = pending.pop() {
        if !std::mem::replace(&mut dfas.states[dot].can_have_words, true) {
            pending.extend(dependants(dfas, dot, incoming, uses).map(|it| it.from));
        }
    }
}
