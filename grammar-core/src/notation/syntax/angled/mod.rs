//! Reads JSGF and BNF, whose names stand in angle brackets and whose rules run over lines.

mod bnf;
mod expansion;
pub(crate) mod header;
mod jsgf;
mod lexer;
#[cfg(test)]
mod tests;

use std::ops::Range;

use super::cursor::{Cursor, Error};
use super::{Dialect, Kind, ReadError, ReadErrorKind, Statement, Token, Tree, directive};
use crate::base::source::{FileId, Span};
use crate::base::spelling::is_space;

/// The syntax tree of `text`. Each rule or declaration adds at most one fault.
pub(super) fn parse(
    text: &str,
    dialect: Dialect,
    file: FileId,
    errors: &mut Vec<ReadError>,
) -> Tree {
    let tokens = lexer::tokens(text, dialect);
    let mut parser = Parser {
        text,
        dialect,
        file,
        tokens: &tokens,
        statements: Vec::new(),
        errors,
    };
    let body = parser.directives();
    match dialect {
        Dialect::Jsgf => jsgf::parse(&mut parser, &body),
        _ => bnf::parse(&mut parser, &body),
    }
    let mut statements = parser.statements;
    statements.sort_by_key(|&(start, _)| start);
    let statements = statements.into_iter().map(|placed| placed.1).collect();
    Tree { tokens, statements }
}

/// An alternative's items as written, with single spaces and no comments or tags.
pub(crate) fn tidy(written: &str, dialect: Dialect) -> String {
    let tokens = lexer::tokens(written, dialect);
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

/// Why a piece of a rule is left out.
enum Refusal {
    Syntax(Error),
    /// It may be sound in its own tool.
    Unsupported(Error),
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        Self::Syntax(error)
    }
}

struct Parser<'a> {
    text: &'a str,
    dialect: Dialect,
    file: FileId,
    tokens: &'a [Token],
    /// Each with its offset, since a directive may stand in the middle of a rule.
    statements: Vec<(u32, Statement)>,
    errors: &'a mut Vec<ReadError>,
}

impl Parser<'_> {
    /// Reads the directives, and gives the other tokens that are not trivia.
    fn directives(&mut self) -> Vec<Token> {
        let mut body = Vec::new();
        for line in self.tokens.split(|token| token.kind == Kind::LineEnd) {
            let opening = line.iter().position(|token| token.kind == Kind::Directive);
            let (before, line) = line.split_at(opening.unwrap_or(line.len()));
            body.extend(before.iter().filter(|token| !token.kind.is_trivia()));
            let Some(first) = line.first() else {
                continue;
            };
            let is_import = directive::name(first.text(self.text)) == "import";
            if is_import && self.dialect == Dialect::Jsgf {
                let message = "`%import` is not read in JSGF. Write `import <grammar.*>;`.";
                self.refuse(Refusal::Unsupported(Error::at(*first, message)));
                self.broken(None, &line[..1]);
                continue;
            }
            match directive::parse(&mut Cursor::new(self.text, self.dialect, line, 0)) {
                Ok(found) => self.add(*first, Statement::Directive(found)),
                Err(error) => {
                    self.refuse(error);
                    self.broken(None, line);
                }
            }
        }
        body
    }

    fn add(&mut self, first: Token, statement: Statement) {
        self.statements.push((first.start, statement));
    }

    fn broken(&mut self, category: Option<Token>, tokens: &[Token]) {
        let index = |at: u32| self.tokens.partition_point(|token| token.start < at);
        let range = (tokens.first().zip(tokens.last()))
            .map_or(0..0, |(first, last)| index(first.start)..index(last.end));
        if let Some(first) = tokens.first().copied().or(category) {
            let tokens = range;
            self.add(first, Statement::Broken { category, tokens });
        }
    }

    fn refuse(&mut self, refusal: impl Into<Refusal>) {
        let (Range { start, end }, kind) = match refusal.into() {
            Refusal::Syntax(error) if error.is_limit => {
                (error.place, ReadErrorKind::TooDeep(error.message))
            }
            Refusal::Syntax(error) => (error.place, ReadErrorKind::Syntax(error.message)),
            Refusal::Unsupported(error) => {
                (error.place, ReadErrorKind::UnsupportedPart(error.message))
            }
        };
        let file = self.file;
        let span = Span { file, start, end };
        self.errors.push(ReadError { span, kind });
    }
}
