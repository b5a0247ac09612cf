//! Each nonterminal's distinct strings in order of length, found when they are asked for.
//!
//! This is Huang and Chiang's (2005) lazy k-best, on strings rather than trees. A candidate joins
//! the i-th string of a rule's first part to the j-th of its second. Taking it queues (i, j + 1)
//! and, if j is 0, (i + 1, 0). For `S -> S S | 'a'`, the rule `S S` gives *a a* at (0, 0), and
//! *a a a* at both (0, 1) and (1, 0), where the repeat is dropped.
//!
//! A nonterminal never waits for itself: the parts of a join are shorter than the whole, and
//! nonterminals that stand for each other without adding a word are merged.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashSet;

use super::Halt;
use super::binary::{BinaryGrammar, NonterminalId, TOO_LONG, sum};
use super::strings::{StringId, Strings};
use crate::base::cancel::Cancel;
use crate::base::ids::{Id, Lists, Table};

/// A rule without its empty parts.
#[derive(Clone, Copy)]
struct RuleBody {
    first: NonterminalId,
    second: Option<NonterminalId>,
}

/// The string that one of a nonterminal's rules makes of its parts' strings of these ranks.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    words: u32,
    body: u32,
    ranks: [u32; 2],
}

#[derive(Default)]
struct Stream {
    found: Vec<StringId>,
    is_started: bool,
    candidates: BinaryHeap<Reverse<Candidate>>,
    /// The candidate taken last, if its successors are still to be queued.
    taken: Option<Candidate>,
}

/// A nonterminal that must first find another string, or find that it has none.
struct Wait(NonterminalId);

pub(super) struct KBest {
    root: NonterminalId,
    bodies: Lists<NonterminalId, RuleBody>,
    min_yield: Table<NonterminalId, u32>,
    streams: Table<NonterminalId, Stream>,
    seen: FxHashSet<(NonterminalId, StringId)>,
    candidates: usize,
    given: usize,
    /// Whether a string was left out for its length.
    pub has_overflowed: bool,
}

impl KBest {
    pub fn new(binary: &BinaryGrammar, root: NonterminalId, strings: &mut Strings) -> Self {
        let yields = binary.shortest_yields();
        let mut bodies = Vec::new();
        for rule in binary.rules.values() {
            let [first, second] = rule.parts;
            let (first, second) = match rule.parts.map(|part| yields[part].map(|l| l.words)) {
                [None, _] | [_, None] | [Some(0), Some(0)] => continue,
                [Some(0), _] => (second, None),
                [_, Some(0)] => (first, None),
                _ => (first, Some(second)),
            };
            bodies.push((rule.head, RuleBody { first, second }));
        }
        let merged = merge_cycles(binary.len(), &bodies);
        bodies.retain_mut(|(head, body)| {
            (*head, body.first) = (merged[*head], merged[body.first]);
            body.second = body.second.map(|second| merged[second]);
            body.second.is_some() || body.first != *head
        });
        let stream = |head| Stream {
            found: Vec::from_iter(binary.word(head).map(|word| strings.word(word))),
            ..Stream::default()
        };
        Self {
            root: merged[root],
            bodies: Lists::group(binary.len(), &bodies),
            min_yield: yields.values().map(|l| l.map_or(0, |l| l.words)).collect(),
            streams: yields.ids().map(stream).collect(),
            seen: FxHashSet::default(),
            candidates: 0,
            given: 0,
            has_overflowed: false,
        }
    }

    /// The root's next string. This and `strings` may hold `max_bytes` together.
    pub fn next(
        &mut self,
        strings: &mut Strings,
        max_bytes: usize,
        cancel: &Cancel,
    ) -> Result<Option<StringId>, Halt> {
        let mut pending = vec![self.root];
        while let Some(&head) = pending.last() {
            cancel.check()?;
            if strings.bytes() + (self.seen.len() + self.candidates) * 24 > max_bytes {
                return Err(Halt::OutOfMemory);
            }
            match self.step(head, strings) {
                Ok(true) => drop(pending.pop()),
                Ok(false) => {}
                Err(Wait(part)) => pending.push(part),
            }
        }
        self.given += 1;
        Ok(self.streams[self.root].found.get(self.given - 1).copied())
    }

