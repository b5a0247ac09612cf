//! From syntax to the model and its source map, file by file.

pub(super) mod blocks;
mod broken;
mod directives;
mod lowering;
mod queue;
mod rules;
#[cfg(test)]
mod tests;

pub(super) use blocks::Block;
pub(super) use lowering::Scope;

use super::source_map::File;
use super::syntax::Tree;
use super::{Notation, ReadError, SourceMap, features, registry};
use crate::base::ids::Table;
use crate::base::source::{FileId, Importer, NoImports, Source};
use crate::model::Grammar;
use directives::Declared;
use lowering::Lowering;
use queue::Queue;

/// Lowers all of one grammar's files that are in one notation.
pub(crate) trait Reader {
    /// Reads a file, and queues those that it imports.
    fn read(&mut self, file: FileId, source: &Source, load: &mut Load<'_>);

    /// Lowers whatever had to wait until every file was read.
    fn finish(self: Box<Self>, _sources: &Table<FileId, Source>, _load: &mut Load<'_>) {}
}

/// A grammar that is being read.
pub(crate) struct Load<'a> {
    pub(super) grammar: Grammar,
    /// Without its sources, until all are read.
    pub(super) map: SourceMap,
    importer: &'a dyn Importer,
    /// Of the grammar's last version. If it is given, this one is expected to be edited too.
    earlier: Option<&'a SourceMap>,
    queue: Queue,
    declared: Vec<Declared>,
}

/// Reads `main` and its imports. It never fails: the map has what is wrong.
pub(crate) fn read(
    main: Source,
    importer: &dyn Importer,
    earlier: Option<&SourceMap>,
) -> (Grammar, SourceMap) {
    let mut load = Load::new(main, importer, earlier);
    let mut sources = Table::default();
    let mut readers: Vec<(&str, Box<dyn Reader>)> = Vec::new();
    while let Some((file, source)) = load.queue.next() {
        load.map
            .files
            .push(File::new(registry::claiming(&source).ok()));
        match registry::for_reading(&source) {
            Ok(notation) => reader_of(notation, &mut readers).read(file, &source, &mut load),
            Err(why) => load.refuse_file(file, &source, why),
        }
        sources.push(source);
    }
    for (_, reader) in readers {
        reader.finish(&sources, &mut load);
    }
    load.map.sources = sources.into();
    load.finish()
}

fn reader_of<'r>(
    notation: &'static dyn Notation,
    readers: &'r mut Vec<(&str, Box<dyn Reader>)>,
) -> &'r mut dyn Reader {
    let title = notation.conventions().title;
    let known = readers.iter().position(|(other, _)| *other == title);
    let index = known.unwrap_or_else(|| {
        readers.push((title, notation.reader()));
        readers.len() - 1
    });
    &mut *readers[index].1
}

/// For a document that is no grammar, but has samples and `%allow` as one does. `directives` is
/// its text with all else blanked, and `errors` are those of the rest.
pub(crate) fn read_directives(
    source: Source,
    directives: &str,
    errors: Vec<ReadError>,
) -> (Grammar, SourceMap) {
    let blanked = Source::new(source.name(), directives);
    let mut load = Load::new(Source::new(source.name(), ""), &NoImports, None);
    load.map.errors = errors;
    load.map.files.push(File::new(None));
    let tree = registry::DEFAULT.parse(directives, FileId::MAIN, &mut load.map.errors);
    load.lower(FileId::MAIN, &blanked, tree, None);
    load.map.sources = Table::from_iter([source]).into();
    load.finish()
}

impl<'a> Load<'a> {
    fn new(main: Source, importer: &'a dyn Importer, earlier: Option<&'a SourceMap>) -> Self {
        Self {
            grammar: Grammar::default(),
            map: SourceMap::default(),
            importer,
            earlier,
            queue: Queue::new(main),
            declared: Vec::new(),
        }
    }

    /// Lowers a whole file. `scope` resolves its names, if they are not simply the grammar's.
    pub(super) fn lower(
        &mut self,
        file: FileId,
        source: &Source,
        tree: Tree,
        scope: Option<&mut dyn Scope>,
    ) -> &mut Declared {
        let mut lowering = self.lowering(file, source.text());
        lowering.scope = scope.map(|scope| scope as _);
        lowering.statements(&tree);
        let declared = lowering.finish();
        if self.earlier.is_some() {
            self.map.files[file].tree = tree.into();
        }
        self.declare(source, declared)
    }

    fn lowering<'l>(&'l mut self, file: FileId, text: &'l str) -> Lowering<'l> {
        let conventions = self.map.conventions(file);
        Lowering::new(&mut self.grammar, &mut self.map, file, text, conventions)
    }

    fn declare(&mut self, source: &Source, mut declared: Declared) -> &mut Declared {
        self.import_each(source, std::mem::take(&mut declared.imports));
        let index = self.declared.len();
        self.declared.push(declared);
        &mut self.declared[index]
    }

    fn finish(mut self) -> (Grammar, SourceMap) {
        self.declared.sort_by_key(|declared| declared.file);
        let has_broken_import = self.declared.iter().any(|it| it.has_broken_import);
        directives::settle(&mut self.grammar, &mut self.map, self.declared);
        features::settle_start(&mut self.grammar, &mut self.map);
        if self.queue.is_any_unread || has_broken_import {
            queue::excuse_gaps(&mut self.grammar);
        }
        self.grammar.has_unread_text = self.map.errors.iter().any(|it| it.kind.loses_text());
        (self.grammar, self.map)
    }
}
