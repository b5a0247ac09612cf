//! From text to the model, and from the model back to text for messages and fixes.
//!
//! Each notation is a folder with a [`Notation`], and a line in [`registry`]. Nothing outside this
//! layer asks which one it has. `arrowed` and `bracketed` hold what two notations share.

mod arrowed;
mod bnf;
mod bracketed;
mod conventions;
pub(crate) mod encoding;
mod errors;
pub(crate) mod features;
pub(crate) mod foreign;
pub(crate) mod format;
mod jsgf;
pub(crate) mod lower;
mod nltk;
mod psg;
mod quotes;
pub(crate) mod registry;
mod source_map;
pub(crate) mod syntax;

pub(crate) use conventions::{Advice, Conventions, Forbidden, RuleEnd, Weights};
pub(crate) use errors::{ReadError, ReadErrorKind, Unsupported};
pub(crate) use quotes::Quotes;
pub(crate) use source_map::{Origin, SourceMap};

use std::fmt::Debug;
use std::ops::Range;

use crate::base::source::FileId;
use features::slot::Slot;
use lower::Reader;
use syntax::{Token, Tree};

/// How far from 1 a category's probabilities may sum.
pub(crate) const TOLERANCE: f64 = 0.01;

/// A way to write grammars. What a table can say of it is in its [`Conventions`].
pub(crate) trait Notation: Debug + Sync {
    fn conventions(&self) -> &'static Conventions;

    /// Whether a file is its own. `ending` is in lower case.
    fn claims(&self, ending: &str, _text: &str) -> bool {
        self.conventions().language.endings.contains(&ending)
    }

    /// Whether a trimmed line looks like one of its rules, and not like another tool's.
    fn is_rule_line(&self, line: &str) -> bool;

    /// The encoding that a file names for itself.
    fn declared_encoding(&self, _bytes: &[u8]) -> Option<&'static encoding_rs::Encoding> {
        None
    }

    /// The lossless tree of `text`. What cannot be read is left out, with an error.
    fn parse(&self, text: &str, file: FileId, errors: &mut Vec<ReadError>) -> Tree;

    /// Lowers all of one grammar's files that are in this notation.
    fn reader(&'static self) -> Box<dyn Reader>;

    /// An alternative's items as written, with single spaces and nothing but the items.
    fn tidy(&self, written: &str) -> String;

    /// The left side whose name starts at this byte of `text`, if it can be more than that name.
    fn left_side(&self, _text: &str, _name: usize) -> Option<String> {
        None
    }

    /// What belongs at a cursor, if it is inside a category. `line` includes its continuations.
    fn slot<'t>(&self, _text: &'t str, _line: Range<usize>, _offset: usize) -> Option<Slot<'t>> {
        None
    }

    /// A directive's opening, given the comment sign that the author has typed before its `%`.
    /// `None` if the notation lacks that directive.
    fn directive(&self, comment: &str, name: &str) -> Option<String> {
        Some(format!("{comment}%{name}"))
    }

    /// Whether a file, with or without unquoted words, can have the groups of [`Self::group`].
    fn has_groups(&self, _has_bare_words: bool) -> bool {
        true
    }

    /// One of `choices`, as often as `sign` says: `?`, `*`, `+` or nothing. `is_single` says that
    /// there is only one daughter.
    fn group(&self, choices: &[String], sign: &str, is_single: bool) -> String;

    fn sums_to_one(&self, sum: f64) -> bool {
        (sum - 1.0).abs() < TOLERANCE + 1e-9
    }

    /// Whether formatting puts a space before the token at `index` of a line. `None` leaves it be.
    fn wants_space(&self, line: &[Token], index: usize) -> Option<bool> {
        Some(format::wants_space(line[index - 1], line[index]))
    }
}
