//! From JSGF or BNF text to tokens.

use crate::base::spelling::{is_name_char, is_space};
use crate::notation::syntax::lexer::{self, line_len, run_len};
use crate::notation::syntax::{Dialect, Kind, Token, directive};

pub(super) fn tokens(text: &str, dialect: Dialect) -> Vec<Token> {
    let mut lexer = Lexer {
        dialect,
        starts_line: true,
        can_close_tag: true,
        directive: None,
    };
    let (mut tokens, mut at) = (Vec::new(), 0);
    while at < text.len() {
        let (kind, len) = lexer.token(&text[at..]);
        lexer.starts_line = kind == Kind::LineEnd || (lexer.starts_line && kind == Kind::Space);
        tokens.push(Token::new(kind, at, at + len));
        at += len;
    }
    tokens
}

struct Lexer<'a> {
    dialect: Dialect,
    starts_line: bool,
    /// Cleared once no `}` is left, so that the file is not searched again for each `{`.
    can_close_tag: bool,
    /// The name of the directive on this line.
    directive: Option<&'a str>,
}

impl<'a> Lexer<'a> {
    fn token(&mut self, rest: &'a str) -> (Kind, usize) {
        if let Some(token) = lexer::layout(rest).filter(|token| token.0 != Kind::Continuation) {
            self.directive.take_if(|_| token.0 == Kind::LineEnd);
            return token;
        }
        let is_jsgf = self.dialect == Dialect::Jsgf;
        let is_comment = rest.starts_with("//") || (!is_jsgf && rest.starts_with('#'));
        match self.directive {
            Some("tree") => return (Kind::Text, run_len(rest, |c| !is_space(c))),
            Some(_) if is_comment => return (Kind::Comment, line_len(rest)),
            Some("ok" | "bad") => return (Kind::Text, run_len(rest, |c| !is_space(c))),
            Some(_) if rest.starts_with('<') => return name(rest),
            Some(_) if rest.starts_with('\\') => return (Kind::Backslash, 1),
            Some(_) => return lexer::token(rest, Dialect::Psg),
            None => {}
        }
        if let Some(len) = self.directive_len(rest) {
            self.directive = Some(directive::name(&rest[..len]));
            (Kind::Directive, len)
        } else if is_comment {
            (Kind::Comment, line_len(rest))
        } else if rest.starts_with("/*") {
            block_comment(rest, "*/")
        } else if is_jsgf {
            self.jsgf_token(rest)
        } else {
            self.bnf_token(rest)
        }
    }

    fn directive_len(&self, rest: &str) -> Option<usize> {
        let openings: &[&str] = match self.dialect {
            Dialect::Jsgf => &["//%"],
            _ if self.starts_line => &["//%", "#%", "%"],
            _ => &["//%", "#%"],
        };
        let opening = openings.iter().find(|&opening| rest.starts_with(opening))?;
        let len = opening.len() + run_len(&rest[opening.len()..], is_name_char);
        let name = &rest[opening.len()..len];
        let stands_alone = rest[len..].chars().next().is_none_or(is_space);
        let is_known = stands_alone && directive::is_known(name);
        (is_known || (*opening == "%" && !name.is_empty())).then_some(len)
    }

    fn jsgf_token(&mut self, rest: &str) -> (Kind, usize) {
        match rest.as_bytes()[0] {
            b'#' if rest.starts_with("#JSGF") => (
                Kind::Header,
                run_len(rest, |c| !matches!(c, ';' | '\n' | '\r')),
            ),
            b'<' if rest.starts_with("<NULL>") => (Kind::Empty, "<NULL>".len()),
            b'<' => name(rest),
            b'"' => lexer::word(rest, Dialect::Jsgf),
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

    fn bnf_token(&self, rest: &str) -> (Kind, usize) {
        let starts_name = |c: char| c.is_alphanumeric() || c == '_';
        match rest.as_bytes()[0] {
            b':' if rest.starts_with("::=") => (Kind::Arrow, 3),
            b';' if self.starts_line && rest[1..].starts_with([' ', '\t', ';']) => {
                (Kind::Comment, line_len(rest))
            }
            b'(' if rest.starts_with("(*") => block_comment(rest, "*)"),
            b'<' if rest[1..].starts_with(starts_name) => name(rest),
            b'"' | b'\'' => match lexer::word(rest, Dialect::Bnf) {
                (Kind::Word, 2) => (Kind::Empty, 2),
                word => word,
            },
            byte => match (sign(byte), bare_len(rest, ";|*+?<()[]{}\"")) {
                (Some(kind), _) => (kind, 1),
                (None, len) if &rest[..len] == "ε" => (Kind::Empty, len),
                (None, len) => (Kind::BareWord, len),
            },
        }
    }

    fn tag(&mut self, rest: &str) -> (Kind, usize) {
        let (bytes, mut at) = (rest.as_bytes(), 1);
        while let Some(&byte) = bytes.get(at).filter(|_| self.can_close_tag) {
            if byte == b'}' {
                return (Kind::Tag, at + 1);
            }
            at += if byte == b'\\' { 2 } else { 1 };
        }
        self.can_close_tag = false;
        (Kind::Unclosed, 1)
    }
}

fn sign(byte: u8) -> Option<Kind> {
    Some(match byte {
        b'|' => Kind::Bar,
        b'(' => Kind::OpenParen,
        b')' => Kind::CloseParen,
        b'[' => Kind::OpenBracket,
        b']' => Kind::CloseBracket,
        b'{' => Kind::OpenBrace,
        b'}' => Kind::CloseBrace,
        b'?' => Kind::Question,
        b'*' => Kind::Star,
        b'+' => Kind::Plus,
        b';' => Kind::Semicolon,
        _ => return None,
    })
}

/// The first character always belongs to the word.
fn bare_len(rest: &str, delimiters: &str) -> usize {
    let ends_word = |&(at, c): &(usize, char)| {
        let opens = |mark: &&str| rest[at..].starts_with(mark);
        is_space(c) || delimiters.contains(c) || ["//", "/*", "::="].iter().any(opens)
    };
    let end = rest.char_indices().skip(1).find(ends_word);
    end.map_or(rest.len(), |(at, _)| at)
}

fn name(rest: &str) -> (Kind, usize) {
    let len = 1 + run_len(&rest[1..], |c| !matches!(c, '<' | '>' | '"' | '\n' | '\r'));
    if rest[len..].starts_with('>') {
        return (Kind::Name, len + 1);
    }
    let len = run_len(&rest[..len], |c| !is_space(c) && c != ';');
    (Kind::Unclosed, len)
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

fn block_comment(rest: &str, closer: &str) -> (Kind, usize) {
    match rest[2..].find(closer) {
        Some(at) => (Kind::Comment, at + 4),
        None => (Kind::Unclosed, rest.len()),
    }
}
