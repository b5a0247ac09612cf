//! What the client can do.

use serde_json::json;
use tower_lsp::lsp_types::{ClientCapabilities, ClientInfo, MarkupKind, PositionEncodingKind};

use super::text::Encoding;

/// The default is a client that declares nothing.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Abilities {
    pub(super) encoding: Encoding,
    pub(super) markdown_hover: bool,
    pub(super) follows_command_links: bool,
    pub(super) related_information: bool,
    pub(super) watches_files: bool,
    pub(super) watches_anywhere: bool,
    pub(super) creates_progress: bool,
    pub(super) shows_status: bool,
    pub(super) gives_settings: bool,
    pub(super) registers_settings: bool,
    pub(super) prepares_rename: bool,
    pub(super) takes_code_actions: bool,
    pub(super) applies_edits: bool,
    pub(super) checks_versions: bool,
    pub(super) inserts_or_replaces: bool,
    pub(super) nests_symbols: bool,
    pub(super) refreshes_hints: bool,
    pub(super) refreshes_lenses: bool,
    pub(super) refreshes_tokens: bool,
    /// Vim and Neovim send a lone CR as it is, but may keep it inside a line, against the protocol.
    pub(super) miscounts_lone_returns: bool,
}

impl Abilities {
    pub(super) fn of(client: &ClientCapabilities, info: Option<&ClientInfo>) -> Self {
        let documents = client.text_document.as_ref();
        let encodings = client
            .general
            .as_ref()
            .and_then(|general| general.position_encodings.as_deref());
        let hover_formats = documents.and_then(|all| all.hover.as_ref()?.content_format.as_deref());
        let all = json!(client);
        let declares = |path| all.pointer(path) == Some(&json!(true));
        // The client lists encodings and formats in its order of preference.
        let encoding = encodings.unwrap_or_default().iter().find_map(|kind| {
            [Encoding::Utf8, Encoding::Utf16]
                .into_iter()
                .find(|&encoding| PositionEncodingKind::from(encoding) == *kind)
        });
        Self {
            encoding: encoding.unwrap_or_default(),
            markdown_hover: hover_formats.and_then(<[_]>::first) == Some(&MarkupKind::Markdown),
            related_information: declares("/textDocument/publishDiagnostics/relatedInformation"),
            watches_files: declares("/workspace/didChangeWatchedFiles/dynamicRegistration"),
            watches_anywhere: declares("/workspace/didChangeWatchedFiles/relativePatternSupport"),
            creates_progress: declares("/window/workDoneProgress"),
            prepares_rename: declares("/textDocument/rename/prepareSupport"),
            takes_code_actions: documents
                .and_then(|all| all.code_action.as_ref())
                .is_some_and(|actions| actions.code_action_literal_support.is_some()),
            applies_edits: declares("/workspace/applyEdit"),
            checks_versions: declares("/workspace/workspaceEdit/documentChanges"),
            inserts_or_replaces: declares(
                "/textDocument/completion/completionItem/insertReplaceSupport",
            ),
            nests_symbols: declares(
                "/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport",
            ),
            refreshes_hints: declares("/workspace/inlayHint/refreshSupport"),
            refreshes_lenses: declares("/workspace/codeLens/refreshSupport"),
            refreshes_tokens: declares("/workspace/semanticTokens/refreshSupport"),
            follows_command_links: declares("/experimental/parataxCommandLinks"),
            miscounts_lone_returns: info
                .is_some_and(|info| info.name.to_lowercase().contains("vim")),
            shows_status: declares("/experimental/parataxStatus"),
            gives_settings: declares("/workspace/configuration"),
            registers_settings: declares("/workspace/didChangeConfiguration/dynamicRegistration"),
        }
    }
}
