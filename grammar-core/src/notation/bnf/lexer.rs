//! BNF's signs.

use super::CONVENTIONS;
use crate::notation::bracketed::lexer::{Signs, bare_len, block_comment, name, sign};
use crate::notation::syntax::Kind;
use crate::notation::syntax::scan::{line_len, word};

pub(super) struct BnfSigns;

impl Signs for BnfSigns {
    const LINE_COMMENTS: &[&str] = &["//", "#"];

    fn directive_openings(starts_line: bool) -> &'static [&'static str] {
        if starts_line {
            &["//%", "#%", "%"]
        } else {
            &["//%", "#%"]
        }
    }

    fn token(&mut self, rest: &str, starts_line: bool) -> (Kind, usize) {
        let starts_name = |c: char| c.is_alphanumeric() || c == '_';
        match rest.as_bytes()[0] {
            b':' if rest.starts_with("::=") => (Kind::Arrow, 3),
            b';' if starts_line && rest[1..].starts_with([' ', '\t', ';']) => {
                (Kind::Comment, line_len(rest))
            }
            b'(' if rest.starts_with("(*") => block_comment(rest, "*)"),
            b'<' if rest[1..].starts_with(starts_name) => name(rest),
            b'"' | b'\'' => match word(rest, CONVENTIONS.quotes) {
                (Kind::Word, 2) => (Kind::Empty, 2),
                other => other,
            },
            byte => match (sign(byte), bare_len(rest, ";|*+?<()[]{}\"")) {
                (Some(kind), _) => (kind, 1),
                (None, len) if &rest[..len] == "ε" => (Kind::Empty, len),
                (None, len) => (Kind::BareWord, len),
            },
        }
    }
}
