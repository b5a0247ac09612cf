//! Writes each loop as a flat repetition of slash categories (Langendoen 2008).
//!
//! With no center-embedding, a loop is all right or all left. One category P on it is cut out:
//! `X/P` is an X with a trace where the next P was, and a P is some `P/P` and then a P that does
//! not recur. The loops that avoid P are then cut in the same way.

use petgraph::graphmap::DiGraphMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::rules::{PlainAlternative, PlainRule, PlainRuleId, PlainSymbol, Rules};
use crate::base::limits::Stop;
use crate::parse::transducer::Watch;

type RuleGraph = DiGraphMap<PlainRuleId, (), FxBuildHasher>;

/// With `has_groups` a chain lies under a node of its own, such as `S^1`, which doubles the rules'
/// size in full.
pub(crate) fn flatten(rules: &mut Rules, has_groups: bool, watch: &Watch<'_>) -> Result<(), Stop> {
    let all: Vec<_> = rules.rules.ids().collect();
    let mut flattener = Flattener {
        trace: rules.rules.push(PlainRule {
            name: "τ".to_owned(),
            alternatives: vec![Vec::new().into()],
            has_words: false,
        }),
        productions: rules
            .rules
            .values()
            .map(|rule| rule.alternatives.len())
            .sum(),
        rules,
        has_groups,
        loops: Vec::new(),
        loop_of: FxHashMap::default(),
    };
    flattener.find_loops(&all);
    // Cutting copies a loop, so only what the start still uses is cut.
    let (mut pending, mut seen) = (vec![flattener.rules.start], FxHashSet::default());
    while let Some(rule) = pending.pop() {
        if seen.insert(rule) {
            while let Some(&index) = flattener.loop_of.get(&rule) {
                flattener.cut(index, rule);
                watch.built(flattener.productions)?;
            }
            pending.extend(flattener.daughters(rule));
        }
    }
    Ok(())
}

struct Flattener<'a> {
    rules: &'a mut Rules,
    trace: PlainRuleId,
    has_groups: bool,
    productions: usize,
    /// The sets of rules that can hold each other.
    loops: Vec<Vec<PlainRuleId>>,
    loop_of: FxHashMap<PlainRuleId, usize>,
}

impl Flattener<'_> {
    fn daughters(&self, rule: PlainRuleId) -> impl Iterator<Item = PlainRuleId> {
        let parts = self.rules.rules[rule]
            .alternatives
            .iter()
            .flat_map(|a| &a.parts);
        parts.filter_map(|part| part.rule())
    }

    fn graph(&self, rules: &[PlainRuleId]) -> RuleGraph {
        let mut graph = RuleGraph::default();
        rules.iter().for_each(|&rule| _ = graph.add_node(rule));
        for &rule in rules {
            for daughter in self.daughters(rule) {
                if graph.contains_node(daughter) {
                    graph.add_edge(rule, daughter, ());
                }
            }
        }
        graph
    }

    fn find_loops(&mut self, rules: &[PlainRuleId]) {
        let graph = self.graph(rules);
        for members in petgraph::algo::kosaraju_scc(&graph) {
            if members.len() > 1 || graph.contains_edge(members[0], members[0]) {
                self.loop_of
                    .extend(members.iter().map(|&rule| (rule, self.loops.len())));
                self.loops.push(members);
            }
        }
    }

    fn cut(&mut self, index: usize, entry: PlainRuleId) {
        let members = std::mem::take(&mut self.loops[index]);
        members
            .iter()
            .for_each(|rule| _ = self.loop_of.remove(rule));
        let graph = self.graph(&members);
        let mothers = |rule| graph.neighbors_directed(rule, petgraph::Incoming);
        let busyness = |&rule: &PlainRuleId| {
            (
                mothers(rule).count() * graph.neighbors(rule).count(),
                rule == entry,
            )
        };
        let pivot = members
            .iter()
            .copied()
            .max_by_key(busyness)
            .unwrap_or(entry);
        // An alternative has at most one, or the loop would be center-embedding.
        let recurring = |alternative: &PlainAlternative| {
            let inside = |(at, part): (usize, &PlainSymbol)| {
                Some((at, part.rule().filter(|&r| graph.contains_node(r))?))
            };
            alternative.parts.iter().enumerate().find_map(inside)
        };
        let alternatives = |rule: PlainRuleId| self.rules.rules[rule].alternatives.iter();
        let has_words = |part: &PlainSymbol| {
            part.rule()
                .is_none_or(|rule| self.rules.rules[rule].has_words)
        };
        let is_right = (members.iter().flat_map(|&rule| alternatives(rule)))
            .any(|a| recurring(a).is_some_and(|(at, _)| a.parts[..at].iter().any(has_words)));

        let mut can_avoid_pivot = FxHashSet::default();
        let mut pending = members.clone();
        pending.retain(|&rule| alternatives(rule).any(|a| recurring(a).is_none()));
        while let Some(rule) = pending.pop() {
            if can_avoid_pivot.insert(rule) && rule != pivot {
                pending.extend(mothers(rule));
            }
        }

        let pivot_name = self.rules.rules[pivot].name.clone();
        let (slash, digit) = if is_right { ('/', 1) } else { ('<', 2) };
        let mut copies = FxHashMap::default();
        for &rule in &members {
            let name = self.rules.rules[rule].name.clone();
            copies.insert(
                rule,
                [
                    self.add(format!("{name}{slash}{pivot_name}")),
                    self.add(name),
                ],
            );
        }
        for &rule in &members {
            let [slashed, plain] = copies[&rule];
            for alternative in self.rules.rules[rule].alternatives.clone() {
                self.productions += 2;
                let Some((at, daughter)) = recurring(&alternative) else {
                    self.rules.rules[plain].alternatives.push(alternative);
                    continue;
                };
                let mut put = |copy: PlainRuleId, daughter| {
                    let mut changed = alternative.clone();
                    changed.parts[at] = PlainSymbol::Rule(daughter);
                    self.rules.rules[copy].alternatives.push(changed);
                };
                put(
                    slashed,
                    if daughter == pivot {
                        self.trace
                    } else {
                        copies[&daughter][0]
                    },
                );
                if daughter != pivot && can_avoid_pivot.contains(&daughter) {
                    put(plain, copies[&daughter][1]);
                }
            }
        }

        let [slashed, plain] = copies[&pivot];
        let row = if self.has_groups {
            PlainSymbol::Repeated(slashed)
        } else {
            PlainSymbol::Starred(slashed)
        };
        let mut chain = vec![row, PlainSymbol::Rule(plain)];
        if !is_right {
            chain.reverse();
        }
        if self.has_groups {
            let group = self.add(format!("{pivot_name}^{digit}"));
            self.rules.rules[group].alternatives.push(chain.into());
            self.rules.rules[pivot].alternatives = [plain, group]
                .map(|r| vec![PlainSymbol::Rule(r)].into())
                .into();
        } else {
            self.rules.rules[pivot].alternatives = vec![chain.into()];
        }
        let all = members
            .iter()
            .flat_map(|rule| [*rule, copies[rule][0], copies[rule][1]]);
        self.find_loops(&all.collect::<Vec<_>>());
    }

    fn add(&mut self, name: String) -> PlainRuleId {
        self.rules.rules.push(PlainRule {
            name,
            alternatives: Vec::new(),
            has_words: true,
        })
    }
}
