//! The smallest pieces of a grammar file.

use crate::base::source::{FileId, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Space,
    Comment,
    /// A backslash with the line end that it cancels.
    Continuation,
    LineEnd,
    /// With its angle brackets, in JSGF and BNF.
    Name,
    /// `ε`, where it is not a category; JSGF's `<NULL>`; BNF's `""`.
    Empty,
    /// With its quotes.
    Word,
    /// A word without quotes. JSGF's keywords are words too.
    BareWord,
    CurlyWord,
    UnclosedWord,
    /// A name, tag or comment that lacks its end.
    Unclosed,
    /// `#JSGF` and what follows, up to the semicolon.
    Header,
    /// A number between slashes.
    Weight,
    /// JSGF's braces with what they hold.
    Tag,
    /// Square brackets with what they hold.
    Probability,
    /// All that follows a category's name in a feature grammar: `[NUM=?n]/NP`.
    Features,
    BrokenFeatures,
    /// The `(1)` before such a name, with any space after it.
    CategoryTag,
    /// `@` with its name.
    Mark,
    /// `%`, `#%` or `//%` with its name.
    Directive,
    /// A piece of a sample, between spaces.
    Text,
    Arrow,
    Bar,
    OpenParen,
    CloseParen,
    OpenBrace,
    CloseBrace,
    OpenBracket,
    CloseBracket,
    Comma,
    Question,
    Star,
    Plus,
    Caret,
    Semicolon,
    Backslash,
    Dot,
    Unknown,
}

impl Kind {
    /// Whether it belongs to the name beside it.
    pub fn is_part_of_category(self) -> bool {
        matches!(self, Self::Features | Self::CategoryTag)
    }

    /// Whether it is only layout.
    pub fn is_trivia(self) -> bool {
        matches!(
            self,
            Self::Space | Self::Comment | Self::Continuation | Self::LineEnd
        )
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Token {
    pub kind: Kind,
    pub start: u32,
    pub end: u32,
}

impl Token {
    pub fn new(kind: Kind, start: usize, end: usize) -> Self {
        Self {
            kind,
            start: start as u32,
            end: end as u32,
        }
    }

    pub fn span(self, file: FileId) -> Span {
        let Self { start, end, .. } = self;
        Span { file, start, end }
    }

    pub fn text(self, file: &str) -> &str {
        &file[self.start as usize..self.end as usize]
    }
}
