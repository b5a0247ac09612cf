//! Cuts a file into lines, and says what each is.

use std::ops::Range;

use rustc_hash::FxHashSet;

use crate::notation::syntax::{Kind, Statement, Token, Tree};
use crate::notation::{Notation, ReadError, ReadErrorKind};

pub(super) struct Line {
    /// After any byte-order mark.
    pub start: u32,
    /// Where its closer starts.
    pub end: u32,
    /// Without spaces and the closer.
    pub tokens: Vec<Token>,
    /// A line end or a continuation. The last line may have none.
    pub closer: Option<Kind>,
    pub role: Role,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Blank,
    Broken,
    Directive,
    /// It starts a rule, whose arrow is the token at this index if it is on the line.
    Head(Option<usize>),
    Other,
}

pub(super) fn split(
    text: &str,
    notation: &dyn Notation,
    tree: &Tree,
    errors: &[ReadError],
) -> Vec<Line> {
    let heads: FxHashSet<_> = (tree.statements.iter())
        .filter_map(|statement| match statement {
            Statement::Rule(rule) => Some(rule.category.start),
            _ => None,
        })
        .collect();
    let mut broken = broken_places(tree, errors).into_iter().peekable();
    let mut broken_until = 0;
    let mut lines = Vec::new();
    for joined in tree
        .tokens
        .split_inclusive(|token| token.kind == Kind::LineEnd)
    {
        let (start, end) = (joined[0].start, joined[joined.len() - 1].end);
        while let Some(place) = broken.next_if(|place| place.start < end) {
            broken_until = broken_until.max(place.end);
        }
        let first = joined.iter().find(|token| token.kind != Kind::Space);
        let is_directive = first.is_some_and(|token| token.kind == Kind::Directive);
        for tokens in joined.split_inclusive(|token| token.kind == Kind::Continuation) {
            let mut line = line(text, tokens);
            let name = usize::from(line.tokens.first().is_some_and(|token| {
                token.kind == Kind::CategoryTag
                    || Some(token.text(text)) == notation.conventions().public
            }));
            line.role = match line.tokens.get(name..).unwrap_or_default() {
                _ if start < broken_until => Role::Broken,
                _ if line.tokens.is_empty() => Role::Blank,
                _ if is_directive => Role::Directive,
                [first, rest @ ..] if heads.contains(&first.start) => {
                    let features = rest
                        .iter()
                        .take_while(|it| it.kind == Kind::Features)
                        .count();
                    let arrow = rest.get(features).filter(|token| token.kind == Kind::Arrow);
                    Role::Head(arrow.map(|_| name + features + 1))
                }
                _ => Role::Other,
            };
            lines.push(line);
        }
    }
    lines
}

fn line(text: &str, tokens: &[Token]) -> Line {
    let is_closer = |token: &Token| matches!(token.kind, Kind::LineEnd | Kind::Continuation);
    let (first, last) = (tokens[0], tokens[tokens.len() - 1]);
    let closer = Some(last).filter(is_closer);
    let has_mark = first.start == 0 && text.starts_with('\u{feff}');
    let kept = tokens
        .iter()
        .filter(|token| token.kind != Kind::Space && !is_closer(token));
    Line {
        start: first.start
            + if has_mark {
                '\u{feff}'.len_utf8() as u32
            } else {
                0
            },
        end: closer.map_or(last.end, |closer| closer.start),
        tokens: kept.copied().collect(),
        closer: closer.map(|closer| closer.kind),
        role: Role::Other,
    }
}

/// What could not be read, in order. A rule has only its first fault, but all its broken parts.
fn broken_places(tree: &Tree, errors: &[ReadError]) -> Vec<Range<u32>> {
    let errors = errors
        .iter()
        .filter(|fault| !matches!(fault.kind, ReadErrorKind::Refused(_)));
    let parts = tree
        .statements
        .iter()
        .filter_map(|statement| match statement {
            Statement::Broken { tokens, .. } => {
                let tokens = tree.tokens.get(tokens.clone())?;
                Some(tokens.first()?.start..tokens.last()?.end)
            }
            _ => None,
        });
    let mut places: Vec<_> = (errors.map(|fault| fault.span.start..fault.span.end))
        .chain(parts)
        .collect();
    places.sort_by_key(|place| place.start);
    places
}
