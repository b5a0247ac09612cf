//! The grammars around a buffer, which may import it or share its imports.

use std::cell::Cell;
use std::collections::{BTreeMap, HashMap, VecDeque};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use grammar_core::{Cancel, Cancelled, FileId};
use tower_lsp::lsp_types::{TextDocumentItem, Url};

use super::abilities::Abilities;
use super::imports::OpenFiles;
use super::paths::{FileKey, path_of, uri_of};
use super::snapshot::Snapshot;
use super::text::Text;
use super::workarounds::lock;
use crate::files::read_import;

const BUILD_FOLDERS: [&str; 2] = ["node_modules", "target"];
/// How many files and folders one search looks at, the shallowest first.
const MAX_ENTRIES: usize = 50_000;

pub(super) struct Project {
    /// The workspace's folders.
    roots: Vec<PathBuf>,
    abilities: Abilities,
    open_files: OpenFiles,
    /// Whether a search has stopped at [`MAX_ENTRIES`].
    is_cut_short: Cell<bool>,
}

/// A cursor in one of a grammar's files.
pub(super) struct Place {
    pub(super) grammar: Arc<Snapshot>,
    pub(super) file: FileId,
    pub(super) offset: usize,
}

impl Project {
    pub(super) fn new(roots: Vec<PathBuf>, abilities: Abilities, open_files: OpenFiles) -> Self {
        Self {
            roots,
            abilities,
            open_files,
            is_cut_short: Cell::new(false),
        }
    }

    /// What the user must be told if the searches so far may have missed a grammar.
    pub(super) fn caveat(&self) -> Option<String> {
        self.is_cut_short.get().then(|| {
            "Paratax searched only the first 50,000 files and folders, so a grammar elsewhere that \
             shares this category may still have the old name. Open grammars are always searched."
                .to_owned()
        })
    }

    /// Each grammar file that is `wanted` for its URI and text: the open ones, those in the
    /// workspace, and those in the folder of `near` or the one above.
    pub(super) fn grammars(
        &self,
        near: Option<&Url>,
        wanted: impl Fn(&Url, &str) -> bool,
        cancel: &Cancel,
    ) -> Result<Vec<Arc<Snapshot>>, Cancelled> {
        let open = lock(&self.open_files).clone();
        let mut files: BTreeMap<FileKey, (Url, Option<Text>)> = BTreeMap::new();
        files.extend((open.into_iter()).map(|(key, (uri, text))| (key, (uri, Some(text)))));
        let paths = self.paths(near.and_then(path_of).as_deref()).into_iter();
        for uri in paths.filter_map(uri_of) {
            if let Some(key) = FileKey::of_uri(&uri) {
                files.entry(key).or_insert((uri, None));
            }
        }
        let mut grammars = Vec::new();
        for (uri, buffer) in files.into_values() {
            cancel.check()?;
            let saved = || read_import(&path_of(&uri)?).ok();
            let text = buffer.map(|text| text.contents()).or_else(saved);
            if let Some(text) = text.filter(|text| wanted(&uri, text)) {
                let item = TextDocumentItem::new(uri, String::new(), 0, text);
                let open_files = self.open_files.clone();
                let snapshot = Snapshot::new(item, self.abilities, Arc::default(), open_files);
                grammars.push(Arc::new(snapshot));
            }
        }
        Ok(grammars)
    }

    /// The cursor, and a place that names the same thing in each other grammar that a shared file
    /// ties to it, however indirectly.
    pub(super) fn places(
        &self,
        grammar: Arc<Snapshot>,
        offset: usize,
        cancel: &Cancel,
    ) -> Result<Vec<Place>, Cancelled> {
        // In JSGF a full name needs no import.
        let may_import = |uri: &Url, text: &str| {
            *uri != grammar.uri && (text.contains("import") || text.contains("#JSGF"))
        };
        let others = self.grammars(Some(&grammar.uri), may_import, cancel)?;
        let mut readers = HashMap::<_, Vec<_>>::new();
        for (number, other) in others.iter().enumerate() {
            cancel.check()?;
            for (file, key) in other.files() {
                readers.entry(key).or_default().push((number, file));
            }
        }
        let mut is_taken = vec![false; others.len()];
        let file = FileId::MAIN;
        let (mut places, mut next) = (
            vec![Place {
                grammar,
                file,
                offset,
            }],
            0,
        );
        while let Some(place) = places.get(next) {
            cancel.check()?;
            next += 1;
            let keys: HashMap<_, _> = place.grammar.files().collect();
            let mut occurrences = place
                .grammar
                .document()
                .occurrences(place.file, place.offset);
            // One for each file is enough, and a definition is the surest.
            occurrences.sort_by_key(|one| (one.span.file(), !one.is_definition));
            occurrences.dedup_by_key(|one| one.span.file());
            for span in occurrences.into_iter().map(|one| one.span) {
                let sharing = keys.get(&span.file()).and_then(|key| readers.remove(key));
                for (number, file) in sharing.unwrap_or_default() {
                    if !std::mem::replace(&mut is_taken[number], true) {
                        let (grammar, offset) = (others[number].clone(), span.range().start);
                        places.push(Place {
                            grammar,
                            file,
                            offset,
                        });
                    }
                }
            }
        }
        Ok(places)
    }

    /// Whether the buffer is imported by a grammar that it does not import itself.
    pub(super) fn imports(&self, buffer: &Snapshot, cancel: &Cancel) -> Result<bool, Cancelled> {
        let (Some(path), Some(own)) = (path_of(&buffer.uri), FileKey::of_uri(&buffer.uri)) else {
            return Ok(false);
        };
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let parts: Vec<_> = buffer.files().map(|(_, key)| Some(key)).collect();
        let may_import = |uri: &Url, text: &str| {
            let is_import = |line: &str| line.contains("import") && line.contains(&*stem);
            text.contains(&*stem)
                && text.lines().any(is_import)
                && !parts.contains(&FileKey::of_uri(uri))
        };
        let others = self.grammars(Some(&buffer.uri), may_import, cancel)?;
        Ok((others.iter()).any(|other| other.files().any(|(_, key)| key == own)))
    }

    fn paths(&self, near: Option<&Path>) -> Vec<PathBuf> {
        let around = near
            .into_iter()
            .flat_map(|file| file.ancestors().skip(1).take(2));
        let mut folders: VecDeque<_> = around.map(|folder| (folder.to_owned(), false)).collect();
        folders.extend(self.roots.iter().map(|root| (root.clone(), true)));
        let (mut paths, mut budget) = (Vec::new(), MAX_ENTRIES);
        while let Some((folder, is_deep)) = folders.pop_front() {
            let mut all = fs::read_dir(folder).into_iter().flatten().flatten();
            let mut entries: Vec<_> = all.by_ref().take(budget).collect();
            budget -= entries.len();
            if all.next().is_some() {
                self.is_cut_short.set(true);
                folders.clear();
            }
            entries.sort_by_cached_key(fs::DirEntry::file_name);
            for entry in entries {
                let (path, name) = (entry.path(), entry.file_name());
                let name = name.to_string_lossy();
                let ending = path.extension().unwrap_or_default();
                // A link to a folder is not followed, so the search cannot go round.
                if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                    if is_deep && !name.starts_with('.') && !BUILD_FOLDERS.contains(&&*name) {
                        folders.push_back((path, true));
                    }
                } else if endings().any(|known| ending.eq_ignore_ascii_case(known)) {
                    paths.push(path);
                }
            }
        }
        paths
    }
}

pub(super) fn endings() -> impl Iterator<Item = &'static str> {
    grammar_core::languages().flat_map(|language| language.endings.iter().copied())
}
