//! All that the choice of an affix needs to know about a shape.

use crate::facts::Facts;
use crate::facts::bar_level::BarLevel;
use crate::facts::lexical::Length;
use crate::facts::shape_summary::Summary;
use crate::model::{CategoryId, Production, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum DaughterRole {
    Head,
    Specifier,
    Other,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Profile {
    pub length: Length,
    pub first: Option<DaughterRole>,
    pub last: Option<DaughterRole>,
    /// Some daughter derives nothing, so the shape lies on no loop.
    is_dead: bool,
    needs_words: bool,
    can_have_words: bool,
    left: EdgeRecursion,
    right: EdgeRecursion,
}

/// The daughters that can stand at one edge, and that lie on a loop along that edge.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
struct EdgeRecursion {
    /// One recurs if words lie on its other side.
    with_words: bool,
    /// One recurs, and words do lie on its other side.
    has_words: bool,
    /// One recurs with nothing on its other side, and nothing need lie there.
    alone: bool,
}

impl Profile {
    pub fn is_left_recursive(self) -> bool {
        !self.is_dead && (self.left.has_words || self.left.alone)
    }

    pub fn is_right_recursive(self) -> bool {
        !self.is_dead && (self.right.has_words || self.right.alone)
    }
}

impl Summary for Profile {
    fn then(self, next: Self) -> Self {
        // The outer run is the one at the loop's edge.
        let join = |outer: Self, inner: Self, edge: fn(Self) -> EdgeRecursion| {
            let near = edge(outer);
            let far = if outer.needs_words {
                EdgeRecursion::default()
            } else {
                edge(inner)
            };
            EdgeRecursion {
                with_words: near.with_words || far.with_words,
                has_words: near.has_words
                    || far.has_words
                    || (near.with_words && inner.can_have_words),
                alone: (near.alone && !inner.needs_words) || far.alone,
            }
        };
        Self {
            length: self.length.then(next.length),
            first: self.first.or(next.first),
            last: next.last.or(self.last),
            is_dead: self.is_dead || next.is_dead,
            needs_words: self.needs_words || next.needs_words,
            can_have_words: self.can_have_words || next.can_have_words,
            left: join(self, next, |run| run.left),
            right: join(next, self, |run| run.right),
        }
    }
}

/// Gives the profile of each daughter of one production.
pub(super) struct Profiler<'a> {
    facts: &'a Facts,
    mother: CategoryId,
    /// `None` where a `^` says which daughter is the head.
    mother_level: Option<BarLevel>,
}

impl<'a> Profiler<'a> {
    pub fn new(facts: &'a Facts, production: &Production) -> Self {
        let mut has_mark = false;
        production.visit_daughters(&mut |daughter| has_mark |= daughter.is_marked_head);
        Self::under(facts, production.category, has_mark)
    }

    pub fn under(facts: &'a Facts, mother: CategoryId, has_mark: bool) -> Self {
        let mother_level = (!has_mark).then(|| BarLevel::of(facts.grammar.bare_name(mother)));
        Self {
            facts,
            mother,
            mother_level,
        }
    }

    pub fn of(&self, daughter: Symbol, is_marked_head: bool) -> Profile {
        let role = Some(if is_marked_head {
            DaughterRole::Head
        } else {
            self.role(daughter)
        });
        let yields = self.facts.usefulness().yields(daughter);
        let step = |left, right| {
            self.facts
                .recursion()
                .of_step(self.mother, daughter, left, right)
        };
        let alone = step(false, false);
        Profile {
            length: Length::of(daughter),
            first: role,
            last: role,
            is_dead: !yields.is_productive(),
            needs_words: !yields.empty,
            can_have_words: yields.words,
            left: EdgeRecursion {
                with_words: step(false, true).left,
                has_words: false,
                alone: alone.left,
            },
            right: EdgeRecursion {
                with_words: step(true, false).right,
                has_words: false,
                alone: alone.right,
            },
        }
    }

    fn role(&self, daughter: Symbol) -> DaughterRole {
        let Symbol::Category(category) = daughter else {
            return DaughterRole::Specifier;
        };
        let grammar = &self.facts.grammar;
        let is_below = |mother| BarLevel::of(grammar.bare_name(category)).is_below(mother);
        if self.mother_level.as_ref().is_some_and(is_below) {
            DaughterRole::Head
        } else if self.facts.is_lexical(category)
            || grammar.directives.specifiers.contains(&category)
        {
            DaughterRole::Specifier
        } else {
            DaughterRole::Other
        }
    }
}
