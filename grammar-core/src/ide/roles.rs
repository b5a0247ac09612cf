//! What each piece of text is, for colouring.

use std::ops::Range;

use crate::base::source::{FileId, Span};
use crate::document::Document;
use crate::document::mentions::{Mention, MentionKind};
use crate::notation::features::index::{FeatureMention, TermKind};
use crate::notation::syntax::{Kind, Token, directive_name};
use crate::notation::{Conventions, RuleEnd};

/// What a piece of text is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    Category {
        is_lexical: bool,
        is_definition: bool,
    },
    Word,
    Comment,
    /// A directive's name, one of JSGF's keywords, or the sign for no words.
    Keyword,
    Operator,
    /// A probability or a weight.
    Number,
    /// A mark or a tag.
    Mark,
    /// A name in a meaning that stands for no daughter, or a feature grammar's `?variable`.
    Variable,
    Feature,
    /// A feature's value, if it is a string.
    Value,
}

impl Document {
    /// The roles of the main file's pieces that overlap `bytes`, in order.
    pub fn roles(&self, bytes: Range<usize>) -> Vec<(Span, Role)> {
        let (mentions, text) = (self.mentions(), self.source(FileId::MAIN).text());
        let is_wanted =
            |span: Span| bytes.start < span.end as usize && bytes.end > span.start as usize;
        let category = |mention: &Mention| Role::Category {
            is_lexical: self.has_only_words(mention.category),
            is_definition: mention.kind == MentionKind::LeftSide,
        };
        let mut mentions = mentions.mentions_in(FileId::MAIN).iter().peekable();
        let mut reader = Reader {
            conventions: self.map.conventions(FileId::MAIN),
            directive: None,
            last: None,
            is_in_meaning: false,
        };
        let mut roles = Vec::new();
        for &token in &self.map.tree(FileId::MAIN).tokens {
            if token.start as usize >= bytes.end {
                break;
            }
            let mut role = reader.role(token, text);
            while let Some(mention) = mentions.next_if(|one| one.span.start < token.end) {
                role = None;
                roles.extend(is_wanted(mention.span).then(|| (mention.span, category(mention))));
            }
            let span = token.span(FileId::MAIN);
            roles.extend(role.filter(|_| is_wanted(span)).map(|role| (span, role)));
        }
        let in_features = self.map.feature_index().mentions.iter();
        let in_features =
            in_features.filter(|it| it.span.file == FileId::MAIN && is_wanted(it.span));
        roles.extend(in_features.map(|it| (it.span, self.role_in_features(it))));
        if self.grammar().features.is_some() {
            // A category after a slash is in both lists, and the first knows more.
            roles.sort_by_key(|role| role.0);
            roles.dedup_by_key(|role| role.0);
        }
        roles
    }

    fn role_in_features(&self, mention: &FeatureMention) -> Role {
        match mention.kind {
            TermKind::Feature(_) => Role::Feature,
            TermKind::String => Role::Value,
            TermKind::Integer => Role::Number,
            TermKind::Constant if self.map.text(mention.span).len() == 1 => Role::Operator,
            TermKind::Constant => Role::Keyword,
            TermKind::Name => Role::Category {
                is_lexical: false,
                is_definition: false,
            },
            TermKind::Variable(_) => Role::Variable,
        }
    }
}

/// Remembers as much of the text so far as a token's role depends on.
struct Reader<'a> {
    conventions: &'static Conventions,
    /// The name of the directive on this line.
    directive: Option<&'a str>,
    /// The last token outside layout and directives.
    last: Option<Token>,
    is_in_meaning: bool,
}

impl<'a> Reader<'a> {
    fn role(&mut self, token: Token, text: &'a str) -> Option<Role> {
        let written = token.text(text);
        match token.kind {
            Kind::Directive => self.directive = Some(directive_name(written)),
            Kind::LineEnd => (self.directive, self.is_in_meaning) = (None, false),
            Kind::Bar => self.is_in_meaning = false,
            Kind::Semicolon => self.is_in_meaning = self.conventions.rule_end == RuleEnd::Line,
            _ => {}
        }
        let last = self.last;
        if !token.kind.is_trivia() && self.directive.is_none() {
            self.last = Some(token);
        }
        let keywords = self.conventions.keywords;
        let opens_statement =
            !keywords.is_empty() && last.is_none_or(|last| last.kind == Kind::Semicolon);
        Some(match token.kind {
            Kind::Comment => Role::Comment,
            Kind::Directive | Kind::Header | Kind::Empty => Role::Keyword,
            Kind::BareWord if opens_statement => {
                keywords.contains(&written).then_some(Role::Keyword)?
            }
            Kind::BareWord if self.conventions.has_modules && last?.text(text) == "grammar" => {
                return None;
            }
            Kind::Word | Kind::BareWord | Kind::CurlyWord => Role::Word,
            Kind::Text if self.directive != Some("tree") => Role::Word,
            Kind::Probability | Kind::Weight => Role::Number,
            Kind::Mark | Kind::Tag => Role::Mark,
            Kind::Name if self.is_in_meaning => Role::Variable,
            Kind::Arrow | Kind::Bar | Kind::Question | Kind::Star | Kind::Plus | Kind::Caret => {
                Role::Operator
            }
            _ => return None,
        })
    }
}
