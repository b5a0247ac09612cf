//! The finite transducer: it reads words, writes a tape, and has one path for each reading
//! within its bound. `docs/transducer.md` explains it.
//!
//! States and moves are built when a sentence first needs them, and kept for the next.

mod crossing;
mod edges;
mod guide;
pub(crate) mod labelled;
mod lattice;
mod moves;
mod routes;
mod states;
pub(crate) mod tape;
pub(crate) mod turns;
pub(crate) mod whole;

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
use edges::{Labels, LeftEdges};
use guide::Guide;
use moves::{Expansion, Move};
use routes::{Route, Step};
use states::{Frame, Place, StateId, States, Words};
use tape::Token;
use turns::{AnnotatedId, Limit, Turns};

define_id!(pub(crate) MoveId);

pub(crate) struct Transducer<'a> {
    facts: &'a Facts,
    dfas: &'a RhsDfas,
    limits: TransducerLimits,
    /// Only on a machine that serves one sentence.
    guide: Option<Guide>,
    turns: Turns<'a>,
    corners: LeftCorners<'a>,
    edges: LeftEdges,
    states: States,
    moves: Table<MoveId, Move>,
    /// The first few moves leave the initial state.
    initial_moves: usize,
    crossings: crossing::Crossings,
    visits: lattice::Visits,
    live: [lattice::Live; 2],
    expansions: FxHashMap<(StateId, Next), Moves>,
    routes: FxHashMap<(StateId, Next), Route>,
    steps: Vec<Step>,
}

/// What one sentence may use.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct TransducerLimits {
    pub states: usize,
    /// The labels that one climb may have to guess among.
    pub labels: usize,
}

impl TransducerLimits {
    pub fn of_states(states: usize) -> Self {
        Self {
            states,
            labels: states,
        }
    }
}

/// The moves out of one state, before one word.
#[derive(Clone)]
struct Moves {
    ids: Range<u32>,
    /// Whether the bound left any out.
    is_cut: bool,
}

/// Keeps an eye on the building of a whole machine or grammar.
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

/// On a cycle the machine would write without end and read nothing.
fn refuse_cycles(facts: &Facts, dfas: &RhsDfas, starts: &[CategoryId]) -> Result<(), Stop> {
    let (grammar, recursion) = (&facts.grammar, facts.recursion());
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
            turns: Turns::new(facts, dfas, limit),
            corners: LeftCorners::new(dfas),
            edges: LeftEdges::default(),
            states: States::new(),
            moves: Table::default(),
            initial_moves: 0,
            crossings: crossing::Crossings::default(),
            visits: lattice::Visits::default(),
            live: Default::default(),
            expansions: FxHashMap::default(),
            routes: FxHashMap::default(),
            steps: Vec::new(),
        };
        for &start in starts {
            let root = transducer.turns.root(start);
            let dot = dfas.start(start);
            let guesses = [
                (dot.can_have_words, Words::Coming),
                (dot.has_nullable_suffix(), Words::None),
            ];
            for (_, words) in guesses.into_iter().filter(|guess| guess.0) {
                let frame = Frame::At(transducer.first_place(root, words));
                let state = transducer.states.push(dfas, StateId::FINAL, frame);
                transducer
                    .moves
                    .push(Move::onto(state).write(Token::Prefix(dfas.origins[start])));
            }
        }
        transducer.initial_moves = transducer.moves.len();
        Ok(transducer)
    }

    /// The same machine, for the one sentence whose chart this is. It skips the moves that no
    /// reading in the chart takes.
    pub fn guided_by(mut self, chart: &Chart<'_>, cancel: &Cancel) -> Result<Self, Stop> {
        let forest = chart.trimmed(cancel)?;
        self.guide = Some(Guide::new(
            &forest,
            &mut self.turns,
            self.limits.states,
            cancel,
        )?);
        Ok(self)
    }

    /// A guided machine's moves hold for one position only.
    fn move_guide_to(&mut self, position: usize) {
        if let Some(guide) = &mut self.guide {
            guide.position = position as u32;
            self.expansions.clear();
            self.routes.clear();
            self.crossings.known.clear();
        }
    }

    pub fn limits(&self) -> TransducerLimits {
        self.limits
    }

    /// Roughly what its states and moves take up.
    pub fn bytes(&self) -> usize {
        self.states.len() * 112
            + self.moves.len() * size_of::<Move>()
            + self.steps.len() * size_of::<Step>()
            + (self.expansions.len() + self.routes.len()) * 32
            + self.crossings.bytes
            + self.turns.bytes()
            + self.edges.bytes()
    }

    fn moves_from(
        &mut self,
        state: StateId,
        lookahead: &Lookahead,
        cancel: &Cancel,
    ) -> Result<Moves, Stop> {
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

    fn expand(&mut self, state: StateId, lookahead: &Lookahead) -> Result<Moves, Stop> {
        let first = self.moves.len() as u32;
        let mut expansion = Expansion {
            dfas: self.dfas,
            transducer: self,
            lookahead,
            is_cut: false,
        };
        expansion.expand(state)?;
        Ok(Moves {
            is_cut: expansion.is_cut,
            ids: first..self.moves.len() as u32,
        })
    }

    fn first_place(&self, phrase: AnnotatedId, words: Words) -> Place {
        let dot = self.dfas.starts[self.turns.category(phrase)];
        Place { phrase, dot, words }
    }

    fn labels(&mut self, goal: Place, category: CategoryId) -> Result<Labels, Stop> {
        let (turns, corners) = (&mut self.turns, &mut self.corners);
        (self.edges).labels(
            self.dfas,
            turns,
            corners,
            (goal, category),
            self.limits.labels,
        )
    }
}
