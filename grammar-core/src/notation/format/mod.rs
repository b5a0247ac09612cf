//! Aligns arrows and evens out spaces. It never joins, splits or moves lines.

mod lines;
mod spacing;
#[cfg(test)]
mod tests;

pub(super) use spacing::wants_space;

use unicode_width::UnicodeWidthStr;

use super::syntax::{Kind, Token, Tree};
use crate::base::edit::{self, Edit};
use crate::base::source::{FileId, Source};
use crate::base::spelling::is_space;
use crate::notation::{Notation, ReadError, registry};
use lines::{Line, Role};

/// A longer line does not push its neighbours' comments to the right.
const MAX_COMMENT_COLUMN: usize = 80;
const COMMENT_GAP: usize = 2;

/// Why a file is left as it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FormatError {
    #[error(
        "it is not in a notation that Paratax formats, or is too large; `paratax check` says more"
    )]
    Unsupported,
    #[error("changing its white space would change how it is read")]
    Fragile,
    #[error("some of its bytes would not survive being read and written as {0}; save it as UTF-8")]
    Encoding(&'static str),
}

pub(crate) struct Layout {
    pub edits: Vec<Edit>,
    /// Where the first line that cannot be read starts.
    pub first_broken: Option<u32>,
}

pub(crate) fn format(source: &Source) -> Result<Layout, FormatError> {
    let notation = registry::for_reading(source).map_err(|_| FormatError::Unsupported)?;
    let text = source.text();
    let (tree, errors) = read(text, notation);
    let layout = lay_out(text, notation, &tree, &errors);
    // White space can matter, and a user's file is at stake, so the result is read back.
    if !layout.edits.is_empty() {
        let result = edit::apply(text, &layout.edits);
        if !substance(text, &tree).eq(substance(&result, &read(&result, notation).0)) {
            return Err(FormatError::Fragile);
        }
    }
    Ok(layout)
}

fn read(text: &str, notation: &dyn Notation) -> (Tree, Vec<ReadError>) {
    let mut errors = Vec::new();
    (notation.parse(text, FileId::MAIN, &mut errors), errors)
}

/// The tokens that formatting must keep.
fn substance<'a>(text: &'a str, tree: &'a Tree) -> impl Iterator<Item = (Kind, &'a str)> {
    let tokens = tree.tokens.iter();
    let kept = tokens.filter(|token| !matches!(token.kind, Kind::Space | Kind::LineEnd));
    kept.map(|token| (token.kind, token.text(text).trim_end_matches(is_space)))
}

fn lay_out(text: &str, notation: &dyn Notation, tree: &Tree, errors: &[ReadError]) -> Layout {
    let lines = lines::split(text, notation, tree, errors);
    let mut gaps = spacing::gaps(text, notation, &lines);
    align_comments(text, &lines, &mut gaps);
    let mut edits = Vec::new();
    for (line, gaps) in lines.iter().zip(&gaps) {
        if line.role != Role::Broken {
            edit_line(text, line, gaps, &mut edits);
        }
    }
    if let Some(last) = lines.last()
        && last.role != Role::Broken
        && last.closer.is_none()
        && !last.tokens.is_empty()
        // A comment that is never closed takes the file's last line end with it.
        && !text.ends_with(['\n', '\r'])
    {
        let line_end = edit::line_end(text);
        match edits.last_mut().filter(|edit| edit.span.end == last.end) {
            Some(trimming) => trimming.text += line_end,
            None => edits.push(Edit::new(FileId::MAIN, last.end..last.end, line_end)),
        }
    }
    let first_broken = lines.iter().find(|line| line.role == Role::Broken);
    Layout {
        edits,
        first_broken: first_broken.map(|line| line.start),
    }
}

/// Gives the comments that end neighbouring lines of rules one column: the author's, if it fits.
fn align_comments(text: &str, lines: &[Line], gaps: &mut [Vec<Option<usize>>]) {
    let width_before_comment = |(line, gaps): (&Line, &Vec<Option<usize>>)| {
        let (last, before) = line.tokens.split_last()?;
        let token_width =
            |(token, gap): (&Token, &Option<usize>)| Some((*gap)? + token.text(text).width());
        let is_trailing =
            last.kind == Kind::Comment && !before.is_empty() && gaps[before.len()].is_some();
        is_trailing.then(|| {
            before
                .iter()
                .zip(gaps)
                .map(token_width)
                .sum::<Option<usize>>()
        })?
    };
    let widths: Vec<_> = lines.iter().zip(&*gaps).map(width_before_comment).collect();
    let (mut gaps, mut lines) = (gaps.iter_mut(), lines.iter());
    for run in widths.chunk_by(|one, other| one.is_some() && other.is_some()) {
        let fitting: Vec<_> = (run.iter().zip(&mut lines))
            .filter_map(|(width, line)| {
                Some((width.filter(|&width| width <= MAX_COMMENT_COLUMN)?, line))
            })
            .map(|(width, line)| (width, last_column(text, line).saturating_sub(COMMENT_GAP)))
            .collect();
        let mut column = fitting.iter().map(|&(width, _)| width).max().unwrap_or(0);
        if let [(_, chosen), others @ ..] = &fitting[..]
            && others.iter().all(|(_, other)| other == chosen)
        {
            column = column.max(*chosen);
        }
        for (width, gaps) in run.iter().zip(&mut gaps) {
            if let (Some(width), Some(gap)) = (width, gaps.last_mut()) {
                *gap = Some(column.saturating_sub(*width) + COMMENT_GAP);
            }
        }
    }
}

/// Where a line's last token stands before formatting.
fn last_column(text: &str, line: &Line) -> usize {
    let (mut column, mut at, mut width) = (0, line.start, 0);
    for token in &line.tokens {
        column += width + text[at as usize..token.start as usize].chars().count();
        (at, width) = (token.end, token.text(text).width());
    }
    column
}

fn edit_line(text: &str, line: &Line, gaps: &[Option<usize>], edits: &mut Vec<Edit>) {
    let mut set = |start: u32, end: u32, width: usize| {
        let old = &text[start as usize..end as usize];
        if old.len() != width || old.bytes().any(|byte| byte != b' ') {
            edits.push(Edit::new(FileId::MAIN, start..end, " ".repeat(width)));
        }
    };
    let mut at = line.start;
    for (token, gap) in line.tokens.iter().zip(gaps) {
        if let Some(width) = gap {
            set(at, token.start, *width);
        }
        at = token.end;
    }
    match (line.tokens.last(), line.closer) {
        (Some(_), Some(Kind::Continuation)) if line.role != Role::Directive => set(at, line.end, 1),
        (_, Some(Kind::Continuation)) => {}
        // Without its spaces, this line would merge a CR and an LF into one line end.
        (None, _)
            if text[..at as usize].ends_with('\r')
                && text[line.end as usize..].starts_with('\n') => {}
        // In BNF, it is the space after `;` that makes a comment.
        (Some(last), _) if last.kind == Kind::Comment && !last.text(text).starts_with(';') => {
            let kept = last.text(text).trim_end_matches(is_space).len();
            set(last.start + kept as u32, line.end, 0);
        }
        _ => set(at, line.end, 0),
    }
}
