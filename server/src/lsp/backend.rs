//! Routes each message to the workspace or to a handler.

mod annotating;
mod running;
mod setup;

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex};

use serde_json::Value;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::notification::{Notification, WorkDoneProgressCancel};
use tower_lsp::lsp_types::*;
use tower_lsp::{Client, ClientSocket, LanguageServer, LspService};

use super::abilities::Abilities;
use super::client_process::ClientProcess;
use super::paths::{FileKey, path_of};
use super::progress::Progress;
use super::refresher::Refresher;
use super::settings::{SECTION, Settings};
use super::watcher::{self, Watches};
use super::workarounds::{compute, lock};
use super::workspace::Workspace;
use super::{diagnostics, handlers};

pub(super) struct Backend {
    client: Client,
    client_process: ClientProcess,
    buffers_opened: AtomicU64,
    progress: Progress,
    refresher: Refresher,
    workspace: Arc<Mutex<Workspace>>,
}

impl Backend {
    pub(super) fn service(client_process: ClientProcess) -> (LspService<Self>, ClientSocket) {
        let backend = |client: Client| Self {
            progress: Progress::new(client.clone()),
            refresher: Refresher::new(client.clone()),
            client,
            client_process,
            buffers_opened: AtomicU64::new(0),
            workspace: Arc::default(),
        };
        LspService::build(backend)
            .custom_method(WorkDoneProgressCancel::METHOD, Self::cancel_progress)
            .finish()
    }

    async fn cancel_progress(&self, params: WorkDoneProgressCancelParams) {
        self.progress.cancel(params.token);
    }
}

