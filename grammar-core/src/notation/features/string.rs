//! A value in quotes, which follows Python's rules.

use super::scanner::{Scanner, error};
use crate::notation::syntax::scan::layout;
use crate::notation::syntax::{Error, Kind};

/// The string that starts here, if one does.
pub(super) fn read(scanner: &mut Scanner<'_>) -> Result<Option<String>, Error> {
    let start = scanner.at;
    let rest = scanner.rest();
    let after_u = rest.strip_prefix(['u', 'U']).unwrap_or(rest);
    let after_r = after_u.strip_prefix(['r', 'R']).unwrap_or(after_u);
    if !after_r.starts_with(['"', '\'']) {
        return Ok(None);
    }
    let quotes = ["\"\"\"", "'''", "\"", "'"];
    let quote = (quotes.into_iter().find(|quote| after_r.starts_with(quote))).unwrap_or("'");
    let is_raw = after_r.len() < after_u.len();
    scanner.at += rest.len() - after_r.len() + quote.len();
    if rest.len() - after_r.len() == 2 {
        scanner.refuse(
            start,
            "a value cannot have both `u` and `r` before its quote",
        );
    }
    let mut string = String::new();
    while !scanner.eat(quote) {
        let Some(next) = scanner
            .rest()
            .chars()
            .next()
            .filter(|_| !scanner.is_at_line_end())
        else {
            let message = "Expected a closing quote for this value, but the line ends.";
            return Err(error(scanner.since(start), message, ""));
        };
        if let Some((Kind::Continuation, _)) = layout(scanner.rest()) {
            scanner.skip_spaces();
            string.truncate(string.trim_end().len());
            string.push(' ');
            continue;
        }
        scanner.at += next.len_utf8();
        if next == '\\' {
            escape(scanner, is_raw, &mut string)?;
        } else {
            string.push(next);
        }
    }
    Ok(Some(string))
}

/// Reads what follows a backslash. An unknown escape stays as it is.
fn escape(scanner: &mut Scanner<'_>, is_raw: bool, string: &mut String) -> Result<(), Error> {
    let rest = scanner.rest();
    let Some(letter) = rest.chars().next() else {
        return Ok(());
    };
    let numbered = |skipped: usize, digits: usize, radix| {
        let written = rest
            .get(skipped..skipped + digits)
            .filter(|it| !it.starts_with('+'))?;
        let code = u32::from_str_radix(written, radix)
            .ok()
            .filter(|&it| it <= char::MAX.into())?;
        Some((
            char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER),
            skipped + digits,
        ))
    };
    let known = match letter {
        _ if is_raw => None,
        '\\' | '\'' | '"' => Some((letter, 1)),
        'n' => Some(('\n', 1)),
        'r' => Some(('\r', 1)),
        't' => Some(('\t', 1)),
        'a' => Some(('\u{7}', 1)),
        'b' => Some(('\u{8}', 1)),
        'f' => Some(('\u{c}', 1)),
        'v' => Some(('\u{b}', 1)),
        'x' => numbered(1, 2, 16),
        'u' => numbered(1, 4, 16),
        'U' => numbered(1, 8, 16),
        '0'..='7' => (1..=3).rev().find_map(|digits| numbered(0, digits, 8)),
        _ => None,
    };
    if known.is_none() {
        if !is_raw && matches!(letter, 'x' | 'u' | 'U') {
            let place = scanner.at as u32 - 1..scanner.at as u32 + 1;
            let message = "Expected a character's number after this escape.";
            return Err(error(place, message, r"For a backslash, write `\\`."));
        }
        string.push('\\');
    }
    let (meant, len) = known.unwrap_or((letter, letter.len_utf8()));
    string.push(meant);
    scanner.at += len;
    Ok(())
}
