//! Steps through the characters of one line of a feature grammar, and words the errors.

use std::ops::Range;

use crate::notation::syntax::scan::{layout, run_len};
use crate::notation::syntax::{Error, Kind, MAX_NESTING, describe};

pub(super) struct Scanner<'a> {
    /// The file, up to where scanning must stop.
    pub text: &'a str,
    pub at: usize,
    pub depth: usize,
    /// The first thing so far that NLTK would not read.
    pub refusal: Option<Refusal>,
}

pub(super) struct Refusal {
    pub place: Range<u32>,
    pub reason: &'static str,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str, at: usize) -> Self {
        Self {
            text,
            at,
            depth: 0,
            refusal: None,
        }
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub fn since(&self, start: usize) -> Range<u32> {
        start as u32..self.at as u32
    }

    /// Skips white space, and line ends that a backslash cancels.
    pub fn skip_spaces(&mut self) {
        while let Some((Kind::Space | Kind::Continuation, len)) = layout(self.rest()) {
            let start = self.at;
            self.at += len;
            if self.text[start..self.at].contains('\u{feff}') {
                self.refuse(start, "there is an invisible character here");
            }
        }
    }

    pub fn eat(&mut self, sign: &str) -> bool {
        let is_there = self.rest().starts_with(sign);
        if is_there {
            self.at += sign.len();
        }
        is_there
    }

    /// Takes `sign` with the spaces around it, or else nothing.
    pub fn eat_spaced(&mut self, sign: &str) -> bool {
        let start = self.at;
        self.skip_spaces();
        if self.eat(sign) {
            self.skip_spaces();
            return true;
        }
        self.at = start;
        false
    }

    /// Takes the characters that `fit`, if there are any.
    pub fn run(&mut self, fit: impl Fn(char) -> bool) -> Option<Range<u32>> {
        let start = self.at;
        self.at += run_len(self.rest(), fit);
        (self.at > start).then(|| self.since(start))
    }

    pub fn is_at_line_end(&self) -> bool {
        self.rest().is_empty() || self.rest().starts_with(['\n', '\r'])
    }

    /// Says that `what` should stand here.
    pub fn expected(&self, what: &str, advice: &str) -> Error {
        let rest = self.rest();
        if self.is_at_line_end() {
            let before = self.text[..self.at].trim_end();
            let last = before.chars().next_back().map_or(0, char::len_utf8);
            let bytes = (before.len() - last) as u32..before.len() as u32;
            return error(
                bytes,
                &format!("Expected {what}, but the line ends."),
                advice,
            );
        }
        let first = rest.chars().next().map_or(0, char::len_utf8);
        let len = run_len(rest, char::is_alphanumeric).max(first);
        let found = if rest.starts_with(' ') {
            "a space".to_owned()
        } else {
            describe(&rest[..len])
        };
        let message = format!("Expected {what}, but found {found}.");
        error(self.at as u32..(self.at + len) as u32, &message, advice)
    }

    /// Notes that NLTK would stop at what has been read since `start`.
    pub fn refuse(&mut self, start: usize, reason: &'static str) {
        let place = self.since(start);
        self.refusal.get_or_insert(Refusal { place, reason });
    }

    pub fn descend(&mut self) -> Result<(), Error> {
        if self.depth == MAX_NESTING {
            return Err(Error::too_deep(self.expected("", "").place));
        }
        self.depth += 1;
        Ok(())
    }
}

pub(super) fn error(place: Range<u32>, message: &str, advice: &str) -> Error {
    Error {
        place,
        message: format!("{message} {advice}").trim_end().to_owned(),
        is_limit: false,
    }
}