#[tower_lsp::async_trait]
impl LanguageServer for Backend {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        if let Some(id) = params.process_id {
            self.client_process.watch(id);
        }
        tokio::spawn(watcher::poll(self.workspace.clone()));
        let abilities = Abilities::of(&params.capabilities, params.client_info.as_ref());
        let options = params.initialization_options.unwrap_or_default();
        let (settings, faults) = Settings::default().with(options.get(SECTION).unwrap_or(&options));
        {
            let mut workspace = lock(&self.workspace);
            workspace.abilities = abilities;
            workspace.initial_settings = settings.clone();
            workspace.configure(settings);
            let folders = params.workspace_folders.into_iter().flatten();
            let folders = folders.map(|folder| folder.uri).chain(params.root_uri);
            workspace.roots = folders.filter_map(|uri| path_of(&uri)).collect();
            #[expect(deprecated, reason = "an old client gives nothing else")]
            if workspace.roots.is_empty() {
                workspace.roots.extend(params.root_path.map(Into::into));
            }
        }
        self.warn(faults).await;
        let sync = TextDocumentSyncOptions {
            open_close: Some(true),
            change: Some(TextDocumentSyncKind::INCREMENTAL),
            ..Default::default()
        };
        Ok(InitializeResult {
            capabilities: ServerCapabilities {
                position_encoding: Some(abilities.encoding.into()),
                text_document_sync: Some(sync.into()),
                ..handlers::capabilities(abilities)
            },
            server_info: Some(ServerInfo {
                name: env!("CARGO_PKG_NAME").to_owned(),
                version: Some(env!("CARGO_PKG_VERSION").to_owned()),
            }),
        })
    }

    async fn initialized(&self, _: InitializedParams) {
        self.subscribe().await;
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        match params.settings.get(SECTION) {
            Some(section) => self.configure(section).await,
            None => self.fetch_settings().await,
        }
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        let path = |folder: &WorkspaceFolder| path_of(&folder.uri);
        let roots = &mut lock(&self.workspace).roots;
        for removed in params.event.removed.iter().filter_map(path) {
            roots.remove(&removed);
        }
        roots.extend(params.event.added.iter().filter_map(path));
    }

    async fn shutdown(&self) -> Result<()> {
        Ok(())
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        let abilities = lock(&self.workspace).abilities;
        self.refresher
            .note_open(&params.text_document.uri, abilities);
        let snapshots = lock(&self.workspace).open(params.text_document);
        let (client, refresher) = (self.client.clone(), self.refresher.clone());
        let number = self.buffers_opened.fetch_add(1, Ordering::Relaxed);
        let watches = Watches::new(client.clone(), number);
        tokio::spawn(diagnostics::follow(
            client,
            refresher,
            watches,
            self.workspace.clone(),
            snapshots,
        ));
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        let VersionedTextDocumentIdentifier { uri, version } = params.text_document;
        lock(&self.workspace).edit(&uri, version, &params.content_changes);
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        let uri = params.text_document.uri;
        lock(&self.workspace).close(&uri);
        self.client.publish_diagnostics(uri, Vec::new(), None).await;
    }

    async fn did_change_watched_files(&self, params: DidChangeWatchedFilesParams) {
        for file in params
            .changes
            .iter()
            .filter_map(|change| FileKey::of_uri(&change.uri))
        {
            lock(&self.workspace).refresh_importers(&file);
        }
    }

    async fn goto_definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        let found = self.answer_widely(params.text_document_position_params, handlers::definition);
        Ok(found.await?.map(GotoDefinitionResponse::Array))
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        let (at, all) = (
            params.text_document_position,
            params.context.include_declaration,
        );
        self.answer_widely(at, move |snapshot, project, position, cancel| {
            handlers::references(snapshot, project, position, all, cancel)
        })
        .await
    }

    async fn document_highlight(
        &self,
        params: DocumentHighlightParams,
    ) -> Result<Option<Vec<DocumentHighlight>>> {
        let at = params.text_document_position_params;
        self.answer(&at.text_document.uri, move |snapshot, _| {
            Ok(Some(handlers::highlights(snapshot, at.position)))
        })
        .await
    }

    async fn prepare_rename(
        &self,
        at: TextDocumentPositionParams,
    ) -> Result<Option<PrepareRenameResponse>> {
        self.answer(&at.text_document.uri, move |snapshot, _| {
            let range = handlers::prepare_rename(snapshot, at.position)?;
            Ok(Some(PrepareRenameResponse::Range(range)))
        })
        .await
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        let (at, name) = (params.text_document_position, params.new_name);
        let versions = lock(&self.workspace).versions();
        let renamed = self.answer_widely(at, move |snapshot, project, position, cancel| {
            let mut edit = handlers::rename(snapshot, project, position, &name, cancel)?;
            versions.attach(&mut edit);
            Ok((edit, project.caveat()))
        });
        let (edit, caveat) = renamed.await?.unzip();
        self.warn(caveat.flatten().into_iter().collect()).await;
        Ok(edit)
    }

    async fn document_symbol(
        &self,
        params: DocumentSymbolParams,
    ) -> Result<Option<DocumentSymbolResponse>> {
        self.answer(&params.text_document.uri, |snapshot, _| {
            Ok(Some(handlers::document_symbols(snapshot)))
        })
        .await
    }

    async fn symbol(
        &self,
        params: WorkspaceSymbolParams,
    ) -> Result<Option<Vec<SymbolInformation>>> {
        let open = lock(&self.workspace).all_snapshots();
        let project = lock(&self.workspace).project();
        compute(move |cancel| {
            handlers::workspace_symbols(&open, &project, &params.query, cancel).map(Some)
        })
        .await?
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.answer(&params.text_document.uri, |snapshot, _| {
            Ok(Some(handlers::folds(snapshot)))
        })
        .await
    }

    async fn semantic_tokens_full(
        &self,
        params: SemanticTokensParams,
    ) -> Result<Option<SemanticTokensResult>> {
        self.answer(&params.text_document.uri, |snapshot, _| {
            Ok(Some(handlers::semantic_tokens(snapshot, None).into()))
        })
        .await
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        let range = Some(params.range);
        self.answer(&params.text_document.uri, move |snapshot, _| {
            Ok(Some(handlers::semantic_tokens(snapshot, range).into()))
        })
        .await
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        let uri = params.text_document_position.text_document.uri.clone();
        self.answer(&uri, |snapshot, cancel| {
            Ok(handlers::completion(snapshot, params, cancel)?.map(Into::into))
        })
        .await
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        self.answer(&params.text_document.uri, move |snapshot, cancel| {
            handlers::hints(snapshot, params.range, cancel).map(Some)
        })
        .await
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        self.lenses(&params.text_document.uri).await
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        self.explain(params.text_document_position_params).await
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        let (range, context) = (params.range, params.context);
        let versions = lock(&self.workspace).versions();
        self.answer(&params.text_document.uri, move |snapshot, cancel| {
            handlers::code_actions(snapshot, range, &context, &versions, cancel).map(Some)
        })
        .await
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.answer(&params.text_document.uri, |snapshot, _| {
            handlers::format(snapshot).map(Some)
        })
        .await
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        self.execute(params).await
    }
}
