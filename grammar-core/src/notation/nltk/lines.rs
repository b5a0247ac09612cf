//! Lines exactly as `read_grammar` in NLTK 3.10 takes them.
//!
//! A line of an NLTK file is tried here first, so whatever NLTK loads means the same. What
//! NLTK refuses goes to the ordinary lexer, and the place of refusal becomes `not-nltk`.

use unicode_normalization::char::is_combining_mark;

use super::CONVENTIONS;
use crate::notation::syntax::scan::{layout, run_len, space_len, word};
use crate::notation::syntax::{Kind, Token};

#[derive(Clone, Copy, PartialEq)]
enum Expecting {
    Category,
    Arrow,
    Items,
    StartCategory,
    End,
}

/// Adds the tokens of the rule or `%start` at `start`, or gives the offset where NLTK stops.
pub(super) fn line(text: &str, start: usize, tokens: &mut Vec<Token>) -> Result<(), usize> {
    let (mut at, mut expecting) = (start, Expecting::Category);
    while at < text.len() {
        let rest = &text[at..];
        let (kind, len) = match (layout(rest), expecting) {
            (Some((Kind::Continuation, _)), Expecting::Category) => return Err(at),
            (Some((Kind::Space, len)), _) if at > 0 && rest[..len].contains('\u{feff}') => {
                return Err(at);
            }
            (Some(token), _) => token,
            (None, Expecting::Category) if rest.starts_with('%') => {
                expecting = Expecting::StartCategory;
                (Kind::Directive, start_len(rest).ok_or(at)?)
            }
            (None, Expecting::Category) => {
                expecting = Expecting::Arrow;
                name(rest).ok_or(at)?
            }
            (None, Expecting::StartCategory) => {
                expecting = Expecting::End;
                name(rest).ok_or(at)?
            }
            (None, Expecting::Arrow) if rest.starts_with("->") => {
                expecting = Expecting::Items;
                (Kind::Arrow, 2)
            }
            (None, Expecting::Items) => item(rest).ok_or(at)?,
            (None, Expecting::Arrow | Expecting::End) => return Err(at),
        };
        if kind == Kind::LineEnd && !matches!(expecting, Expecting::Items | Expecting::End) {
            return Err(at);
        }
        tokens.push(Token::new(kind, at, at + len));
        at += len;
        if kind == Kind::LineEnd {
            break;
        }
    }
    match expecting {
        Expecting::Items | Expecting::End => Ok(()),
        _ => Err(at),
    }
}

/// The length of `%start`, which may have layout after its `%` and must have some after it.
fn start_len(rest: &str) -> Option<usize> {
    let mut at = 1 + space_len(&rest[1..]);
    while let Some((Kind::Continuation | Kind::Space, len)) = layout(&rest[at..]) {
        at += len;
    }
    layout(rest[at..].strip_prefix("start")?)?;
    Some(at + "start".len())
}

fn item(rest: &str) -> Option<(Kind, usize)> {
    match rest.as_bytes()[0] {
        b'|' => Some((Kind::Bar, 1)),
        b'\'' | b'"' => Some(word(rest, CONVENTIONS.quotes)).filter(|token| token.0 == Kind::Word),
        b'[' => {
            let end = 1 + run_len(&rest[1..], |c| c.is_ascii_digit() || c == '.');
            rest[end..]
                .starts_with(']')
                .then_some((Kind::Probability, end + 1))
        }
        _ => name(rest),
    }
}

const IS_ASCII_NAME_BYTE: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0u8);
    while byte < 128 {
        table[byte as usize] =
            byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'/' | b'^' | b'<' | b'>' | b'-');
        byte += 1;
    }
    table
};

/// `[\w/][\w/^<>-]*`
fn name(rest: &str) -> Option<(Kind, usize)> {
    // Names are most of a large file, and nearly always ASCII.
    let ascii = rest
        .bytes()
        .take_while(|&byte| IS_ASCII_NAME_BYTE[usize::from(byte)])
        .count();
    let len = ascii
        + run_len(&rest[ascii..], |c| match u8::try_from(c) {
            Ok(byte) if c.is_ascii() => IS_ASCII_NAME_BYTE[usize::from(byte)],
            _ => is_word_char(c),
        });
    (len > 0 && !rest.starts_with(['^', '<', '>', '-'])).then_some((Kind::Name, len))
}

/// `\w` beyond ASCII in NLTK's patterns, which is Unicode's: it has marks, but not digits such as `₁`.
pub(crate) fn is_word_char(c: char) -> bool {
    let is_decimal = c.is_numeric()
        && unicode_ident::is_xid_continue(c)
        && !matches!(c, '\u{1369}'..='\u{1371}' | '\u{19da}');
    let is_connector = matches!(c, '‿' | '⁀' | '⁔' | '︳' | '︴' | '﹍'..='﹏' | '＿');
    let is_joiner = matches!(c, '\u{200c}' | '\u{200d}');
    c.is_alphabetic() || is_combining_mark(c) || is_decimal || is_connector || is_joiner
}
