//! Reads a file line by line, so that a broken line spares the rest.

use std::ops::Range;

use super::Arrowed;
use super::Complaint;
use super::rule::Habits;
use crate::base::source::FileId;
use crate::notation::syntax::cursor::{Cursor, Error, curly_quotes, describe};
use crate::notation::syntax::{Kind, Rule, Statement, Token, Tree, directive};
use crate::notation::{ReadError, ReadErrorKind};

const PYTHON_ADVICE: &str =
    "This looks like Python. Keep only the rules between the triple quotes.";

/// Each line adds at most one error.
pub(super) fn parse<N: Arrowed + ?Sized>(
    notation: &N,
    text: &str,
    bytes: Range<usize>,
    file: FileId,
    errors: &mut Vec<ReadError>,
) -> Tree {
    let mut tokens = Vec::new();
    let mut parser = Parser {
        habits: Habits {
            last_probability_wins: N::LAST_PROBABILITY_WINS,
            has_primes: notation.conventions().has_primes,
        },
        ..Parser::default()
    };
    let mut at = bytes.start;
    while at < bytes.end {
        let first = tokens.len();
        let complaint = notation.lex_line(text, at, &mut tokens);
        at = tokens.last().map_or(text.len(), |token| token.end as usize);
        parser.line(&mut Cursor::new(text, &tokens, first));
        let is_unread = |error: &Error| {
            let token = tokens[first..]
                .iter()
                .find(|token| token.start == error.place.start);
            token.is_some_and(|token| matches!(token.kind, Kind::Unknown | Kind::BrokenFeatures))
        };
        match (parser.error.take(), complaint) {
            (Some(error), Some(Complaint::Error(inner))) if is_unread(&error) => {
                errors.push(inner.in_file(file))
            }
            (Some(error), Some(Complaint::Undefined(inner))) if is_unread(&error) => {
                let kind = ReadErrorKind::Unresolved(inner.message.clone());
                errors.push(ReadError {
                    kind,
                    ..inner.in_file(file)
                });
            }
            (Some(error), _)
            | (None, Some(Complaint::Error(error) | Complaint::Undefined(error))) => {
                errors.push(error.in_file(file))
            }
            (None, Some(Complaint::Refusal(token, why))) => errors.push(ReadError {
                span: token.span(file),
                kind: ReadErrorKind::Refused(why),
            }),
            (None, None) => {}
        }
    }
    let statements = parser.statements;
    Tree { tokens, statements }
}

#[derive(Default)]
struct Parser {
    habits: Habits,
    statements: Vec<Statement>,
    /// The left side that a line starting with `|` continues.
    category: Option<Token>,
    has_seen_rule: bool,
    /// The first error on this line.
    error: Option<Error>,
}

impl Parser {
    fn line(&mut self, cursor: &mut Cursor) {
        let first = cursor.index;
        let result = match cursor.kind() {
            None => return,
            Some(Kind::Directive) => directive::parse(cursor)
                .map(|directive| self.statements.push(Statement::Directive(directive))),
            Some(Kind::Bar) if self.has_seen_rule => {
                self.alternatives(cursor);
                return;
            }
            Some(_) => {
                self.has_seen_rule = true;
                self.left_side(cursor).map(|()| self.alternatives(cursor))
            }
        };
        if let Err(error) = result {
            self.error = Some(error);
            let is_rule = cursor.tokens[first].kind != Kind::Directive;
            self.statements.push(Statement::Broken {
                // A left side is only a guess here, so no later `|` line adds to it.
                category: self.category.take_if(|_| is_rule),
                tokens: first..cursor.tokens.len(),
            });
        }
    }

