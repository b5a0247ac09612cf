//! Changes to a grammar's text.

use std::ops::Range;

use crate::base::source::{FileId, Span};

/// Replaces a stretch of one file. In a list, a file's edits are in order and do not overlap.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edit {
    pub span: Span,
    pub text: String,
}

impl Edit {
    pub(crate) fn new(
        file: FileId,
        Range { start, end }: Range<u32>,
        text: impl Into<String>,
    ) -> Self {
        Self {
            span: Span { file, start, end },
            text: text.into(),
        }
    }
}

/// One file's text after its edits.
pub(crate) fn apply(text: &str, edits: &[Edit]) -> String {
    let (mut result, mut at) = (String::with_capacity(text.len()), 0);
    for edit in edits {
        result.extend([&text[at..edit.span.range().start], &edit.text]);
        at = edit.span.range().end;
    }
    result + &text[at..]
}

/// The line end that a file uses first.
pub(crate) fn line_end(text: &str) -> &'static str {
    match text.find(['\n', '\r']).map(|at| &text.as_bytes()[at..]) {
        Some([b'\r', b'\n', ..]) => "\r\n",
        Some([b'\r', ..]) => "\r",
        _ => "\n",
    }
}
