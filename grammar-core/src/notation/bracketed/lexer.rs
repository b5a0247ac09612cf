//! From text to tokens: the layout, comments and directives. Each notation lexes its own rules.

use crate::base::spelling::{is_name_char, is_space};
use crate::notation::syntax::scan::{self, line_len, run_len};
use crate::notation::syntax::{Kind, Token, directive};
use crate::notation::{arrowed, psg};

/// One notation's signs.
pub(crate) trait Signs {
    const LINE_COMMENTS: &[&str];

    /// What can stand before a directive's name.
    fn directive_openings(starts_line: bool) -> &'static [&'static str];

    /// The kind and length of the token of a rule that starts `rest`.
    fn token(&mut self, rest: &str, starts_line: bool) -> (Kind, usize);
}

pub(crate) fn tokens(text: &str, signs: impl Signs) -> Vec<Token> {
    let mut lexer = Lexer {
        signs,
        starts_line: true,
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

struct Lexer<'a, S> {
    signs: S,
    starts_line: bool,
    /// The name of the directive on this line.
    directive: Option<&'a str>,
}

impl<'a, S: Signs> Lexer<'a, S> {
    fn token(&mut self, rest: &'a str) -> (Kind, usize) {
        if let Some(token) = scan::layout(rest).filter(|token| token.0 != Kind::Continuation) {
            self.directive.take_if(|_| token.0 == Kind::LineEnd);
            return token;
        }
        let is_comment = S::LINE_COMMENTS.iter().any(|sign| rest.starts_with(sign));
        match self.directive {
            Some("tree") => return (Kind::Text, run_len(rest, |c| !is_space(c))),
            Some(_) if is_comment => return (Kind::Comment, line_len(rest)),
            Some("ok" | "bad") => return (Kind::Text, run_len(rest, |c| !is_space(c))),
            Some(_) if rest.starts_with('<') => return name(rest),
            Some(_) if rest.starts_with('\\') => return (Kind::Backslash, 1),
            Some(_) => return arrowed::lexer::token(rest, &psg::CONVENTIONS),
            None => {}
        }
        if let Some(len) = self.directive_len(rest) {
            self.directive = Some(directive::name(&rest[..len]));
            (Kind::Directive, len)
        } else if is_comment {
            (Kind::Comment, line_len(rest))
        } else if rest.starts_with("/*") {
            block_comment(rest, "*/")
        } else {
            self.signs.token(rest, self.starts_line)
        }
    }

    fn directive_len(&self, rest: &str) -> Option<usize> {
        let openings = S::directive_openings(self.starts_line);
        let opening = openings.iter().find(|&opening| rest.starts_with(opening))?;
        let len = opening.len() + run_len(&rest[opening.len()..], is_name_char);
        let name = &rest[opening.len()..len];
        let stands_alone = rest[len..].chars().next().is_none_or(is_space);
        let is_known = stands_alone && directive::is_known(name);
        (is_known || (*opening == "%" && !name.is_empty())).then_some(len)
    }
}

pub(crate) fn sign(byte: u8) -> Option<Kind> {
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
pub(crate) fn bare_len(rest: &str, delimiters: &str) -> usize {
    let ends_word = |&(at, c): &(usize, char)| {
        let opens = |mark: &&str| rest[at..].starts_with(mark);
        is_space(c) || delimiters.contains(c) || ["//", "/*", "::="].iter().any(opens)
    };
    let end = rest.char_indices().skip(1).find(ends_word);
    end.map_or(rest.len(), |(at, _)| at)
}

pub(crate) fn name(rest: &str) -> (Kind, usize) {
    let len = 1 + run_len(&rest[1..], |c| !matches!(c, '<' | '>' | '"' | '\n' | '\r'));
    if rest[len..].starts_with('>') {
        return (Kind::Name, len + 1);
    }
    let len = run_len(&rest[..len], |c| !is_space(c) && c != ';');
    (Kind::Unclosed, len)
}

pub(crate) fn block_comment(rest: &str, closer: &str) -> (Kind, usize) {
    match rest[2..].find(closer) {
        Some(at) => (Kind::Comment, at + 4),
        None => (Kind::Unclosed, rest.len()),
    }
}
