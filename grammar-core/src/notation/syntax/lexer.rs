//! From text to tokens, one line with its continuations at a time.

use super::{Dialect, Kind, Token, directive};
use crate::base::spelling::{is_name_char, is_space};

pub(crate) const ARROWS: [&str; 4] = ["->", "-->", "→", "⟶"];

/// Adds the tokens of the line at `at`, with its line end.
pub(crate) fn line(text: &str, mut at: usize, dialect: Dialect, tokens: &mut Vec<Token>) {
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
            None => token(rest, dialect),
        };
        push(kind, len, &mut at);
        if kind == Kind::LineEnd {
            break;
        }
    }
}

/// The kind and length of the token that starts `rest`, which is not empty.
pub(crate) fn token(rest: &str, dialect: Dialect) -> (Kind, usize) {
    if let Some(token) = layout(rest) {
        return token;
    }
    if let Some(arrow) = ARROWS.iter().find(|arrow| rest.starts_with(**arrow)) {
        return (Kind::Arrow, arrow.len());
    }
    let first = rest.chars().next().unwrap_or_default();
    let kind = match first {
        '#' => return (Kind::Comment, line_len(rest)),
        '\'' | '"' => return word(rest, dialect),
        '‘' | '’' | '‚' => return curly_word(rest, ['’', '‘', '\'']),
        '“' | '”' | '„' => return curly_word(rest, ['”', '“', '"']),
        '[' => return probability(rest),
        '@' => return (Kind::Mark, 1 + name_len(&rest[1..], dialect)),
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
            let len = name_len(rest, dialect);
            let is_empty = dialect == Dialect::Psg && &rest[..len] == "ε";
            return (if is_empty { Kind::Empty } else { Kind::Name }, len);
        }
        _ => Kind::Unknown,
    };
    (kind, first.len_utf8())
}

/// The space, line end or continuation that starts `rest`.
pub(crate) fn layout(rest: &str) -> Option<(Kind, usize)> {
    match rest.as_bytes().first()? {
        b'\n' | b'\r' => Some((Kind::LineEnd, line_end_len(rest))),
        b'\\' => {
            let len = 1 + space_len(&rest[1..]);
            let end = line_end_len(&rest[len..]);
            (end > 0 || len == rest.len()).then_some((Kind::Continuation, len + end))
        }
        b'!'..=b'~' => None,
        _ => Some((Kind::Space, space_len(rest))).filter(|token| token.1 > 0),
    }
}

/// How many bytes at the start of `rest` are characters that `fit`.
pub(crate) fn run_len(rest: &str, fit: impl Fn(char) -> bool) -> usize {
    rest.find(|c| !fit(c)).unwrap_or(rest.len())
}

pub(crate) fn space_len(rest: &str) -> usize {
    run_len(rest, |c| is_space(c) && !matches!(c, '\n' | '\r'))
}

pub(crate) fn line_len(rest: &str) -> usize {
    let end = rest.bytes().position(|byte| matches!(byte, b'\n' | b'\r'));
    end.unwrap_or(rest.len())
}

fn line_end_len(rest: &str) -> usize {
    match rest.as_bytes() {
        [b'\r', b'\n', ..] => 2,
        [b'\r' | b'\n', ..] => 1,
        _ => 0,
    }
}

fn text_len(rest: &str) -> usize {
    let len = run_len(rest, |c| !is_space(c));
    let is_continued = len > 1 && rest[..len].ends_with('\\') && layout(&rest[len - 1..]).is_some();
    len - usize::from(is_continued)
}

/// The length of a directive's `%` or `#%` and name, or 0 where none starts `rest`.
fn directive_len(rest: &str) -> usize {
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

fn name_len(rest: &str, dialect: Dialect) -> usize {
    let ends_name = |&(at, c): &(usize, char)| {
        !is_name_char(c)
            || (c == '-' && (rest[at..].starts_with("->") || rest[at..].starts_with("-->")))
    };
    let end = rest.char_indices().find(ends_name);
    let len = end.map_or(rest.len(), |(at, _)| at);
    let is_prime = |c| matches!(c, '′' | '’') || (c == '\'' && dialect == Dialect::Psg);
    len + run_len(&rest[len..], is_prime)
}

pub(crate) fn word(rest: &str, dialect: Dialect) -> (Kind, usize) {
    let bytes = rest.as_bytes();
    let mut at = 1;
    while let Some(&byte) = bytes.get(at) {
        at += match (byte, dialect) {
            (b'\n' | b'\r', _) => break,
            (b'\\', Dialect::Psg) if matches!(bytes.get(at + 1), Some(b'\'' | b'"' | b'\\')) => 2,
            (b'\\', Dialect::Jsgf) if matches!(bytes.get(at + 1), Some(b'"' | b'\\')) => 2,
            (b'\\', Dialect::Nltk) => layout(&rest[at..]).map_or(1, |token| token.1),
            _ if byte == bytes[0] => return (Kind::Word, at + 1),
            _ => 1,
        };
    }
    (Kind::UnclosedWord, at)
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
