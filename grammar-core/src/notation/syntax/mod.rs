//! From text to a lossless syntax tree and its faults. It knows nothing of what a grammar means.

pub(crate) mod angled;
mod cursor;
mod directive;
pub(crate) mod lexer;
mod meaning;
mod nltk;
mod parser;
mod rule;
mod token;
mod tree;

pub(crate) use crate::notation::foreign::Foreign;
pub(crate) use angled::header::declared_encoding;
pub(crate) use directive::{DIRECTIVES, name as directive_name, nearest_directive};
pub(crate) use parser::parse;
pub(crate) use token::{Kind, Token};
pub(crate) use tree::{Alternative, Directive, Item, Rule, Setting, Statement, Tree};

use super::foreign;
use crate::base::source::{MAX_GRAMMAR_BYTES, Source, Span};
use crate::base::spelling;

/// A notation for grammars.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dialect {
    Psg,
    Nltk,
    Jsgf,
    Bnf,
}

impl Dialect {
    /// The dialect that a file's ending names, or the notation that cannot be read.
    pub fn of(source: &Source) -> Result<Self, Unsupported> {
        let opens_with =
            |header| (source.text().trim_start_matches(spelling::is_space)).starts_with(header);
        match ending(source).as_str() {
            "cfg" | "pcfg" => Ok(Self::Nltk),
            "fcfg" => Err(Unsupported::Features),
            "jsgf" => Ok(Self::Jsgf),
            "gram" if opens_with("#JSGF") => Ok(Self::Jsgf),
            "gram" | "abnf" if opens_with("#ABNF") => Err(Unsupported::Srgs),
            "grxml" => Err(Unsupported::Srgs),
            "bnf" => Ok(Self::Bnf),
            "pidgin" => Err(Unsupported::Pidgin),
            _ => Ok(Self::Psg),
        }
    }

    /// Like [`Self::of`], but also refuses a file that is too large, is not text, or is plainly
    /// another tool's.
    pub fn for_reading(source: &Source) -> Result<Self, Unsupported> {
        let text = source.text();
        if text.len() > MAX_GRAMMAR_BYTES {
            Err(Unsupported::TooLarge)
        } else if text.bytes().take(1024).filter(|&byte| byte == 0).count() > 1 {
            Err(Unsupported::NotText)
        } else {
            let dialect = Self::of(source)?;
            let foreign = foreign::recognise(text, &ending(source), dialect);
            foreign.map_or(Ok(dialect), |notation| Err(Unsupported::Foreign(notation)))
        }
    }

    /// Whether names stand in angle brackets.
    pub fn is_angled(self) -> bool {
        matches!(self, Self::Jsgf | Self::Bnf)
    }

    /// What starts a directive. Other tools take all but the first for a comment.
    pub fn directive_sign(self) -> &'static str {
        match self {
            Self::Psg => "%",
            Self::Nltk | Self::Bnf => "#%",
            Self::Jsgf => "//%",
        }
    }

    /// How a rule names a category.
    pub fn name(self, category: &str) -> String {
        match self.is_angled() {
            true => format!("<{category}>"),
            false => category.to_owned(),
        }
    }

    /// A rule with one alternative, which may be empty. `arrow` serves where rules have an arrow.
    pub fn rule(self, category: &str, arrow: &str, alternative: &str) -> String {
        let (arrow, empty) = match self {
            Self::Psg | Self::Nltk => (arrow, "ε"),
            Self::Jsgf => ("=", "<NULL>"),
            Self::Bnf => ("::=", "\"\""),
        };
        let alternative = Some(alternative).filter(|written| !written.is_empty());
        format!(
            "{} {arrow} {}",
            self.name(category),
            alternative.unwrap_or(empty)
        )
    }
}

fn ending(source: &Source) -> String {
    let (_, ending) = source.name().rsplit_once('.').unwrap_or_default();
    ending.to_ascii_lowercase()
}

/// Something wrong with the text itself.
#[derive(Debug)]
pub(crate) struct ReadError {
    pub span: Span,
    pub kind: ReadErrorKind,
}

#[derive(Debug)]
pub(crate) enum ReadErrorKind {
    /// With a message that says what was expected.
    Syntax(String),
    /// With a message that names the limit.
    TooDeep(String),
    /// NLTK stops reading here, at a token of this kind.
    NotNltk(Kind),
    Unsupported(Unsupported),
    /// Notation that is left out, with a message that says what to write instead.
    UnsupportedPart(String),
    /// A JSGF name that is private, ambiguous or not where it is said to be, with a message.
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
            Self::NotNltk(_)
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
    Features,
    Srgs,
    Foreign(Foreign),
    /// It has a reader of its own, and cannot be part of a phrase-structure grammar.
    Pidgin,
    NotText,
    TooLarge,
}
