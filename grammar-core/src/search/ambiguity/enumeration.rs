//! The exhaustive search: every phrase that fits in a sentence of 0 words, then of 1, and so on.
//!
//! It is dynamic programming. For each DFA state and length, it lists the strings that the
//! remaining daughters can hold, by joining a string of the first daughter to a string of the next
//! state. A string that comes twice, with different first daughters or extents, is ambiguous.
//!
//! ```text
//! S -> A B    A -> 'a' | 'a' 'b'    B -> 'b' 'c' | 'c'
//!
//! length   A     B     S → · A B
//! 1        a     c
//! 2        a b   b c   a + c
//! 3                    a + b c,  a b + c      the same string twice
//! ```

use std::collections::hash_map::Entry;

use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::{FxHashMap, FxHashSet};

use super::causes::{Causes, MAX_PHRASE_WORDS};
use super::ropes::{RopeId, Ropes};
use crate::base::budget::{Budget, Spent};
use crate::base::ids::Table;
use crate::model::dfas::{RhsDfas, RhsStateId};
use crate::model::{ProductionId, Symbol};

/// Keeps the search under about 250 MB.
const MAX_HELD: usize = 3_500_000;

/// The strings of one length that the daughters after one state can hold.
#[derive(Default)]
struct SuffixStrings {
    /// Each string, once for every production that can end with it.
    ends: Vec<(RopeId, ProductionId)>,
    /// At a category's start state: each string once.
    strings: Vec<RopeId>,
}

struct FirstDerivation {
    string: RopeId,
    production: ProductionId,
    /// The transition and the extent of the first daughter.
    split: (usize, usize),
    is_ambiguous: bool,
}

pub(super) struct Enumeration {
    /// In the order in which they need each other: longer contexts first.
    states: Vec<RhsStateId>,
    /// Whether a state needs its own strings of the same length, so that listing must be repeated.
    has_cycle: bool,
    /// By length, from the state's fewest words.
    rests: Table<RhsStateId, Vec<SuffixStrings>>,
    strings: Ropes,
    held: usize,
    /// Every cause is known that shows in a sentence of fewer words than this.
    pub length: u64,
}

impl Enumeration {
    /// Searches only what the `suspects` can hold.
    pub fn new(causes: &Causes<'_>, suspects: &[RhsStateId]) -> Self {
        let dfas = causes.dfas;
        let reduced = causes.reduced;
        let mut nodes = Table::filled(dfas.states.len(), NodeIndex::end());
        let mut same_length: DiGraph<RhsStateId, ()> = DiGraph::new();
        let mut pending: Vec<(RhsStateId, Option<NodeIndex>)> =
            suspects.iter().map(|&d| (d, None)).collect();
        while let Some((dot, needed_by)) = pending.pop() {
            if nodes[dot] == NodeIndex::end() {
                let node = same_length.add_node(dot);
                nodes[dot] = node;
                for transition in &reduced.transitions[dot] {
                    pending.push((
                        transition.to,
                        (dfas.min_yield(transition.symbol) == 0).then_some(node),
                    ));
                    if let Symbol::Category(daughter) = transition.symbol {
                        let can_be_all = dfas.states[transition.to].has_nullable_suffix();
                        pending.push((dfas.starts[daughter], can_be_all.then_some(node)));
                    }
                }
            }
            if let Some(user) = needed_by {
                same_length.add_edge(user, nodes[dot], ());
            }
        }
        let components = petgraph::algo::kosaraju_scc(&same_length);
        let mut states: Vec<_> = components
            .iter()
            .flatten()
            .map(|&n| same_length[n])
            .collect();
        states.sort_by_key(|&dot| std::cmp::Reverse(reduced.outside[dot]));
        let shortest =
            |&dot: &RhsStateId| reduced.outside[dot].saturating_add(dfas.states[dot].min_yield);
        Self {
            length: states.iter().map(shortest).min().unwrap_or(0),
            states,
            has_cycle: petgraph::algo::toposort(&same_length, None).is_err(),
            rests: dfas.states.ids().map(|_| Vec::new()).collect(),
            strings: Ropes::new(reduced.representatives.len()),
            held: 0,
        }
    }

