//! Which characters make names and spaces, and how names are compared.

use std::borrow::Cow;

use unicode_normalization::char::is_combining_mark;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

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

/// A bracketed name as a category: with nothing that would break a tree's brackets.
pub(crate) fn label(written: &str) -> String {
    let pieces: Vec<_> = written
        .split(is_space)
        .filter(|piece| !piece.is_empty())
        .collect();
    name(&pieces.join("_")).replace('(', "[").replace(')', "]")
}

/// Whatever could be a name in text that was not read as names.
pub(crate) fn names_within(text: &str) -> impl Iterator<Item = &str> {
    let pieces = text.split(|c| !is_name_char(c) && !matches!(c, '\'' | '′' | '’'));
    let names = pieces.map(|piece| piece.trim_start_matches(['\'', '^']));
    names.filter(|name| !name.is_empty())
}
