//! The moves out of one state.
//!
//! A phrase's first daughter is found from below, by climbing; the others are started from above.
//! A mother's frame is dropped when its last daughter with words begins, so a frame is held only
//! where words lie on both sides, and the bound limits how often that can happen.

use smallvec::SmallVec;

use super::Transducer;
use super::edges::first_daughters;
use super::guide::Descent;
use super::states::{Corner, Frame, Place, StateId, Words};
use super::tape::Token;
use super::turns::{AnnotatedId, Sides};
use crate::base::limits::Stop;
use crate::model::dfas::{RhsDfas, RhsStateId};
use crate::model::{CategoryId, Symbol, WordId};
use crate::parse::left_corners::{Lookahead, Next};

#[derive(Clone, Debug)]
pub(crate) struct Move {
    pub reads: Option<WordId>,
    pub writes: SmallVec<[Token; 3]>,
    /// That of the shape that it completes, or 1.
    pub probability: f64,
    /// The most turns made by a phrase that it starts.
    pub degree: u32,
    pub to: StateId,
}

impl Move {
    /// A move to `state` that does nothing yet.
    pub(super) fn onto(state: StateId) -> Self {
        Self {
            reads: None,
            writes: SmallVec::new(),
            probability: 1.0,
            degree: 0,
            to: state,
        }
    }

    pub(super) fn write(mut self, token: Token) -> Self {
        self.writes.push(token);
        self
    }

    fn read(mut self, word: WordId) -> Self {
        self.reads = Some(word);
        self.write(Token::Word(word))
    }

    fn weigh(mut self, probability: f64) -> Self {
        self.probability *= probability;
        self
    }
}

/// Adds one state's moves to the machine.
pub(super) struct Expansion<'m, 'a> {
    pub transducer: &'m mut Transducer<'a>,
    pub dfas: &'a RhsDfas,
    pub lookahead: &'m Lookahead,
    /// Whether the bound left out a move.
    pub is_cut: bool,
}

impl Expansion<'_, '_> {
    pub fn expand(&mut self, state: StateId) -> Result<(), Stop> {
        let Some((frame, below)) = self.transducer.states.top(state) else {
            return Ok(());
        };
        let base = Move::onto(below);
        match frame {
            Frame::At(place) => {
                self.empty_daughters(&base, place, Frame::At);
                match place.words {
                    Words::Done | Words::None => self.finish(base, place),
                    Words::Coming | Words::Continuing => self.next_daughter(&base, place)?,
                }
            }
            Frame::Climb { done, goal } => {
                let symbol = Symbol::Category(self.transducer.turns.category(done));
                if let Some(dot) = self.dfas.step(goal.dot, symbol)
                    && let Some(next) = self.take(goal, Corner::Phrase(done), dot, true)
                {
                    self.add(base.clone(), Frame::At(next));
                }
                self.climb(&base, Corner::Phrase(done), goal)?;
            }
            Frame::Lead { place, corner } => {
                self.empty_daughters(&base, place, |place| Frame::Lead { place, corner });
                if let Some(dot) = self.dfas.step(place.dot, self.symbol(corner)) {
                    for more in [true, false] {
                        if let Some(next) = self.take(place, corner, dot, more) {
                            self.add(base.clone().write(Token::Earlier), Frame::At(next));
                        }
                    }
                }
            }
            // `finish` takes this frame off before it can come to the top.
            Frame::Descend(_) => {}
        }
        Ok(())
    }

    fn finish(&mut self, base: Move, place: Place) {
        let Some(shape) = self.dfas.states[place.dot].shape else {
            return;
        };
        let base = base.weigh(shape.probability);
        match self.transducer.states.top(base.to) {
            Some((Frame::Descend(last), to)) => {
                self.start(Move { to, ..base }, Token::LastPrefix, last, Words::Coming);
            }
            _ => {
                self.transducer.moves.push(base.write(Token::End));
            }
        }
    }

    fn next_daughter(&mut self, base: &Move, place: Place) -> Result<(), Stop> {
        let (dfas, lookahead) = (self.dfas, self.lookahead);
        for (word, dot) in lookahead.word_transitions(dfas, place.dot) {
            for more in [true, false] {
                if let Some(next) = place.after_words(self.dfas, dot, more) {
                    self.add(base.clone().read(word), Frame::At(next));
                }
            }
        }
        let left = place.words == Words::Continuing;
        let guided = (self.transducer.guide.as_ref()).map(|guide| guide.descents(place));
        let may_descend = |daughter, more| {
            (guided.as_ref()).is_none_or(|descents| descents.contains(&Descent { daughter, more }))
        };
        for (category, dot) in dfas.category_transitions(place.dot) {
            if !lookahead.started.contains(category) || !dfas.start(category).can_have_words {
                continue;
            }
            if left
                && may_descend(category, true)
                && let Some(next) = place.after_words(self.dfas, dot, true)
                && let Some(middle) = self.daughter(place, (left, true), category)
            {
                let held = self.hold(base.clone(), Frame::At(next));
                self.start(held, Token::Prefix, middle, Words::Coming);
            }
            if may_descend(category, false)
                && let Some(next) = place.after_words(self.dfas, dot, false)
                && let Some(last) = self.daughter(place, (left, false), category)
            {
                if let Some(shape) = dfas.states[dot].shape {
                    let dropped = base.clone().weigh(shape.probability);
                    self.start(dropped, Token::LastPrefix, last, Words::Coming);
                }
                if !dfas.nullable_transitions[dot].is_empty() {
                    let put_off = self.hold(base.clone().write(Token::Later), Frame::Descend(last));
                    self.empty_daughters(&put_off, next, Frame::At);
                }
            }
        }
        let firsts = match lookahead.next {
            Next::Word(word) if !left => vec![word],
            Next::Anything if !left => self.transducer.edges.words(dfas, place.dot),
            _ => Vec::new(),
        };
        for word in firsts {
            self.climb(&base.clone().read(word), Corner::Word(word), place)?;
        }
        Ok(())
    }

