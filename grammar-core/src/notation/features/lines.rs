//! From a line of a feature grammar to tokens. All that follows a category's name is one token.

use super::CONVENTIONS;
use super::scanner::{Refusal, error};
use super::structure::{self, name_len, tag_len};
use super::written::{Structure, text_of};
use crate::base::spelling::is_space;
use crate::notation::arrowed::{Complaint, lexer};
use crate::notation::nltk::refusal;
use crate::notation::syntax::scan::{layout, line_len, run_len, space_len};
use crate::notation::syntax::{Error, Kind, Token, describe, directive_name};

/// Each broken category may be read to the line's end, so after this many the rest is left out.
const MAX_BROKEN_CATEGORIES: usize = 8;

struct LineLexer<'a> {
    text: &'a str,
    at: usize,
    tokens: &'a mut Vec<Token>,
    error: Option<Error>,
    /// Whether that error is only a daughter with no name, which NLTK loads and never matches.
    is_nameless_daughter: bool,
    broken_categories: usize,
    /// The first place at which NLTK would stop.
    refusal: Option<Complaint>,
}

/// Adds the tokens of the line at `at`, with its line end.
pub(super) fn line(text: &str, at: usize, tokens: &mut Vec<Token>) -> Option<Complaint> {
    let indent = space_len(&text[at..]);
    let opening = &text[at + indent..];
    let opening = &opening[..lexer::directive_len(opening)];
    let is_foreign_directive = !opening.is_empty() && directive_name(opening) != "start";
    let mut lexer = LineLexer {
        text,
        at,
        tokens,
        error: None,
        is_nameless_daughter: false,
        broken_categories: 0,
        refusal: None,
    };
    if is_foreign_directive {
        let first = lexer.tokens.len();
        lexer::line(text, at, &CONVENTIONS, lexer.tokens);
        let directive = lexer.tokens[first..]
            .iter()
            .find(|token| token.kind == Kind::Directive);
        if let Some(&directive) = directive {
            lexer.refuse(directive);
        }
    } else {
        lexer.push(Kind::Space, indent);
        lexer.push(Kind::Directive, opening.len());
        lexer.rest_of_line(!opening.is_empty());
    }
    // To NLTK, `#%` starts a comment.
    let refusal = lexer.refusal.filter(|_| !opening.starts_with('#'));
    let complaint = if lexer.is_nameless_daughter {
        Complaint::Undefined
    } else {
        Complaint::Error
    };
    lexer.error.map(complaint).or(refusal)
}

