//! What `.psg` and NLTK's notation share: a rule is a line, such as `S -> NP 'word'`.

pub(super) mod lexer;
mod meaning;
mod parser;
mod rule;

use std::ops::Range;

use super::lower::{Load, blocks};
use super::syntax::{Error, Kind, Token, Tree};
use super::{Notation, ReadError};
use crate::base::source::{FileId, Source};
use crate::base::spelling::is_space;

/// What a notation's lexer finds wrong with a line.
pub(super) enum Complaint {
    /// The notation's own tool stops at this token, with a message that says why.
    Refusal(Token, String),
    /// What is wrong in the line's first token that is `Unknown` or `BrokenFeatures`.
    Error(Error),
    /// The same, where the notation's own tool reads a category that can match nothing.
    Undefined(Error),
}

/// A notation of this family.
pub(super) trait Arrowed: Notation {
    /// Whether a second probability takes the place of the first, rather than being an error.
    const LAST_PROBABILITY_WINS: bool;

    /// Adds the tokens of the line at `at`.
    fn lex_line(&self, text: &str, at: usize, tokens: &mut Vec<Token>) -> Option<Complaint> {
        lexer::line(text, at, self.conventions(), tokens);
        None
    }

    /// The tree of some whole lines of `text`.
    fn parse_lines(
        &self,
        text: &str,
        bytes: Range<usize>,
        file: FileId,
        errors: &mut Vec<ReadError>,
    ) -> Tree {
        parser::parse(self, text, bytes, file, errors)
    }
}

/// Lowers a file in blocks of lines, so that an edit costs only its own block.
pub(super) fn read(notation: &impl Arrowed, file: FileId, source: &Source, load: &mut Load<'_>) {
    let text = source.text();
    let parse = |bytes, errors: &mut _| notation.parse_lines(text, bytes, file, errors);
    blocks::lower(load, file, source, starts_afresh, parse);
}

/// Whether a line that starts at `at` is read the same whatever stands above it.
fn starts_afresh(text: &str, at: usize) -> bool {
    let starts_rule = text[at..].starts_with(|c: char| c.is_ascii_alphabetic());
    starts_rule && !text[..at].trim_end_matches(is_space).ends_with('\\')
}

pub(super) fn is_rule_line(notation: &impl Arrowed, line: &str) -> bool {
    let (kind, len) = lexer::token(line, notation.conventions());
    let rest = line[len..].trim_start_matches(is_space);
    let has_arrow = rest.starts_with('\\') || lexer::ARROWS.iter().any(|one| rest.starts_with(one));
    // `node->next = 0;` is C.
    kind == Kind::Name && has_arrow && !line.ends_with(';')
}

pub(super) fn group(choices: &[String], sign: &str, is_single: bool) -> String {
    let inside = choices.join(", ");
    match sign {
        "*" | "+" if is_single => format!("{inside}{sign}"),
        _ if choices.len() > 1 || sign.is_empty() => format!("{{{inside}}}{sign}"),
        "?" => format!("({inside})"),
        _ => format!("({inside}){sign}"),
    }
}
