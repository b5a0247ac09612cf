//! Decides which files are read: each once, in a dialect that is known, within the size limit.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::ids::Id;
use crate::base::source::{FileId, Importer, MAX_GRAMMAR_BYTES, Source, Span};
use crate::model::Grammar;
use crate::notation::syntax::{Dialect, ReadError, ReadErrorKind, Unsupported};

pub(super) struct Files {
    waiting: VecDeque<Source>,
    names: FxHashMap<String, FileId>,
    bytes: usize,
    pub is_any_unread: bool,
    /// See [`Grammar::imports`].
    pub imports: Vec<(Span, FileId)>,
    /// See [`Grammar::entrances`].
    pub entrances: Vec<Span>,
}

impl Files {
    pub fn new(main: Source) -> Self {
        Self {
            names: FxHashMap::from_iter([(main.name().to_owned(), FileId::MAIN)]),
            bytes: main.text().len(),
            waiting: VecDeque::from([main]),
            is_any_unread: false,
            imports: Vec::new(),
            entrances: Vec::new(),
        }
    }

    /// The next file, with its dialect if it can be read.
    pub fn next(
        &mut self,
        errors: &mut Vec<ReadError>,
    ) -> Option<(FileId, Source, Option<Dialect>)> {
        let file = FileId::new(self.names.len() - self.waiting.len());
        let source = self.waiting.pop_front()?;
        let text = source.text();
        let dialect = Dialect::for_reading(&source);
        if let Err(why) = dialect {
            let first_line = text
                .chars()
                .take(80)
                .take_while(|c| !matches!(c, '\n' | '\r'));
            let end = first_line.map(char::len_utf8).sum::<usize>() as u32;
            let span = Span {
                file,
                start: 0,
                end,
            };
            self.refuse(span, ReadErrorKind::Unsupported(why), errors);
        }
        Some((file, source, dialect.ok()))
    }

    /// Queues the files that `from` names.
    pub fn import(
        &mut self,
        from: &Source,
        paths: Vec<(String, Span)>,
        importer: &dyn Importer,
        errors: &mut Vec<ReadError>,
    ) {
        let mut tried = FxHashSet::default();
        for (path, span) in paths {
            if tried.insert(path.clone()) {
                self.import_first(from, &[path], span, importer, errors);
            }
        }
    }

    /// Queues the first of `paths` that can be read. If none can, the first is reported.
    pub fn import_first(
        &mut self,
        from: &Source,
        paths: &[String],
        span: Span,
        importer: &dyn Importer,
        errors: &mut Vec<ReadError>,
    ) -> Option<FileId> {
        let mut results = paths.iter().map(|path| importer.import(from.name(), path));
        let first = results.next()?;
        let file = match first.or_else(|reason| results.find_map(Result::ok).ok_or(reason)) {
            Err(reason) => {
                let path = paths[0].clone();
                self.refuse(span, ReadErrorKind::MissingImport { path, reason }, errors);
                None
            }
            Ok(source) if self.names.contains_key(source.name()) => Some(self.names[source.name()]),
            Ok(source) if self.bytes + source.text().len() > MAX_GRAMMAR_BYTES => {
                self.refuse(
                    span,
                    ReadErrorKind::Unsupported(Unsupported::TooLarge),
                    errors,
                );
                None
            }
            Ok(source) => {
                let file = FileId::new(self.names.len());
                self.bytes += source.text().len();
                self.names.insert(source.name().to_owned(), file);
                self.waiting.push_back(source);
                let importer = span.file.index().checked_sub(1);
                let entrance = importer.map_or(span, |index| self.entrances[index]);
                self.entrances.push(entrance);
                Some(file)
            }
        }?;
        self.imports.push((span, file));
        Some(file)
    }

    fn refuse(&mut self, span: Span, kind: ReadErrorKind, errors: &mut Vec<ReadError>) {
        self.is_any_unread = true;
        errors.push(ReadError { span, kind });
    }
}

/// An unread file may define or use any category, so none is blamed for its absence.
pub(super) fn excuse_gaps(grammar: &mut Grammar) {
    let uses: Vec<_> = grammar.categories.ids().collect();
    for &category in &uses {
        grammar.categories[category].is_incomplete = true;
    }
    grammar.unread_uses = uses;
}
