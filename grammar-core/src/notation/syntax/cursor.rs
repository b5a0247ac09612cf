//! Steps through one line's tokens, and words the errors.

use std::ops::Range;

use super::{Kind, Token};
use crate::base::source::{FileId, Span};
use crate::notation::quotes::VERBATIM;
use crate::notation::{ReadError, ReadErrorKind};

/// How deep groups and terms may nest.
pub(crate) const MAX_NESTING: usize = 256;

#[derive(Debug)]
pub(crate) struct Error {
    pub place: Range<u32>,
    pub message: String,
    pub is_limit: bool,
}

impl Error {
    pub fn at(token: Token, message: impl Into<String>) -> Self {
        Self {
            place: token.start..token.end,
            message: message.into(),
            is_limit: false,
        }
    }

    pub fn too_deep(place: Range<u32>) -> Self {
        Self {
            place,
            message: format!(
                "This is nested too deeply: the limit is {MAX_NESTING} levels. Split it up."
            ),
            is_limit: true,
        }
    }

    pub fn in_file(self, file: FileId) -> ReadError {
        let Range { start, end } = self.place;
        let kind = if self.is_limit {
            ReadErrorKind::TooDeep(self.message)
        } else {
            ReadErrorKind::Syntax(self.message)
        };
        let span = Span { file, start, end };
        ReadError { span, kind }
    }
}

pub(crate) struct Cursor<'a> {
    pub text: &'a str,
    /// The file's tokens, up to the end of this line.
    pub tokens: &'a [Token],
    /// The next token that is not trivia.
    pub index: usize,
    /// The last token taken.
    pub previous: Token,
    /// Where that ends, with any features.
    pub end: u32,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str, tokens: &'a [Token], index: usize) -> Self {
        let mut cursor = Self {
            text,
            tokens,
            index,
            previous: tokens[index],
            end: tokens[index].end,
        };
        cursor.skip_trivia();
        cursor
    }

    pub fn peek(&self) -> Option<Token> {
        self.tokens.get(self.index).copied()
    }

    pub fn kind(&self) -> Option<Kind> {
        self.peek().map(|token| token.kind)
    }

    pub fn take(&mut self) -> Option<Token> {
        self.previous = self.peek()?;
        self.index += 1;
        let features = self.peek().filter(|next| next.kind == Kind::Features);
        self.end = features.unwrap_or(self.previous).end;
        self.skip_trivia();
        Some(self.previous)
    }

    pub fn take_if(&mut self, kind: Kind) -> Option<Token> {
        self.peek().filter(|token| token.kind == kind)?;
        self.take()
    }

    pub fn expect(&mut self, kind: Kind, what: &str) -> Result<Token, Error> {
        self.take_if(kind).ok_or_else(|| self.expected(what))
    }

    /// Says that `what` should stand here.
    pub fn expected(&self, what: &str) -> Error {
        let Some(token) = self.peek() else {
            return Error::at(
                self.previous,
                format!("Expected {what}, but the line ends."),
            );
        };
        let found = describe(token.text(self.text));
        Error::at(token, format!("Expected {what}, but found {found}."))
    }

    /// Like [`Self::expected`], with advice after it.
    pub fn expected_with(&self, what: &str, advice: &str) -> Error {
        let mut error = self.expected(what);
        if !advice.is_empty() {
            error.message = format!("{} {advice}", error.message);
        }
        error
    }

    /// The depth inside the bracket just taken.
    pub fn deeper(&self, depth: usize) -> Result<usize, Error> {
        if depth < MAX_NESTING {
            return Ok(depth + 1);
        }
        Err(Error::too_deep(self.previous.start..self.previous.end))
    }

    fn skip_trivia(&mut self) {
        while self
            .kind()
            .is_some_and(|kind| kind.is_trivia() || kind.is_part_of_category())
        {
            self.index += 1;
        }
    }
}

/// Text as a message quotes it: short, and with a number for what cannot be seen.
pub(crate) fn describe(text: &str) -> String {
    let mut chars = text.chars();
    if let (Some(c), None) = (chars.next(), chars.next())
        && !c.is_ascii_graphic()
        && c.escape_debug().len() > 1
    {
        return format!("the invisible character U+{:04X}", u32::from(c));
    }
    let shown = text.chars().take(40).take_while(|c| !c.is_control());
    let shown: String = shown.collect();
    let ellipsis = if shown.len() < text.len() { "…" } else { "" };
    format!("`{shown}{ellipsis}`")
}

pub(crate) fn curly_quotes(token: Token, text: &str) -> Error {
    let word = VERBATIM.unquote(token.text(text));
    let quote = if word.contains('\'') { '"' } else { '\'' };
    let straight = describe(&format!("{quote}{word}{quote}"));
    let message = format!("Expected straight quotes, but these are curly. Write {straight}.");
    Error::at(token, message)
}
