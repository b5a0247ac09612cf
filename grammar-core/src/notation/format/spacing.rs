//! How many spaces go before each token.

use unicode_width::UnicodeWidthStr;

use super::lines::{Line, Role};
use crate::notation::syntax::{Kind, Token};
use crate::notation::{Notation, RuleEnd};

/// A longer left side does not push its neighbours' arrows to the right.
const MAX_ALIGNED_WIDTH: usize = 40;
/// Where the right side goes when it cannot stand under its first line.
const HANGING_COLUMN: usize = 4;
const GROUP_INDENT: usize = 2;

/// How a line that goes on from the one above is indented.
#[derive(Clone, Copy)]
enum Indent {
    Margin,
    /// The rule's start could not be placed, so the author's choice stands.
    Kept,
    /// The right side's column. A bar stands two to its left.
    Under(usize),
}

/// For each token of each line, the spaces before it, or `None` to keep what is there.
pub(super) fn gaps(text: &str, notation: &dyn Notation, lines: &[Line]) -> Vec<Vec<Option<usize>>> {
    let mut gaps = Vec::with_capacity(lines.len());
    let (mut indent, mut depth) = (Indent::Margin, 0_usize);
    for block in lines.split_inclusive(|line| line.role == Role::Blank) {
        let widths = block.iter().filter_map(|line| left_width(text, line));
        let widest = widths.filter(|&width| width <= MAX_ALIGNED_WIDTH).max();
        for line in block {
            let mut own = inner_gaps(notation, &line.tokens);
            let mut rest = &line.tokens[..];
            match line.role {
                Role::Blank => {}
                Role::Broken => {
                    own.fill(None);
                    indent = Indent::Kept;
                }
                Role::Directive => {
                    own.fill(None);
                    own[0] = Some(0).filter(|_| line.tokens[0].kind == Kind::Directive);
                }
                Role::Head(arrow) => {
                    own[0] = Some(0);
                    (indent, depth) = (Indent::Under(HANGING_COLUMN), 0);
                    if let (Some(arrow), Some(width)) = (arrow, left_width(text, line)) {
                        let aligned = widest.unwrap_or(0).max(width);
                        if line.tokens[0].kind == Kind::BareWord {
                            own[1] = Some(1);
                        }
                        own[arrow] = Some(aligned - width + 1);
                        rest = &rest[arrow + 1..];
                        let has_items = rest.iter().any(|token| token.kind != Kind::Comment);
                        if has_items && aligned <= MAX_ALIGNED_WIDTH {
                            indent =
                                Indent::Under(aligned + line.tokens[arrow].text(text).width() + 2);
                        }
                    } else {
                        rest = &[];
                    }
                }
                Role::Other => {
                    own[0] = indentation(line.tokens[0].kind, indent, depth);
                    rest = &rest[usize::from(rest[0].kind == Kind::Arrow)..];
                }
            }
            for token in rest
                .iter()
                .take_while(|token| token.kind != Kind::Directive)
            {
                match token.kind {
                    Kind::OpenParen | Kind::OpenBracket | Kind::OpenBrace => depth += 1,
                    kind if is_closer(kind) => depth = depth.saturating_sub(1),
                    Kind::Semicolon if notation.conventions().rule_end == RuleEnd::Semicolon => {
                        indent = Indent::Margin
                    }
                    Kind::Arrow => indent = Indent::Kept,
                    _ => {}
                }
            }
            gaps.push(own);
        }
    }
    gaps
}

fn left_width(text: &str, line: &Line) -> Option<usize> {
    let Role::Head(Some(arrow)) = line.role else {
        return None;
    };
    let left = &line.tokens[..arrow];
    if left
        .iter()
        .any(|token| token.kind.is_part_of_category() && token.text(text).contains(['\n', '\r']))
    {
        return None;
    }
    let apart = left
        .iter()
        .filter(|token| !token.kind.is_part_of_category());
    let widths = left.iter().map(|token| token.text(text).width());
    Some(widths.sum::<usize>() + apart.count().saturating_sub(1))
}

fn is_closer(kind: Kind) -> bool {
    matches!(
        kind,
        Kind::CloseParen | Kind::CloseBracket | Kind::CloseBrace
    )
}

fn indentation(first: Kind, indent: Indent, depth: usize) -> Option<usize> {
    match (first, indent) {
        (Kind::Comment, _) | (_, Indent::Kept) => None,
        (_, Indent::Margin) => Some(0),
        (_, Indent::Under(column)) => {
            let depth = depth.saturating_sub(usize::from(is_closer(first)));
            let is_sign = matches!(first, Kind::Bar | Kind::Arrow | Kind::Semicolon);
            Some(column + GROUP_INDENT * depth - if is_sign { 2 } else { 0 })
        }
    }
}

fn inner_gaps(notation: &dyn Notation, tokens: &[Token]) -> Vec<Option<usize>> {
    let directive = tokens
        .iter()
        .position(|token| token.kind == Kind::Directive);
    let gap = |index: usize| {
        let is_free = index > 0 && directive.is_none_or(|start| index < start);
        is_free.then(|| notation.wants_space(tokens, index).map(usize::from))?
    };
    (0..tokens.len()).map(gap).collect()
}

/// Whether two tokens touch can matter, as in `A+` and `N' V'`, so most stay as they are.
pub(crate) fn wants_space(before: Token, after: Token) -> bool {
    let is_spaced = before.end < after.start;
    match (before.kind, after.kind) {
        (Kind::Arrow | Kind::Bar, _) | (_, Kind::Arrow | Kind::Bar | Kind::Comment) => true,
        (Kind::Comment, _) | (_, Kind::Semicolon) => true,
        (Kind::OpenParen | Kind::OpenBracket | Kind::OpenBrace, _) => false,
        (_, kind) if is_closer(kind) || kind == Kind::Comma => false,
        (Kind::Comma | Kind::Semicolon | Kind::Weight, _) | (_, Kind::Probability | Kind::Mark) => {
            true
        }
        _ => is_spaced,
    }
}
