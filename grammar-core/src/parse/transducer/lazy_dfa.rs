//! A lazy DFA: the subset construction on the transducer's input, done as sentences need it.
//!
//! A DFA state is the set of transducer states that the words so far can lead to. A DFA transition
//! takes the epsilon closure of that set, and then the moves that read the next word. It keeps all
//! those moves, so that `lattice` can recover the paths. Sentences share the DFA, so a warm run
//! looks up one transition for each word.
//!
//! ```text
//! S -> S 'a' | 'b'     on "b a"
//!
//! DFA state         next   the closure adds   target
//! {S → ·}           b                         {S → b ·, S…S}
//! {S → b ·, S…S}    a      S → S · a          {S → S a ·}
//! {S → S a ·}       end    the final state    {}
//! ```
//!
//! A move is left out if it needs more words than are left: in the second row, projecting the S
//! again would need two. A transition that lost a move so is kept only for that number of words.

use rustc_hash::FxHashMap;

use super::states::StateId;
use super::{MoveId, Transducer};
use crate::base::cancel::Cancel;
use crate::base::ids::{Id, Interner, Lists, Table, define_id};
use crate::base::limits::Stop;
use crate::parse::left_corners::Next;

define_id!(pub(super) DfaStateId);
define_id!(pub(super) DfaTransitionId);
define_id! {
    /// A transducer state's index within one DFA state or transition. A transition's first slots
    /// are those of its source.
    pub(super) Slot
}

/// A move into a slot.
#[derive(Clone, Copy)]
pub(super) struct IncomingMove {
    pub from: Slot,
    pub by: MoveId,
}

/// All the moves from one DFA state, up to and over the next word.
pub(super) struct DfaTransition {
    /// The epsilon closure of its source.
    pub states: Table<Slot, StateId>,
    /// The moves that read nothing, into each slot of `states`.
    pub epsilon_moves: Lists<Slot, IncomingMove>,
    /// The moves that read the word, into each slot of `target`.
    pub word_moves: Lists<Slot, IncomingMove>,
    pub target: DfaStateId,
    /// Whether the bound left out a move.
    pub is_cut: bool,
    /// With this many words left, no move is left out for lack of words.
    words_needed: u32,
}

#[derive(Default)]
pub(super) struct LazyDfa {
    pub transitions: Table<DfaTransitionId, DfaTransition>,
    /// Each is sorted, so that one set has one id.
    pub dfa_states: Interner<DfaStateId, Box<[StateId]>>,
    /// By source, next word and, if too few for some move, the number of words left.
    pub known: FxHashMap<(DfaStateId, Next, Option<u32>), DfaTransitionId>,
    /// Scratch space for the closure and the target of the transition that is being built.
    slots: [SparseSet; 2],
    pub bytes: usize,
}

/// A sparse set of states (Briggs and Torczon 1993): emptying `dense` empties it, with no need to
/// clear `sparse`.
#[derive(Default)]
struct SparseSet {
    /// The members in order of insertion. A member's index is its slot.
    dense: Vec<StateId>,
    /// Each state's slot. An entry is stale unless `dense` has that state there.
    sparse: Vec<u32>,
}

impl SparseSet {
    /// The state's slot, and whether it is new.
    fn insert(&mut self, state: StateId) -> (Slot, bool) {
        if self.sparse.len() <= state.index() {
            self.sparse.resize(state.index() + 1, 0);
        }
        let slot = &mut self.sparse[state.index()];
        let is_new = self.dense.get(*slot as usize) != Some(&state);
        if is_new {
            *slot = self.dense.len() as u32;
            self.dense.push(state);
        }
        (Slot(*slot), is_new)
    }
}

