//! Decides which files are read: each once, within the size limit.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Load;
use crate::base::ids::Id;
use crate::base::source::{FileId, MAX_GRAMMAR_BYTES, Source, Span};
use crate::model::Grammar;
use crate::notation::{ReadError, ReadErrorKind, Unsupported};

pub(super) struct Queue {
    waiting: VecDeque<Source>,
    names: FxHashMap<String, FileId>,
    bytes: usize,
    pub is_any_unread: bool,
}

impl Queue {
    pub fn new(main: Source) -> Self {
        Self {
            names: FxHashMap::from_iter([(main.name().to_owned(), FileId::MAIN)]),
            bytes: main.text().len(),
            waiting: VecDeque::from([main]),
            is_any_unread: false,
        }
    }

    pub fn next(&mut self) -> Option<(FileId, Source)> {
        let file = FileId::new(self.names.len() - self.waiting.len());
        Some((file, self.waiting.pop_front()?))
    }

    fn push(&mut self, source: Source) -> FileId {
        let file = FileId::new(self.names.len());
        self.bytes += source.text().len();
        self.names.insert(source.name().to_owned(), file);
        self.waiting.push_back(source);
        file
    }
}

impl Load<'_> {
    /// Queues the files that `from` names.
    pub(super) fn import_each(&mut self, from: &Source, paths: Vec<(String, Span)>) {
        let mut tried = FxHashSet::default();
        for (path, span) in paths {
            if tried.insert(path.clone()) {
                self.import_first(from, &[path], span);
            }
        }
    }

    /// Queues the first of `paths` that can be read. If none can, the first is reported.
    pub(crate) fn import_first(
        &mut self,
        from: &Source,
        paths: &[String],
        span: Span,
    ) -> Option<FileId> {
        let importer = self.importer;
        let mut results = paths.iter().map(|path| importer.import(from.name(), path));
        let first = results.next()?;
        let source = match first.or_else(|reason| results.find_map(Result::ok).ok_or(reason)) {
            Ok(source) => source,
            Err(reason) => {
                let path = paths[0].clone();
                self.refuse(span, ReadErrorKind::MissingImport { path, reason });
                return None;
            }
        };
        let file = match self.queue.names.get(source.name()) {
            Some(&known) => known,
            None if self.queue.bytes + source.text().len() > MAX_GRAMMAR_BYTES => {
                self.refuse(span, ReadErrorKind::Unsupported(Unsupported::TooLarge));
                return None;
            }
            None => {
                let importer = span.file.index().checked_sub(1);
                let entrances = &mut self.map.entrances;
                entrances.push(importer.map_or(span, |index| entrances[index]));
                self.queue.push(source)
            }
        };
        self.map.imports.push((span, file));
        Some(file)
    }

    /// Reports a file that is left unread, on its first line.
    pub(super) fn refuse_file(&mut self, file: FileId, source: &Source, why: Unsupported) {
        let beginning = source.text().chars().take(80);
        let first_line = beginning.take_while(|c| !matches!(c, '\n' | '\r'));
        let end = first_line.map(char::len_utf8).sum();
        self.refuse(Span::new(file, 0..end), ReadErrorKind::Unsupported(why));
    }

    fn refuse(&mut self, span: Span, kind: ReadErrorKind) {
        self.queue.is_any_unread = true;
        self.map.errors.push(ReadError { span, kind });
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
