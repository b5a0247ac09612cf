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
use crate::document::Document;
use crate::model::Grammar;
use crate::notation::SourceMap;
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
    pub document: &'a Document,
    pub analysis: &'a Analysis,
    pub grammar: &'a Grammar,
    pub map: &'a SourceMap,
    pub cancel: &'a Cancel,
    /// The diagnostic that is being answered.
    pub code: Code,
    pub span: Span,
    files: &'a Files<'a>,
    pub(super) offered: Vec<Fix>,
}

/// Each is prepared only when a fix needs it.
pub(crate) struct Files<'d>(Table<FileId, OnceCell<File<'d>>>);

impl Files<'_> {
    pub fn new(map: &SourceMap) -> Self {
        Self(map.sources.ids().map(|_| OnceCell::new()).collect())
    }
}

impl<'a> Fixes<'a> {
    pub fn new(document: &'a Document, files: &'a Files<'a>, cancel: &'a Cancel) -> Self {
        Self {
            document,
            analysis: &document.analysis,
            grammar: document.grammar(),
            map: &document.map,
            cancel,
            code: Code::Syntax,
            span: Span::new(FileId::MAIN, 0..0),
            files,
            offered: Vec::new(),
        }
    }

    /// Turns to another diagnostic.
    pub fn about(&mut self, code: Code, span: Span) -> &mut Self {
        self.code = code;
        self.span = span;
        self
    }

    pub fn file(&self, id: FileId) -> &'a File<'a> {
        self.files.0[id].get_or_init(|| File::new(self.map, id, self.map.tree(id)))
    }

    /// The diagnostic's own file.
    pub fn here(&self) -> &'a File<'a> {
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
