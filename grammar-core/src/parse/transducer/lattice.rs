//! A run over one sentence, and the lattice of its paths: a [`Forest`] with a vertex for each state
//! at each position, and a packed node for each move. It is trimmed as any automaton is, to what
//! can be reached from both ends.
//!
//! 1. `run_dfa` goes forward, and notes one DFA transition for each word.
//! 2. `trace_back` goes back from the final state through those transitions' moves.
//! 3. `replay` turns what it met round again, in a fixed order.
//!
//! On *b a* with `S -> S 'a' | 'b'`, the word `b` leads both to `S → b ·` and to `S…S`. The way
//! back meets only the second, so one path is left. It writes `[S b S] a ]`.
//!
//! Readings are then counted and ranked on the lattice, without listing the rest.

use super::lazy_dfa::{DfaTransitionId, Slot};
use super::states::StateId;
use super::tape::{self, TapeToken};
use super::{MoveId, Transducer};
use crate::base::cancel::Cancel;
use crate::base::ids::Id;
use crate::base::limits::{MAX_BYTES, Stop};
use crate::model::WordId;
use crate::parse::forest::{BottomUpOrder, Count, Forest, PackedId, VertexId, cost_of};
use crate::parse::left_corners::Next;

const NONE: VertexId = VertexId::NONE;

/// Holds only the moves that lie on a whole path.
pub(crate) struct Lattice {
    forest: Forest<MoveId>,
    /// Up to the final state, if any path reaches it.
    order: Option<BottomUpOrder>,
    /// How many distinct states the run visited.
    pub states: usize,
    /// If false, the bound played no part, and the sentence has no other readings.
    pub is_cut: bool,
}

/// The moves of one reading, from the initial state to the final one.
pub(crate) struct LatticePath(Vec<MoveId>);

/// Counts the distinct states of a run, for its limit. Each is stamped with the number of its
/// latest run, so the table is cleared only when that number wraps.
#[derive(Default)]
pub(super) struct Visits {
    pub count: usize,
    /// Small, so that the table stays in the processor's cache.
    run: u8,
    latest_run: Vec<u8>,
}

impl Visits {
    fn restart(&mut self) {
        if self.run == u8::MAX {
            self.latest_run.fill(0);
            self.run = 0;
        }
        self.run += 1;
        self.count = 0;
    }

    #[inline]
    pub fn note(&mut self, state: StateId) {
        if self.latest_run.len() <= state.index() {
            self.latest_run.resize(state.index() + 1, 0);
        }
        let latest = std::mem::replace(&mut self.latest_run[state.index()], self.run);
        self.count += usize::from(latest != self.run);
    }
}

/// The slots of one DFA transition that lie on a path to the end.
#[derive(Default)]
pub(super) struct LiveSlots {
    /// `NONE` for the other slots.
    vertices: Vec<VertexId>,
    slots: Vec<Slot>,
}

impl LiveSlots {
    #[inline]
    fn vertex(&mut self, slot: Slot, forest: &mut Forest<MoveId>) -> VertexId {
        if self.vertices.len() <= slot.index() {
            self.vertices.resize(slot.index() + 1, NONE);
        }
        let vertex = &mut self.vertices[slot.index()];
        if *vertex == NONE {
            *vertex = forest.add_vertex();
            self.slots.push(slot);
        }
        *vertex
    }

    fn clear(&mut self) {
        for slot in self.slots.drain(..) {
            self.vertices[slot.index()] = NONE;
        }
    }
}

impl Lattice {
    pub fn count(&self, cancel: &Cancel) -> Result<Count, Stop> {
        (self.order.as_ref()).map_or(Ok(Count::ZERO), |order| self.forest.count_in(order, cancel))
    }

    fn path(&self, derivation: &[PackedId]) -> LatticePath {
        let backwards = derivation.iter().map(|&packed| self.forest.label(packed));
        LatticePath(backwards.rev().collect())
    }
}

