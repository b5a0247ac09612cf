//! An open grammar at one moment, which threads can share.

use std::collections::HashMap;
use std::path::Path;
use std::sync::{Arc, Mutex, OnceLock};

use grammar_core::{Cancel, Document, Effort, FileId, NoImports, Source, Span};
use percent_encoding::percent_decode_str;
use tokio::sync::watch;
use tower_lsp::lsp_types::{Location, Range, TextDocumentItem, Url};

use super::abilities::Abilities;
use super::imports::{BufferImporter, Dependencies, OpenFiles};
use super::paths::{FileKey, path_of, uri_of};
use super::project::Project;
use super::settings::Settings;
use super::text::Text;
use super::workarounds::lock;

pub(super) struct Snapshot {
    pub(super) uri: Url,
    pub(super) version: i32,
    pub(super) text: Text,
    pub(super) abilities: Abilities,
    pub(super) settings: Arc<Settings>,
    /// Whether an import or a setting has changed, rather than the buffer.
    pub(super) is_reread: bool,
    /// Set once a newer snapshot replaces this one, or the buffer is closed.
    pub(super) outdated: Cancel,
    /// The search whose findings the diagnostics show. Each sending has them published again.
    pub(super) searched: watch::Sender<Effort>,
    pub(super) dependencies: Dependencies,
    /// Whether another grammar imports it, if its diagnostics turned on that.
    pub(super) is_part: Mutex<Option<bool>>,
    language: String,
    open_files: OpenFiles,
    grammar: OnceLock<Grammar>,
    /// The latest version that was read, which spares this one most of its reading.
    earlier: Mutex<Option<Arc<Document>>>,
}

struct Grammar {
    document: Arc<Document>,
    imported: HashMap<FileId, ImportedFile>,
}

struct ImportedFile {
    uri: Url,
    text: Text,
}

impl Snapshot {
    /// A buffer that has just been opened.
    pub(super) fn new(
        item: TextDocumentItem,
        abilities: Abilities,
        settings: Arc<Settings>,
        open_files: OpenFiles,
    ) -> Self {
        Self {
            uri: item.uri,
            version: item.version,
            is_reread: false,
            text: Text::new(&item.text, abilities.encoding),
            abilities,
            outdated: Cancel::default(),
            searched: watch::Sender::new(settings.ambiguity),
            settings,
            dependencies: Dependencies::default(),
            is_part: Mutex::default(),
            language: item.language_id,
            open_files,
            grammar: OnceLock::new(),
            earlier: Mutex::default(),
        }
    }

    /// The same buffer later.
    pub(super) fn successor(&self, version: i32, text: Text, settings: Arc<Settings>) -> Self {
        let earlier = lock(&self.earlier).clone();
        let own = self.grammar.get().map(|grammar| grammar.document.clone());
        Self {
            uri: self.uri.clone(),
            version,
            is_reread: version == self.version,
            text,
            abilities: self.abilities,
            outdated: Cancel::default(),
            searched: watch::Sender::new(settings.ambiguity),
            settings,
            dependencies: Dependencies::default(),
            is_part: Mutex::default(),
            language: self.language.clone(),
            open_files: self.open_files.clone(),
            grammar: OnceLock::new(),
            earlier: Mutex::new(own.or(earlier)),
        }
    }

    /// The first call reads the grammar, so call it only on a worker thread.
    pub(super) fn document(&self) -> &Document {
        &self.grammar().document
    }

    /// Frees the last version. That takes time, so it waits until this one's diagnostics are out.
    pub(super) fn forget_earlier(&self) {
        let earlier = lock(&self.earlier).take();
        drop(earlier);
    }

    /// Where a span of [`Self::document`] lies, in whichever file.
    pub(super) fn location(&self, span: Span) -> Location {
        let (uri, text) = match self.grammar().imported.get(&span.file()) {
            Some(file) => (&file.uri, &file.text),
            None => (&self.uri, &self.text),
        };
        Location::new(uri.clone(), text.range(span.range()))
    }

    /// The grammar's files, the main one first. A buffer that is no file has none.
    pub(super) fn files(&self) -> impl Iterator<Item = (FileId, FileKey)> {
        self.document().sources().filter_map(|(file, _)| {
            let imported = self.grammar().imported.get(&file);
            Some((
                file,
                FileKey::of_uri(imported.map_or(&self.uri, |file| &file.uri))?,
            ))
        })
    }

    /// A file's text as it stands now, if it is open.
    pub(super) fn open_text(&self, file: &FileKey) -> Option<Text> {
        lock(&self.open_files)
            .get(file)
            .map(|(_, text)| text.clone())
    }

    /// The project without the workspace's folders, which is quick to search.
    pub(super) fn neighbourhood(&self) -> Project {
        Project::new(Vec::new(), self.abilities, self.open_files.clone())
    }

    /// The import in this buffer that brings in a file, or else the buffer's start.
    pub(super) fn import_range(&self, file: FileId) -> Range {
        let import = self.document().import_of(file);
        self.text.range(import.map(Span::range).unwrap_or_default())
    }

    fn grammar(&self) -> &Grammar {
        self.grammar.get_or_init(|| {
            let (document, mut open_uris) = self.read();
            let imports = document.sources().filter(|(id, _)| *id != FileId::MAIN);
            let imported = imports
                .filter_map(|(id, source)| {
                    let open_as = open_uris.remove(source.name());
                    let uri = open_as.or_else(|| uri_of(source.name()))?;
                    let text = Text::new(source.text(), self.abilities.encoding);
                    Some((id, ImportedFile { uri, text }))
                })
                .collect();
            Grammar {
                document: Arc::new(document),
                imported,
            }
        })
    }

    fn read(&self) -> (Document, HashMap<String, Url>) {
        let earlier = lock(&self.earlier).clone();
        let earlier = earlier.as_deref();
        let Some(path) = path_of(&self.uri) else {
            // The name's ending decides the notation, so a query or fragment stays out of it.
            let mut name = percent_decode_str(self.uri.path()).decode_utf8_lossy();
            // A new buffer has no ending yet, but its user may have chosen a language.
            if Path::new(&*name).extension().is_none()
                && let Some(language) = grammar_core::languages().find(|it| it.id == self.language)
            {
                name.to_mut().extend([".", language.endings[0]]);
            }
            let main = Source::new(name, self.text.contents());
            return (
                Document::read_version(main, &NoImports, earlier),
                HashMap::new(),
            );
        };
        let name = path.to_string_lossy();
        let importer = BufferImporter::new(&name, &self.open_files, &self.dependencies);
        let document = Document::read_version(
            Source::new(&*name, self.text.contents()),
            &importer,
            earlier,
        );
        (document, importer.into_open_uris())
    }
}
