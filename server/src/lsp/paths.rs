//! Between URIs, paths and the files that they name.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, utf8_percent_encode};
use tower_lsp::lsp_types::Url;

/// A file, however its path or URI is spelled.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct FileKey(PathBuf);

impl FileKey {
    pub(super) fn of_uri(uri: &Url) -> Option<Self> {
        path_of(uri).map(|path| Self::of_path(&path))
    }

    pub(super) fn of_path(path: &Path) -> Self {
        // A buffer's file may not have been saved yet.
        let unsaved = || {
            Some(
                fs::canonicalize(path.parent()?)
                    .ok()?
                    .join(path.file_name()?),
            )
        };
        Self(
            fs::canonicalize(path)
                .ok()
                .or_else(unsaved)
                .unwrap_or_else(|| path.to_owned()),
        )
    }

    pub(super) fn path(&self) -> &Path {
        &self.0
    }

    pub(super) fn stamp(&self) -> Stamp {
        let metadata = fs::metadata(&self.0).ok()?;
        Some((metadata.len(), metadata.modified().ok()))
    }
}

/// What shows that a file on disk has changed. `None` if it is missing.
pub(super) type Stamp = Option<(u64, Option<SystemTime>)>;

/// Only a `file:` URI has a path: a `git:` one, say, names an older text.
pub(super) fn path_of(uri: &Url) -> Option<PathBuf> {
    uri.to_file_path().ok().filter(|_| uri.scheme() == "file")
}

/// A file's name without its folder, for a message.
pub(super) fn file_name(uri: &Url) -> String {
    let name = uri.path().rsplit('/').next().unwrap_or_default();
    percent_decode_str(name).decode_utf8_lossy().into_owned()
}

/// `Url` leaves some characters bare that RFC 3986 does not allow in a path.
pub(super) fn uri_of(path: impl AsRef<Path>) -> Option<Url> {
    const BARRED: &AsciiSet = &CONTROLS.add(b'[').add(b']').add(b'|').add(b'^');
    let mut uri = Url::from_file_path(path).ok()?;
    uri.set_path(&utf8_percent_encode(uri.path(), BARRED).to_string());
    Some(uri)
}
