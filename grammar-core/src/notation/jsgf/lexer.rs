//! JSGF's signs.

use super::CONVENTIONS;
use crate::notation::bracketed::lexer::{Signs, bare_len, name, sign};
use crate::notation::syntax::Kind;
use crate::notation::syntax::scan::{run_len, word};

#[derive(Default)]
pub(super) struct JsgfSigns {
    /// Set once no `}` is left, so that the file is not searched again for each `{`.
    lacks_tag_end: bool,
}

impl Signs for JsgfSigns {
    const LINE_COMMENTS: &[&str] = &["//"];

    fn directive_openings(_starts_line: bool) -> &'static [&'static str] {
        &["//%"]
    }

    fn token(&mut self, rest: &str, _starts_line: bool) -> (Kind, usize) {
        match rest.as_bytes()[0] {
            b'#' if rest.starts_with("#JSGF") => (
                Kind::Header,
                run_len(rest, |c| !matches!(c, ';' | '\n' | '\r')),
            ),
            b'<' if rest.starts_with("<NULL>") => (Kind::Empty, "<NULL>".len()),
            b'<' => name(rest),
            b'"' => word(rest, CONVENTIONS.quotes),
            b'{' => self.tag(rest),
            b'/' => weight(rest),
            b'=' => (Kind::Arrow, 1),
            b'>' | b'}' => (Kind::Unknown, 1),
            byte => match sign(byte).filter(|&kind| kind != Kind::Question) {
                Some(kind) => (kind, 1),
                None => (Kind::BareWord, bare_len(rest, ";=|*+<>()[]{}\"")),
            },
        }
    }
}

impl JsgfSigns {
    fn tag(&mut self, rest: &str) -> (Kind, usize) {
        let (bytes, mut at) = (rest.as_bytes(), 1);
        while let Some(&byte) = bytes.get(at).filter(|_| !self.lacks_tag_end) {
            if byte == b'}' {
                return (Kind::Tag, at + 1);
            }
            at += if byte == b'\\' { 2 } else { 1 };
        }
        self.lacks_tag_end = true;
        (Kind::Unclosed, 1)
    }
}

fn weight(rest: &str) -> (Kind, usize) {
    let len = 1 + run_len(&rest[1..], |c| {
        c.is_ascii_alphanumeric() || " \t.,+-".contains(c)
    });
    match rest[len..].starts_with('/') {
        true => (Kind::Weight, len + 1),
        false => (Kind::Unknown, 1),
    }
}
