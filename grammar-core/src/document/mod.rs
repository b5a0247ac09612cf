//! The way in: a grammar file with its imports.

pub(crate) mod meanings;
pub(crate) mod mentions;
pub(crate) mod sample_pieces;

use std::sync::OnceLock;

use crate::base::ids::Id;
use crate::base::source::{FileId, Importer, Source, Span};
use crate::base::spelling;
use crate::document::mentions::Mentions;
use crate::model::CategoryId;
use crate::notation::lower;
use crate::notation::syntax::ReadError;
use crate::search::Analysis;

/// A grammar as it stands. It never changes, and threads can share it.
#[derive(Debug)]
pub struct Document {
    pub(crate) analysis: Analysis,
    pub(crate) errors: Vec<ReadError>,
    pub(crate) editing: OnceLock<Mentions>,
}

/// The grammar has no category of the name that was asked for.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
pub struct UnknownCategory {
    pub(crate) message: String,
}

impl Document {
    /// Reads a grammar. This never fails: [`Document::check`] says what is wrong.
    pub fn read(main: Source, importer: &dyn Importer) -> Self {
        let (grammar, errors) = lower::read(main, importer);
        Self {
            analysis: Analysis::new(grammar),
            errors,
            editing: OnceLock::new(),
        }
    }

    /// The category that someone named on a command line.
    pub(crate) fn category_named(&self, typed: &str) -> Result<CategoryId, UnknownCategory> {
        let names = &self.analysis.grammar.names;
        let name = spelling::name(typed.trim());
        let bracketed = || names.find(&*spelling::label(spelling::unbracket(&name)));
        names.find(&*name).or_else(bracketed).ok_or_else(|| {
            let lower = name.to_lowercase();
            let distances = names
                .iter()
                .map(|(_, other)| (strsim::osa_distance(&lower, &other.to_lowercase()), other));
            let nearest = distances.min_by_key(|&(distance, _)| distance);
            let advice = nearest
                .filter(|&(distance, _)| distance <= name.chars().count() / 3)
                .map_or_else(String::new, |(_, other)| format!("; did you mean {other}?"));
            UnknownCategory {
                message: format!("the grammar has no category {name}{advice}"),
            }
        })
    }

    /// Refuses a `.pidgin` file.
    pub(crate) fn require_productions(&self, purpose: &str) -> Result<(), String> {
        match self.analysis.grammar.pidgin {
            Some(_) => Err(format!(
                "a .pidgin file has rules for the deterministic parser, and no productions to {purpose}"
            )),
            None => Ok(()),
        }
    }

    pub fn source(&self, file: FileId) -> &Source {
        &self.analysis.grammar.sources[file]
    }

    /// The main file's import that brings in a file, perhaps through others.
    pub fn import_of(&self, file: FileId) -> Option<Span> {
        let entrances = &self.analysis.grammar.entrances;
        entrances.get(file.index().checked_sub(1)?).copied()
    }

    /// The main file, and then each that it imports.
    pub fn sources(&self) -> impl Iterator<Item = (FileId, &Source)> {
        self.analysis.grammar.sources.iter()
    }
}
