//! What JSGF and BNF share: names stand in angle brackets, and rules run over lines.

pub(super) mod expansion;
pub(super) mod lexer;
#[cfg(test)]
mod tests;

use super::syntax::cursor::{Cursor, Error};
use super::syntax::{Kind, Statement, Token, Tree, directive};
use super::{ReadError, ReadErrorKind};
use crate::base::source::FileId;
use crate::base::spelling::is_space;
use lexer::Signs;

/// The syntax tree of `text`. `read` adds its statements, and at most one error for each.
pub(super) fn parse(
    text: &str,
    signs: impl Signs,
    file: FileId,
    errors: &mut Vec<ReadError>,
    read: fn(&mut Parser<'_>),
) -> Tree {
    let tokens = lexer::tokens(text, signs);
    let mut parser = Parser {
        text,
        file,
        tokens: &tokens,
        statements: Vec::new(),
        errors,
    };
    read(&mut parser);
    let mut statements = parser.statements;
    statements.sort_by_key(|&(start, _)| start);
    let statements = statements.into_iter().map(|placed| placed.1).collect();
    Tree { tokens, statements }
}

/// An alternative's items as written, with single spaces and no comments or tags.
pub(super) fn tidy(written: &str, signs: impl Signs) -> String {
    let tokens = lexer::tokens(written, signs);
    let (mut tidy, mut wants_space, mut in_directive) = (String::new(), false, false);
    for token in tokens {
        in_directive = token.kind == Kind::Directive || in_directive && token.kind != Kind::LineEnd;
        if in_directive || token.kind.is_trivia() || token.kind == Kind::Tag {
            wants_space = true;
            continue;
        }
        if std::mem::take(&mut wants_space) {
            tidy.push(' ');
        }
        tidy += &token.text(written).replace(is_space, " ");
    }
    tidy
}

pub(super) fn is_rule_line(line: &str) -> bool {
    let line = line.strip_prefix("public").unwrap_or(line).trim_start();
    let after_name = line.strip_prefix('<').and_then(|rest| rest.split_once('>'));
    // Grammar-Kit's `<<call>>` is no name.
    after_name.is_some_and(|(name, rest)| {
        let rest = rest.trim_start();
        // Nor is an XML tag with attributes.
        let stands_alone = rest.is_empty() && !name.contains('=');
        !name.starts_with('<') && (stands_alone || rest.starts_with([':', '=', '-', '→']))
    })
}

pub(super) fn group(choices: &[String], sign: &str, is_single: bool) -> String {
    let inside = choices.join(" | ");
    match sign {
        "?" => format!("[{inside}]"),
        "*" | "+" if is_single => format!("{inside}{sign}"),
        _ => format!("({inside}){sign}"),
    }
}

/// Why a piece of a rule is left out.
pub(super) enum Refusal {
    Syntax(Error),
    /// It may be sound in its own tool.
    Unsupported(Error),
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        Self::Syntax(error)
    }
}

pub(super) struct Parser<'a> {
    pub text: &'a str,
    file: FileId,
    pub tokens: &'a [Token],
    /// Each with its offset, since a directive may stand in the middle of a rule.
    statements: Vec<(u32, Statement)>,
    pub errors: &'a mut Vec<ReadError>,
}

impl Parser<'_> {
    /// Reads the directives, and gives the other tokens that are not trivia.
    ///
    /// `instead_of_import` is given where the notation has no `%import`.
    pub fn directives(&mut self, instead_of_import: Option<&str>) -> Vec<Token> {
        let mut body = Vec::new();
        for line in self.tokens.split(|token| token.kind == Kind::LineEnd) {
            let opening = line.iter().position(|token| token.kind == Kind::Directive);
            let (before, line) = line.split_at(opening.unwrap_or(line.len()));
            body.extend(before.iter().filter(|token| !token.kind.is_trivia()));
            let Some(first) = line.first() else {
                continue;
            };
            let is_import = directive::name(first.text(self.text)) == "import";
            if let Some(message) = instead_of_import.filter(|_| is_import) {
                self.refuse(Refusal::Unsupported(Error::at(*first, message)));
                self.broken(None, &line[..1]);
                continue;
            }
            match directive::parse(&mut Cursor::new(self.text, line, 0)) {
                Ok(found) => self.add(*first, Statement::Directive(found)),
                Err(error) => {
                    self.refuse(error);
                    self.broken(None, line);
                }
            }
        }
        body
    }

    pub fn add(&mut self, first: Token, statement: Statement) {
        self.statements.push((first.start, statement));
    }

    pub fn broken(&mut self, category: Option<Token>, tokens: &[Token]) {
        let index = |at: u32| self.tokens.partition_point(|token| token.start < at);
        let range = (tokens.first().zip(tokens.last()))
            .map_or(0..0, |(first, last)| index(first.start)..index(last.end));
        if let Some(first) = tokens.first().copied().or(category) {
            let tokens = range;
            self.add(first, Statement::Broken { category, tokens });
        }
    }

    pub fn refuse(&mut self, refusal: impl Into<Refusal>) {
        self.errors.push(match refusal.into() {
            Refusal::Syntax(error) => error.in_file(self.file),
            Refusal::Unsupported(error) => ReadError {
                kind: ReadErrorKind::UnsupportedPart(error.message.clone()),
                ..error.in_file(self.file)
            },
        });
    }
}
