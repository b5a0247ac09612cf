//! A grammar as plain alternatives, from which each notation is written.

use rustc_hash::FxHashMap;

use super::spelling::Names;
use crate::base::ids::{Id, Table, define_id};
use crate::base::limits::Stop;
use crate::model::dfas::{RhsDfas, RhsState, RhsStateId, Transition};
use crate::model::{CategoryId, Grammar, Symbol, WordId};
use crate::parse::transducer::Watch;

/// Past so many, the ways to go on from a state get a rule of their own and are not multiplied out.
const MAX_INLINED_PATHS: usize = 32;
const PARTS_PER_PRODUCTION: usize = 20;

define_id!(pub(crate) PlainRuleId);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum PlainSymbol {
    Word(WordId),
    Rule(PlainRuleId),
    /// Once or more.
    Repeated(PlainRuleId),
    /// Any number of times.
    Starred(PlainRuleId),
}

#[derive(Clone)]
pub(crate) struct PlainAlternative {
    pub parts: Vec<PlainSymbol>,
    pub probability: f64,
}

pub(crate) struct PlainRule {
    /// Not yet distinct, or legal in any notation.
    pub name: String,
    pub alternatives: Vec<PlainAlternative>,
    pub has_words: bool,
}

pub(crate) struct Rules {
    /// The categories first, in their order.
    pub rules: Table<PlainRuleId, PlainRule>,
    pub start: PlainRuleId,
    /// Whether a rule stands for no category, so that trees get a node more.
    pub has_helpers: bool,
}

impl PlainSymbol {
    pub fn rule(self) -> Option<PlainRuleId> {
        match self {
            Self::Rule(rule) | Self::Repeated(rule) | Self::Starred(rule) => Some(rule),
            Self::Word(_) => None,
        }
    }
}

impl From<Vec<PlainSymbol>> for PlainAlternative {
    fn from(parts: Vec<PlainSymbol>) -> Self {
        Self {
            parts,
            probability: 1.0,
        }
    }
}

impl Rules {
    pub fn new(
        grammar: &Grammar,
        dfas: &RhsDfas,
        starts: &[CategoryId],
        watch: &Watch<'_>,
    ) -> Result<Self, Stop> {
        let categories = dfas.starts.values().copied();
        let heads: Vec<RhsStateId> = categories.chain(helper_states(dfas)).collect();
        let rule_at: FxHashMap<_, _> = heads
            .iter()
            .enumerate()
            .map(|(i, &dot)| (dot, PlainRuleId::new(i)))
            .collect();
        let mut rules = Table::default();
        let (mut productions, mut length) = (0, 0);
        for (index, &head) in heads.iter().enumerate() {
            let mut alternatives = Vec::new();
            let (mut parts, mut pending) = (Vec::new(), vec![(0, None, head)]);
            while let Some((before, part, dot)) = pending.pop() {
                parts.truncate(before);
                parts.extend(part);
                let known = alternatives.len();
                if let (Some(_), Some(&helper)) = (part, rule_at.get(&dot)) {
                    alternatives.push([&parts[..], &[PlainSymbol::Rule(helper)]].concat().into());
                } else {
                    alternatives.extend(dfas.states[dot].accepting.map(|shape| PlainAlternative {
                        parts: parts.clone(),
                        probability: shape.probability,
                    }));
                    let transitions = dfas.transitions[dot].iter().rev();
                    let step = |it: &Transition| (parts.len(), Some(part_for(it.symbol)), it.to);
                    pending.extend(transitions.map(step));
                }
                if alternatives.len() > known {
                    (productions, length) = (productions + 1, length + parts.len());
                    watch.built(productions.max(length / PARTS_PER_PRODUCTION))?;
                }
            }
            let name = &grammar.names[dfas.origins[dfas.states[head].category]];
            rules.push(PlainRule {
                name: if index < dfas.starts.len() {
                    name.to_string()
                } else {
                    format!("{name}-rest")
                },
                alternatives,
                has_words: dfas.states[head].can_have_words,
            });
        }
        let is_live = |&&start: &&CategoryId| dfas.start(start).min_yield != RhsState::NEVER;
        let starts: Vec<_> = starts
            .iter()
            .filter(is_live)
            .map(|start| PlainRuleId::new(start.index()))
            .collect();
        let start = match starts[..] {
            [only] => only,
            _ => rules.push(PlainRule {
                name: "Start".to_owned(),
                alternatives: starts
                    .iter()
                    .map(|&start| vec![PlainSymbol::Rule(start)].into())
                    .collect(),
                has_words: starts.iter().any(|&start| rules[start].has_words),
            }),
        };
        Ok(Self {
            has_helpers: rules.len() > dfas.starts.len(),
            rules,
            start,
        })
    }

