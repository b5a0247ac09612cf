//! Text in an SVG: its width in pixels, and its markup.

use unicode_width::UnicodeWidthChar;

/// At the size of the labels. The reader's font is not known, so this errs on the wide side.
pub(super) fn width(text: &str) -> usize {
    let advance = |character: char| match (character, character.width()) {
        (_, Some(0)) => 0,
        (_, Some(2..)) => 17,
        ('i' | 'j' | 'l' | 'I' | '.' | ',' | ':' | ';' | '!' | '\'' | '|', _) => 5,
        ('f' | 'r' | 't' | '-' | '/' | '\\' | '(' | ')' | '[' | ']' | ' ', _) => 6,
        ('m' | 'w' | 'M' | 'W' | '@' | '%', _) => 14,
        ('a'..='z' | '0'..='9' | 'ß'..='ÿ' | 'ε' | 'τ', _) => 9,
        ('!'..='~', _) => 11,
        _ if character.is_lowercase() => 11,
        _ => 14,
    };
    text.chars().map(advance).sum()
}

pub(super) fn escaped(text: &str) -> String {
    (text.replace('&', "&amp;").replace('<', "&lt;")).replace('>', "&gt;")
}
