//! States and instructions. Running and listing both get theirs from [`Machine::instruction`].

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::paths::{PathId, Paths};
use super::places::{Place, Places};
use crate::base::cancel::Cancel;
use crate::model::dfas::RhsState;
use crate::model::{CategoryId, Symbol, WordId};
use crate::readers::Refusal;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum State {
    Initial,
    /// Before the left bracket of the path's last category.
    Left(PathId),
    /// After a word that has sisters to come. The paper's grammars have no such word.
    Inside(PathId, Place),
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
    pub place: Place,
}

/// Its parts are in the order in which they happen.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Instruction<'w> {
    pub from: State,
    pub erases: Option<Stored>,
    pub opens: Option<CategoryId>,
    /// It reads any one of these, if there are some.
    pub words: &'w [WordId],
    pub closes: Option<CategoryId>,
    pub writes: Option<Stored>,
    pub to: State,
}

/// Where an instruction starts: a state, and the point in a phrase that it stands for.
#[derive(Clone, Copy)]
pub(super) struct Origin {
    pub state: State,
    pub erases: Option<Stored>,
    pub path: PathId,
    pub place: Place,
}

/// What comes next in a phrase, after any words that the instruction reads.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Move {
    Daughter(CategoryId, Place),
    Stay(Place),
    Close,
}

pub(crate) struct Machine<'a> {
    pub(super) places: &'a Places<'a>,
    pub(super) starts: &'a [CategoryId],
    /// Each daughter is linked to its mother's place after it.
    pub(super) paths: Paths<Place>,
}

impl Instruction<'_> {
    pub(super) fn boundary(from: State, to: State) -> Self {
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
        self.from == State::Initial || self.to == State::Final
    }
}

impl<'a> Machine<'a> {
    pub fn new(places: &'a Places<'a>, starts: &'a [CategoryId]) -> Self {
        Self {
            places,
            starts,
            paths: Paths::new(),
        }
    }

    /// The paper's steps I and II.
    pub(super) fn instruction<'w>(
        &mut self,
        origin: Origin,
        words: &'w [WordId],
        next: Move,
    ) -> Instruction<'w> {
        let category = self.paths.get(origin.path).category;
        let (to, writes) = match next {
            Move::Daughter(daughter, place) => {
                let (path, stored) = self.daughter(origin.path, daughter, place);
                (State::Left(path), stored)
            }
            Move::Stay(place) => (State::Inside(origin.path, place), None),
            Move::Close => (State::Right(origin.path), None),
        };
        Instruction {
            from: origin.state,
            erases: origin.erases,
            opens: matches!(origin.state, State::Left(_)).then_some(category),
            words,
            closes: (next == Move::Close).then_some(category),
            writes,
            to,
        }
    }

    /// A daughter's path, and what the store holds for it if its category recurs.
    fn daughter(
        &mut self,
        mother: PathId,
        category: CategoryId,
        place: Place,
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

    pub(super) fn first_place(&self, path: PathId) -> Place {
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
                    &Instruction::boundary(State::Initial, State::Left(path)),
                )?;
                visit(
                    self,
                    &Instruction::boundary(State::Right(path), State::Final),
                )?;
            }
            for origin in self.origins(path) {
                cancel.check()?;
                let after_word = matches!(origin.state, State::Inside(..));
                let moves = (moves.entry(origin.place)).or_insert_with(|| self.moves(origin.place));
                for (next, words) in moves {
                    // The instruction that reads a last word closes the phrase too.
                    if !(after_word && *next == Move::Close && words.is_empty()) {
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
                    State::Right(daughter) if origin.erases.is_none() => {
                        pending.push(daughter);
                        states += 2;
                    }
                    State::Inside(..) => states += 1,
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
    fn origins(&mut self, path: PathId) -> Vec<Origin> {
        let origin = |state, erases, place| Origin {
            state,
            erases,
            path,
            place,
        };
        let mut origins = vec![origin(State::Left(path), None, self.first_place(path))];
        for &(daughter, place) in &self.places.arrivals[self.paths.get(path).category] {
            origins.push(match daughter.map(|it| self.daughter(path, it, place)) {
                Some((daughter, stored)) => origin(State::Right(daughter), stored, place),
                None => origin(State::Inside(path, place), None, place),
            });
        }
        origins
    }

    /// The ways on from a place, with the words that lead the same way taken together.
    fn moves(&self, place: Place) -> Vec<(Move, Vec<WordId>)> {
        let places = self.places;
        let mut moves = IndexMap::<Move, Vec<WordId>>::new();
        for arc in &places.dfas.transitions[place] {
            let to = places.of(arc.to);
            match arc.symbol {
                Symbol::Category(category) => {
                    moves.insert(Move::Daughter(category, to), Vec::new());
                }
                Symbol::Word(word) => {
                    let close = places.can_end(to).then_some(Move::Close);
                    let stay = (!places.dfas.transitions[to].is_empty()).then_some(Move::Stay(to));
                    for next in close.into_iter().chain(stay) {
                        moves.entry(next).or_default().push(word);
                    }
                }
            }
        }
        let close = places.can_end(place).then_some((Move::Close, Vec::new()));
        moves.into_iter().chain(close).collect()
    }
}
