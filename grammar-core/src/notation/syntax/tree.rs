//! The syntax tree: every byte of a file as tokens, and the statements that they make.

use std::ops::Range;

use num_bigint::BigUint;

use super::{Kind, Token};
use crate::model::Term;

#[derive(Debug, Default)]
pub(crate) struct Tree {
    /// End to end, these are the file.
    pub tokens: Vec<Token>,
    pub statements: Vec<Statement>,
}

#[derive(Debug)]
pub(crate) enum Statement {
    Rule(Rule),
    Directive(Directive),
    /// The name in JSGF's `grammar name;`.
    GrammarName(Token),
    /// The name in JSGF's `import <name>;`.
    Import(Token),
    /// An alternative or a line that could not be read, and the category that it seems to define.
    Broken {
        category: Option<Token>,
        tokens: Range<usize>,
    },
}

/// The sound alternatives of one line. A line that starts with `|` shares an earlier `category`.
#[derive(Debug)]
pub(crate) struct Rule {
    pub category: Token,
    pub is_public: bool,
    pub alternatives: Vec<Alternative>,
}

#[derive(Debug)]
pub(crate) struct Alternative {
    /// The arrow or bar before it.
    pub opener: Token,
    pub items: Vec<Item>,
    /// The bytes from its first item to its last, if it has any.
    pub written: Option<Range<u32>>,
    /// In JSGF, its weight as a share of its sisters' sum.
    pub probability: Option<f64>,
    /// `@prefix` or `@postfix`.
    pub affix_mark: Option<Token>,
    /// Whether it, or a group in it, has one of JSGF's tags.
    pub has_tag: bool,
    /// The codes inside `@allow`.
    pub allowed: Vec<Token>,
    pub meaning: Vec<Term<Token>>,
}

impl Alternative {
    /// An alternative with nothing in it yet.
    pub fn after(opener: Token) -> Self {
        Self {
            opener,
            items: Vec::new(),
            written: None,
            probability: None,
            affix_mark: None,
            has_tag: false,
            allowed: Vec::new(),
            meaning: Vec::new(),
        }
    }
}

#[derive(Debug)]
pub(crate) enum Item {
    /// A name, a word or `ε`.
    Symbol { token: Token, is_head: bool },
    Group {
        choices: Vec<Vec<Item>>,
        is_optional: bool,
        is_repeated: bool,
    },
    /// The inside of a JSGF group with weights. The first alternative's opener is the bracket.
    Weighted(Vec<Alternative>),
}

#[derive(Debug)]
pub(crate) struct Directive {
    /// From its `%` to its last argument.
    pub written: Range<u32>,
    pub setting: Setting,
}

#[derive(Debug)]
pub(crate) enum Setting {
    Start(Token),
    Import(Token),
    Extern(Vec<Token>),
    Bound(u32),
    Specifier(Vec<Token>),
    Readjust(Vec<Token>),
    PiedPipe(Vec<Token>),
    Clear(Vec<Token>),
    Allow(Vec<Token>),
    Ok {
        readings: Option<BigUint>,
        sentence: String,
    },
    Bad(String),
    Tree {
        brackets: String,
        sentence: String,
    },
}

impl Item {
    /// Its token, if it is a category.
    pub fn name(&self) -> Option<Token> {
        match *self {
            Self::Symbol { token, .. } if token.kind == Kind::Name => Some(token),
            _ => None,
        }
    }
}

impl Tree {
    /// The token that holds the byte at `offset`.
    pub fn token_at(&self, offset: u32) -> Option<Token> {
        let at = self.tokens.partition_point(|token| token.end <= offset);
        self.tokens.get(at).copied()
    }
}

impl Statement {
    pub fn names_start(&self) -> bool {
        match self {
            Self::Directive(directive) => matches!(directive.setting, Setting::Start(_)),
            Self::Rule(rule) => rule.is_public,
            _ => false,
        }
    }
}
