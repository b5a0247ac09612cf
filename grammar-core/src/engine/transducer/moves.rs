//! The moves out of one state.
//!
//! A phrase's first daughter is found from below, by climbing; the others are started from above.
//! A mother's frame is dropped when its last daughter with words begins, so a frame is held only
//! where words lie on both sides, and the bound limits how often that can happen.

use smallvec::SmallVec;

use super::Machine;
use super::edges::first_daughters;
use super::guide::Descent;
use super::states::{Corner, Frame, Place, StateId, Words};
use super::tape::Token;
use super::turns::{PhraseId, Sides};
use crate::engine::Stop;
use crate::engine::corners::{Lookahead, Next};
use crate::grammar::shapes::{DotId, Shapes};
use crate::grammar::{CategoryId, Symbol, WordId};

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
    pub machine: &'m mut Machine<'a>,
    pub shapes: &'a Shapes,
    pub lookahead: &'m Lookahead,
    /// Whether the bound left out a move.
    pub is_cut: bool,
}

impl Expansion<'_, '_> {
    pub fn expand(&mut self, state: StateId) -> Result<(), Stop> {
        let Some((frame, below)) = self.machine.states.top(state) else {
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
                let symbol = Symbol::Category(self.machine.turns.category(done));
                if let Some(dot) = self.shapes.step(goal.dot, symbol)
                    && let Some(next) = self.take(goal, Corner::Phrase(done), dot, true)
                {
                    self.add(base.clone(), Frame::At(next));
                }
                self.climb(&base, Corner::Phrase(done), goal)?;
            }
            Frame::Lead { place, corner } => {
                self.empty_daughters(&base, place, |place| Frame::Lead { place, corner });
                if let Some(dot) = self.shapes.step(place.dot, self.symbol(corner)) {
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
        let Some(shape) = self.shapes.dots[place.dot].shape else {
            return;
        };
        let base = base.weigh(shape.probability);
        match self.machine.states.top(base.to) {
            Some((Frame::Descend(last), to)) => {
                self.start(Move { to, ..base }, Token::LastPrefix, last, Words::Coming);
            }
            _ => {
                self.machine.moves.push(base.write(Token::End));
            }
        }
    }

    fn next_daughter(&mut self, base: &Move, place: Place) -> Result<(), Stop> {
        let (shapes, lookahead) = (self.shapes, self.lookahead);
        for (word, dot) in lookahead.word_arcs(shapes, place.dot) {
            for more in [true, false] {
                if let Some(next) = place.after_words(self.shapes, dot, more) {
                    self.add(base.clone().read(word), Frame::At(next));
                }
            }
        }
        let left = place.words == Words::Continuing;
        let guided = (self.machine.guide.as_ref()).map(|guide| guide.descents(place));
        let may_descend = |daughter, more| {
            (guided.as_ref()).is_none_or(|descents| descents.contains(&Descent { daughter, more }))
        };
        for (category, dot) in shapes.category_arcs(place.dot) {
            if !lookahead.started.contains(category) || !shapes.start(category).can_have_words {
                continue;
            }
            if left
                && may_descend(category, true)
                && let Some(next) = place.after_words(self.shapes, dot, true)
                && let Some(middle) = self.daughter(place, (left, true), category)
            {
                let held = self.hold(base.clone(), Frame::At(next));
                self.start(held, Token::Prefix, middle, Words::Coming);
            }
            if may_descend(category, false)
                && let Some(next) = place.after_words(self.shapes, dot, false)
                && let Some(last) = self.daughter(place, (left, false), category)
            {
                if let Some(shape) = shapes.dots[dot].shape {
                    let dropped = base.clone().weigh(shape.probability);
                    self.start(dropped, Token::LastPrefix, last, Words::Coming);
                }
                if !shapes.empty_arcs[dot].is_empty() {
                    let put_off = self.hold(base.clone().write(Token::Later), Frame::Descend(last));
                    self.empty_daughters(&put_off, next, Frame::At);
                }
            }
        }
        let firsts = match lookahead.next {
            Next::Word(word) if !left => vec![word],
            Next::Anything if !left => self.machine.edges.words(shapes, place.dot),
            _ => Vec::new(),
        };
        for word in firsts {
            self.climb(&base.clone().read(word), Corner::Word(word), place)?;
        }
        Ok(())
    }

    /// Starts each mother that `corner` can begin on the left edge of `goal`.
    fn climb(&mut self, base: &Move, corner: Corner, goal: Place) -> Result<(), Stop> {
        if let Some(guide) = &self.machine.guide {
            for done in guide.mothers(corner, goal) {
                self.start_mother(base, corner, done, goal);
            }
            return Ok(());
        }
        let shapes = self.shapes;
        if first_daughters(shapes, goal.dot).next().is_none() {
            return Ok(());
        }
        let on_edge = self.machine.edges.categories(shapes, goal.dot);
        for same in shapes.left_mothers[self.symbol(corner)].chunk_by(|a, b| a == b) {
            let category = same[0];
            if !on_edge.contains(category) {
                continue;
            }
            let labels = self.machine.labels(goal, category)?;
            self.is_cut |= labels.is_cut;
            for &done in labels.phrases.iter() {
                self.start_mother(base, corner, done, goal);
            }
        }
        Ok(())
    }

    fn start_mother(&mut self, base: &Move, corner: Corner, done: PhraseId, goal: Place) {
        let shapes = self.shapes;
        let category = self.machine.turns.origin(done);
        let place = self.machine.first_place(done, Words::Coming);
        let climbing = |this: &mut Self, token: fn(CategoryId) -> Token| {
            let mut held = this.hold(base.clone(), Frame::Climb { done, goal });
            held.degree = this.machine.turns.degree(done);
            held.write(token(category))
        };
        if let Some(dot) = shapes.step(place.dot, self.symbol(corner)) {
            if let Some(next) = self.take(place, corner, dot, true) {
                let held = climbing(self, Token::Postfix);
                self.add(held, Frame::At(next));
            }
            if let Some(next) = self.take(place, corner, dot, false) {
                if let Some(shape) = shapes.dots[dot].shape {
                    let only = climbing(self, Token::OnlyPostfix).weigh(shape.probability);
                    self.machine.moves.push(only);
                }
                if !shapes.empty_arcs[dot].is_empty() {
                    let held = climbing(self, Token::Postfix);
                    self.empty_daughters(&held, next, Frame::At);
                }
            }
        }
        if !shapes.empty_arcs[place.dot].is_empty() {
            let held = climbing(self, Token::Postfix);
            self.empty_daughters(&held, place, |place| Frame::Lead { place, corner });
        }
    }

    /// Starts each empty daughter that can stand at `place`, to go on with `resume` after it.
    fn empty_daughters(&mut self, base: &Move, place: Place, resume: impl Fn(Place) -> Frame) {
        let shapes = self.shapes;
        let (left, right) = (place.words.has_begun(), place.words.is_owed());
        for arc in &shapes.empty_arcs[place.dot] {
            if let Symbol::Category(category) = arc.symbol
                && let Some(next) = place.after_empty(shapes, arc.to)
                && let Some(empty) = self.daughter(place, (left, right), category)
            {
                let held = self.hold(base.clone(), resume(next));
                self.start(held, Token::Prefix, empty, Words::None);
            }
        }
    }

    /// The place after `corner`, if it has the label that `place` gives its first daughter.
    fn take(&mut self, place: Place, corner: Corner, dot: DotId, more: bool) -> Option<Place> {
        let next = place.after_words(self.shapes, dot, more)?;
        let Corner::Phrase(phrase) = corner else {
            return Some(next);
        };
        let category = self.machine.turns.category(phrase);
        let fits = (!more || self.lookahead.can_continue(self.shapes, dot))
            && self.daughter(place, (false, more), category) == Some(phrase);
        fits.then_some(next)
    }

    fn daughter(
        &mut self,
        place: Place,
        (left, right): (bool, bool),
        category: CategoryId,
    ) -> Option<PhraseId> {
        let sides = Sides { left, right };
        let daughter = self.machine.turns.daughter(place.phrase, sides, category);
        self.is_cut |= daughter.is_none();
        daughter
    }

    fn symbol(&self, corner: Corner) -> Symbol {
        match corner {
            Corner::Word(word) => Symbol::Word(word),
            Corner::Phrase(phrase) => Symbol::Category(self.machine.turns.category(phrase)),
        }
    }

    fn start(
        &mut self,
        base: Move,
        prefix: fn(CategoryId) -> Token,
        phrase: PhraseId,
        words: Words,
    ) {
        let mut started = base.write(prefix(self.machine.turns.origin(phrase)));
        started.degree = started.degree.max(self.machine.turns.degree(phrase));
        self.add(started, Frame::At(self.machine.first_place(phrase, words)));
    }

    fn hold(&mut self, base: Move, frame: Frame) -> Move {
        let to = self.machine.states.push(self.shapes, base.to, frame);
        Move { to, ..base }
    }

    fn add(&mut self, base: Move, frame: Frame) {
        let done = self.hold(base, frame);
        self.machine.moves.push(done);
    }
}
