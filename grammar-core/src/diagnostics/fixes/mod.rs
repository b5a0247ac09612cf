//! What all quick fixes share. Each fix itself stands beside its diagnostic.

mod allow;
mod alternatives;
mod file;
#[cfg(test)]
pub(super) mod fixture;
pub(crate) mod sample;

use std::cell::OnceCell;

use super::Code;
use crate::base::cancel::Cancel;
use crate::base::edit::Edit;
use crate::base::ids::Table;
use crate::base::source::{FileId, Span};
use crate::model::Grammar;
use crate::search::Analysis;
pub(super) use allow::allow;
pub(crate) use file::{File, LineEdits};

/// How many characters of a user's text a title shows.
const MAX_TITLE_CHARS: usize = 60;

/// A change that answers a diagnostic.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fix {
    /// Plain text.
    pub title: String,
    /// The diagnostic's code.
    pub code: Code,
    /// The diagnostic's place.
    pub span: Span,
    /// They may lie in imported files.
    pub edits: Vec<Edit>,
    /// Whether it is very likely what the author meant.
    pub is_preferred: bool,
}

/// What a fix reads, and where it is offered.
pub(crate) struct Fixes<'a> {
    pub analysis: &'a Analysis,
    pub grammar: &'a Grammar,
    pub cancel: &'a Cancel,
    /// The diagnostic that is being answered.
    pub code: Code,
    pub span: Span,
    files: &'a Files<'a>,
    offered: &'a mut Vec<Fix>,
}

/// Each file's tokens, read again only when a fix needs them.
pub(crate) struct Files<'a>(Table<FileId, OnceCell<File>>, &'a Grammar);

impl<'a> Files<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        Self(
            grammar.sources.ids().map(|_| OnceCell::new()).collect(),
            grammar,
        )
    }
}

impl<'a> Fixes<'a> {
    pub fn new(
        (analysis, files): (&'a Analysis, &'a Files<'a>),
        cancel: &'a Cancel,
        (code, span): (Code, Span),
        offered: &'a mut Vec<Fix>,
    ) -> Self {
        Self {
            analysis,
            grammar: &analysis.grammar,
            cancel,
            code,
            span,
            files,
            offered,
        }
    }

    pub fn file(&self, id: FileId) -> &'a File {
        self.files.0[id].get_or_init(|| File::new(self.files.1, id))
    }

    /// The diagnostic's own file.
    pub fn here(&self) -> &'a File {
        self.file(self.span.file)
    }

    pub fn offer(&mut self, title: impl Into<String>, edits: Vec<Edit>) {
        self.add(title, edits, false);
    }

    /// Offers nothing if there are no edits, or if the same ones are already on offer.
    pub fn add(&mut self, title: impl Into<String>, mut edits: Vec<Edit>, is_preferred: bool) {
        edits.sort_by_key(|edit| edit.span);
        edits.dedup();
        if !edits.is_empty() && self.offered.iter().all(|other| other.edits != edits) {
            self.offered.push(Fix {
                title: title.into(),
                code: self.code,
                span: self.span,
                edits,
                is_preferred,
            });
        }
    }
}

/// A user's text, cut to fit a title.
pub(super) fn shorten(text: &str) -> String {
    match text.char_indices().nth(MAX_TITLE_CHARS) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}
