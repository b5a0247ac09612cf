//! States and instructions. Running and listing both get theirs from
//! [`AugmentedParser::instruction`].

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::paths::{PathId, Paths};
use super::places::{DaughterPlace, DaughterPlaces};
use crate::base::cancel::Cancel;
use crate::model::dfas::RhsState;
use crate::model::{CategoryId, Symbol, WordId};
use crate::readers::Refusal;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ControlState {
    Initial,
    /// Before the left bracket of the path's last category.
    Left(PathId),
    /// After a word that has sisters to come. The paper's grammars have no such word.
    Inside(PathId, DaughterPlace),
    /// After the right bracket.
    Right(PathId),
    Final,
}

/// A string on the store: the part of `mother` from `recurring` down.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Stored {
    pub mother: PathId,
    pub recurring: CategoryId,
    /// Where the mother goes on.
    pub place: DaughterPlace,
}

/// Its parts are in the order in which they happen.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Instruction<'w> {
    pub from: ControlState,
    pub erases: Option<Stored>,
    pub opens: Option<CategoryId>,
    /// It reads any one of these, if there are some.
    pub words: &'w [WordId],
    pub closes: Option<CategoryId>,
    pub writes: Option<Stored>,
    pub to: ControlState,
}

/// Where an instruction starts: a state, and the point in a phrase that it stands for.
#[derive(Clone, Copy)]
pub(super) struct InstructionStart {
    pub state: ControlState,
    pub erases: Option<Stored>,
    pub path: PathId,
    pub place: DaughterPlace,
}

/// What comes next in a phrase, after any words that the instruction reads.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Continuation {
    Daughter(CategoryId, DaughterPlace),
    Stay(DaughterPlace),
    Close,
}

pub(crate) struct AugmentedParser<'a> {
    pub(super) places: &'a DaughterPlaces<'a>,
    pub(super) starts: &'a [CategoryId],
    /// Each daughter is linked to its mother's place after it.
    pub(super) paths: Paths<DaughterPlace>,
}

impl Instruction<'_> {
    pub(super) fn boundary(from: ControlState, to: ControlState) -> Self {
        Self {
            from,
            erases: None,
            opens: None,
            words: &[],
            closes: None,
            writes: None,
            to,
        }
    }

    pub(super) fn reads_boundary(&self) -> bool {
        self.from == ControlState::Initial || self.to == ControlState::Final
    }
}

impl<'a> AugmentedParser<'a> {
    pub fn new(places: &'a DaughterPlaces<'a>, starts: &'a [CategoryId]) -> Self {
        Self {
            places,
            starts,
            paths: Paths::new(),
        }
    }

