//! Lenses and hovers, whose slow parts must not hold up the editor.

use std::time::Duration;

use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{CodeLens, Hover, TextDocumentPositionParams, Url};

use super::Backend;
use crate::lsp::handlers;
use crate::lsp::workarounds::compute;

/// How long a hover waits for its examples.
const EXAMPLES_WAIT: Duration = Duration::from_millis(500);

impl Backend {
    /// A client shows no lenses after an error, so it is then told to ask again.
    pub(super) async fn lenses(&self, uri: &Url) -> Result<Option<Vec<CodeLens>>> {
        let Some(mut snapshots) = self.snapshots(uri) else {
            return Ok(None);
        };
        let version = snapshots.borrow().version;
        loop {
            let snapshot = snapshots.borrow_and_update().clone();
            // Samples may be slow, and not every client cancels a request that an edit has outdated.
            if snapshot.version != version {
                self.refresher.soon(snapshot.abilities);
                return Err(handlers::edited());
            }
            // After a change to a setting or an import, the same text gets new lenses.
            tokio::select! {
                biased;
                change = snapshots.changed() => if change.is_err() {
                    // It was closed, but may be open again.
                    if let Some(reopened) = self.snapshots(uri) {
                        self.refresher.soon(reopened.borrow().abilities);
                    }
                    return Err(handlers::edited());
                },
                lenses = compute(move |cancel| handlers::lenses(&snapshot, cancel)) => {
                    return lenses?.map(Some);
                }
            }
        }
    }

    pub(super) async fn explain(&self, at: TextDocumentPositionParams) -> Result<Option<Hover>> {
        let Some(snapshot) = self.snapshot(&at.text_document.uri) else {
            return Ok(None);
        };
        let shared = snapshot.clone();
        let Some(mut hover) = compute(move |_| handlers::hover(&shared, at.position)).await? else {
            return Ok(None);
        };
        if let Some(category) = hover.to_illustrate.take() {
            let work = compute(move |cancel| handlers::illustration(&snapshot, &category, cancel));
            let examples = tokio::time::timeout(EXAMPLES_WAIT, work).await;
            let examples = examples.unwrap_or(Ok(None))?;
            hover.add(
                (examples.as_deref()).unwrap_or("For examples, use the code action on its name."),
            );
        }
        Ok(Some(hover.into()))
    }
}
