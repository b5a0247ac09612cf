//! The finite transducer: it reads words, writes a tape that stands for a tree, and has one path
//! for each reading within its bound.
//!
//! # The technique
//!
//! It is a nondeterministic left-corner parser (Rosenkrantz and Lewis 1970), with each whole stack
//! taken as one state. Such a parser needs no more stack for a longer left or right branch, only
//! for center-embedding. So a limit on that leaves finitely many stacks, as in Johnson (1998). The
//! limit here is on a tree's zigzag degree (Langendoen 2008).
//!
//! A stack holds two main kinds of frame:
//!
//! - an *item*, such as `S → NP · VP`: a phrase that is being read;
//! - a *projection*, such as `S…NP`: when the frames above it are gone, an NP has been found on the
//!   left edge of the goal, an S that has read nothing yet.
//!
//! ```text
//! S -> NP VP    NP -> 'the' N    N -> 'owl'    VP -> 'slept'
//!
//! move      reads  writes   stack after it, top last
//! start            [S       S → · NP VP
//! project   the    the <NP  S…NP   NP → the · N
//! predict          >N       S…NP   N → · owl
//! scan      owl    owl      S…NP   N → owl ·
//! complete         ]        S…NP
//! attach                    S → NP · VP
//! predict          >VP      VP → · slept
//! scan      slept  slept    VP → slept ·
//! complete         ]        (empty: the final state)
//! ```
//!
//! `paratax parse --trace` prints these rows, with only the category of each item.
//!
//! # Why it is finite
//!
//! - A first daughter is found from below. To project from it to its mother replaces one
//!   projection with another, so a left branch does not grow the stack.
//! - To predict a last daughter replaces its mother's item, so a right branch does not either.
//! - So a frame is held only around a phrase with words on both sides. If a category recurs inside
//!   such a phrase, its branch has changed direction: it has made a *turn*. Each category is
//!   annotated with the turns above it, and no move leads past the bound.
//!
//! # The parts, in the order in which to read them
//!
//! | Module | Has |
//! |---|---|
//! | `states`, `moves` | The stacks, and the moves out of each |
//! | `tape` | What the moves write, and how that gives a tree |
//! | `annotation`, `left_edges` | The counting of turns, and what a projection must guess of it |
//! | `pruning`, `lazy_dfa` | The moves worth trying before a word, and all of them taken at once |
//! | `lattice` | A run over a sentence, and its paths |
//! | `guide` | A run that takes its guesses from the chart |
//! | `bounded`, `explicit` | The whole transducer, for export |
//!
//! States and moves are built when a sentence first needs them, and kept for the next.

pub(crate) mod annotation;
pub(crate) mod bounded;
pub(crate) mod explicit;
mod guide;
mod lattice;
mod lazy_dfa;
mod left_edges;
mod moves;
mod pruning;
mod states;
pub(crate) mod tape;

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::chart::Chart;
use super::left_corners::{LeftCorners, Lookahead, Next};
use crate::base::cancel::Cancel;
use crate::base::ids::{Table, define_id};
use crate::base::limits::{MAX_BYTES, Stop};
use crate::facts::Facts;
use crate::model::CategoryId;
use crate::model::dfas::RhsDfas;
use annotation::{AnnotatedId, Annotator, Limit};
use guide::Guide;
use left_edges::{Annotations, LeftEdges};
use moves::{Expansion, Move};
use pruning::{PrunedMove, PrunedRange};
use states::{DottedItem, Frame, GuessedYield, StateId, States};
use tape::TapeToken;

define_id!(pub(crate) MoveId);

pub(crate) struct Transducer<'a> {
    facts: &'a Facts,
    dfas: &'a RhsDfas,
    limits: TransducerLimits,
    /// Only on a transducer that serves one sentence.
    guide: Option<Guide>,
    annotator: Annotator<'a>,
    corners: LeftCorners<'a>,
    edges: LeftEdges,
    states: States,
    moves: Table<MoveId, Move>,
    /// The first few moves leave the initial state.
    initial_moves: usize,
    lazy_dfa: lazy_dfa::LazyDfa,
    visits: lattice::Visits,
    /// Scratch space for tracing a run back.
    live: [lattice::LiveSlots; 2],
    /// The moves out of each state that has been expanded, before each next word.
    expansions: FxHashMap<(StateId, Next), MoveRange>,
    /// The same without dead ends, as ranges of `pruned_moves`.
    pruned: FxHashMap<(StateId, Next), PrunedRange>,
    pruned_moves: Vec<PrunedMove>,
}

/// What one sentence may use.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct TransducerLimits {
    pub states: usize,
    /// The annotations that one projection may have to guess among.
    pub annotations: usize,
}

impl TransducerLimits {
    pub fn of_states(states: usize) -> Self {
        Self {
            states,
            annotations: states,
        }
    }
}

/// The moves out of one state, before one word.
#[derive(Clone)]
struct MoveRange {
    ids: Range<u32>,
    /// Whether the bound left any out.
    is_cut: bool,
}

/// Limits, cancels and reports on the building of a whole transducer or grammar.
pub(crate) struct Watch<'a> {
    pub max_states: usize,
    pub cancel: &'a Cancel,
    pub progress: &'a dyn Fn(usize),
}