    /// Starts each mother that `corner` can begin on the left edge of `goal`.
    fn climb(&mut self, base: &Move, corner: Corner, goal: Place) -> Result<(), Stop> {
        if let Some(guide) = &self.transducer.guide {
            for done in guide.mothers(corner, goal) {
                self.start_mother(base, corner, done, goal);
            }
            return Ok(());
        }
        let dfas = self.dfas;
        if first_daughters(dfas, goal.dot).next().is_none() {
            return Ok(());
        }
        let on_edge = self.transducer.edges.categories(dfas, goal.dot);
        for same in dfas.left_corner_parents[self.symbol(corner)].chunk_by(|a, b| a == b) {
            let category = same[0];
            if !on_edge.contains(category) {
                continue;
            }
            let labels = self.transducer.labels(goal, category)?;
            self.is_cut |= labels.is_cut;
            for &done in labels.phrases.iter() {
                self.start_mother(base, corner, done, goal);
            }
        }
        Ok(())
    }

    fn start_mother(&mut self, base: &Move, corner: Corner, done: AnnotatedId, goal: Place) {
        let dfas = self.dfas;
        let category = self.transducer.turns.origin(done);
        let place = self.transducer.first_place(done, Words::Coming);
        let climbing = |this: &mut Self, token: fn(CategoryId) -> Token| {
            let mut held = this.hold(base.clone(), Frame::Climb { done, goal });
            held.degree = this.transducer.turns.degree(done);
            held.write(token(category))
        };
        if let Some(dot) = dfas.step(place.dot, self.symbol(corner)) {
            if let Some(next) = self.take(place, corner, dot, true) {
                let held = climbing(self, Token::Postfix);
                self.add(held, Frame::At(next));
            }
            if let Some(next) = self.take(place, corner, dot, false) {
                if let Some(shape) = dfas.states[dot].shape {
                    let only = climbing(self, Token::OnlyPostfix).weigh(shape.probability);
                    self.transducer.moves.push(only);
                }
                if !dfas.nullable_transitions[dot].is_empty() {
                    let held = climbing(self, Token::Postfix);
                    self.empty_daughters(&held, next, Frame::At);
                }
            }
        }
        if !dfas.nullable_transitions[place.dot].is_empty() {
            let held = climbing(self, Token::Postfix);
            self.empty_daughters(&held, place, |place| Frame::Lead { place, corner });
        }
    }

    /// Starts each empty daughter that can stand at `place`, to go on with `resume` after it.
    fn empty_daughters(&mut self, base: &Move, place: Place, resume: impl Fn(Place) -> Frame) {
        let dfas = self.dfas;
        let (left, right) = (place.words.has_begun(), place.words.is_owed());
        for arc in &dfas.nullable_transitions[place.dot] {
            if let Symbol::Category(category) = arc.symbol
                && let Some(next) = place.after_empty(dfas, arc.to)
                && let Some(empty) = self.daughter(place, (left, right), category)
            {
                let held = self.hold(base.clone(), resume(next));
                self.start(held, Token::Prefix, empty, Words::None);
            }
        }
    }

    /// The place after `corner`, if it has the label that `place` gives its first daughter.
    fn take(&mut self, place: Place, corner: Corner, dot: RhsStateId, more: bool) -> Option<Place> {
        let next = place.after_words(self.dfas, dot, more)?;
        let Corner::Phrase(phrase) = corner else {
            return Some(next);
        };
        let category = self.transducer.turns.category(phrase);
        let fits = (!more || self.lookahead.can_continue(self.dfas, dot))
            && self.daughter(place, (false, more), category) == Some(phrase);
        fits.then_some(next)
    }

    fn daughter(
        &mut self,
        place: Place,
        (left, right): (bool, bool),
        category: CategoryId,
    ) -> Option<AnnotatedId> {
        let sides = Sides { left, right };
        let daughter = self
            .transducer
            .turns
            .daughter(place.phrase, sides, category);
        self.is_cut |= daughter.is_none();
        daughter
    }

    fn symbol(&self, corner: Corner) -> Symbol {
        match corner {
            Corner::Word(word) => Symbol::Word(word),
            Corner::Phrase(phrase) => Symbol::Category(self.transducer.turns.category(phrase)),
        }
    }

    fn start(
        &mut self,
        base: Move,
        prefix: fn(CategoryId) -> Token,
        phrase: AnnotatedId,
        words: Words,
    ) {
        let mut started = base.write(prefix(self.transducer.turns.origin(phrase)));
        started.degree = started.degree.max(self.transducer.turns.degree(phrase));
        self.add(
            started,
            Frame::At(self.transducer.first_place(phrase, words)),
        );
    }

    fn hold(&mut self, base: Move, frame: Frame) -> Move {
        let to = self.transducer.states.push(self.dfas, base.to, frame);
        Move { to, ..base }
    }

    fn add(&mut self, base: Move, frame: Frame) {
        let done = self.hold(base, frame);
        self.transducer.moves.push(done);
    }
}