    /// Reads up to the arrow.
    fn left_side(&mut self, cursor: &mut Cursor) -> Result<(), Error> {
        let line = &cursor.tokens[cursor.index..];
        let mut before_arrow = line.iter().take_while(|token| token.kind != Kind::Arrow);
        let has_arrow = before_arrow.clone().count() < line.len();
        let Some(category) = cursor.take_if(Kind::Name) else {
            let name = before_arrow.find(|token| token.kind == Kind::Name).copied();
            self.category = if has_arrow { name } else { self.category };
            let advice = match cursor.peek().map_or("", |token| token.text(cursor.text)) {
                "|" => "No rule stands above for this line to continue. Start it with `Name ->`.",
                _ if has_arrow => "",
                "<" => {
                    "For JSGF, start the file with `#JSGF V1.0;`. For BNF, end its name in .bnf."
                }
                "\"\"" | "''" => PYTHON_ADVICE,
                _ => "To continue the rule above, start this line with `|`.",
            };
            return Err(cursor.expected_with("a category to start a rule", advice));
        };
        self.category = Some(category);
        if cursor.kind() == Some(Kind::Arrow) {
            return Ok(());
        }
        let name = category.text(cursor.text);
        let advice = match cursor.peek() {
            _ if line
                .iter()
                .any(|token| token.text(cursor.text) == "fromstring") =>
            {
                PYTHON_ADVICE
            }
            _ if matches!(name, "grammar" | "public") && !has_arrow => {
                "A JSGF file must start with `#JSGF V1.0;`, even before any comment."
            }
            _ if name.starts_with("//") => "A comment starts with `#`.",
            Some(next)
                if next.text(cursor.text).starts_with('\'') && next.start == category.end =>
            {
                "In an NLTK file a quote always opens a word, so a name cannot have a prime. \
                 Use a name such as Nbar."
            }
            Some(next) if next.text(cursor.text).starts_with(['–', '—', '−']) => {
                "This is a long dash, which a word processor may have put for a hyphen. Type `->`."
            }
            _ if has_arrow && name.bytes().all(|byte| byte.is_ascii_digit()) => {
                "Rules are not numbered: start the line with the category."
            }
            Some(next) if next.kind == Kind::Probability => {
                "For a grammar with features, end the file's name in .fcfg."
            }
            Some(next) if next.kind == Kind::Name && has_arrow => {
                "The left side is one category, with no space in its name."
            }
            _ => "",
        };
        let what = format!("an arrow `->` after {}", describe(name));
        Err(cursor.expected_with(&what, advice))
    }

    /// Reads from an arrow or a bar to the end of the line.
    fn alternatives(&mut self, cursor: &mut Cursor) {
        let curly = cursor.tokens[cursor.index..].iter();
        let curly = curly.copied().find(|token| token.kind == Kind::CurlyWord);
        // Curly quotes leave no doubt about the word, so their alternative is kept.
        self.error = curly.map(|token| curly_quotes(token, cursor.text));
        let mut alternatives = Vec::with_capacity(1);
        let mut broken = Vec::new();
        while let Some(opener) = cursor.take() {
            let first = cursor.index;
            match self.habits.alternative(cursor, opener) {
                Ok(alternative) if self.category.is_some() => alternatives.push(alternative),
                result => {
                    self.error = self.error.take().or(result.err());
                    skip_alternative(cursor, first);
                    broken.push(Statement::Broken {
                        category: self.category,
                        tokens: first..cursor.index,
                    });
                }
            }
        }
        if let Some(category) = self.category {
            self.statements.push(Statement::Rule(Rule {
                category,
                is_public: false,
                alternatives,
            }));
        }
        self.statements.append(&mut broken);
    }
}

/// Moves past the alternative that starts at token `first`, to a bar outside every bracket.
fn skip_alternative(cursor: &mut Cursor, first: usize) {
    cursor.index = first;
    let mut depth = 0_usize;
    while let Some(kind) = cursor.kind() {
        match kind {
            Kind::Bar if depth == 0 => return,
            Kind::OpenParen | Kind::OpenBrace => depth += 1,
            Kind::CloseParen | Kind::CloseBrace => depth = depth.saturating_sub(1),
            // Two rules on one line: what follows belongs to the second.
            Kind::Arrow => depth = usize::MAX / 2,
            _ => {}
        }
        cursor.take();
    }
}
