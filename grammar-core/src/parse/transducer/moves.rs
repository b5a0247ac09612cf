//! The moves out of one state. They depend on its top frame, and on the next word.
//!
//! | Move | Top frame | Is replaced by | Writes |
//! |---|---|---|---|
//! | Scan | `A → α · w β` | `A → α w · β` | `w` |
//! | Project a word | `A → · β`, the goal | `A…B`, `B → w · γ` | `w <B` |
//! | Project a phrase | `A…C` | `A…B`, `B → C · γ` | `<B` |
//! | Attach | `A…C` | `A → C · β` | |
//! | Predict a middle daughter | `A → α · B β` | `A → α B · β`, `B → · γ` | `[B` |
//! | Predict a last daughter | `A → α · B` | `B → · γ` | `>B` |
//! | Complete | `A → α ·` | nothing | `]` |
//!
//! A projection to a mother with no other daughter pushes no item, and writes `B]` for `<B`. An
//! only daughter of the goal is predicted, as a last one.
//!
//! With `S -> S 'a' | 'b'`, the left branch of *b a a* writes `[S b S] <S a ] a ]`: project `b`,
//! project the S, scan, complete, attach, scan, complete. With `S -> 'a' S | 'b'`, the right branch
//! of *a a b* writes `[S a >S a >S b ]`, and never has a second frame.
//!
//! # Empty daughters
//!
//! First, middle and last count only the daughters with words. An empty one is predicted where it
//! stands, like a middle one, with two exceptions that keep the stack flat. If E is empty:
//!
//! - `A -> E 'a'` writes `a <A [E ] < ]`. The mother is projected from `a`, so E comes late, and
//!   `<` marks where `a` belongs ([`Frame::EmptyPrefix`]).
//! - `S -> 'x' A E` writes `[S x > [E ] >A a ]`. E comes early, so that A can replace its mother,
//!   and `>` marks where A belongs ([`Frame::Deferred`]).

use smallvec::SmallVec;

use super::Transducer;
use super::annotation::{AnnotatedId, SisterWords};
use super::guide::PredictedDaughter;
use super::left_edges::first_daughters;
use super::states::GuessedYield::{self, Coming, Continuing, Done, Empty};
use super::states::{Corner, DottedItem, Frame, StateId};
use super::tape::TapeToken;
use crate::base::limits::Stop;
use crate::model::dfas::{RhsDfas, RhsStateId};
use crate::model::{CategoryId, Symbol, WordId};
use crate::parse::left_corners::{Lookahead, Next};

/// A transition of the transducer. It reads one word or none.
#[derive(Clone, Debug)]
pub(crate) struct Move {
    pub reads: Option<WordId>,
    pub writes: SmallVec<[TapeToken; 3]>,
    /// The probability of the shape that this move completes, or 1 if it completes none.
    pub probability: f64,
    /// The most turns made by a phrase that it starts.
    pub degree: u32,
    pub to: StateId,
}

impl Move {
    /// A move to `state` that does nothing yet. Moves are built up from one such `base`, whose
    /// target is the stack without its top frame.
    pub(super) fn onto(state: StateId) -> Self {
        Self {
            reads: None,
            writes: SmallVec::new(),
            probability: 1.0,
            degree: 0,
            to: state,
        }
    }

    pub(super) fn write(mut self, token: TapeToken) -> Self {
        self.writes.push(token);
        self
    }

    fn read(mut self, word: WordId) -> Self {
        self.reads = Some(word);
        self.write(TapeToken::Word(word))
    }

    fn weigh(mut self, probability: f64) -> Self {
        self.probability *= probability;
        self
    }
}