impl LazyDfa {
    /// Interns the target, and renumbers the word moves by its sorted slots.
    fn add(&mut self, mut slots: [SparseSet; 2], mut moves: ExploredMoves) -> DfaTransitionId {
        let [here, after] = &mut slots;
        let reached = std::mem::take(&mut after.dense);
        let mut sorted = reached.clone();
        sorted.sort_unstable();
        for state in sorted {
            after.insert(state);
        }
        for (slot, _) in &mut moves.word_moves {
            *slot = after.insert(reached[slot.index()]).0;
        }
        self.bytes += 200
            + 8 * (here.dense.len() + after.dense.len())
            + size_of::<IncomingMove>() * (moves.epsilon_moves.len() + moves.word_moves.len());
        let transition = DfaTransition {
            epsilon_moves: Lists::group(here.dense.len(), &moves.epsilon_moves),
            word_moves: Lists::group(after.dense.len(), &moves.word_moves),
            states: here.dense.drain(..).collect(),
            target: self.dfa_states.intern(after.dense.drain(..).collect()),
            is_cut: moves.is_cut,
            words_needed: moves.words_needed,
        };
        self.slots = slots;
        self.transitions.push(transition)
    }
}

/// The moves of a DFA transition that is being built, each with the slot that it leads to.
#[derive(Default)]
struct ExploredMoves {
    epsilon_moves: Vec<(Slot, IncomingMove)>,
    word_moves: Vec<(Slot, IncomingMove)>,
    is_cut: bool,
    words_needed: u32,
}

impl Transducer<'_> {
    /// Leads into the first DFA state. Its moves are the initial ones, which come from no slot.
    pub(super) fn initial_transition(&mut self) -> DfaTransitionId {
        if self.lazy_dfa.transitions.len() == 0 {
            let (mut slots, mut moves) = <([SparseSet; 2], ExploredMoves)>::default();
            for by in (0..self.initial_moves).map(MoveId::new) {
                let (to, _) = slots[1].insert(self.moves[by].to);
                moves
                    .word_moves
                    .push((to, IncomingMove { from: Slot(0), by }));
            }
            self.lazy_dfa.add(slots, moves);
        }
        DfaTransitionId(0)
    }

    /// Looks the transition up, or builds it. `words_left` counts `next`.
    pub(super) fn dfa_transition(
        &mut self,
        dfa_state: DfaStateId,
        next: Next,
        words_left: u32,
        cancel: &Cancel,
    ) -> Result<DfaTransitionId, Stop> {
        let LazyDfa {
            known, transitions, ..
        } = &self.lazy_dfa;
        let found = (known.get(&(dfa_state, next, None)))
            .filter(|&&id| transitions[id].words_needed <= words_left)
            .or_else(|| known.get(&(dfa_state, next, Some(words_left))));
        if let Some(&id) = found {
            return Ok(id);
        }
        let mut slots = std::mem::take(&mut self.lazy_dfa.slots);
        let moves = self.explore(dfa_state, next, words_left, &mut slots, cancel)?;
        let shortage = Some(words_left).filter(|&left| left < moves.words_needed);
        let id = self.lazy_dfa.add(slots, moves);
        self.lazy_dfa.known.insert((dfa_state, next, shortage), id);
        Ok(id)
    }

    /// Fills `here` with the epsilon closure of `dfa_state`, and `after` with the states past
    /// `next`.
    fn explore(
        &mut self,
        dfa_state: DfaStateId,
        next: Next,
        words_left: u32,
        [here, after]: &mut [SparseSet; 2],
        cancel: &Cancel,
    ) -> Result<ExploredMoves, Stop> {
        let lookahead = self.corners.lookahead(next);
        let entries = self.lazy_dfa.dfa_states[dfa_state].iter();
        let mut pending: Vec<_> = entries.map(|&state| here.insert(state).0).collect();
        let mut moves = ExploredMoves::default();
        while let Some(from) = pending.pop() {
            let range = self.pruned_from(here.dense[from.index()], &lookahead, cancel)?;
            moves.is_cut |= range.is_cut;
            for kept in &self.pruned_moves[range.kept.start as usize..range.kept.end as usize] {
                moves.words_needed = moves.words_needed.max(kept.min_yield);
                if kept.min_yield > words_left {
                    continue;
                }
                self.visits.note(kept.to);
                let incoming = IncomingMove { from, by: kept.by };
                if kept.reads {
                    moves.word_moves.push((after.insert(kept.to).0, incoming));
                } else {
                    let (to, is_new) = here.insert(kept.to);
                    pending.extend(is_new.then_some(to));
                    moves.epsilon_moves.push((to, incoming));
                }
            }
            if self.visits.count > self.limits.states {
                return Err(Stop::TooManyStates(self.limits.states));
            }
        }
        Ok(moves)
    }
}
