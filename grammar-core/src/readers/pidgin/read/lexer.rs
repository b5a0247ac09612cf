//! Cuts a `.pidgin` file into tokens, without its space and comments.

use crate::base::source::{FileId, Span};
use crate::base::spelling::is_space;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Name,
    Quoted,
    /// A line that starts with `%`, and those that `\` joins to it.
    Directive,
    Sign,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub span: Span,
}

const ARROWS: [&str; 3] = ["-->", "->", "→"];

/// The tokens of `text`, which starts at byte `base` of the file.
pub(super) fn tokens(text: &str, base: u32) -> Vec<Token<'_>> {
    let (mut tokens, mut at, mut starts_line) = (Vec::new(), 0, true);
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        if is_space(first) || first == '\u{feff}' {
            starts_line |= is_line_end(first);
            at += first.len_utf8();
            continue;
        }
        let (kind, len) = match first {
            '#' => {
                at += line_len(rest);
                continue;
            }
            '%' if starts_line => (Kind::Directive, directive_len(rest)),
            '"' => match rest[1..].find(|c| c == '"' || is_space(c)) {
                Some(len @ 1..) if rest[1 + len..].starts_with('"') => (Kind::Quoted, len + 2),
                _ => (Kind::Sign, 1),
            },
            '*' if rest.starts_with("**") => (Kind::Sign, 2),
            _ => match (arrow_len(rest), name_len(rest)) {
                (Some(len), _) => (Kind::Sign, len),
                (None, 0) => (Kind::Sign, first.len_utf8()),
                (None, len) => (Kind::Name, len),
            },
        };
        let span = Span {
            file: FileId::MAIN,
            start: base + at as u32,
            end: base + (at + len) as u32,
        };
        let text = &rest[..len];
        tokens.push(Token { kind, text, span });
        (at, starts_line) = (at + len, false);
    }
    tokens
}

impl Token<'_> {
    /// Whether it is this keyword or sign, in any letter case.
    pub fn is(self, wanted: &str) -> bool {
        self.text.eq_ignore_ascii_case(wanted) || (wanted == "-->" && ARROWS.contains(&self.text))
    }
}

fn is_line_end(character: char) -> bool {
    matches!(character, '\n' | '\r')
}

fn line_len(text: &str) -> usize {
    text.find(is_line_end).unwrap_or(text.len())
}

fn directive_len(text: &str) -> usize {
    let mut len = line_len(text);
    while len < text.len() && text[..len].trim_end_matches([' ', '\t']).ends_with('\\') {
        len += if text[len..].starts_with("\r\n") {
            2
        } else {
            1
        };
        len += line_len(&text[len..]);
    }
    len
}

fn arrow_len(text: &str) -> Option<usize> {
    let arrow = ARROWS.iter().find(|arrow| text.starts_with(**arrow));
    arrow.map(|arrow| arrow.len())
}

fn name_len(text: &str) -> usize {
    let ends_name = |&(at, c): &(usize, char)| {
        let is_sign = c.is_ascii_punctuation() && !matches!(c, '-' | '_' | '\'');
        let is_quote = matches!(c, '“' | '”');
        is_sign || is_quote || is_space(c) || c.is_control() || arrow_len(&text[at..]).is_some()
    };
    let end = text.char_indices().find(ends_name);
    end.map_or(text.len(), |(at, _)| at)
}
