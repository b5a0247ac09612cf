//! The pieces that every lexer needs.

use super::Kind;
use crate::base::spelling::is_space;
use crate::notation::Quotes;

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

/// The quoted word that starts `rest`.
pub(crate) fn word(rest: &str, quotes: Quotes) -> (Kind, usize) {
    let bytes = rest.as_bytes();
    let is_escape =
        |at: usize| (bytes.get(at + 1)).is_some_and(|&next| quotes.escapes(next.into()));
    let mut at = 1;
    while let Some(&byte) = bytes.get(at) {
        at += match byte {
            b'\n' | b'\r' => break,
            b'\\' if is_escape(at) => 2,
            b'\\' if quotes.can_continue => layout(&rest[at..]).map_or(1, |token| token.1),
            _ if byte == bytes[0] => return (Kind::Word, at + 1),
            _ => 1,
        };
    }
    (Kind::UnclosedWord, at)
}
