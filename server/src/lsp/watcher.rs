//! Notices when an import changes on disk, whatever its ending and wherever it is.
//!
//! The client is asked to watch each one, which is prompt. But not every client can, least of all
//! outside its workspace or in a folder that does not exist yet, so the server also looks.

use std::collections::{HashMap, HashSet};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use serde_json::{Value, json};
use tower_lsp::Client;
use tower_lsp::lsp_types::notification::{DidChangeWatchedFiles, Notification};
use tower_lsp::lsp_types::request::{RegisterCapability, UnregisterCapability};
use tower_lsp::lsp_types::{
    Registration, RegistrationParams, Unregistration, UnregistrationParams,
};

use super::abilities::Abilities;
use super::paths::{FileKey, uri_of};
use super::snapshot::Snapshot;
use super::workarounds::{ask, lock};
use super::workspace::Workspace;

const PERIOD: Duration = Duration::from_secs(1);

/// Has each grammar read again soon after one of its imports changes.
pub(super) async fn poll(workspace: Arc<Mutex<Workspace>>) {
    loop {
        tokio::time::sleep(PERIOD).await;
        lock(&workspace).refresh_from_disk();
    }
}

/// What the client watches for one buffer, until this is dropped.
pub(super) struct Watches {
    client: Client,
    /// Sets this buffer's registrations apart from the others'.
    buffer: u64,
    made: u64,
    ids: HashMap<FileKey, String>,
}

impl Watches {
    pub(super) fn new(client: Client, buffer: u64) -> Self {
        Self {
            client,
            buffer,
            made: 0,
            ids: HashMap::new(),
        }
    }

    /// The snapshot must have been read.
    pub(super) fn follow(&mut self, snapshot: &Snapshot) {
        if !snapshot.abilities.watches_files {
            return;
        }
        let files = snapshot.dependencies.files();
        self.keep_only(&files);
        let mut registrations = Vec::new();
        for file in files {
            if !self.ids.contains_key(&file)
                && let Some(pattern) = pattern(&file, snapshot.abilities)
            {
                self.made += 1;
                let id = format!("import/{}/{}", self.buffer, self.made);
                self.ids.insert(file, id.clone());
                registrations.push(Registration {
                    id,
                    method: DidChangeWatchedFiles::METHOD.to_owned(),
                    register_options: Some(json!({"watchers": [{"globPattern": pattern}]})),
                });
            }
        }
        if !registrations.is_empty() {
            let params = RegistrationParams { registrations };
            drop(ask::<RegisterCapability>(&self.client, params));
        }
    }

    fn keep_only(&mut self, files: &HashSet<FileKey>) {
        let dropped = self.ids.extract_if(|file, _| !files.contains(file));
        let method = DidChangeWatchedFiles::METHOD;
        let unregisterations: Vec<_> = dropped
            .map(|(_, id)| Unregistration {
                id,
                method: method.to_owned(),
            })
            .collect();
        if !unregisterations.is_empty() {
            let params = UnregistrationParams { unregisterations };
            drop(ask::<UnregisterCapability>(&self.client, params));
        }
    }
}

impl Drop for Watches {
    fn drop(&mut self) {
        self.keep_only(&HashSet::new());
    }
}

/// `None` for a path that looks half typed, since a client may watch all that is under its folder.
fn pattern(file: &FileKey, can: Abilities) -> Option<Value> {
    let path = file.path();
    let folder = path.parent().filter(|folder| folder.is_dir())?;
    if path.extension().is_none() && !path.is_file() {
        return None;
    }
    let name = literal(path.file_name()?.to_str()?);
    Some(if can.watches_anywhere {
        json!({"baseUri": uri_of(folder)?, "pattern": name})
    } else {
        json!(format!("**/{name}"))
    })
}

/// A glob that matches `name`. Clients agree on no way to escape a sign, so each becomes `?`.
fn literal(name: &str) -> String {
    name.replace(['*', '?', '[', ']', '{', '}', ',', '\\'], "?")
}
