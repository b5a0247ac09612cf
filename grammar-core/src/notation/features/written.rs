//! A rule's features as they are written. Each range is of bytes in the rule's file.

use std::ops::Range;

use crate::base::source::FileId;
use crate::model::features::{Operator, Sequence};

/// One alternative, or the start category as a rule's only daughter.
#[derive(Clone, Debug)]
pub(crate) struct WrittenRule {
    pub file: FileId,
    /// `None` for the start category. The alternatives of one line share it.
    pub mother: Option<std::sync::Arc<Structure>>,
    /// Those that are categories, in order.
    pub daughters: Vec<Structure>,
}

/// A category, or a value in square brackets: `(1)NP[NUM=?n]/PP`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Structure {
    pub bytes: Range<u32>,
    /// The digits of its tag.
    pub tag: Option<Range<u32>>,
    /// It is a variable if it starts with `?`.
    pub name: Option<Range<u32>>,
    pub features: Vec<Feature>,
    /// What follows its slash.
    pub gap: Option<Box<Structure>>,
}

#[derive(Clone, Debug)]
pub(crate) struct Feature {
    /// Without its sign.
    pub name: Range<u32>,
    pub value: Value,
}

#[derive(Clone, Debug)]
pub(crate) struct Value {
    /// For `+f` and `-f`, the sign.
    pub bytes: Range<u32>,
    pub kind: ValueKind,
}

#[derive(Clone, Debug)]
pub(crate) enum ValueKind {
    Boolean(bool),
    /// A string without quotes.
    Bare,
    Quoted(Box<str>),
    Integer,
    None,
    Variable,
    Structure(Box<Structure>),
    /// `->(1)`. Its bytes are the digits.
    Reference,
    Sequence(Sequence, Vec<Value>),
    Logic(Vec<LogicPiece>),
    /// A discourse representation structure, which is kept as text. It has these `?variables`.
    Drs(Vec<Range<u32>>),
}

/// In the order of [`crate::model::features::Cell::Logic`].
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum LogicPiece {
    Lambda(Range<u32>),
    Bound(u32),
    Constant(Range<u32>),
    /// `?v`, `@x`, or an `x` that nothing binds.
    Variable(Range<u32>),
    Operator(Operator),
    Open,
    Close,
}

/// The text of some bytes of a file.
pub(crate) fn text_of<'t>(file: &'t str, bytes: &Range<u32>) -> &'t str {
    &file[bytes.start as usize..bytes.end as usize]
}
