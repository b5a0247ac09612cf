//! All that readjustment needs to know about a shape.

use super::Direction;
use crate::facts::Facts;
use crate::facts::shape_summary::Summary;
use crate::model::{CategoryId, Daughter};

/// The pieces at the two ends of a shape.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct ShapeEnds {
    /// Counted up to two.
    pub daughters: u8,
    first: Option<CategoryId>,
    last: Option<CategoryId>,
    /// Some daughter can remain when the pieces have moved right.
    one_stays: bool,
    /// The same, of those after the first.
    pub later_one_stays: bool,
    pub is_dead: bool,
}

impl ShapeEnds {
    pub fn of(facts: &Facts, daughter: &Daughter, piece: Option<CategoryId>, stays: bool) -> Self {
        Self {
            daughters: 1,
            first: piece,
            last: piece,
            one_stays: stays,
            later_one_stays: false,
            is_dead: !facts.usefulness().yields(daughter.symbol).is_productive(),
        }
    }

    pub fn piece(self, direction: Direction) -> Option<CategoryId> {
        let piece = match direction {
            Direction::Left => self.first,
            Direction::Right => self.last,
        };
        piece.filter(|_| !self.is_dead)
    }
}

impl Summary for ShapeEnds {
    fn then(self, next: Self) -> Self {
        match (self.daughters, next.daughters) {
            (0, _) => next,
            (_, 0) => self,
            _ => Self {
                daughters: 2,
                first: self.first,
                last: next.last,
                one_stays: self.one_stays || next.one_stays,
                later_one_stays: self.later_one_stays || next.one_stays,
                is_dead: self.is_dead || next.is_dead,
            },
        }
    }
}
