//! Quoted words, read and written.

use std::borrow::Cow;

use super::syntax::scan::space_len;

#[derive(Clone, Copy)]
pub(crate) struct Quotes {
    /// What a new word gets, in a file that has none yet.
    pub usual: char,
    /// What a backslash escapes.
    pub escaped: &'static [char],
    /// Whether a backslash can carry a word on to the next line.
    pub can_continue: bool,
}

/// A backslash is just a backslash.
pub(super) const VERBATIM: Quotes = Quotes {
    usual: '"',
    escaped: &[],
    can_continue: false,
};

impl Quotes {
    pub fn escapes(self, character: char) -> bool {
        self.escaped.contains(&character)
    }

    /// `text` in quotes, of the `wanted` kind where that needs no escape. `None` if no kind will do.
    pub fn quote(self, text: &str, wanted: char) -> Option<String> {
        let kinds = [wanted, '"', '\''];
        let free = kinds.into_iter().find(|&quote| !text.contains(quote));
        if self.escaped.is_empty() {
            return free.map(|quote| format!("{quote}{text}{quote}"));
        }
        let quote = Some(free.unwrap_or(wanted)).filter(|&quote| self.escapes(quote));
        let quote = quote.unwrap_or(self.usual);
        let inside = text
            .replace('\\', r"\\")
            .replace(quote, &format!("\\{quote}"));
        Some(format!("{quote}{inside}{quote}"))
    }

    /// What stands between a word token's quotes, with its escapes undone.
    pub fn unquote(self, written: &str) -> Cow<'_, str> {
        let mut chars = written.chars();
        chars.next();
        chars.next_back();
        let inside = chars.as_str();
        if !inside.contains('\\') {
            return Cow::Borrowed(inside);
        }
        let mut plain = String::with_capacity(inside.len());
        let mut rest = inside;
        while let Some((before, after)) = rest.split_once('\\') {
            plain += before;
            rest = after;
            if after.starts_with(self.escaped) {
                plain += &after[..1];
                rest = &after[1..];
            } else if !after[space_len(after)..].starts_with(['\n', '\r']) {
                plain.push('\\');
            }
        }
        Cow::Owned(plain + rest)
    }
}