/// Adds one state's moves to the transducer.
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
            Frame::Item(item) => {
                self.empty_daughters(&base, item, Frame::Item);
                match item.guess {
                    Done | Empty => self.complete(base, item),
                    Coming | Continuing => self.next_daughter(&base, item)?,
                }
            }
            Frame::Project { found, goal } => {
                let symbol = Symbol::Category(self.transducer.annotator.category(found));
                if let Some(dot) = self.dfas.step(goal.dot, symbol)
                    && let Some(next) = self.attach(goal, Corner::Nonterminal(found), dot, true)
                {
                    self.add(base.clone(), Frame::Item(next));
                }
                self.project(&base, Corner::Nonterminal(found), goal)?;
            }
            Frame::EmptyPrefix { item, corner } => {
                self.empty_daughters(&base, item, |item| Frame::EmptyPrefix { item, corner });
                if let Some(dot) = self.dfas.step(item.dot, self.symbol(corner)) {
                    for more in [true, false] {
                        if let Some(next) = self.attach(item, corner, dot, more) {
                            self.add(base.clone().write(TapeToken::Earlier), Frame::Item(next));
                        }
                    }
                }
            }
            // `complete` takes this frame off before it can come to the top.
            Frame::Deferred(_) => {}
        }
        Ok(())
    }

    /// Pops a finished item. If a deferred daughter lies below, that starts in place of a `]`.
    fn complete(&mut self, base: Move, item: DottedItem) {
        let Some(shape) = self.dfas.states[item.dot].accepting else {
            return;
        };
        let base = base.weigh(shape.probability);
        match self.transducer.states.top(base.to) {
            Some((Frame::Deferred(last), to)) => {
                self.predict(Move { to, ..base }, TapeToken::LastPrefix, last, Coming);
            }
            _ => {
                self.transducer.moves.push(base.write(TapeToken::End));
            }
        }
    }

    /// The moves toward the next word: scan it, predict a daughter that can start with it, or, if
    /// `item` has no words yet, project from it.
    fn next_daughter(&mut self, base: &Move, item: DottedItem) -> Result<(), Stop> {
        let dfas = self.dfas;
        let lookahead = self.lookahead;
        for (word, dot) in lookahead.word_transitions(dfas, item.dot) {
            for more in [true, false] {
                if let Some(next) = item.after_words(self.dfas, dot, more) {
                    self.add(base.clone().read(word), Frame::Item(next));
                }
            }
        }
        let left = item.guess == Continuing;
        let guided = (self.transducer.guide.as_ref()).map(|guide| guide.predictions(item));
        let may_predict = |daughter, more| {
            (guided.as_ref()).is_none_or(|it| it.contains(&PredictedDaughter { daughter, more }))
        };
        for (category, dot) in dfas.category_transitions(item.dot) {
            if !lookahead.started.contains(category) || !dfas.start(category).can_have_words {
                continue;
            }
            if left
                && may_predict(category, true)
                && let Some(next) = item.after_words(self.dfas, dot, true)
                && let Some(middle) =
                    self.daughter(item, SisterWords { left, right: true }, category)
            {
                let held = self.hold(base.clone(), Frame::Item(next));
                self.predict(held, TapeToken::Prefix, middle, Coming);
            }
            if may_predict(category, false)
                && let Some(next) = item.after_words(self.dfas, dot, false)
                && let Some(last) =
                    self.daughter(item, SisterWords { left, right: false }, category)
            {
                if let Some(shape) = dfas.states[dot].accepting {
                    let dropped = base.clone().weigh(shape.probability);
                    self.predict(dropped, TapeToken::LastPrefix, last, Coming);
                }
                if !dfas.nullable_transitions[dot].is_empty() {
                    let put_off =
                        self.hold(base.clone().write(TapeToken::Later), Frame::Deferred(last));
                    self.empty_daughters(&put_off, next, Frame::Item);
                }
            }
        }
        let firsts = match lookahead.next {
            Next::Word(word) if !left => vec![word],
            Next::Anything if !left => self.transducer.edges.words(dfas, item.dot),
            _ => Vec::new(),
        };
        for word in firsts {
            self.project(&base.clone().read(word), Corner::Word(word), item)?;
        }
        Ok(())
    }

    /// Projects `corner` to each mother that can lie on the left edge of `goal`, with each
    /// annotation that it can have there.
    fn project(&mut self, base: &Move, corner: Corner, goal: DottedItem) -> Result<(), Stop> {
        if let Some(guide) = &self.transducer.guide {
            for found in guide.mothers(corner, goal) {
                self.project_to(base, corner, found, goal);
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
            let annotations = self.transducer.annotations(goal, category)?;
            self.is_cut |= annotations.is_cut;
            for &found in annotations.nonterminals.iter() {
                self.project_to(base, corner, found, goal);
            }
        }
        Ok(())
    }

    /// Projects `corner` to the mother `found`: with more words to come, with none, or after empty
    /// sisters.
    fn project_to(&mut self, base: &Move, corner: Corner, found: AnnotatedId, goal: DottedItem) {
        let dfas = self.dfas;
        let category = self.transducer.annotator.origin(found);
        let item = self.transducer.first_item(found, Coming);
        let projecting = |this: &mut Self, token: fn(CategoryId) -> TapeToken| {
            let mut held = this.hold(base.clone(), Frame::Project { found, goal });
            held.degree = this.transducer.annotator.degree(found);
            held.write(token(category))
        };
        if let Some(dot) = dfas.step(item.dot, self.symbol(corner)) {
            if let Some(next) = self.attach(item, corner, dot, true) {
                let held = projecting(self, TapeToken::Postfix);
                self.add(held, Frame::Item(next));
            }
            if let Some(next) = self.attach(item, corner, dot, false) {
                if let Some(shape) = dfas.states[dot].accepting {
                    let only = projecting(self, TapeToken::OnlyPostfix).weigh(shape.probability);
                    self.transducer.moves.push(only);
                }
                if !dfas.nullable_transitions[dot].is_empty() {
                    let held = projecting(self, TapeToken::Postfix);
                    self.empty_daughters(&held, next, Frame::Item);
                }
            }
        }
        if !dfas.nullable_transitions[item.dot].is_empty() {
            let held = projecting(self, TapeToken::Postfix);
            self.empty_daughters(&held, item, |item| Frame::EmptyPrefix { item, corner });
        }
    }

    /// Predicts each empty daughter that can come next in `item`, to go on with `resume` after it.
    fn empty_daughters(
        &mut self,
        base: &Move,
        item: DottedItem,
        resume: impl Fn(DottedItem) -> Frame,
    ) {
        let dfas = self.dfas;
        let sides = SisterWords {
            left: item.guess.has_begun(),
            right: item.guess.expects_words(),
        };
        for transition in &dfas.nullable_transitions[item.dot] {
            if let Symbol::Category(category) = transition.symbol
                && let Some(next) = item.after_empty(dfas, transition.to)
                && let Some(empty) = self.daughter(item, sides, category)
            {
                let held = self.hold(base.clone(), resume(next));
                self.predict(held, TapeToken::Prefix, empty, Empty);
            }
        }
    }

    /// The item at `dot`, once `corner` is its first daughter with words. `right` guesses whether
    /// more words follow. `None` if the annotation that was guessed for `corner` is not the one
    /// that `item` gives it.
    fn attach(
        &mut self,
        item: DottedItem,
        corner: Corner,
        dot: RhsStateId,
        right: bool,
    ) -> Option<DottedItem> {
        let next = item.after_words(self.dfas, dot, right)?;
        let Corner::Nonterminal(id) = corner else {
            return Some(next);
        };
        let category = self.transducer.annotator.category(id);
        let fits = (!right || self.lookahead.can_continue(self.dfas, dot))
            && self.daughter(item, SisterWords { left: false, right }, category) == Some(id);
        fits.then_some(next)
    }

    /// The annotated daughter. If it passes the bound, notes that a move was cut.
    fn daughter(
        &mut self,
        item: DottedItem,
        sides: SisterWords,
        category: CategoryId,
    ) -> Option<AnnotatedId> {
        let annotator = &mut self.transducer.annotator;
        let daughter = annotator.daughter(item.nonterminal, sides, category);
        self.is_cut |= daughter.is_none();
        daughter
    }

    fn symbol(&self, corner: Corner) -> Symbol {
        match corner {
            Corner::Word(word) => Symbol::Word(word),
            Corner::Nonterminal(id) => Symbol::Category(self.transducer.annotator.category(id)),
        }
    }

    /// Adds a move that writes `prefix` and pushes the first item of `id`.
    fn predict(
        &mut self,
        base: Move,
        prefix: fn(CategoryId) -> TapeToken,
        id: AnnotatedId,
        guess: GuessedYield,
    ) {
        let mut started = base.write(prefix(self.transducer.annotator.origin(id)));
        started.degree = started.degree.max(self.transducer.annotator.degree(id));
        let first = self.transducer.first_item(id, guess);
        self.add(started, Frame::Item(first));
    }

    /// Pushes `frame` on the target of a move that is still being built.
    fn hold(&mut self, base: Move, frame: Frame) -> Move {
        let to = self.transducer.states.push(self.dfas, base.to, frame);
        Move { to, ..base }
    }

    /// Pushes the top frame, and adds the move to the transducer.
    fn add(&mut self, base: Move, frame: Frame) {
        let finished = self.hold(base, frame);
        self.transducer.moves.push(finished);
    }
}