impl Watch<'_> {
    pub fn built(&self, states: usize) -> Result<(), Stop> {
        self.cancel.check()?;
        if states > self.max_states {
            return Err(Stop::TooManyStates(self.max_states));
        }
        if states.is_multiple_of(4096) {
            (self.progress)(states);
        }
        Ok(())
    }
}

/// On a cycle the transducer would write without end and read nothing.
fn refuse_cycles(facts: &Facts, dfas: &RhsDfas, starts: &[CategoryId]) -> Result<(), Stop> {
    let grammar = &facts.grammar;
    let recursion = facts.recursion();
    let mut used: Vec<_> = dfas
        .reachable(starts)
        .iter()
        .map(|&c| dfas.origins[c])
        .collect();
    used.sort_unstable();
    used.dedup();
    let mut productions = used
        .iter()
        .flat_map(|&c| &grammar.categories[c].productions);
    match productions.find(|&&id| recursion.of_production(id).cycle) {
        Some(&cyclic) => Err(Stop::Cycle(cyclic)),
        None => Ok(()),
    }
}

impl<'a> Transducer<'a> {
    pub fn new(
        facts: &'a Facts,
        dfas: &'a RhsDfas,
        starts: &[CategoryId],
        limit: Limit,
        limits: TransducerLimits,
    ) -> Result<Self, Stop> {
        refuse_cycles(facts, dfas, starts)?;
        let mut transducer = Self {
            facts,
            dfas,
            limits,
            guide: None,
            annotator: Annotator::new(facts, dfas, limit),
            corners: LeftCorners::new(dfas),
            edges: LeftEdges::default(),
            states: States::new(),
            moves: Table::default(),
            initial_moves: 0,
            lazy_dfa: lazy_dfa::LazyDfa::default(),
            visits: lattice::Visits::default(),
            live: Default::default(),
            expansions: FxHashMap::default(),
            pruned: FxHashMap::default(),
            pruned_moves: Vec::new(),
        };
        for &start in starts {
            let root = transducer.annotator.root(start);
            let dot = dfas.start(start);
            let guesses = [
                (dot.can_have_words, GuessedYield::Coming),
                (dot.has_nullable_suffix(), GuessedYield::Empty),
            ];
            for (_, guess) in guesses.into_iter().filter(|guess| guess.0) {
                let frame = Frame::Item(transducer.first_item(root, guess));
                let state = transducer.states.push(dfas, StateId::FINAL, frame);
                transducer
                    .moves
                    .push(Move::onto(state).write(TapeToken::Prefix(dfas.origins[start])));
            }
        }
        transducer.initial_moves = transducer.moves.len();
        Ok(transducer)
    }

    /// The same transducer, for the one sentence whose chart this is. It skips the moves that no
    /// reading in the chart takes.
    pub fn guided_by(mut self, chart: &Chart<'_>, cancel: &Cancel) -> Result<Self, Stop> {
        let forest = chart.trimmed(cancel)?;
        self.guide = Some(Guide::new(
            &forest,
            &mut self.annotator,
            self.limits.states,
            cancel,
        )?);
        Ok(self)
    }

    /// A guided transducer's moves hold for one position only.
    fn move_guide_to(&mut self, position: usize) {
        if let Some(guide) = &mut self.guide {
            guide.position = position as u32;
            self.expansions.clear();
            self.pruned.clear();
            self.lazy_dfa.known.clear();
        }
    }

    pub fn limits(&self) -> TransducerLimits {
        self.limits
    }

    /// Roughly what its states and moves take up.
    pub fn bytes(&self) -> usize {
        self.states.len() * 112
            + self.moves.len() * size_of::<Move>()
            + self.pruned_moves.len() * size_of::<PrunedMove>()
            + (self.expansions.len() + self.pruned.len()) * 32
            + self.lazy_dfa.bytes
            + self.annotator.bytes()
            + self.edges.bytes()
    }

    fn moves_from(
        &mut self,
        state: StateId,
        lookahead: &Lookahead,
        cancel: &Cancel,
    ) -> Result<MoveRange, Stop> {
        if let Some(known) = self.expansions.get(&(state, lookahead.next)) {
            return Ok(known.clone());
        }
        cancel.check()?;
        if self.bytes() > MAX_BYTES {
            return Err(Stop::OutOfMemory);
        }
        let moves = self.expand(state, lookahead)?;
        self.expansions
            .insert((state, lookahead.next), moves.clone());
        Ok(moves)
    }

    fn expand(&mut self, state: StateId, lookahead: &Lookahead) -> Result<MoveRange, Stop> {
        let first = self.moves.len() as u32;
        let mut expansion = Expansion {
            dfas: self.dfas,
            transducer: self,
            lookahead,
            is_cut: false,
        };
        expansion.expand(state)?;
        Ok(MoveRange {
            is_cut: expansion.is_cut,
            ids: first..self.moves.len() as u32,
        })
    }

    fn first_item(&self, nonterminal: AnnotatedId, guess: GuessedYield) -> DottedItem {
        let dot = self.dfas.starts[self.annotator.category(nonterminal)];
        DottedItem {
            nonterminal,
            dot,
            guess,
        }
    }

    fn annotations(&mut self, goal: DottedItem, category: CategoryId) -> Result<Annotations, Stop> {
        let annotator = &mut self.annotator;
        let corners = &mut self.corners;
        (self.edges).annotations(
            self.dfas,
            annotator,
            corners,
            goal,
            category,
            self.limits.annotations,
        )
    }
}
