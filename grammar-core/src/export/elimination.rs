//! From an automaton to rules without recursion, by removing its states one at a time.
//!
//! The state that adds the fewest words goes first (Delgado and Morais 2004).

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::acceptor::{AcceptorId, AcceptorState};
use super::rules::{PlainRule, PlainRuleId, PlainSymbol, Rules};
use crate::base::ids::{Id, Table};
use crate::base::limits::Stop;
use crate::parse::transducer::Watch;

/// The alternatives on one arrow, and their words when written out in full.
#[derive(Clone, Default)]
struct RegexLabel {
    alternatives: Vec<Vec<PlainSymbol>>,
    words: f64,
}

#[derive(Default)]
struct RegexAutomaton {
    outgoing: BTreeMap<usize, BTreeMap<usize, RegexLabel>>,
    sources: BTreeMap<usize, BTreeSet<usize>>,
    rules: Table<PlainRuleId, PlainRule>,
    known: FxHashMap<Vec<Vec<PlainSymbol>>, PlainRuleId>,
}

pub(super) fn eliminate(
    states: &Table<AcceptorId, AcceptorState>,
    name: &str,
    watch: &Watch<'_>,
) -> Result<Rules, Stop> {
    let (entry, exit) = (states.len(), states.len() + 1);
    let mut graph = RegexAutomaton::default();
    graph.link(entry, 0, Vec::new(), 0.0);
    for (id, state) in states.iter() {
        for &(word, to) in &state.arcs {
            graph.link(id.index(), to.index(), vec![PlainSymbol::Word(word)], 1.0);
        }
        if state.is_final {
            graph.link(id.index(), exit, Vec::new(), 0.0);
        }
    }
    let mut work = 0;
    loop {
        let inner = graph.outgoing.keys().filter(|&&state| state != entry);
        let costs = inner.map(|&state| (graph.cost(state), state));
        let Some((_, cheapest)) = costs.min_by(|a, b| a.0.total_cmp(&b.0)) else {
            break;
        };
        work += graph.outgoing.len() / 10 + graph.remove(cheapest);
        watch.built(work)?;
    }
    let whole = graph
        .outgoing
        .remove(&entry)
        .and_then(|mut arrows| arrows.remove(&exit));
    let start = graph
        .rules
        .push(rule(name, whole.unwrap_or_default().alternatives));
    Ok(Rules {
        rules: graph.rules,
        start,
        has_helpers: true,
    })
}

fn rule(name: &str, alternatives: Vec<Vec<PlainSymbol>>) -> PlainRule {
    PlainRule {
        name: name.to_owned(),
        alternatives: alternatives.into_iter().map(Into::into).collect(),
        has_words: true,
    }
}

impl RegexAutomaton {
    fn link(&mut self, from: usize, to: usize, parts: Vec<PlainSymbol>, words: f64) {
        let label = self
            .outgoing
            .entry(from)
            .or_default()
            .entry(to)
            .or_default();
        label.alternatives.push(parts);
        label.words += words;
        self.sources.entry(to).or_default().insert(from);
    }

    fn cost(&self, state: usize) -> f64 {
        let (arrows, other) = (&self.outgoing[&state], |&&other: &&usize| other != state);
        let sources = self.sources.get(&state).into_iter().flatten().filter(other);
        let ins: Vec<f64> = sources
            .map(|source| self.outgoing[source][&state].words)
            .collect();
        let outs: Vec<f64> = arrows
            .keys()
            .filter(other)
            .map(|to| arrows[to].words)
            .collect();
        let (in_count, out_count) = (ins.len() as f64, outs.len() as f64);
        ins.iter().sum::<f64>() * (out_count - 1.0)
            + outs.iter().sum::<f64>() * (in_count - 1.0)
            + arrows.get(&state).map_or(0.0, |own| own.words) * (in_count * out_count - 1.0)
    }

    /// Joins each arrow into `state` with each out of it, and says how many that made.
    fn remove(&mut self, state: usize) -> usize {
        let mut arrows = self.outgoing.remove(&state).unwrap_or_default();
        let (mut round, mut round_words) = (Vec::new(), 0.0);
        if let Some(own) = arrows.remove(&state) {
            round.push(PlainSymbol::Starred(self.name(own.alternatives)));
            round_words = own.words;
        }
        let outs: Vec<_> = arrows
            .into_iter()
            .map(|(to, label)| (to, label.words, self.parts(label)))
            .collect();
        for (to, _, _) in &outs {
            self.sources.entry(*to).or_default().remove(&state);
        }
        let sources = self.sources.remove(&state).unwrap_or_default();
        for &from in &sources {
            if let Some(label) = self
                .outgoing
                .get_mut(&from)
                .and_then(|arrows| arrows.remove(&state))
            {
                let (words, before) = (label.words + round_words, self.parts(label));
                for (to, more_words, after) in &outs {
                    self.link(
                        from,
                        *to,
                        [&before[..], &round, after].concat(),
                        words + more_words,
                    );
                }
            }
        }
        sources.len() * outs.len()
    }

    /// A short label stands for itself, and any other gets a rule.
    fn parts(&mut self, mut label: RegexLabel) -> Vec<PlainSymbol> {
        match &mut label.alternatives[..] {
            [only] if only.len() < 6 => std::mem::take(only),
            _ => vec![PlainSymbol::Rule(self.name(label.alternatives))],
        }
    }

    fn name(&mut self, alternatives: Vec<Vec<PlainSymbol>>) -> PlainRuleId {
        let known = self.known.entry(alternatives);
        *known
            .or_insert_with_key(|alternatives| self.rules.push(rule("part", alternatives.clone())))
    }
}
