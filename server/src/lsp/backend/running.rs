//! Runs handlers and commands, each on a thread of its own.

use std::sync::Arc;

use grammar_core::Cancel;
use serde_json::Value;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{
    ApplyWorkspaceEditParams, ExecuteCommandParams, MessageType, Position,
    TextDocumentPositionParams, Url, request,
};

use super::Backend;
use crate::lsp::handlers::{self, Call, Command};
use crate::lsp::progress::Token;
use crate::lsp::project::Project;
use crate::lsp::snapshot::Snapshot;
use crate::lsp::workarounds::{ask, compute, lock};
use crate::lsp::workspace::Snapshots;

impl Backend {
    /// `None` if the buffer is not open. Once it is, the client is told to ask again.
    pub(super) fn snapshots(&self, uri: &Url) -> Option<Snapshots> {
        let snapshots = lock(&self.workspace).snapshots(uri);
        if snapshots.is_none() {
            self.refresher.once_open(uri);
        }
        snapshots
    }

    pub(super) fn snapshot(&self, uri: &Url) -> Option<Arc<Snapshot>> {
        Some(self.snapshots(uri)?.borrow().clone())
    }

    /// Runs a handler on the buffer as it stands now. `None` if the buffer is not open.
    pub(super) async fn answer<T: Send + 'static>(
        &self,
        uri: &Url,
        handler: impl FnOnce(&Snapshot, &Cancel) -> Result<Option<T>> + Send + 'static,
    ) -> Result<Option<T>> {
        let Some(snapshot) = self.snapshot(uri) else {
            return Ok(None);
        };
        compute(move |cancel| handler(&snapshot, cancel)).await?
    }

    /// [`Self::answer`], for a request that also concerns the grammars around the buffer.
    pub(super) async fn answer_widely<T: Send + 'static>(
        &self,
        at: TextDocumentPositionParams,
        handler: impl FnOnce(&Arc<Snapshot>, &Project, Position, &Cancel) -> Result<T> + Send + 'static,
    ) -> Result<Option<T>> {
        let project = lock(&self.workspace).project();
        let Some(snapshot) = self.snapshot(&at.text_document.uri) else {
            return Ok(None);
        };
        compute(move |cancel| handler(&snapshot, &project, at.position, cancel).map(Some)).await?
    }

    pub(super) async fn execute(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        let token = params.work_done_progress_params.work_done_token.clone();
        let (uri, Call { command, arguments }) = Call::read(params)?;
        let snapshots = lock(&self.workspace).snapshots(&uri);
        let mut snapshots = snapshots.ok_or_else(|| handlers::not_open(&uri))?;
        let snapshot = snapshots.borrow().clone();
        let answer = match command {
            Command::Plain(run) => compute(move |cancel| run(&snapshot, arguments, cancel)).await?,
            Command::Shown(run) => {
                let message = compute(move |cancel| run(&snapshot, arguments, cancel)).await??;
                self.client.show_message(MessageType::INFO, message).await;
                Ok(Value::Null)
            }
            Command::Applied(run) => {
                let edit = run(&snapshot, arguments)?;
                let params = ApplyWorkspaceEditParams { label: None, edit };
                let answer = ask::<request::ApplyWorkspaceEdit>(&self.client, params).await?;
                let why = answer.failure_reason.as_deref();
                match answer.applied {
                    true => Ok(Value::Null),
                    false => Err(handlers::refused(
                        why.unwrap_or("The editor did not make the change."),
                    )),
                }
            }
            Command::Slow(title, run) => {
                let token = match token {
                    Some(token) => Token::Given(token),
                    None if snapshot.abilities.creates_progress => Token::ToCreate,
                    None => Token::None,
                };
                let work = self.progress.during(title, token, |meter| async {
                    compute(move |cancel| run(&snapshot, arguments, cancel, &meter)).await?
                });
                tokio::select! {
                    biased;
                    _ = snapshots.changed() => Err(handlers::edited()),
                    answer = work => answer,
                }
            }
        };
        answer.map(Some)
    }
}
