//! The way in: a grammar with its imports, or a `.pidgin` program.

mod blame;
pub(crate) mod compiled;
pub(crate) mod judge;
mod judge_features;
pub(crate) mod meanings;
pub(crate) mod mentions;
pub(crate) mod runs;
pub(crate) mod sample_pieces;
#[cfg(test)]
mod tests;

use std::sync::{Arc, OnceLock};

use crate::base::ids::{Id, Table};
use crate::base::source::{FileId, Importer, Source, Span};
use crate::base::spelling;
use crate::model::{CategoryId, Grammar, ProductionId};
use crate::notation::registry::{self, Language};
use crate::notation::{SourceMap, lower};
use crate::readers::pidgin::program::Program;
use crate::readers::pidgin::read as pidgin;
use crate::search::Analysis;
use mentions::Mentions;

/// Each kind of file that Paratax reads.
pub fn languages() -> impl Iterator<Item = Language> {
    let notations = registry::NOTATIONS.iter();
    let mut languages: Vec<_> = notations.map(|it| it.conventions().language).collect();
    languages.dedup();
    languages.into_iter().chain([pidgin::LANGUAGE])
}

/// A grammar as it stands. It never changes, and threads can share it.
#[derive(Debug)]
pub struct Document {
    pub(crate) analysis: Arc<Analysis>,
    pub(crate) map: SourceMap,
    kind: Kind,
    mentions: OnceLock<Mentions>,
    runs: OnceLock<Table<FileId, Vec<runs::Run>>>,
}

#[derive(Debug)]
enum Kind {
    Grammar,
    /// Its grammar is the backbone.
    Features(Box<compiled::Compilations>),
    /// A plain grammar with some or all of such a one's trees.
    Compiled(Box<compiled::Compilation>),
    /// Rules for the deterministic parser. Its grammar has words and samples, but no productions.
    Pidgin(Box<Program>),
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
        Self::new(main, importer, None)
    }

    /// Gives what [`Document::read`] does, for a grammar that is being edited. It keeps more, so
    /// that the next version need not read again what is the same in this one. `earlier` is the
    /// last version, if there is one.
    pub fn read_version(main: Source, importer: &dyn Importer, earlier: Option<&Self>) -> Self {
        let blank = SourceMap::default();
        Self::new(main, importer, Some(earlier.map_or(&blank, |it| &it.map)))
    }

    fn new(main: Source, importer: &dyn Importer, earlier: Option<&SourceMap>) -> Self {
        let (kind, (grammar, map)) = if pidgin::claims(&main) {
            let (program, read) = pidgin::read(main);
            (Kind::Pidgin(Box::new(program)), read)
        } else {
            let read = lower::read(main, importer, earlier);
            match read.0.features {
                Some(_) => (Kind::Features(Box::default()), read),
                None => (Kind::Grammar, read),
            }
        };
        Self {
            analysis: Arc::new(Analysis::new(grammar)),
            map,
            kind,
            mentions: OnceLock::new(),
            runs: OnceLock::new(),
        }
    }

    pub(crate) fn grammar(&self) -> &Grammar {
        &self.analysis.grammar
    }

    pub(crate) fn program(&self) -> Option<&Program> {
        match &self.kind {
            Kind::Pidgin(program) => Some(program),
            _ => None,
        }
    }

    /// See [`SourceMap::production_text`].
    pub(crate) fn production_text(&self, id: ProductionId) -> String {
        self.map.production_text(self.grammar(), id)
    }

    /// See [`SourceMap::rule_text`].
    pub(crate) fn rule_text(&self, id: ProductionId, arrow: &str) -> String {
        self.map.rule_text(self.grammar(), id, arrow)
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
        match self.program() {
            Some(_) => Err(format!(
                "a .pidgin file has rules for the deterministic parser, and no productions to {purpose}"
            )),
            None => Ok(()),
        }
    }

    pub fn source(&self, file: FileId) -> &Source {
        &self.map.sources[file]
    }

    /// The main file's import that brings in a file, perhaps through others.
    pub fn import_of(&self, file: FileId) -> Option<Span> {
        let entrances = &self.map.entrances;
        entrances.get(file.index().checked_sub(1)?).copied()
    }

    /// The main file, and then each that it imports.
    pub fn sources(&self) -> impl Iterator<Item = (FileId, &Source)> {
        self.map.sources.iter()
    }
}
