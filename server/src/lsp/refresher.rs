//! Has the client ask again for hints, lenses and tokens. By itself it does so only after an edit.

use std::collections::HashSet;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use tower_lsp::Client;
use tower_lsp::lsp_types::Url;
use tower_lsp::lsp_types::request::{
    CodeLensRefresh, InlayHintRefreshRequest, Request, SemanticTokensRefresh,
};

use super::abilities::Abilities;
use super::workarounds::{ask, lock};

/// A refresh covers every buffer, so all that are due within this time share one.
const DELAY: Duration = Duration::from_millis(50);

#[derive(Clone)]
pub(super) struct Refresher {
    client: Client,
    is_due: Arc<AtomicBool>,
    /// The buffers that the client asked about while they were not open.
    unanswered: Arc<Mutex<HashSet<Url>>>,
}

impl Refresher {
    pub(super) fn new(client: Client) -> Self {
        Self {
            client,
            is_due: Arc::default(),
            unanswered: Arc::default(),
        }
    }

    pub(super) fn once_open(&self, uri: &Url) {
        lock(&self.unanswered).insert(uri.clone());
    }

    pub(super) fn note_open(&self, uri: &Url, can: Abilities) {
        if lock(&self.unanswered).remove(uri) {
            self.soon(can);
        }
    }

    pub(super) fn soon(&self, can: Abilities) {
        if self.is_due.swap(true, Ordering::Relaxed) {
            return;
        }
        let this = self.clone();
        tokio::spawn(async move {
            tokio::time::sleep(DELAY).await;
            this.is_due.store(false, Ordering::Relaxed);
            tokio::join!(
                this.send::<InlayHintRefreshRequest>(can.refreshes_hints),
                this.send::<CodeLensRefresh>(can.refreshes_lenses),
                this.send::<SemanticTokensRefresh>(can.refreshes_tokens),
            );
        });
    }

    async fn send<R: Request<Params = (), Result = ()> + 'static>(&self, is_able: bool) {
        if is_able {
            // A client that refuses gets new ones when it next asks.
            let _ = ask::<R>(&self.client, ()).await;
        }
    }
}
