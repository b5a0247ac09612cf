//! Which characters make names and spaces, and what a token's text stands for.

use std::borrow::Cow;

use unicode_normalization::char::is_combining_mark;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

use crate::notation::syntax::{Dialect, Kind, angled, lexer};

/// White space as Unicode and NLTK know it, and a byte-order mark left in the text.
pub(crate) fn is_space(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{1c}'..='\u{1f}' | '\u{feff}')
}

/// What pasting leaves behind. Joiners and direction marks belong to the spelling of some scripts.
pub(crate) fn is_hidden(c: char) -> bool {
    (c.is_control() && !is_space(c)) || matches!(c, '\u{ad}' | '\u{200b}' | '\u{2060}')
}

pub(crate) fn is_name_char(c: char) -> bool {
    if c.is_ascii() {
        return c.is_ascii_alphanumeric() || matches!(c, '_' | '/' | '^' | '<' | '>' | '-' | '$');
    }
    c.is_alphanumeric()
        || is_combining_mark(c)
        || unicode_ident::is_xid_continue(c)
        || matches!(c, '\u{200c}' | '\u{200d}')
}

pub(crate) fn nfc(text: &str) -> Cow<'_, str> {
    if text.is_ascii() || is_nfc_quick(text.chars()) == IsNormalized::Yes {
        Cow::Borrowed(text)
    } else {
        Cow::Owned(text.nfc().collect())
    }
}

/// A name as names are compared: in NFC, with primes as `'`.
pub(crate) fn name(written: &str) -> Cow<'_, str> {
    if written.is_ascii() {
        Cow::Borrowed(written)
    } else {
        Cow::Owned(nfc(written).replace(['′', '’'], "'"))
    }
}

/// A name without its angle brackets, if it has them.
pub(crate) fn unbracket(written: &str) -> &str {
    let inside = written
        .strip_prefix('<')
        .and_then(|rest| rest.strip_suffix('>'));
    inside.unwrap_or(written)
}

/// A JSGF or BNF name as a category: with nothing that would break a tree's brackets.
pub(crate) fn label(written: &str) -> String {
    let pieces: Vec<_> = written
        .split(is_space)
        .filter(|piece| !piece.is_empty())
        .collect();
    name(&pieces.join("_")).replace('(', "[").replace(')', "]")
}

/// What stands between a word token's quotes, with its escapes undone.
pub(crate) fn unquote(written: &str, dialect: Dialect) -> Cow<'_, str> {
    let mut chars = written.chars();
    chars.next();
    chars.next_back();
    let inside = chars.as_str();
    if !inside.contains('\\') {
        return Cow::Borrowed(inside);
    }
    let escaped: &[char] = match dialect {
        Dialect::Psg => &['\'', '"', '\\'],
        Dialect::Jsgf => &['"', '\\'],
        Dialect::Nltk | Dialect::Bnf => &[],
    };
    let mut plain = String::with_capacity(inside.len());
    let mut rest = inside;
    while let Some((before, after)) = rest.split_once('\\') {
        plain += before;
        rest = after;
        if after.starts_with(escaped) {
            plain += &after[..1];
            rest = &after[1..];
        } else if !after[lexer::space_len(after)..].starts_with(['\n', '\r']) {
            plain.push('\\');
        }
    }
    Cow::Owned(plain + rest)
}

/// An alternative's items as written, with single spaces and no probability or marks.
pub(crate) fn tidy(written: &str, dialect: Dialect) -> String {
    if dialect.is_angled() {
        return angled::tidy(written, dialect);
    }
    let mut tidy = String::with_capacity(written.len());
    let (mut rest, mut wants_space, mut in_allow) = (written, false, false);
    while !rest.is_empty() {
        let (kind, len) = lexer::token(rest, dialect);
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

/// Whatever could be a name in text that was not read as names.
pub(crate) fn names_within(text: &str) -> impl Iterator<Item = &str> {
    let pieces = text.split(|c| !is_name_char(c) && !matches!(c, '\'' | '′' | '’'));
    let names = pieces.map(|piece| piece.trim_start_matches(['\'', '^']));
    names.filter(|name| !name.is_empty())
}
