//! Running the instructions on labelled brackets.

use super::parser::{
    AugmentedParser, Continuation, ControlState, Instruction, InstructionStart, Stored,
};
use crate::base::cancel::Cancel;
use crate::model::{CategoryId, Symbol, WordId};
use crate::readers::Refusal;
use crate::tree::{Tree, Visit};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Bracket {
    Boundary,
    Open(CategoryId),
    Word(WordId),
    Close(CategoryId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RunOutcome {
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
pub(crate) fn brackets(tree: &Tree) -> Vec<Bracket> {
    let token = |visit| match visit {
        Visit::Enter(node) => Some(match tree.symbol(node) {
            Symbol::Category(category) => Bracket::Open(category),
            Symbol::Word(word) => Bracket::Word(word),
        }),
        Visit::Leave(node) => tree.category(node).map(Bracket::Close),
    };
    let mut tokens = vec![Bracket::Boundary];
    tokens.extend(tree.walk().filter_map(token));
    tokens.push(Bracket::Boundary);
    tokens
}

impl AugmentedParser<'_> {
    /// `watch` sees each instruction, with the store that it leaves.
    pub fn run(
        &mut self,
        mut input: &[Bracket],
        limit: Option<u32>,
        cancel: &Cancel,
        mut watch: impl FnMut(&Self, &Instruction<'_>, &[Stored]) -> Result<(), Refusal>,
    ) -> Result<RunOutcome, Refusal> {
        let (mut state, mut store) = (ControlState::Initial, Vec::new());
        let (mut words, mut fullest) = (0, 0);
        while state != ControlState::Final {
            cancel.check()?;
            let Some(instruction) = self.choose(state, store.last().copied(), input) else {
                return Ok(RunOutcome::Rejected);
            };
            let reads = [
                instruction.reads_boundary().then_some(Bracket::Boundary),
                instruction.opens.map(Bracket::Open),
                instruction.words.first().copied().map(Bracket::Word),
                instruction.closes.map(Bracket::Close),
            ];
            for token in reads.into_iter().flatten() {
                match input.split_first() {
                    Some((first, rest)) if *first == token => input = rest,
                    _ => return Ok(RunOutcome::Rejected),
                }
            }
            words += instruction.words.len();
            store.pop_if(|top| Some(*top) == instruction.erases);
            if let Some(stored) = instruction.writes {
                if limit == Some(store.len() as u32) {
                    return Ok(RunOutcome::Overflowed { words, stored });
                }
                store.push(stored);
                fullest = fullest.max(store.len() as u32);
            }
            state = instruction.to;
            watch(self, &instruction, &store)?;
        }
        Ok(if input.is_empty() && store.is_empty() {
            RunOutcome::Accepted(fullest)
        } else {
            RunOutcome::Rejected
        })
    }

    /// Builds the one instruction that can lead on, by looking at up to three tokens.
    fn choose<'t>(
        &mut self,
        state: ControlState,
        top: Option<Stored>,
        input: &'t [Bracket],
    ) -> Option<Instruction<'t>> {
        let (path, place, erases, ahead) = match state {
            ControlState::Initial => {
                let start = match input.get(1)? {
                    Bracket::Open(start) if self.starts.contains(start) => *start,
                    _ => return None,
                };
                let root = self.paths.extend(None, start);
                return Some(Instruction::boundary(state, ControlState::Left(root)));
            }
            ControlState::Left(path) => (path, self.first_place(path), None, input.get(1..)?),
            ControlState::Inside(path, place) => (path, place, None, input),
            ControlState::Right(path) => {
                let closed = self.paths.get(path);
                match (
                    top.filter(|top| top.recurring == closed.category),
                    closed.mother,
                ) {
                    (Some(top), _) => (top.mother, top.place, Some(top), input),
                    (None, Some((mother, place))) => (mother, place, None, input),
                    (None, None) => return Some(Instruction::boundary(state, ControlState::Final)),
                }
            }
            ControlState::Final => return None,
        };
        let places = self.places;
        let after = |symbol| Some(places.of(places.dfas.step(place, symbol)?));
        let (words, next) = match ahead {
            [Bracket::Open(daughter), ..] => {
                let to = after(Symbol::Category(*daughter))?;
                (&[][..], Continuation::Daughter(*daughter, to))
            }
            [Bracket::Word(word), following, ..] => {
                let to = after(Symbol::Word(*word))?;
                let next = match following {
                    Bracket::Close(_) => places.can_end(to).then_some(Continuation::Close)?,
                    _ => Continuation::Stay(to),
                };
                (std::slice::from_ref(word), next)
            }
            [Bracket::Close(_), ..] if places.can_end(place) => (&[][..], Continuation::Close),
            _ => return None,
        };
        let origin = InstructionStart {
            state,
            erases,
            path,
            place,
        };
        Some(self.instruction(origin, words, next))
    }
}
