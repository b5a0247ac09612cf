//! From text to tokens, one line with its continuations at a time.

use crate::base::spelling::{is_name_char, is_space};
use crate::notation::Conventions;
use crate::notation::syntax::scan::{layout, line_len, run_len, space_len, word};
use crate::notation::syntax::{Kind, Token, directive};

pub(crate) const ARROWS: &[&str] = &["->", "-->", "→", "⟶"];

/// Adds the tokens of the line at `at`, with its line end.
pub(crate) fn line(text: &str, mut at: usize, conventions: &Conventions, tokens: &mut Vec<Token>) {
    let mut push = |kind, len: usize, at: &mut usize| {
        if len > 0 {
            tokens.push(Token::new(kind, *at, *at + len));
            *at += len;
        }
    };
    push(Kind::Space, space_len(&text[at..]), &mut at);
    let opening = &text[at..at + directive_len(&text[at..])];
    push(Kind::Directive, opening.len(), &mut at);
    let name = directive::name(opening);
    let is_sample = matches!(name, "ok" | "bad" | "tree");
    let mut open_brackets = 0;
    while at < text.len() {
        let rest = &text[at..];
        let (kind, len) = match layout(rest) {
            // Its own tool ends a comment at the line's end, so the next line must stay a rule.
            Some((Kind::Continuation, _)) if opening.starts_with('#') => (Kind::Text, 1),
            Some(token) => token,
            None if is_sample && (open_brackets > 0 || !rest.starts_with('#')) => {
                let piece = &rest[..text_len(rest)];
                if name == "tree" {
                    open_brackets += piece.matches('(').count() as isize;
                    open_brackets -= piece.matches(')').count() as isize;
                }
                (Kind::Text, piece.len())
            }
            None => token(rest, conventions),
        };
        push(kind, len, &mut at);
        if kind == Kind::LineEnd {
            break;
        }
    }
}

/// The kind and length of the token that starts `rest`, which is not empty.
pub(crate) fn token(rest: &str, conventions: &Conventions) -> (Kind, usize) {
    if let Some(token) = layout(rest) {
        return token;
    }
    if let Some(arrow) = ARROWS.iter().find(|arrow| rest.starts_with(**arrow)) {
        return (Kind::Arrow, arrow.len());
    }
    let first = rest.chars().next().unwrap_or_default();
    let kind = match first {
        '#' => return (Kind::Comment, line_len(rest)),
        '\'' | '"' => return word(rest, conventions.quotes),
        '‘' | '’' | '‚' => return curly_word(rest, ['’', '‘', '\'']),
        '“' | '”' | '„' => return curly_word(rest, ['”', '“', '"']),
        '[' => return probability(rest),
        '@' => return (Kind::Mark, 1 + name_len(&rest[1..], conventions)),
        '|' => Kind::Bar,
        '(' => Kind::OpenParen,
        ')' => Kind::CloseParen,
        '{' => Kind::OpenBrace,
        '}' => Kind::CloseBrace,
        ',' => Kind::Comma,
        '?' => Kind::Question,
        '*' => Kind::Star,
        '+' => Kind::Plus,
        '^' => Kind::Caret,
        ';' => Kind::Semicolon,
        '\\' => Kind::Backslash,
        '.' => Kind::Dot,
        _ if is_name_char(first) => {
            let len = name_len(rest, conventions);
            let is_empty = conventions.has_primes && &rest[..len] == "ε";
            return (if is_empty { Kind::Empty } else { Kind::Name }, len);
        }
        _ => Kind::Unknown,
    };
    (kind, first.len_utf8())
}

fn text_len(rest: &str) -> usize {
    let len = run_len(rest, |c| !is_space(c));
    let is_continued = len > 1 && rest[..len].ends_with('\\') && layout(&rest[len - 1..]).is_some();
    len - usize::from(is_continued)
}

/// The length of a directive's `%` or `#%` and name, or 0 where none starts `rest`.
pub(crate) fn directive_len(rest: &str) -> usize {
    let with_name = |at: usize| at + run_len(&rest[at..], is_name_char);
    if rest.starts_with("#%") {
        let len = with_name(2);
        let stands_alone = rest[len..].chars().next().is_none_or(is_space);
        let is_known = directive::is_known(&rest[2..len]);
        if stands_alone && is_known { len } else { 0 }
    } else if let Some(after) = rest.strip_prefix('%') {
        with_name(1 + space_len(after))
    } else {
        0
    }
}

fn name_len(rest: &str, conventions: &Conventions) -> usize {
    let ends_name = |&(at, c): &(usize, char)| {
        !is_name_char(c)
            || (c == '-' && (rest[at..].starts_with("->") || rest[at..].starts_with("-->")))
    };
    let end = rest.char_indices().find(ends_name);
    let len = end.map_or(rest.len(), |(at, _)| at);
    let is_prime = |c| matches!(c, '′' | '’') || (c == '\'' && conventions.has_primes);
    len + run_len(&rest[len..], is_prime)
}

/// A closer with a letter after it is an apostrophe, as in `‘o’clock’`.
fn curly_word(rest: &str, closers: [char; 3]) -> (Kind, usize) {
    for (at, c) in rest.char_indices().skip(1) {
        let end = at + c.len_utf8();
        if matches!(c, '\n' | '\r') {
            return (Kind::UnclosedWord, at);
        } else if closers.contains(&c) && !rest[end..].starts_with(char::is_alphanumeric) {
            return (Kind::CurlyWord, end);
        }
    }
    (Kind::UnclosedWord, rest.len())
}

fn probability(rest: &str) -> (Kind, usize) {
    let inside = run_len(&rest[1..], |c| !matches!(c, '[' | ']' | '|' | '\n' | '\r'));
    if rest[1 + inside..].starts_with(']') {
        (Kind::Probability, inside + 2)
    } else {
        (Kind::Unknown, 1)
    }
}

/// An alternative's items as written, with single spaces and no probability or marks.
pub(crate) fn tidy(written: &str, conventions: &Conventions) -> String {
    let mut tidy = String::with_capacity(written.len());
    let (mut rest, mut wants_space, mut in_allow) = (written, false, false);
    while !rest.is_empty() {
        let (kind, len) = token(rest, conventions);
        let text = &rest[..len];
        rest = &rest[len..];
        in_allow |= text == "@allow";
        if in_allow || kind.is_trivia() || matches!(kind, Kind::Probability | Kind::Mark) {
            in_allow &= kind != Kind::CloseParen;
            wants_space = true;
            continue;
        }
        if std::mem::take(&mut wants_space) {
            tidy.push(' ');
        }
        tidy.extend(text.chars().map(|c| if is_space(c) { ' ' } else { c }));
    }
    tidy
}
