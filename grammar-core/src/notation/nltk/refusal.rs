//! Why NLTK refuses a line that Paratax reads.

use crate::notation::syntax::{Kind, Token};

/// The token to blame for NLTK's stopping at `offset`. Blank lines and comments have none.
pub(super) fn culprit(text: &str, line: &[Token], offset: usize) -> Option<Token> {
    let at_offset = line.iter().find(|token| token.end as usize > offset);
    if at_offset.is_some_and(|token| token.kind == Kind::Space) {
        return at_offset.copied();
    }
    let first = line.iter().find(|token| token.kind != Kind::Space)?;
    if first.kind == Kind::LineEnd || first.text(text).starts_with('#') {
        return None;
    }
    // NLTK takes the arrow of `S->A` as part of the name, and stops only later.
    let is_glued = |pair: &&[Token]| {
        pair[0].kind == Kind::Name && pair[1].kind == Kind::Arrow && pair[1].start < offset as u32
    };
    let glued_arrow = line.windows(2).find(is_glued).map(|pair| &pair[1]);
    glued_arrow.or(at_offset).or(Some(first)).copied()
}

pub(crate) fn message(kind: Kind, text: &str, or_else: &str) -> String {
    because(&reason(kind, text), or_else)
}

pub(crate) fn because(reason: &str, or_else: &str) -> String {
    format!("NLTK will refuse this file: {reason}. Write it NLTK's way{or_else}.")
}

fn reason(kind: Kind, text: &str) -> String {
    let reason = match kind {
        Kind::Arrow if text == "->" => "it needs a space before the arrow",
        Kind::Arrow => "its arrow is `->`, with a space before it",
        Kind::Comment => "a comment must have a line of its own",
        Kind::Bar => "to continue a rule, the line above must end in `\\`",
        Kind::OpenParen | Kind::Question => "it has no optional items; write out each alternative",
        Kind::OpenBrace => "it has no choices in braces; write out each alternative",
        Kind::Star | Kind::Plus => "it has no repetition; use a recursive rule",
        Kind::Caret => "it has no head marks",
        Kind::Mark => "it has no `@` marks",
        Kind::Semicolon => "it has no meanings",
        Kind::Probability => "a probability holds only digits and a point, as in `[0.05]`",
        Kind::Directive => "its only directive is `%start`; put `#` before the `%`",
        Kind::Continuation => "a `\\` must follow part of a rule",
        Kind::Space => "there is an invisible character here",
        Kind::Name => {
            return format!(
                "it cannot read the name {text}. A name starts with a letter, a plain digit, \
                 `_` or `/`, and may also hold `^`, `<`, `>` and `-`"
            );
        }
        _ => "it cannot read this",
    };
    reason.to_owned()
}
