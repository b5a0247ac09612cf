//! Imports in an editor, where an open buffer wins over the disk.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use grammar_core::{Importer, Source};
use tower_lsp::lsp_types::Url;

use super::paths::{FileKey, Stamp, path_of};
use super::text::Text;
use super::workarounds::lock;
use crate::files::{DiskImporter, read_import};

/// The files that are open in the editor, as they stand now.
pub(super) type OpenFiles = Arc<Mutex<HashMap<FileKey, (Url, Text)>>>;

/// The files that one grammar has asked for so far, found or not.
#[derive(Default)]
pub(super) struct Dependencies(Mutex<HashMap<FileKey, Dependency>>);

struct Dependency {
    stamp: Stamp,
    /// How the grammar spells its path.
    name: PathBuf,
    /// The path in the locations that the client gets, which is its buffer's if it was open.
    shown: PathBuf,
    /// Of the text, once it has been read.
    digest: Option<u64>,
}

fn digest(text: &str) -> u64 {
    BuildHasherDefault::<DefaultHasher>::new().hash_one(text)
}

impl Dependencies {
    pub(super) fn contains(&self, file: &FileKey) -> bool {
        lock(&self.0).contains_key(file)
    }

    pub(super) fn files(&self) -> HashSet<FileKey> {
        lock(&self.0).keys().cloned().collect()
    }

    /// Whether `file` is one of them, and may no longer be as it was read. Merely opening, saving
    /// or closing an import must not undo a long search.
    pub(super) fn has_changed(&self, file: &FileKey, open_files: &OpenFiles) -> bool {
        let mut all = lock(&self.0);
        let Some(known) = all.get_mut(file) else {
            return false;
        };
        known.stamp = file.stamp();
        let (uri, buffer) = lock(open_files).get(file).cloned().unzip();
        if uri
            .as_ref()
            .and_then(path_of)
            .as_ref()
            .unwrap_or(&known.name)
            != &known.shown
        {
            return true;
        }
        let text = (buffer.map(|text| text.contents())).or_else(|| read_import(file.path()).ok());
        text.is_none_or(|text| known.digest != Some(digest(&text)))
    }

    pub(super) fn changed_on_disk(&self, open_files: &OpenFiles) -> bool {
        let touched: Vec<_> = (lock(&self.0).iter())
            .filter(|(file, known)| file.stamp() != known.stamp)
            .map(|(file, _)| file.clone())
            .collect();
        (touched.iter()).any(|file| self.has_changed(file, open_files)) || self.is_relinked()
    }

    /// Whether a path now leads to another file, through a symbolic link.
    fn is_relinked(&self) -> bool {
        (lock(&self.0).iter()).any(|(file, known)| FileKey::of_path(&known.name) != *file)
    }
}

pub(super) struct BufferImporter<'a> {
    disk: DiskImporter,
    open_files: &'a OpenFiles,
    dependencies: &'a Dependencies,
    open_uris: RefCell<HashMap<String, Url>>,
}

impl<'a> BufferImporter<'a> {
    pub(super) fn new(
        main: &str,
        open_files: &'a OpenFiles,
        dependencies: &'a Dependencies,
    ) -> Self {
        Self {
            disk: DiskImporter::new(main),
            open_files,
            dependencies,
            open_uris: RefCell::default(),
        }
    }

    /// The URI of each imported file that is open, as the client spells it, by name.
    pub(super) fn into_open_uris(self) -> HashMap<String, Url> {
        self.open_uris.into_inner()
    }
}

impl Importer for BufferImporter<'_> {
    fn import(&self, from: &str, path: &str) -> Result<Source, String> {
        let name = self.disk.name(from, path);
        let file = FileKey::of_path(Path::new(&name));
        // Noted before it is read, so that any edit is either read here or seen to matter.
        let (stamp, known) = (file.stamp(), &self.dependencies.0);
        lock(known).entry(file.clone()).or_insert(Dependency {
            stamp,
            name: name.clone().into(),
            shown: name.clone().into(),
            digest: None,
        });
        let (uri, text) = lock(self.open_files).get(&file).cloned().unzip();
        let open_path = uri.as_ref().and_then(path_of);
        (self.open_uris.borrow_mut()).extend(uri.map(|uri| (name.clone(), uri)));
        let source = match text {
            Some(text) => Source::new(name, text.contents()),
            None => self.disk.import(from, path)?,
        };
        if let Some(known) = lock(known).get_mut(&file).filter(|it| it.digest.is_none()) {
            known.digest = Some(digest(source.text()));
            known.shown = open_path.unwrap_or_else(|| known.name.clone());
        }
        Ok(source)
    }
}
