//! The open buffers. Nothing here awaits or analyses, so edits apply at once and in order.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::sync::Arc;

use tokio::sync::watch;
use tower_lsp::lsp_types::{TextDocumentContentChangeEvent, TextDocumentItem, Url};

use super::abilities::Abilities;
use super::imports::{Dependencies, OpenFiles};
use super::paths::FileKey;
use super::project::Project;
use super::settings::Settings;
use super::snapshot::Snapshot;
use super::text::Text;
use super::versions::Versions;
use super::workarounds::lock;

/// A buffer's newest snapshot, until the buffer is closed.
pub(super) type Snapshots = watch::Receiver<Arc<Snapshot>>;

#[derive(Default)]
pub(super) struct Workspace {
    pub(super) abilities: Abilities,
    /// The workspace's folders.
    pub(super) roots: BTreeSet<PathBuf>,
    /// What `initializationOptions` said, which later settings are laid over.
    pub(super) initial_settings: Settings,
    settings: Arc<Settings>,
    buffers: BTreeMap<Url, Buffer>,
    open_files: OpenFiles,
}

struct Buffer {
    file: Option<FileKey>,
    snapshots: watch::Sender<Arc<Snapshot>>,
}

impl Buffer {
    fn snapshot(&self) -> Arc<Snapshot> {
        self.snapshots.borrow().clone()
    }

    fn update(&self, version: i32, text: Text, settings: Arc<Settings>) {
        let next = Arc::new(self.snapshot().successor(version, text, settings));
        self.snapshots.send_replace(next).outdated.cancel();
    }

    /// Reads the same text again, for the sake of its imports.
    fn refresh(&self) {
        let now = self.snapshot();
        self.update(now.version, now.text.clone(), now.settings.clone());
    }

    fn refresh_from_disk(&self, open_files: &OpenFiles) {
        if self.snapshot().dependencies.changed_on_disk(open_files) {
            self.refresh();
        }
    }
}

impl Workspace {
    pub(super) fn open(&mut self, item: TextDocumentItem) -> Snapshots {
        let uri = item.uri.clone();
        self.close(&uri);
        let snapshot = Snapshot::new(
            item,
            self.abilities,
            self.settings.clone(),
            self.open_files.clone(),
        );
        let (snapshots, receiver) = watch::channel(Arc::new(snapshot));
        let buffer = Buffer {
            file: FileKey::of_uri(&uri),
            snapshots,
        };
        self.share(&buffer);
        if let Some(file) = &buffer.file {
            self.refresh_importers(file);
        }
        self.buffers.insert(uri, buffer);
        receiver
    }

    pub(super) fn edit(
        &mut self,
        uri: &Url,
        version: i32,
        changes: &[TextDocumentContentChangeEvent],
    ) {
        let Some(buffer) = self.buffers.get(uri) else {
            return;
        };
        let mut text = buffer.snapshot().text.clone();
        for change in changes {
            text.apply(change);
        }
        buffer.update(version, text, self.settings.clone());
        self.share(buffer);
        if let Some(file) = &buffer.file {
            self.refresh_others(file, |imports| imports.contains(file));
        }
    }

    pub(super) fn close(&mut self, uri: &Url) {
        let Some(buffer) = self.buffers.remove(uri) else {
            return;
        };
        buffer.snapshot().outdated.cancel();
        if let Some(file) = &buffer.file {
            lock(&self.open_files).remove(file);
            // The same file may still be open under another spelling.
            if let Some(other) = self
                .buffers
                .values()
                .find(|other| other.file == buffer.file)
            {
                self.share(other);
            }
            self.refresh_importers(file);
        }
    }

    /// Checks every buffer again under new settings. `false` if they are the old ones.
    pub(super) fn configure(&mut self, settings: Settings) -> bool {
        if *self.settings == settings {
            return false;
        }
        self.settings = Arc::new(settings);
        for buffer in self.buffers.values() {
            let now = buffer.snapshot();
            buffer.update(now.version, now.text.clone(), self.settings.clone());
        }
        true
    }

    /// The buffer as it stands, with its imports as they stand.
    pub(super) fn snapshot(&self, uri: &Url) -> Option<Arc<Snapshot>> {
        Some(self.snapshots(uri)?.borrow().clone())
    }

    /// [`Self::snapshot`], and those that follow it.
    pub(super) fn snapshots(&self, uri: &Url) -> Option<Snapshots> {
        let buffer = self.buffers.get(uri)?;
        buffer.refresh_from_disk(&self.open_files);
        Some(buffer.snapshots.subscribe())
    }

    pub(super) fn all_snapshots(&self) -> Vec<Arc<Snapshot>> {
        self.buffers
            .keys()
            .filter_map(|uri| self.snapshot(uri))
            .collect()
    }

    pub(super) fn project(&self) -> Project {
        let roots = self.roots.iter().cloned().collect();
        Project::new(roots, self.abilities, self.open_files.clone())
    }

    /// The open buffers' versions, for edits that hold only as they stand now.
    pub(super) fn versions(&self) -> Versions {
        let all = (self.buffers.iter())
            .map(|(uri, buffer)| (uri, &buffer.file, buffer.snapshot().version));
        Versions::new(self.abilities, all)
    }

    /// Reads again each grammar with an import that has changed on disk.
    pub(super) fn refresh_from_disk(&self) {
        for buffer in self.buffers.values() {
            buffer.refresh_from_disk(&self.open_files);
        }
    }

    /// Reads again each grammar that imports `file`, if its text is no longer the same.
    pub(super) fn refresh_importers(&self, file: &FileKey) {
        self.refresh_others(file, |imports| imports.has_changed(file, &self.open_files));
    }

    fn refresh_others(&self, file: &FileKey, is_outdated: impl Fn(&Dependencies) -> bool) {
        for buffer in self.buffers.values() {
            if buffer.file.as_ref() != Some(file) && is_outdated(&buffer.snapshot().dependencies) {
                buffer.refresh();
            }
        }
    }

    /// A grammar has begun or ceased to import `file`, which may now have other diagnostics.
    pub(super) fn note_import(&self, file: &FileKey, is_imported: bool) {
        for buffer in self.buffers.values() {
            let now = buffer.snapshot();
            if buffer.file.as_ref() == Some(file) && *lock(&now.is_part) == Some(!is_imported) {
                now.searched.send_modify(|_| {});
            }
        }
    }

    /// Lets other grammars import a buffer's present text.
    fn share(&self, buffer: &Buffer) {
        if let Some(file) = &buffer.file {
            let now = buffer.snapshot();
            lock(&self.open_files).insert(file.clone(), (now.uri.clone(), now.text.clone()));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_edit_or_closing_cancels_the_work_on_the_old_text() {
        let uri = Url::parse("untitled:1").unwrap();
        let mut workspace = Workspace::default();
        workspace.open(TextDocumentItem::new(
            uri.clone(),
            "psg".into(),
            1,
            "S -> 'a'".into(),
        ));
        let first = workspace.snapshot(&uri).unwrap();
        workspace.edit(&uri, 2, &[]);
        let second = workspace.snapshot(&uri).unwrap();
        assert!(first.outdated.check().is_err());
        assert!(second.outdated.check().is_ok());
        workspace.close(&uri);
        assert!(second.outdated.check().is_err());
    }
}