    /// The rules that the start uses, each before those that it brings in.
    pub fn used(&self) -> Vec<PlainRuleId> {
        let mut used = indexmap::IndexSet::from([self.start]);
        let mut next = 0;
        while let Some(&rule) = used.get_index(next) {
            next += 1;
            let parts = self.rules[rule].alternatives.iter().flat_map(|a| &a.parts);
            used.extend(parts.filter_map(|part| part.rule()));
        }
        used.into_iter().collect()
    }

    /// How many words there are once every rule is copied into place. There must be no recursion.
    pub fn words_in_full(&self) -> f64 {
        let mut words: Table<PlainRuleId, Option<f64>> = Table::filled(self.rules.len(), None);
        let mut pending = vec![self.start];
        while let Some(&rule) = pending.last() {
            let parts = self.rules[rule].alternatives.iter().flat_map(|a| &a.parts);
            let known = |part: &PlainSymbol| part.rule().map_or(Some(1.0), |rule| words[rule]);
            match words[rule].or_else(|| parts.clone().map(known).sum()) {
                None => pending.extend(
                    parts
                        .filter_map(|p| p.rule())
                        .filter(|&r| words[r].is_none()),
                ),
                total => (words[rule], _) = (total, pending.pop()),
            }
        }
        words[self.start].unwrap_or_default()
    }

    /// A distinct name for each of `rules`, the earlier ones getting theirs first.
    pub fn names(
        &self,
        rules: &[PlainRuleId],
        spell: impl Fn(&str) -> String,
    ) -> FxHashMap<PlainRuleId, String> {
        let (mut names, mut order) = (Names::default(), rules.to_vec());
        // A name that needs no change must not lose its place to one that was respelled.
        order.sort_by_cached_key(|&rule| spell(&self.rules[rule].name) != self.rules[rule].name);
        order
            .into_iter()
            .map(|rule| (rule, names.claim(&spell(&self.rules[rule].name))))
            .collect()
    }
}

fn part_for(symbol: Symbol) -> PlainSymbol {
    match symbol {
        Symbol::Category(category) => PlainSymbol::Rule(PlainRuleId::new(category.index())),
        Symbol::Word(word) => PlainSymbol::Word(word),
    }
}

/// The states that a loop returns to, and those that are shared and have many ways to go on.
fn helper_states(dfas: &RhsDfas) -> Vec<RhsStateId> {
    let mut paths: Table<RhsStateId, Option<usize>> = Table::filled(dfas.states.len(), None);
    let mut is_open = Table::filled(dfas.states.len(), false);
    let mut is_helper = is_open.clone();
    let mut path: Vec<_> = dfas.starts.values().map(|&start| (start, 0)).collect();
    while let Some((dot, taken)) = path.pop() {
        is_open[dot] = true;
        if let Some(transition) = dfas.transitions[dot].get(taken) {
            path.push((dot, taken + 1));
            is_helper[transition.to] |= is_open[transition.to];
            if !is_open[transition.to] && paths[transition.to].is_none() {
                path.push((transition.to, 0));
            }
            continue;
        }
        let onward = dfas.transitions[dot]
            .iter()
            .map(|it| paths[it.to].unwrap_or(1));
        let total = onward.sum::<usize>() + usize::from(dfas.is_accepting(dot));
        is_helper[dot] |= total > MAX_INLINED_PATHS && dfas.incoming[dot].len() > 1;
        paths[dot] = Some(if is_helper[dot] { 1 } else { total });
        is_open[dot] = false;
    }
    dfas.states.ids().filter(|&dot| is_helper[dot]).collect()
}
