//! A regular approximation of the strings that can follow a DFA state.
//!
//! It runs the grammar top-down with a stack of return states. Among categories that can hold each
//! other it keeps only a few frames, so there are finitely many configurations. Where it would need
//! more:
//!
//! - the over-approximation forgets the middle ones, and may later return to any use of the
//!   category that has ended. With no frames kept, this is the idea of Mohri and Nederhof (2001);
//! - the under-approximation stops.
//!
//! The first is exact unless the grammar has center-embedding. For `S -> 'a' S 'b' | 'c'` with
//! `kept` = 0, only the outermost return is remembered. Both accept *c* and *a c b*. The
//! under-approximation accepts no more. The other also accepts two or more *a*, then *c*, then one
//! or more *b*.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::reduced::ReducedGrammar;
use crate::base::budget::{Budget, Spent};
use crate::base::ids::{Id, Interner, define_id};
use crate::facts::recursion::Recursion;
use crate::model::dfas::{RhsDfas, RhsStateId};
use crate::model::{CategoryId, Symbol, WordId};

/// Configurations, stacks and successors, as a limit on memory.
const MAX_HELD: usize = 4_000_000;

define_id!(StackId);
define_id! {
    /// A configuration: a DFA state, and the stack of where to return.
    pub(super) ConfigId
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum ReturnFrame {
    /// Go on at this state. It lies near the bottom, or its daughter cannot recur, so it is never
    /// lost.
    Fixed(RhsStateId),
    /// Go on at this state, unless newer frames push it out.
    Recent(RhsStateId),
    /// Some frames were lost inside a phrase of this category.
    Lost(CategoryId),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct ReturnStack {
    top: Option<(ReturnFrame, StackId)>,
    height: u32,
}

/// Which way the automaton errs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Bias {
    /// Too many strings: having no overlap is a proof.
    Over,
    /// Too few: an overlap is a real ambiguity.
    Under,
}

/// What can happen next at a configuration.
pub(super) struct Successors {
    /// Sorted by word.
    pub reads: Vec<(WordId, ConfigId)>,
    pub can_end: bool,
}

pub(super) struct Approximation<'a> {
    dfas: &'a RhsDfas,
    reduced: &'a ReducedGrammar,
    recursion: &'a Recursion,
    /// How many frames are kept at the top; one more is kept at the bottom.
    kept: u32,
    bias: Bias,
    stacks: Interner<StackId, ReturnStack>,
    configs: Interner<ConfigId, (RhsStateId, StackId)>,
    successors: Vec<Option<Rc<Successors>>>,
    held: usize,
}

const EMPTY: StackId = StackId(0);

impl<'a> Approximation<'a> {
    pub fn new(
        dfas: &'a RhsDfas,
        reduced: &'a ReducedGrammar,
        recursion: &'a Recursion,
        kept: u32,
        bias: Bias,
    ) -> Self {
        let mut stacks = Interner::default();
        stacks.intern(ReturnStack {
            top: None,
            height: 0,
        });
        Self {
            dfas,
            reduced,
            recursion,
            kept,
            bias,
            stacks,
            configs: Interner::default(),
            successors: Vec::new(),
            held: 0,
        }
    }

    /// The configuration whose strings are those of the daughters after `dot`.
    pub fn config(&mut self, dot: RhsStateId) -> ConfigId {
        self.configs.intern((dot, EMPTY))
    }

    /// The epsilon closure of `config`, and the words that lead out of it.
    pub fn successors(
        &mut self,
        config: ConfigId,
        budget: &mut Budget<'_>,
    ) -> Result<Rc<Successors>, Spent> {
        if let Some(Some(known)) = self.successors.get(config.index()) {
            return Ok(Rc::clone(known));
        }
        let mut reads = Vec::new();
        let mut can_end = false;
        let mut pending = vec![self.configs[config]];
        let mut seen = FxHashSet::default();
        while let Some((dot, stack)) = pending.pop() {
            budget.spend(2)?;
            if !seen.insert((dot, stack)) {
                continue;
            }
            budget.spend(4 * self.reduced.transitions[dot].len())?;
            if self.held + seen.len() + 3 * (self.configs.len() + self.stacks.len()) > MAX_HELD {
                return Err(Spent);
            }
            for transition in &self.reduced.transitions[dot] {
                match transition.symbol {
                    Symbol::Word(word) => reads.push((word, self.settle(transition.to, stack))),
                    Symbol::Category(empty) if !self.dfas.start(empty).can_have_words => {
                        pending.push((transition.to, stack));
                    }
                    Symbol::Category(daughter) => {
                        let inside = self.call(stack, daughter, transition.to);
                        pending.extend(inside.map(|stack| (self.dfas.starts[daughter], stack)));
                    }
                }
            }
            if self.dfas.is_accepting(dot) {
                can_end |= self.finish(self.dfas.states[dot].category, stack, &mut pending);
            }
        }
        reads.sort_unstable();
        reads.dedup();
        self.held += reads.len() + 8;
        let successors = Rc::new(Successors { reads, can_end });
        self.successors.resize(self.configs.len(), None);
        self.successors[config.index()] = Some(Rc::clone(&successors));
        Ok(successors)
    }