impl Transducer<'_> {
    pub fn run(&mut self, words: &[WordId], cancel: &Cancel) -> Result<Lattice, Stop> {
        let taken = self.run_dfa(words, cancel)?;
        let transitions = &self.lazy_dfa.transitions;
        let is_cut = taken.iter().any(|&id| transitions[id].is_cut);
        let (reversed, end) = self.trace_back(&taken, cancel)?;
        let forest = self.replay(&reversed, cancel)?;
        Ok(Lattice {
            order: end.map(|end| forest.order(end, cancel)).transpose()?,
            forest,
            states: self.visits.count,
            is_cut,
        })
    }

    /// The initial DFA transition, one for each word, and one for the end.
    fn run_dfa(&mut self, words: &[WordId], cancel: &Cancel) -> Result<Vec<DfaTransitionId>, Stop> {
        self.visits.restart();
        let mut taken = Vec::with_capacity(words.len() + 2);
        let mut id = self.initial_transition();
        taken.push(id);
        for position in 0..=words.len() {
            self.move_guide_to(position);
            let next = words.get(position).map_or(Next::End, |&w| Next::Word(w));
            let dfa_state = self.lazy_dfa.transitions[id].target;
            let left = words.len() - position;
            id = self.dfa_transition(dfa_state, next, left as u32, cancel)?;
            taken.push(id);
            for &state in self.lazy_dfa.transitions[id].states.values() {
                self.visits.note(state);
            }
            if self.visits.count > self.limits.states {
                return Err(Stop::TooManyStates(self.limits.states));
            }
            cancel.check()?;
            if self.bytes() > MAX_BYTES {
                return Err(Stop::OutOfMemory);
            }
        }
        Ok(taken)
    }

    /// Goes back from the final state, and so meets only the moves that some path takes. Each
    /// becomes a packed node of the vertex that it leaves. Also gives the final state's vertex.
    fn trace_back(
        &mut self,
        taken: &[DfaTransitionId],
        cancel: &Cancel,
    ) -> Result<(Forest<MoveId>, Option<VertexId>), Stop> {
        let [mut here, mut before] = std::mem::take(&mut self.live);
        let mut reversed = Forest::with_capacity(8 * taken.len().min(100));
        let lazy_dfa = &self.lazy_dfa;
        let start = reversed.add_vertex();
        let mut last = lazy_dfa.transitions[taken[taken.len() - 1]].states.iter();
        let end = last.find(|&(_, &state)| state == StateId::FINAL);
        let end = end.map(|(slot, _)| here.vertex(slot, &mut reversed));
        let room = MAX_BYTES.saturating_sub(self.bytes());
        for (position, pair) in taken.windows(2).enumerate().rev() {
            let earlier = &lazy_dfa.transitions[pair[0]];
            let transition = &lazy_dfa.transitions[pair[1]];
            let entries = earlier.word_moves.len();
            let mut done = 0;
            while let Some(&slot) = here.slots.get(done) {
                done += 1;
                let to = [here.vertices[slot.index()], NONE];
                if slot.index() < entries {
                    for incoming in &earlier.word_moves[slot] {
                        let from = match position {
                            0 => start,
                            _ => before.vertex(incoming.from, &mut reversed),
                        };
                        reversed.add_packed(from, incoming.by, to);
                    }
                }
                for incoming in &transition.epsilon_moves[slot] {
                    let from = here.vertex(incoming.from, &mut reversed);
                    reversed.add_packed(from, incoming.by, to);
                }
            }
            cancel.check()?;
            if reversed.bytes() > room {
                return Err(Stop::OutOfMemory);
            }
            here.clear();
            std::mem::swap(&mut here, &mut before);
        }
        self.live = [here, before];
        Ok((reversed, end))
    }

    /// Turns the moves round, in the order in which a run from left to right would meet them. That
    /// order breaks ties between readings, so it must not be that of the slots, which depends on
    /// earlier sentences.
    fn replay(&self, reversed: &Forest<MoveId>, cancel: &Cancel) -> Result<Forest<MoveId>, Stop> {
        let mut forest = reversed.without_packed();
        let start = VertexId::new(0);
        let mut pending = Vec::with_capacity(8);
        let mut after = Vec::with_capacity(8);
        let mut leaving = Vec::new();
        pending.push(start);
        while !pending.is_empty() {
            cancel.check()?;
            while let Some(from) = pending.pop() {
                leaving.extend(reversed.packed_nodes(from).map(|(by, [to, _])| (by, to)));
                leaving.sort_unstable();
                for (by, to) in leaving.drain(..) {
                    if forest.packed_nodes(to).next().is_none() {
                        if from == start || self.moves[by].reads.is_some() {
                            after.push(to)
                        } else {
                            pending.push(to)
                        }
                    }
                    forest.add_packed(to, by, [if from == start { NONE } else { from }, NONE]);
                }
            }
            std::mem::swap(&mut pending, &mut after);
        }
        Ok(forest)
    }

    /// Up to `wanted` paths: the most probable in a weighted grammar, else those of lowest degree.
    pub fn paths(
        &self,
        lattice: &Lattice,
        wanted: usize,
        cancel: &Cancel,
    ) -> Result<Vec<LatticePath>, Stop> {
        let Some(order) = lattice.order.as_ref().filter(|_| wanted > 0) else {
            return Ok(Vec::new());
        };
        let forest = &lattice.forest;
        if let Some(only) = forest.only_spine(order) {
            return Ok(vec![lattice.path(&only)]);
        }
        if self.facts.grammar.is_weighted {
            let cost = |id: MoveId| Some(cost_of(self.moves[id].probability));
            let derivations = forest.cheapest(order, wanted, cost, cancel)?;
            return Ok(derivations.iter().map(|d| lattice.path(d)).collect());
        }
        // A path's degree is a maximum, not a sum, so raise a ceiling one degree at a time.
        let degree_of = |id: MoveId| self.moves[id].degree;
        let mut ceilings: Vec<_> = forest.every_label().map(degree_of).collect();
        // Most moves have degree 0, so this leaves little to sort.
        ceilings.dedup();
        ceilings.sort_unstable();
        ceilings.dedup();
        let mut paths = Vec::new();
        for ceiling in ceilings {
            let cost = |id| (degree_of(id) <= ceiling).then_some(0);
            let derivations = forest.cheapest(order, wanted, cost, cancel)?;
            let is_new = |derivation: &&Vec<_>| {
                derivation
                    .iter()
                    .any(|&packed| degree_of(forest.label(packed)) == ceiling)
            };
            paths.extend(
                derivations
                    .iter()
                    .filter(is_new)
                    .map(|derivation| lattice.path(derivation)),
            );
            if paths.len() >= wanted {
                break;
            }
        }
        paths.truncate(wanted);
        Ok(paths)
    }

    pub fn tape(&self, path: &LatticePath) -> Vec<TapeToken> {
        let mut tape = Vec::with_capacity(2 * path.0.len());
        for &id in &path.0 {
            tape.extend_from_slice(&self.moves[id].writes);
        }
        tape
    }

    /// For each move of `path`: the word read, what was written, and the state reached.
    pub fn trace(&self, path: &LatticePath) -> impl Iterator<Item = [String; 3]> {
        let grammar = &self.facts.grammar;
        path.0.iter().map(move |&id| {
            let step = &self.moves[id];
            [
                (step.reads).map_or_else(String::new, |word| grammar.words[word].to_string()),
                tape::write(grammar, &step.writes),
                self.states.describe(step.to, grammar, &self.annotator),
            ]
        })
    }
}