    /// Takes the nonterminal's best candidate. False if that was a string that it had already.
    fn step(&mut self, head: NonterminalId, strings: &mut Strings) -> Result<bool, Wait> {
        if !std::mem::replace(&mut self.streams[head].is_started, true) {
            for index in 0..self.bodies[head].len() {
                let RuleBody { first, second } = self.bodies[head][index];
                let second = second.map_or(0, |second| self.min_yield[second]);
                let words = sum(self.min_yield[first], second);
                self.offer(head, index as u32, [0, 0], words);
            }
        }
        if let Some(Candidate { body, ranks, .. }) = self.streams[head].taken {
            let [i, j] = ranks;
            let is_join = self.bodies[head][body as usize].second.is_some();
            // So each pair of ranks is reached once.
            let successors = [
                is_join.then_some([i, j + 1]),
                (j == 0).then_some([i + 1, 0]),
            ];
            let mut offers = [None; 2];
            for (offer, ranks) in offers.iter_mut().zip(successors.into_iter().flatten()) {
                *offer = self.parts(head, body, ranks)?.map(|parts| (ranks, parts));
            }
            for (ranks, (first, second)) in offers.into_iter().flatten() {
                let words = sum(strings.len(first), second.map_or(0, |s| strings.len(s)));
                self.offer(head, body, ranks, words);
            }
            self.streams[head].taken = None;
        }
        let Some(&Reverse(best)) = self.streams[head].candidates.peek() else {
            return Ok(true);
        };
        let parts = self.parts(head, best.body, best.ranks)?;
        let stream = &mut self.streams[head];
        stream.candidates.pop();
        stream.taken = Some(best);
        self.candidates -= 1;
        let string = parts.map(|(first, second)| second.map_or(first, |s| strings.join(first, s)));
        let new = string.filter(|&string| self.seen.insert((head, string)));
        stream.found.extend(new);
        Ok(new.is_some())
    }

    fn offer(&mut self, head: NonterminalId, body: u32, ranks: [u32; 2], words: u32) {
        if words == TOO_LONG {
            self.has_overflowed = true;
            return;
        }
        self.candidates += 1;
        (self.streams[head].candidates).push(Reverse(Candidate { words, body, ranks }));
    }

    /// `None` if a part has too few strings.
    fn parts(
        &self,
        head: NonterminalId,
        body: u32,
        ranks: [u32; 2],
    ) -> Result<Option<(StringId, Option<StringId>)>, Wait> {
        let RuleBody { first, second } = self.bodies[head][body as usize];
        let first = self.string(first, ranks[0])?;
        Ok(match second {
            None => first.zip(Some(None)),
            Some(second) => first.zip(self.string(second, ranks[1])?.map(Some)),
        })
    }

    fn string(&self, head: NonterminalId, rank: u32) -> Result<Option<StringId>, Wait> {
        let stream = &self.streams[head];
        let is_spent = stream.is_started && stream.taken.is_none() && stream.candidates.is_empty();
        match stream.found.get(rank as usize) {
            None if !is_spent => Err(Wait(head)),
            string => Ok(string.copied()),
        }
    }
}

/// For each nonterminal, the one that stands for all on its cycles of one-part rules.
fn merge_cycles(
    nonterminals: usize,
    bodies: &[(NonterminalId, RuleBody)],
) -> Table<NonterminalId, NonterminalId> {
    let vertex = |head: NonterminalId| NodeIndex::<u32>::new(head.index());
    let units = bodies.iter().filter(|(_, body)| body.second.is_none());
    let graph =
        DiGraph::<(), ()>::from_edges(units.map(|(n, body)| (vertex(*n), vertex(body.first))));
    let mut merged: Table<_, _> = (0..nonterminals).map(NonterminalId::new).collect();
    for component in petgraph::algo::kosaraju_scc(&graph) {
        for member in &component {
            merged[NonterminalId::new(member.index())] = NonterminalId::new(component[0].index());
        }
    }
    merged
}