    /// The paper's steps I and II.
    pub(super) fn instruction<'w>(
        &mut self,
        origin: InstructionStart,
        words: &'w [WordId],
        next: Continuation,
    ) -> Instruction<'w> {
        let category = self.paths.get(origin.path).category;
        let (to, writes) = match next {
            Continuation::Daughter(daughter, place) => {
                let (path, stored) = self.daughter(origin.path, daughter, place);
                (ControlState::Left(path), stored)
            }
            Continuation::Stay(place) => (ControlState::Inside(origin.path, place), None),
            Continuation::Close => (ControlState::Right(origin.path), None),
        };
        Instruction {
            from: origin.state,
            erases: origin.erases,
            opens: matches!(origin.state, ControlState::Left(_)).then_some(category),
            words,
            closes: (next == Continuation::Close).then_some(category),
            writes,
            to,
        }
    }

    /// A daughter's path, and what the store holds for it if its category recurs.
    fn daughter(
        &mut self,
        mother: PathId,
        category: CategoryId,
        place: DaughterPlace,
    ) -> (PathId, Option<Stored>) {
        let stored = Stored {
            mother,
            recurring: category,
            place,
        };
        match self.paths.prefix_ending_in(mother, category) {
            Some(prefix) => (prefix, Some(stored)),
            None => (self.paths.extend(Some((mother, place)), category), None),
        }
    }

    pub(super) fn first_place(&self, path: PathId) -> DaughterPlace {
        self.places.dfas.starts[self.paths.get(path).category]
    }

    /// Visits every instruction, and says how many states there are.
    pub fn list(
        &mut self,
        max_states: usize,
        cancel: &Cancel,
        progress: &dyn Fn(usize),
        mut visit: impl FnMut(&Self, &Instruction<'_>) -> Result<(), Refusal>,
    ) -> Result<usize, Refusal> {
        let (paths, states) = self.all_paths(max_states, cancel, progress)?;
        let mut moves = FxHashMap::default();
        for path in paths {
            let is_root = self.paths.get(path).mother.is_none();
            if is_root {
                visit(
                    self,
                    &Instruction::boundary(ControlState::Initial, ControlState::Left(path)),
                )?;
                visit(
                    self,
                    &Instruction::boundary(ControlState::Right(path), ControlState::Final),
                )?;
            }
            for origin in self.origins(path) {
                cancel.check()?;
                let after_word = matches!(origin.state, ControlState::Inside(..));
                let moves = (moves.entry(origin.place)).or_insert_with(|| self.moves(origin.place));
                for (next, words) in moves {
                    // The instruction that reads a last word closes the phrase too.
                    if !(after_word && *next == Continuation::Close && words.is_empty()) {
                        let instruction = self.instruction(origin, words, *next);
                        visit(self, &instruction)?;
                    }
                }
            }
        }
        Ok(states)
    }

    /// The paper's set K, depth first, and the number of states.
    fn all_paths(
        &mut self,
        max_states: usize,
        cancel: &Cancel,
        progress: &dyn Fn(usize),
    ) -> Result<(Vec<PathId>, usize), Refusal> {
        let dfas = self.places.dfas;
        let starts: indexmap::IndexSet<_> = self.starts.iter().copied().collect();
        let mut pending: Vec<_> = (starts.into_iter().rev())
            .filter(|&start| dfas.start(start).min_yield != RhsState::NEVER)
            .map(|start| self.paths.extend(None, start))
            .collect();
        let (mut paths, mut states) = (Vec::new(), 2 + 2 * pending.len());
        while let Some(path) = pending.pop() {
            cancel.check()?;
            paths.push(path);
            for origin in self.origins(path).into_iter().rev() {
                match origin.state {
                    ControlState::Right(daughter) if origin.erases.is_none() => {
                        pending.push(daughter);
                        states += 2;
                    }
                    ControlState::Inside(..) => states += 1,
                    _ => {}
                }
            }
            if states > max_states {
                return Err(Refusal::TooManyStates(max_states));
            }
            if paths.len() % 4096 == 0 {
                progress(states);
            }
        }
        Ok((paths, states))
    }

    /// The start of a phrase, and the point after each daughter.
    fn origins(&mut self, path: PathId) -> Vec<InstructionStart> {
        let origin = |state, erases, place| InstructionStart {
            state,
            erases,
            path,
            place,
        };
        let mut origins = vec![origin(
            ControlState::Left(path),
            None,
            self.first_place(path),
        )];
        for &(daughter, place) in &self.places.arrivals[self.paths.get(path).category] {
            origins.push(match daughter.map(|it| self.daughter(path, it, place)) {
                Some((daughter, stored)) => origin(ControlState::Right(daughter), stored, place),
                None => origin(ControlState::Inside(path, place), None, place),
            });
        }
        origins
    }

    /// The ways on from a place, with the words that lead the same way taken together.
    fn moves(&self, place: DaughterPlace) -> Vec<(Continuation, Vec<WordId>)> {
        let places = self.places;
        let mut moves = IndexMap::<Continuation, Vec<WordId>>::new();
        for transition in &places.dfas.transitions[place] {
            let to = places.of(transition.to);
            match transition.symbol {
                Symbol::Category(category) => {
                    moves.insert(Continuation::Daughter(category, to), Vec::new());
                }
                Symbol::Word(word) => {
                    let close = places.can_end(to).then_some(Continuation::Close);
                    let stay =
                        (!places.dfas.transitions[to].is_empty()).then_some(Continuation::Stay(to));
                    for next in close.into_iter().chain(stay) {
                        moves.entry(next).or_default().push(word);
                    }
                }
            }
        }
        let close = places
            .can_end(place)
            .then_some((Continuation::Close, Vec::new()));
        moves.into_iter().chain(close).collect()
    }
}
