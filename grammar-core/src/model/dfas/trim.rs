//! What each dot can still derive, and the indexes that the engines use.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::determinize::UntrimmedDfas;
use super::{BySymbol, RhsDfas, RhsState, RhsStateId, Transition};
use crate::base::ids::{Lists, Table};
use crate::model::{Grammar, Symbol};

pub(super) fn trim(grammar: &Grammar, mut automata: UntrimmedDfas) -> RhsDfas {
    let (mut incoming, mut uses) = index(grammar, &automata);
    find_min_yields(grammar, &mut automata, &incoming, &uses);
    let mut transitions = std::mem::take(&mut automata.transitions);
    let written = transitions.len();
    transitions.retain(|transition| words_from(grammar, &automata, transition) != RhsState::NEVER);
    automata.transitions = transitions;
    drop_unreachable_transitions(&mut automata);
    if automata.transitions.len() < written {
        (incoming, uses) = index(grammar, &automata);
    }
    mark_states_with_words(&mut automata, &incoming, &uses);

    let UntrimmedDfas {
        mut states,
        starts,
        origins,
        later_productions,
        transitions,
        ..
    } = automata;
    let can_be_empty = |transition: &&Transition| match transition.symbol {
        Symbol::Category(category) => states[starts[category]].has_nullable_suffix(),
        Symbol::Word(_) => false,
    };
    let by_source = |transitions: &mut dyn Iterator<Item = &Transition>| {
        let pairs: Vec<_> = transitions
            .map(|transition| (transition.from, *transition))
            .collect();
        Lists::group(states.len(), &pairs)
    };
    let nullable_transitions = by_source(&mut transitions.iter().filter(can_be_empty));
    let outgoing = by_source(&mut transitions.iter());
    let mut pending: Vec<RhsStateId> = starts.values().copied().collect();
    while let Some(dot) = pending.pop() {
        if !std::mem::replace(&mut states[dot].has_nullable_prefix, true) {
            pending.extend(
                nullable_transitions[dot]
                    .iter()
                    .map(|transition| transition.to),
            );
        }
    }
    let left_corner_uses = || {
        transitions
            .iter()
            .filter(|transition| states[transition.from].has_nullable_prefix)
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
            left_corner_uses().map(|transition| (transition.symbol, *transition)),
        ),
        left_corner_parents: BySymbol::group(
            grammar,
            starts.len(),
            left_corner_uses()
                .map(|transition| (transition.symbol, states[transition.from].category)),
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
    automata: &UntrimmedDfas,
) -> (Lists<RhsStateId, Transition>, BySymbol<Transition>) {
    let by_target: Vec<_> = automata
        .transitions
        .iter()
        .map(|transition| (transition.to, *transition))
        .collect();
    (
        Lists::group(automata.states.len(), &by_target),
        BySymbol::group(
            grammar,
            automata.starts.len(),
            automata
                .transitions
                .iter()
                .map(|transition| (transition.symbol, *transition)),
        ),
    )
}

/// The arcs whose facts depend on `dot`.
fn dependants<'a>(
    automata: &UntrimmedDfas,
    dot: RhsStateId,
    incoming: &'a Lists<RhsStateId, Transition>,
    uses: &'a BySymbol<Transition>,
) -> impl Iterator<Item = &'a Transition> + use<'a> {
    let category = automata.states[dot].category;
    let as_daughter = match automata.starts[category] == dot {
        true => &uses[Symbol::Category(category)],
        false => &[],
    };
    incoming[dot].iter().chain(as_daughter)
}

/// The fewest words on a path that starts with `transition`, as far as is known.
fn words_from(grammar: &Grammar, automata: &UntrimmedDfas, transition: &Transition) -> u64 {
    let own = match transition.symbol {
        Symbol::Category(category) => automata.states[automata.starts[category]].min_yield,
        Symbol::Word(word) if grammar.words[word].is_empty() => RhsState::NEVER,
        Symbol::Word(_) => 1,
    };
    match (own, automata.states[transition.to].min_yield) {
        (RhsState::NEVER, _) | (_, RhsState::NEVER) => RhsState::NEVER,
        (own, rest) => own.saturating_add(rest).min(RhsState::NEVER - 1),
    }
}

/// Knuth's (1977) generalisation of Dijkstra's algorithm.
fn find_min_yields(
    grammar: &Grammar,
    automata: &mut UntrimmedDfas,
    incoming: &Lists<RhsStateId, Transition>,
    uses: &BySymbol<Transition>,
) {
    let ends = automata
        .states
        .iter()
        .filter(|(_, dot)| dot.accepting.is_some());
    let mut ends: Vec<RhsStateId> = ends.map(|(id, _)| id).collect();
    let mut queue = BinaryHeap::new();
    let mut queued = Table::filled(automata.states.len(), RhsState::NEVER);
    while let Some(Reverse((words, dot))) =
        (ends.pop().map(|end| Reverse((0, end)))).or_else(|| queue.pop())
    {
        if automata.states[dot].min_yield != RhsState::NEVER {
            continue;
        }
        automata.states[dot].min_yield = words;
        for transition in dependants(automata, dot, incoming, uses) {
            let words = words_from(grammar, automata, transition);
            if words < queued[transition.from]
                && automata.states[transition.from].accepting.is_none()
            {
                automata.states[transition.from].shortest_step =
                    Some((transition.symbol, transition.to));
                queued[transition.from] = words;
                queue.push(Reverse((words, transition.from)));
            }
        }
    }
}

fn drop_unreachable_transitions(automata: &mut UntrimmedDfas) {
    let pairs: Vec<_> = automata
        .transitions
        .iter()
        .map(|a| (a.from, a.to))
        .collect();
    let targets = Lists::group(automata.states.len(), &pairs);
    let mut is_reached = Table::filled(automata.states.len(), false);
    let mut pending: Vec<RhsStateId> = automata.starts.values().copied().collect();
    while let Some(dot) = pending.pop() {
        if !std::mem::replace(&mut is_reached[dot], true) {
            pending.extend(&targets[dot]);
        }
    }
    automata
        .transitions
        .retain(|transition| is_reached[transition.from]);
}

fn mark_states_with_words(
    automata: &mut UntrimmedDfas,
    incoming: &Lists<RhsStateId, Transition>,
    uses: &BySymbol<Transition>,
) {
    let reads_word = |transition: &&Transition| matches!(transition.symbol, Symbol::Word(_));
    let sources = automata
        .transitions
        .iter()
        .filter(reads_word)
        .map(|transition| transition.from);
    let mut pending: Vec<RhsStateId> = sources.collect();
    while let Some(dot) = pending.pop() {
        if !std::mem::replace(&mut automata.states[dot].can_have_words, true) {
            pending.extend(
                dependants(automata, dot, incoming, uses).map(|transition| transition.from),
            );
        }
    }
}
