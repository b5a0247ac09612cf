//! Values as graphs, so that unifying two of them can make them one.
//!
//! Everything else keeps values as flat cells. A step loads a few onto the heap, unifies them, and
//! [stores](super::store) the result. Unification is Huet's (1976), as in PATR-II (Shieber 1986): a
//! node that is unified becomes a link to the other, so a cycle needs no special care.
//!
//! ```text
//! wanted   [AGR=?a, NUM=?n]     with ?n linked to sg
//! found    [AGR=[PER=3], NUM=pl]
//! ?a is free, so it becomes a link to [PER=3]. sg and pl are two atoms, so they clash.
//! ```

use std::ops::Range;

use crate::base::ids::{Table, define_id};
use crate::model::features::{Cell, GAP, NAME, Sequence, TextId};

define_id!(pub(super) ValueId);

#[derive(Clone, Debug)]
pub(super) enum Value {
    Free,
    Link(ValueId),
    Atom(Cell),
    /// A range of `pairs`, in order of feature.
    Structure(Range<u32>),
    /// A range of `parts`.
    Sequence(Sequence, Range<u32>),
    /// A range of `logic`, where each `Cell::Variable` holds a [`ValueId`].
    Logic(Range<u32>),
}

#[derive(Default)]
pub(super) struct Heap {
    pub values: Table<ValueId, Value>,
    /// For each value, a number by which its loader says where it comes from.
    pub origins: Table<ValueId, u32>,
    pub pairs: Vec<(TextId, ValueId)>,
    pub parts: Vec<ValueId>,
    pub logic: Vec<Cell>,
    /// The structures of the row of cells that is being loaded, by their place in it.
    loaded: Vec<(u32, ValueId)>,
    pending: Vec<Meeting>,
}

/// The values of the variables of one rule, or of one label.
pub(super) type Scope = Vec<Option<ValueId>>;

/// Two values of one feature. If they cannot be unified, it is a clash.
#[derive(Clone, Copy, Debug)]
pub(super) struct Meeting {
    /// A name counts as the value of the feature that holds its structure.
    pub feature: TextId,
    pub wanted: ValueId,
    pub found: ValueId,
    /// Whether they are two structures of which just one has a gap.
    pub is_about_gap: bool,
}

pub(super) fn indices(range: &Range<u32>) -> Range<usize> {
    range.start as usize..range.end as usize
}

/// Says where the cell at some place comes from.
pub(super) type Origins<'a> = &'a dyn Fn(usize) -> u32;
/// The origin of what a rule writes itself, where all else is from [`NOWHERE`].
pub(super) const BY_THE_RULE: u32 = 1;
pub(super) const NOWHERE: Origins<'static> = &|_| 0;

impl Heap {
    pub fn clear(&mut self) {
        self.values.clear();
        self.origins.clear();
        self.pairs.clear();
        self.parts.clear();
        self.logic.clear();
    }

    /// The end of its links.
    pub fn resolve(&self, mut id: ValueId) -> ValueId {
        while let Value::Link(next) = self.values[id] {
            id = next;
        }
        id
    }

    fn add(&mut self, value: Value, origin: u32) -> ValueId {
        self.origins.push(origin);
        self.values.push(value)
    }

    pub fn variable(&mut self, scope: &mut Scope, number: usize) -> ValueId {
        if scope.len() <= number {
            scope.resize(number + 1, None);
        }
        *scope[number].get_or_insert_with(|| self.add(Value::Free, 0))
    }

    pub fn load(&mut self, cells: &[Cell], scope: &mut Scope, origins: Origins<'_>) -> ValueId {
        self.loaded.clear();
        self.load_at(cells, &mut 0, scope, origins)
    }

    /// Loads values that stand one after another.
    pub fn load_all(&mut self, cells: &[Cell]) -> Scope {
        self.loaded.clear();
        let mut inner = Scope::new();
        let mut values = Scope::new();
        let mut at = 0;
        while at < cells.len() {
            values.push(Some(self.load_at(cells, &mut at, &mut inner, NOWHERE)));
        }
        values
    }

    /// Recurses no deeper than the reader and the store allow.
    fn load_at(
        &mut self,
        cells: &[Cell],
        at: &mut usize,
        scope: &mut Scope,
        origins: Origins<'_>,
    ) -> ValueId {
        let place = *at;
        *at += 1;
        match cells[place] {
            Cell::Variable(number) => self.variable(scope, number as usize),
            Cell::Shared(first) => {
                let index = self.loaded.partition_point(|&(place, _)| place < first);
                self.loaded[index].1
            }
            Cell::Structure(count) => {
                let range = self.pairs.len() as u32..self.pairs.len() as u32 + count;
                let id = self.add(Value::Structure(range.clone()), origins(place));
                self.loaded.push((place as u32, id));
                self.pairs.resize(range.end as usize, (NAME, id));
                for index in indices(&range) {
                    if let Cell::Feature(feature) = cells[*at] {
                        *at += 1;
                        self.pairs[index] = (feature, self.load_at(cells, at, scope, origins));
                    }
                }
                id
            }
            Cell::Sequence(kind, count) => {
                let range = self.parts.len() as u32..self.parts.len() as u32 + count;
                let id = self.add(Value::Sequence(kind, range.clone()), origins(place));
                self.parts.resize(range.end as usize, id);
                for index in indices(&range) {
                    self.parts[index] = self.load_at(cells, at, scope, origins);
                }
                id
            }
            Cell::Logic(len) => {
                let start = self.logic.len() as u32;
                for &cell in &cells[*at..*at + len as usize] {
                    let cell = match cell {
                        Cell::Variable(number) => {
                            Cell::Variable(self.variable(scope, number as usize).0)
                        }
                        other => other,
                    };
                    self.logic.push(cell);
                }
                *at += len as usize;
                self.add(Value::Logic(start..start + len), origins(place))
            }
            atom => self.add(Value::Atom(atom), origins(place)),
        }
    }

