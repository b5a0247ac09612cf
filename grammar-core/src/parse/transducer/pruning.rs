//! Pruned moves: those out of a state that do not lead to a dead end before the next word.
//!
//! A short depth-first probe follows each move that reads nothing, and drops it if no path from
//! there can take the next word. With `S -> S 'a' | 'b'`, the state `S → b ·` has one move, to the
//! final state. That can read nothing, so before an `a` the move is dropped.

use std::ops::Range;

use super::states::StateId;
use super::{MoveId, Transducer};
use crate::base::cancel::Cancel;
use crate::base::limits::Stop;
use crate::parse::left_corners::{Lookahead, Next};

/// How many states the probes of one state's moves may look at. Those that are built already count
/// too, so that a run does not depend on earlier sentences.
const MAX_PROBES: u32 = 32;

/// A move that pruning kept, with only what a run needs of it.
#[derive(Clone, Copy)]
pub(super) struct PrunedMove {
    pub by: MoveId,
    pub to: StateId,
    /// A lower bound on the words that this move and those after it read.
    pub min_yield: u32,
    pub reads: bool,
}

#[derive(Clone)]
pub(super) struct PrunedRange {
    /// In `Transducer::pruned_moves`.
    pub kept: Range<u32>,
    /// Whether the bound left out a move, here or on the way to a dead end.
    pub is_cut: bool,
}

struct Probe<'a> {
    lookahead: &'a Lookahead,
    cancel: &'a Cancel,
    /// What is left of [`MAX_PROBES`].
    left: u32,
    is_cut: bool,
}

impl Transducer<'_> {
    #[inline]
    pub(super) fn pruned_from(
        &mut self,
        state: StateId,
        lookahead: &Lookahead,
        cancel: &Cancel,
    ) -> Result<PrunedRange, Stop> {
        match self.pruned.get(&(state, lookahead.next)) {
            Some(known) => Ok(known.clone()),
            None => self.prune(state, lookahead, cancel),
        }
    }

    #[cold]
    fn prune(
        &mut self,
        state: StateId,
        lookahead: &Lookahead,
        cancel: &Cancel,
    ) -> Result<PrunedRange, Stop> {
        let moves = self.moves_from(state, lookahead, cancel)?;
        let mut probe = Probe {
            lookahead,
            cancel,
            left: MAX_PROBES,
            is_cut: moves.is_cut,
        };
        let mut kept = Vec::new();
        for by in moves.ids.map(MoveId) {
            let to = self.moves[by].to;
            let reads = self.moves[by].reads.is_some();
            let was_cut = probe.is_cut;
            if reads || !self.is_dead_end(to, &mut probe)? {
                probe.is_cut = was_cut;
                kept.push(PrunedMove {
                    by,
                    to,
                    min_yield: self.states.min_yield(to).saturating_add(reads.into()),
                    reads,
                });
            }
        }
        let first = self.pruned_moves.len() as u32;
        self.pruned_moves.extend(kept);
        let range = PrunedRange {
            kept: first..self.pruned_moves.len() as u32,
            is_cut: probe.is_cut,
        };
        self.pruned.insert((state, lookahead.next), range.clone());
        Ok(range)
    }

    /// True only if no path from `state` can take what comes next.
    fn is_dead_end(&mut self, state: StateId, probe: &mut Probe<'_>) -> Result<bool, Stop> {
        if probe.left == 0 || (state == StateId::FINAL && probe.lookahead.next == Next::End) {
            return Ok(false);
        }
        probe.left -= 1;
        let moves = match self.moves_from(state, probe.lookahead, probe.cancel) {
            // The run may never get there.
            Err(Stop::TooManyStates(_)) => {
                probe.left = 0;
                return Ok(false);
            }
            moves => moves?,
        };
        probe.is_cut |= moves.is_cut;
        for id in moves.ids.map(MoveId) {
            if self.moves[id].reads.is_some() || !self.is_dead_end(self.moves[id].to, probe)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