    /// Searches the sentences of the next length.
    pub fn deepen(
        &mut self,
        causes: &mut Causes<'_>,
        budget: &mut Budget<'_>,
    ) -> Result<(), Spent> {
        loop {
            let held = self.held;
            budget.spend(self.states.len())?;
            for index in 0..self.states.len() {
                let dot = self.states[index];
                let fewest = causes.dfas.states[dot].min_yield;
                match self.length.checked_sub(causes.reduced.outside[dot]) {
                    Some(words) if words < fewest => {}
                    Some(words) if words > MAX_PHRASE_WORDS as u64 => return Err(Spent),
                    Some(words) => self.list(dot, words as usize, causes, budget)?,
                    None => {}
                }
            }
            if !self.has_cycle || self.held == held {
                self.length = self.length.checked_add(1).ok_or(Spent)?;
                return Ok(());
            }
        }
    }

    fn list(
        &mut self,
        dot: RhsStateId,
        words: usize,
        causes: &mut Causes<'_>,
        budget: &mut Budget<'_>,
    ) -> Result<(), Spent> {
        let dfas = causes.dfas;
        let mut listing = Listing::default();
        if let (0, Some(shape)) = (words, dfas.states[dot].accepting) {
            let parts = [Ropes::EMPTY; 2];
            listing.add(&mut self.strings, parts, shape.production, (usize::MAX, 0));
        }
        for (index, transition) in causes.reduced.transitions[dot].iter().enumerate() {
            budget.spend(3 * words + 10)?;
            for extent in 0..=words {
                let word;
                let firsts = match transition.symbol {
                    Symbol::Word(_) if extent > 1 => break,
                    Symbol::Word(_) if extent == 0 => continue,
                    Symbol::Word(only) => {
                        word = [Ropes::word(only)];
                        &word[..]
                    }
                    Symbol::Category(daughter) => {
                        let listed = listed(&self.rests, dfas, dfas.starts[daughter], extent);
                        listed.map_or(&[][..], |rests| &rests.strings)
                    }
                };
                let Some(after) = listed(&self.rests, dfas, transition.to, words - extent) else {
                    continue;
                };
                for &first in firsts {
                    budget.spend(after.ends.len() * 8)?;
                    for &(rest, production) in &after.ends {
                        listing.add(
                            &mut self.strings,
                            [first, rest],
                            production,
                            (index, extent),
                        );
                    }
                    if self.held + listing.ends.len() > MAX_HELD {
                        return Err(Spent);
                    }
                }
            }
        }
        let mut rests = SuffixStrings::default();
        for &(string, production) in &listing.ends {
            let seen = &listing.seen[&self.strings.fingerprint(string)];
            if seen.is_ambiguous && causes.would_improve(production, self.length) {
                causes.propose_rest(dot, &self.strings.spell(string), budget)?;
            }
            if seen.production == production && dfas.starts[dfas.states[dot].category] == dot {
                rests.strings.push(string);
            }
        }
        rests.ends = listing.ends;
        let lengths = &mut self.rests[dot];
        let slot = words - dfas.states[dot].min_yield as usize;
        self.held += rests.ends.len() + 2 * (slot + 1).saturating_sub(lengths.len());
        lengths.resize_with(lengths.len().max(slot + 1), SuffixStrings::default);
        self.held -= std::mem::replace(&mut lengths[slot], rests).ends.len();
        Ok(())
    }
}

fn listed<'a>(
    rests: &'a Table<RhsStateId, Vec<SuffixStrings>>,
    dfas: &RhsDfas,
    dot: RhsStateId,
    words: usize,
) -> Option<&'a SuffixStrings> {
    let slot = (words as u64).checked_sub(dfas.states[dot].min_yield)?;
    rests[dot].get(slot as usize)
}

/// The strings of one state and length, as they come.
#[derive(Default)]
struct Listing {
    seen: FxHashMap<u64, FirstDerivation>,
    /// Strings that a second or later production ends.
    shared: FxHashSet<(RopeId, ProductionId)>,
    ends: Vec<(RopeId, ProductionId)>,
}

impl Listing {
    fn add(
        &mut self,
        strings: &mut Ropes,
        parts: [RopeId; 2],
        production: ProductionId,
        split: (usize, usize),
    ) {
        match self.seen.entry(strings.joint_fingerprint(parts)) {
            Entry::Vacant(slot) => {
                let string = strings.join(parts);
                self.ends.push((string, production));
                slot.insert(FirstDerivation {
                    string,
                    production,
                    split,
                    is_ambiguous: false,
                });
            }
            Entry::Occupied(mut slot) => {
                let seen = slot.get_mut();
                seen.is_ambiguous |= seen.split != split;
                if seen.production != production && self.shared.insert((seen.string, production)) {
                    self.ends.push((seen.string, production));
                }
            }
        }
    }
}