    /// Returns at once from shapes that can only end, so that more configurations coincide.
    fn settle(&mut self, mut dot: RhsStateId, mut stack: StackId) -> ConfigId {
        while self.dfas.transitions[dot].is_empty()
            && let Some((ReturnFrame::Fixed(next) | ReturnFrame::Recent(next), below)) =
                self.stacks[stack].top
        {
            (dot, stack) = (next, below);
        }
        self.configs.intern((dot, stack))
    }

    /// Adds where a finished `category` can lead, and says whether the stack can be empty.
    fn finish(
        &self,
        category: CategoryId,
        mut stack: StackId,
        to: &mut Vec<(RhsStateId, StackId)>,
    ) -> bool {
        while let Some((frame, below)) = self.stacks[stack].top {
            let outermost = match frame {
                ReturnFrame::Fixed(dot) | ReturnFrame::Recent(dot) => {
                    to.push((dot, below));
                    return false;
                }
                ReturnFrame::Lost(outermost) => outermost,
            };
            let uses = self.dfas.uses[Symbol::Category(category)].iter();
            let inside = uses.filter(|it| self.recurs(it.to, category));
            to.extend(inside.map(|it| (it.to, stack)));
            if category != outermost {
                return false;
            }
            stack = below;
        }
        true
    }

    fn recurs(&self, dot: RhsStateId, daughter: CategoryId) -> bool {
        self.recursion.component(self.dfas.states[dot].category)
            == self.recursion.component(daughter)
    }

    /// The stack inside `daughter`, which returns to `after`.
    fn call(&mut self, stack: StackId, daughter: CategoryId, after: RhsStateId) -> Option<StackId> {
        let ReturnStack { top, height } = self.stacks[stack];
        let recurs = self.recurs(after, daughter);
        let is_in_lost = matches!(top, Some((ReturnFrame::Lost(_), _)));
        let is_last = !self.dfas.states[after].can_have_words;
        // A tail call needs no frame. But `finish` returns past a lost frame by the category that
        // ends, so there the daughter must lie on the same loop.
        if is_last && (recurs || !is_in_lost) {
            return Some(stack);
        }
        if !recurs
            || (height <= self.kept
                && !is_in_lost
                && !matches!(top, Some((ReturnFrame::Recent(_), _))))
        {
            return Some(self.push(stack, ReturnFrame::Fixed(after)));
        }
        if self.bias == Bias::Under {
            return None;
        }
        let mut recent = vec![after];
        let mut below = stack;
        while let Some((ReturnFrame::Recent(dot), next)) = self.stacks[below].top
            && self.recurs(dot, daughter)
        {
            recent.push(dot);
            below = next;
        }
        let is_marked = matches!(self.stacks[below].top, Some((ReturnFrame::Lost(outer), _)) if self.recurs(after, outer));
        if recent.len() > self.kept as usize
            && let Some(oldest) = recent.pop()
            && !is_marked
        {
            below = self.push(below, ReturnFrame::Lost(self.dfas.states[oldest].category));
        }
        let frames = recent.into_iter().map(ReturnFrame::Recent);
        Some(frames.rfold(below, |stack, frame| self.push(stack, frame)))
    }

    fn push(&mut self, below: StackId, frame: ReturnFrame) -> StackId {
        self.stacks.intern(ReturnStack {
            top: Some((frame, below)),
            height: self.stacks[below].height + 1,
        })
    }
}
