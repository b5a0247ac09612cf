//! What reading a file can find wrong with it.

use super::foreign::Foreign;
use crate::base::source::Span;

/// Something wrong with the text itself.
#[derive(Clone, Debug)]
pub(crate) struct ReadError {
    pub span: Span,
    pub kind: ReadErrorKind,
}

#[derive(Clone, Debug)]
pub(crate) enum ReadErrorKind {
    /// With a message that says what was expected.
    Syntax(String),
    /// With a message that names the limit.
    TooDeep(String),
    /// The notation's own tool stops reading here, with a message that says why.
    Refused(String),
    Unsupported(Unsupported),
    /// Notation that is left out, with a message that says what to write instead.
    UnsupportedPart(String),
    /// A name that is private, ambiguous or not where it is said to be, with a message.
    Unresolved(String),
    EmptyWord,
    /// Quotes that were probably meant as primes, or that pair up wrongly.
    SuspiciousWord {
        may_be_primes: bool,
    },
    /// A word with a character that nobody sees or types.
    HiddenCharacter(char),
    MissingImport {
        path: String,
        reason: String,
    },
}

impl ReadErrorKind {
    /// Whether some text was left out, or may have been misread.
    pub fn loses_text(&self) -> bool {
        match self {
            Self::Syntax(_)
            | Self::TooDeep(_)
            | Self::Unsupported(_)
            | Self::UnsupportedPart(_)
            | Self::MissingImport { .. } => true,
            Self::Refused(_)
            | Self::Unresolved(_)
            | Self::EmptyWord
            | Self::SuspiciousWord { .. }
            | Self::HiddenCharacter(_) => false,
        }
    }

    pub fn is_limit(&self) -> bool {
        matches!(
            self,
            Self::TooDeep(_) | Self::Unsupported(Unsupported::TooLarge)
        )
    }
}

/// Why a whole file is left unread.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Unsupported {
    Srgs,
    Foreign(Foreign),
    /// It has a reader of its own, and cannot be part of a phrase-structure grammar.
    Pidgin,
    NotText,
    TooLarge,
}
