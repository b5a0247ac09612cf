//! Reads a file line by line, so that a broken line spares the rest.

use super::cursor::{Cursor, Error, describe};
use super::{
    Dialect, Kind, ReadError, ReadErrorKind, Rule, Statement, Token, Tree, angled, directive,
    lexer, nltk, rule,
};
use crate::base::source::{FileId, Span};

const PYTHON_ADVICE: &str =
    "This looks like Python. Keep only the rules between the triple quotes.";

/// The syntax tree of `text`. Each line adds at most one fault.
pub(crate) fn parse(
    text: &str,
    dialect: Dialect,
    file: FileId,
    errors: &mut Vec<ReadError>,
) -> Tree {
    if dialect.is_angled() {
        return angled::parse(text, dialect, file, errors);
    }
    let mut tree = Tree::default();
    let mut parser = Parser::default();
    let mut at = 0;
    while at < text.len() {
        let first = tree.tokens.len();
        let refusal = lex_line(text, at, dialect, &mut tree.tokens);
        at = tree
            .tokens
            .last()
            .map_or(text.len(), |token| token.end as usize);
        parser.line(&mut Cursor::new(text, dialect, &tree.tokens, first));
        let fault = |start, end, kind| ReadError {
            span: Span { file, start, end },
            kind,
        };
        if let Some(Error {
            place,
            message,
            is_limit,
        }) = parser.error.take()
        {
            let kind = match is_limit {
                true => ReadErrorKind::TooDeep(message),
                false => ReadErrorKind::Syntax(message),
            };
            errors.push(fault(place.start, place.end, kind));
        } else if let Some(token) = refusal.and_then(|at| refused(text, &tree.tokens[first..], at))
        {
            errors.push(fault(
                token.start,
                token.end,
                ReadErrorKind::NotNltk(token.kind),
            ));
        }
    }
    tree.statements = parser.statements;
    tree
}

/// Adds a line's tokens. In an NLTK file, also gives the offset at which NLTK stops.
fn lex_line(text: &str, at: usize, dialect: Dialect, tokens: &mut Vec<Token>) -> Option<usize> {
    let first = tokens.len();
    let refusal = match dialect {
        Dialect::Nltk => Some(nltk::line(text, at, tokens).err()?),
        _ => None,
    };
    tokens.truncate(first);
    lexer::line(text, at, dialect, tokens);
    refusal
}

/// The token to blame for NLTK's stopping at `offset`. Blank lines and comments have none.
fn refused(text: &str, line: &[Token], offset: usize) -> Option<Token> {
    let at_offset = line.iter().find(|token| token.end as usize > offset);
    if at_offset.is_some_and(|token| token.kind == Kind::Space) {
        return at_offset.copied();
    }
    let first = line.iter().find(|token| token.kind != Kind::Space)?;
    if first.kind == Kind::LineEnd || first.text(text).starts_with('#') {
        return None;
    }
    // NLTK takes the arrow of `S->A` as part of the name, and stops only later.
    let is_glued = |pair: &&[Token]| {
        pair[0].kind == Kind::Name && pair[1].kind == Kind::Arrow && pair[1].start < offset as u32
    };
    let glued_arrow = line.windows(2).find(is_glued).map(|pair| &pair[1]);
    glued_arrow.or(at_offset).or(Some(first)).copied()
}

#[derive(Default)]
struct Parser {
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
                "Feature structures are not read yet, so remove it."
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
        self.error = curly.map(|token| rule::curly_quotes(token, cursor.text));
        let mut alternatives = Vec::with_capacity(1);
        let mut broken = Vec::new();
        while let Some(opener) = cursor.take() {
            let first = cursor.index;
            match rule::alternative(cursor, opener) {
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
