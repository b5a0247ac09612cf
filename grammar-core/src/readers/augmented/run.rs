//! Running the instructions on labelled brackets.

use super::machine::{Instruction, Machine, Move, Origin, State, Stored};
use crate::base::cancel::Cancel;
use crate::model::{CategoryId, Symbol, WordId};
use crate::readers::Refusal;
use crate::tree::{Tree, Visit};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Token {
    Boundary,
    Open(CategoryId),
    Word(WordId),
    Close(CategoryId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    /// With the most strings that the store held.
    Accepted(u32),
    Rejected,
    /// The store had no room for `stored`, after this many words.
    Overflowed {
        words: usize,
        stored: Stored,
    },
}

/// A tree's labelled brackets, between boundaries.
pub(crate) fn brackets(tree: &Tree) -> Vec<Token> {
    let token = |visit| match visit {
        Visit::Enter(node) => Some(match tree.symbol(node) {
            Symbol::Category(category) => Token::Open(category),
            Symbol::Word(word) => Token::Word(word),
        }),
        Visit::Leave(node) => tree.category(node).map(Token::Close),
    };
    let mut tokens = vec![Token::Boundary];
    tokens.extend(tree.walk().filter_map(token));
    tokens.push(Token::Boundary);
    tokens
}

impl Machine<'_> {
    /// `watch` sees each instruction, with the store that it leaves.
    pub fn run(
        &mut self,
        mut input: &[Token],
        limit: Option<u32>,
        cancel: &Cancel,
        mut watch: impl FnMut(&Self, &Instruction<'_>, &[Stored]) -> Result<(), Refusal>,
    ) -> Result<Outcome, Refusal> {
        let (mut state, mut store) = (State::Initial, Vec::new());
        let (mut words, mut fullest) = (0, 0);
        while state != State::Final {
            cancel.check()?;
            let Some(instruction) = self.choose(state, store.last().copied(), input) else {
                return Ok(Outcome::Rejected);
            };
            let reads = [
                instruction.reads_boundary().then_some(Token::Boundary),
                instruction.opens.map(Token::Open),
                instruction.words.first().copied().map(Token::Word),
                instruction.closes.map(Token::Close),
            ];
            for token in reads.into_iter().flatten() {
                match input.split_first() {
                    Some((first, rest)) if *first == token => input = rest,
                    _ => return Ok(Outcome::Rejected),
                }
            }
            words += instruction.words.len();
            store.pop_if(|top| Some(*top) == instruction.erases);
            if let Some(stored) = instruction.writes {
                if limit == Some(store.len() as u32) {
                    return Ok(Outcome::Overflowed { words, stored });
                }
                store.push(stored);
                fullest = fullest.max(store.len() as u32);
            }
            state = instruction.to;
            watch(self, &instruction, &store)?;
        }
        Ok(match input.is_empty() && store.is_empty() {
            true => Outcome::Accepted(fullest),
            false => Outcome::Rejected,
        })
    }

    /// Builds the one instruction that can lead on, by looking at up to three tokens.
    fn choose<'t>(
        &mut self,
        state: State,
        top: Option<Stored>,
        input: &'t [Token],
    ) -> Option<Instruction<'t>> {
        let (path, place, erases, ahead) = match state {
            State::Initial => {
                let start = match input.get(1)? {
                    Token::Open(start) if self.starts.contains(start) => *start,
                    _ => return None,
                };
                let root = self.paths.extend(None, start);
                return Some(Instruction::boundary(state, State::Left(root)));
            }
            State::Left(path) => (path, self.first_place(path), None, input.get(1..)?),
            State::Inside(path, place) => (path, place, None, input),
            State::Right(path) => {
                let closed = self.paths.get(path);
                match (
                    top.filter(|top| top.recurring == closed.category),
                    closed.mother,
                ) {
                    (Some(top), _) => (top.mother, top.place, Some(top), input),
                    (None, Some((mother, place))) => (mother, place, None, input),
                    (None, None) => return Some(Instruction::boundary(state, State::Final)),
                }
            }
            State::Final => return None,
        };
        let places = self.places;
        let after = |symbol| Some(places.of(places.dfas.step(place, symbol)?));
        let (words, next) = match ahead {
            [Token::Open(daughter), ..] => {
                let to = after(Symbol::Category(*daughter))?;
                (&[][..], Move::Daughter(*daughter, to))
            }
            [Token::Word(word), following, ..] => {
                let to = after(Symbol::Word(*word))?;
                let next = match following {
                    Token::Close(_) => places.can_end(to).then_some(Move::Close)?,
                    _ => Move::Stay(to),
                };
                (std::slice::from_ref(word), next)
            }
            [Token::Close(_), ..] if places.can_end(place) => (&[][..], Move::Close),
            _ => return None,
        };
        let origin = Origin {
            state,
            erases,
            path,
            place,
        };
        Some(self.instruction(origin, words, next))
    }
}
