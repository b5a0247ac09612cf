//! Work-done progress: the client shows how far a slow command is, and may cancel it.

use std::sync::atomic::{AtomicU64, Ordering};

use tokio::sync::broadcast::error::RecvError;
use tokio::sync::{broadcast, watch};
use tower_lsp::Client;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::notification::Progress as Notice;
use tower_lsp::lsp_types::request::WorkDoneProgressCreate;
use tower_lsp::lsp_types::*;

use super::workarounds::{ask, tell};

/// How many cancellations may arrive before the commands have looked at them.
const MAX_UNREAD: usize = 256;

pub(super) struct Progress {
    client: Client,
    tokens_made: AtomicU64,
    cancelled: broadcast::Sender<ProgressToken>,
}

/// Where the token for one piece of work comes from.
pub(super) enum Token {
    Given(ProgressToken),
    ToCreate,
    /// The client shows no progress.
    None,
}

/// The work's end of a progress bar, which any thread may move.
pub(super) struct Meter(watch::Sender<u32>);

impl Meter {
    /// `part` is from 0 to 1.
    pub(super) fn set(&self, part: f64) {
        let percentage = (part * 100.0) as u32;
        self.0.send_if_modified(|shown| {
            let has_grown = percentage > *shown;
            *shown = percentage.max(*shown);
            has_grown
        });
    }
}

impl Progress {
    pub(super) fn new(client: Client) -> Self {
        Self {
            client,
            tokens_made: AtomicU64::new(0),
            cancelled: broadcast::Sender::new(MAX_UNREAD),
        }
    }

    pub(super) fn cancel(&self, token: ProgressToken) {
        // The work may have ended already.
        let _ = self.cancelled.send(token);
    }

    /// Shows a bar until the work ends or is dropped. To cancel the bar drops the work.
    pub(super) async fn during<T, Work: Future<Output = Result<T>>>(
        &self,
        title: &'static str,
        token: Token,
        work: impl FnOnce(Meter) -> Work,
    ) -> Result<T> {
        let (meter, mut percentages) = watch::channel(0);
        let work = work(Meter(meter));
        let (token, is_given) = match token {
            Token::Given(token) => (token, true),
            Token::ToCreate => {
                let number = self.tokens_made.fetch_add(1, Ordering::Relaxed);
                (ProgressToken::String(format!("paratax/{number}")), false)
            }
            Token::None => return work.await,
        };
        let show = async {
            if is_given || self.create(token.clone()).await.is_ok() {
                let bar = Bar::begin(&self.client, token.clone(), title);
                while percentages.changed().await.is_ok() {
                    bar.report(*percentages.borrow_and_update());
                }
            }
            std::future::pending().await
        };
        tokio::select! {
            biased;
            never = show => never,
            answer = work => answer,
            () = cancellation(self.cancelled.subscribe(), token.clone()) => {
                Err(Error::request_cancelled())
            }
        }
    }

    async fn create(&self, token: ProgressToken) -> Result<()> {
        ask::<WorkDoneProgressCreate>(&self.client, WorkDoneProgressCreateParams { token }).await
    }
}

async fn cancellation(mut cancelled: broadcast::Receiver<ProgressToken>, token: ProgressToken) {
    loop {
        match cancelled.recv().await {
            Ok(other) if other != token => {}
            Err(RecvError::Lagged(_)) => {}
            Ok(_) | Err(RecvError::Closed) => return,
        }
    }
}

/// It ends when it is dropped, and so before the response, however the request ends.
struct Bar<'a> {
    client: &'a Client,
    token: ProgressToken,
}

impl<'a> Bar<'a> {
    fn begin(client: &'a Client, token: ProgressToken, title: &str) -> Self {
        let bar = Self { client, token };
        bar.send(WorkDoneProgress::Begin(WorkDoneProgressBegin {
            title: title.to_owned(),
            cancellable: Some(true),
            message: None,
            percentage: Some(0),
        }));
        bar
    }

    fn report(&self, percentage: u32) {
        self.send(WorkDoneProgress::Report(WorkDoneProgressReport {
            percentage: Some(percentage),
            ..Default::default()
        }));
    }

    fn send(&self, step: WorkDoneProgress) {
        let params = ProgressParams {
            token: self.token.clone(),
            value: ProgressParamsValue::WorkDone(step),
        };
        tell::<Notice>(self.client, params);
    }
}

impl Drop for Bar<'_> {
    fn drop(&mut self) {
        self.send(WorkDoneProgress::End(Default::default()));
    }
}