    /// Tells `goes_on` of each clash, and stops, with false, when that says so. Where it goes on,
    /// what is `wanted` stays as it was.
    pub fn unify(
        &mut self,
        wanted: ValueId,
        found: ValueId,
        mut goes_on: impl FnMut(Meeting) -> bool,
    ) -> bool {
        self.pending.clear();
        self.pending.push(Meeting {
            feature: NAME,
            wanted,
            found,
            is_about_gap: false,
        });
        let mut next = 0;
        while let Some(&meeting) = self.pending.get(next) {
            next += 1;
            let meeting = Meeting {
                wanted: self.resolve(meeting.wanted),
                found: self.resolve(meeting.found),
                ..meeting
            };
            if let Some(clash) = self.meet(meeting)
                && !goes_on(clash)
            {
                return false;
            }
        }
        true
    }

    fn meet(&mut self, meeting: Meeting) -> Option<Meeting> {
        let Meeting { wanted, found, .. } = meeting;
        match (self.values[wanted].clone(), self.values[found].clone()) {
            _ if wanted == found => {}
            // This order keeps the name of the rule's own variable.
            (_, Value::Free) => self.values[found] = Value::Link(wanted),
            (Value::Free, _) => self.values[wanted] = Value::Link(found),
            (Value::Atom(one), Value::Atom(other)) if one == other => {}
            (Value::Structure(one), Value::Structure(other)) => {
                return self.merge(meeting, one, other);
            }
            (Value::Sequence(Sequence::List, one), Value::Sequence(Sequence::List, other))
                if one.len() == other.len() =>
            {
                self.values[found] = Value::Link(wanted);
                let parts = self.parts[indices(&one)]
                    .iter()
                    .zip(&self.parts[indices(&other)]);
                self.pending.extend(parts.map(|(&wanted, &found)| Meeting {
                    wanted,
                    found,
                    ..meeting
                }));
            }
            (Value::Sequence(..), Value::Sequence(..)) | (Value::Logic(_), Value::Logic(_))
                if self.are_equal_constants(wanted, found) => {}
            _ => return Some(meeting),
        }
        None
    }

    fn merge(&mut self, meeting: Meeting, one: Range<u32>, other: Range<u32>) -> Option<Meeting> {
        let has_gap = |range| {
            self.pairs[indices(range)]
                .iter()
                .take(2)
                .any(|pair| pair.0 == GAP)
        };
        if has_gap(&one) != has_gap(&other) {
            return Some(Meeting {
                is_about_gap: true,
                ..meeting
            });
        }
        let start = self.pairs.len() as u32;
        let (mut one, mut other) = (indices(&one), indices(&other));
        while !one.is_empty() && !other.is_empty() {
            let (wanted, found) = (self.pairs[one.start], self.pairs[other.start]);
            self.pairs
                .push(if wanted.0 <= found.0 { wanted } else { found });
            one.start += usize::from(wanted.0 <= found.0);
            other.start += usize::from(found.0 <= wanted.0);
            if wanted.0 == found.0 {
                self.pending.push(Meeting {
                    feature: if wanted.0 == NAME {
                        meeting.feature
                    } else {
                        wanted.0
                    },
                    wanted: wanted.1,
                    found: found.1,
                    is_about_gap: false,
                });
            }
        }
        self.pairs.extend_from_within(one);
        self.pairs.extend_from_within(other);
        self.values[meeting.wanted] = Value::Structure(start..self.pairs.len() as u32);
        self.values[meeting.found] = Value::Link(meeting.wanted);
        None
    }

    /// Tuples, sets and logic are compared whole, and matching binds no variable in them.
    fn are_equal_constants(&self, one: ValueId, other: ValueId) -> bool {
        let cells = |id| super::store::constant(self, id);
        cells(one).is_some_and(|one| Some(one) == cells(other))
    }

    /// The value of one feature of a structure.
    pub fn get(&self, structure: ValueId, feature: TextId) -> Option<ValueId> {
        let Value::Structure(range) = &self.values[self.resolve(structure)] else {
            return None;
        };
        let pair = self.pairs[indices(range)]
            .iter()
            .find(|pair| pair.0 == feature)?;
        Some(self.resolve(pair.1))
    }
}

impl ValueId {
    /// What a `Cell::Variable` of the heap's logic holds.
    pub fn of_variable(number: u32) -> Self {
        Self(number)
    }
}