impl LineLexer<'_> {
    fn refuse(&mut self, token: Token) {
        let message = || refusal::message(token.kind, token.text(self.text), "");
        self.refusal
            .get_or_insert_with(|| Complaint::Refusal(token, message()));
    }

    fn refuse_part(&mut self, Refusal { place, reason }: Refusal) {
        let token = Token::new(Kind::Features, place.start as usize, place.end as usize);
        self.refusal
            .get_or_insert_with(|| Complaint::Refusal(token, refusal::because(reason, "")));
    }

    fn push(&mut self, kind: Kind, len: usize) {
        if len == 0 {
            return;
        }
        let token = Token::new(kind, self.at, self.at + len);
        if kind == Kind::Space && token.text(self.text).contains('\u{feff}') {
            self.refuse(token);
        }
        self.tokens.push(token);
        self.at += len;
    }

    fn rest_of_line(&mut self, mut has_begun: bool) {
        while self.at < self.text.len() {
            let rest = &self.text[self.at..];
            let (kind, len) = match layout(rest) {
                Some(token) => token,
                None if !rest.starts_with("->") && self.category() => {
                    has_begun = true;
                    continue;
                }
                None => self.sign(rest),
            };
            let is_refused = match kind {
                Kind::Comment => has_begun,
                Kind::Bar | Kind::Continuation => !has_begun,
                Kind::Arrow => {
                    self.text[..self.at].ends_with(structure::is_name_char) || &rest[..len] != "->"
                }
                _ => false,
            };
            if is_refused {
                self.refuse(Token::new(kind, self.at, self.at + len));
            }
            has_begun |= !kind.is_trivia();
            self.push(kind, len);
            if kind == Kind::LineEnd {
                return;
            }
        }
    }

    /// Anything but a category or layout.
    fn sign(&mut self, rest: &str) -> (Kind, usize) {
        let (kind, len) = lexer::token(rest, &CONVENTIONS);
        let advice = match kind {
            Kind::OpenParen | Kind::OpenBrace | Kind::Question | Kind::Star | Kind::Plus => {
                "A feature grammar has no groups or repetition, so write out each alternative."
            }
            Kind::Name | Kind::Dot | Kind::Caret | Kind::Mark | Kind::Semicolon => {
                "A category's name has only letters, digits, `_` and `-`."
            }
            _ => return (kind, len),
        };
        let found = describe(&rest[..len]);
        let message = format!("Expected a category or a quoted word, but found {found}.");
        let bytes = self.at as u32..(self.at + len) as u32;
        self.error.get_or_insert(error(bytes, &message, advice));
        (Kind::Unknown, len)
    }

    /// False if none starts here.
    fn category(&mut self) -> bool {
        let rest = &self.text[self.at..];
        let tag = tag_len(rest);
        let is_variable = rest
            .strip_prefix('?')
            .is_some_and(|name| name_len(name) > 0);
        if tag == 0 && name_len(rest) == 0 && !is_variable && !rest.starts_with('[') {
            return false;
        }
        if self.broken_categories == MAX_BROKEN_CATEGORIES {
            self.push(Kind::BrokenFeatures, line_of(rest).len());
            return true;
        }
        let read = structure::category_and_refusal(self.text, self.at);
        let is_well_formed = read.is_ok();
        match read.and_then(|(category, refusal)| Ok((self.named(category)?, refusal))) {
            Ok(((name, end), refusal)) => {
                if let Some(refusal) = refusal {
                    self.refuse_part(refusal);
                }
                self.push(Kind::CategoryTag, name.start as usize - self.at);
                self.push(Kind::Name, name.len());
                self.push(Kind::Features, end - self.at);
            }
            Err(error) => {
                let error = if rest.starts_with('[') {
                    self.nameless(error)
                } else {
                    error
                };
                if self.error.is_none() {
                    let mut before = self
                        .tokens
                        .iter()
                        .rev()
                        .take_while(|it| it.kind != Kind::LineEnd);
                    self.is_nameless_daughter =
                        is_well_formed && before.any(|it| it.kind == Kind::Arrow);
                    self.error = Some(error);
                }
                self.broken_category(rest, tag);
            }
        }
        true
    }

    fn broken_category(&mut self, rest: &str, tag: usize) {
        let name = name_len(&rest[tag..]);
        if name > 0 {
            self.push(Kind::CategoryTag, tag);
            self.push(Kind::Name, name);
        }
        self.broken_categories += 1;
        self.push(
            Kind::BrokenFeatures,
            broken_len(line_of(&self.text[self.at..])),
        );
    }

    /// Its name, and its end.
    fn named(&self, category: Structure) -> Result<(std::ops::Range<u32>, usize), Error> {
        let name = category
            .name
            .filter(|name| !text_of(self.text, name).starts_with('?'));
        let unnamed = || {
            let message = "Paratax needs each category of a rule to have a name of its own.";
            error(
                category.bytes.clone(),
                message,
                "Write it out, as in `NP[NUM=?n]`.",
            )
        };
        Ok((name.ok_or_else(unnamed)?, category.bytes.end as usize))
    }

    fn nameless(&self, mut error: Error) -> Error {
        let inside = self.text[self.at + 1..].trim_start_matches(' ');
        let before = self.tokens.iter().rfind(|token| token.kind != Kind::Space);
        if inside.starts_with(|c: char| c.is_ascii_digit() || c == '.') {
            let len = run_len(inside, |c| c.is_ascii_digit() || c == '.');
            let start = self.text.len() - inside.len();
            error.place = start as u32..(start + len) as u32;
            error.message = "A feature grammar has no probabilities. Remove this one.".to_owned();
        } else if before.is_some_and(|token| token.kind == Kind::Name) {
            error.place = self.at as u32..self.at as u32 + 1;
            error.message =
                "The bracket must touch the category's name. After a space it is a category \
                             with no name, which matches nothing. Remove the space."
                    .to_owned();
        }
        error
    }
}

/// The rest of a line, without any backslash that continues it.
fn line_of(rest: &str) -> &str {
    let line = rest[..line_len(rest)].trim_end_matches(is_space);
    line.strip_suffix('\\').unwrap_or(line)
}

/// How far features that cannot be read seem to go: until their brackets close, or else up to the
/// rule's arrow or the end of the line.
fn broken_len(line: &str) -> usize {
    let mut depth = 0_usize;
    for (at, c) in line.char_indices() {
        match c {
            '[' => depth += 1,
            ']' => depth = depth.saturating_sub(1),
            ' ' | '\t' if depth == 0 && at > 0 => return at,
            _ => {}
        }
    }
    let arrow = line.rfind(" ->").filter(|&at| depth > 0 && at > 0);
    arrow.unwrap_or(line.len())
}
