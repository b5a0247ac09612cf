//! One file for each request or command: it converts, calls the library, and converts back.

mod check;
mod command;
mod completion;
mod examples;
mod export;
mod fixes;
mod folding;
mod format;
mod generate;
mod hints;
mod hover;
mod lenses;
mod matching;
mod navigation;
mod parse;
mod rename;
mod samples;
mod semantic_tokens;
mod show;
mod symbols;

use grammar_core::{Cancel, Cancelled};
use serde_json::Value;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::*;

use super::abilities::Abilities;
use super::progress::Meter;
use super::snapshot::Snapshot;
use command::Arguments;
pub(super) use command::{Call, edited, not_open};
pub(super) use completion::completion;
pub(super) use fixes::code_actions;
pub(super) use folding::folds;
pub(super) use format::format;
pub(super) use hints::hints;
pub(super) use hover::{hover, illustration};
pub(super) use lenses::lenses;
pub(super) use navigation::{definition, highlights, references};
pub(super) use rename::{prepare_rename, refused, rename};
pub(super) use semantic_tokens::semantic_tokens;
pub(super) use symbols::{document_symbols, workspace_symbols};

#[derive(Clone, Copy)]
pub(super) enum Command {
    /// Answers for the buffer as it stood when asked.
    Plain(fn(&Snapshot, Arguments, &Cancel) -> Result<Value>),
    /// The same, with an answer that is shown to the user as a message.
    Shown(fn(&Snapshot, Arguments, &Cancel) -> Result<String>),
    /// The same, with an edit that the client is asked to make.
    Applied(fn(&Snapshot, Arguments) -> Result<WorkspaceEdit>),
    /// Shows its progress under a title, and stops at an edit.
    Slow(
        &'static str,
        fn(&Snapshot, Arguments, &Cancel, &Meter) -> Result<Value>,
    ),
}

const COMMANDS: &[(&str, Command)] = &[
    ("paratax.addSample", Command::Plain(fixes::add_sample)),
    (fixes::APPLY_FIX, Command::Applied(fixes::apply_fix)),
    (
        "paratax.check",
        Command::Slow("Checking ambiguity", check::check),
    ),
    ("paratax.export", Command::Plain(export::export)),
    ("paratax.generate", Command::Plain(generate::generate)),
    ("paratax.parse", Command::Plain(parse::parse)),
    ("paratax.samples", Command::Plain(samples::samples)),
    (examples::SHOW_EXAMPLES, Command::Shown(examples::show)),
    ("paratax.showReadings", Command::Shown(show::readings)),
    ("paratax.test", Command::Plain(samples::test)),
];

/// What the handlers offer.
pub(super) fn capabilities(abilities: Abilities) -> ServerCapabilities {
    let tokens = SemanticTokensOptions {
        legend: semantic_tokens::legend(),
        range: Some(true),
        full: Some(SemanticTokensFullOptions::Bool(true)),
        ..Default::default()
    };
    ServerCapabilities {
        code_action_provider: Some(true.into()),
        document_formatting_provider: Some(OneOf::Left(true)),
        hover_provider: Some(true.into()),
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        document_highlight_provider: Some(OneOf::Left(true)),
        rename_provider: Some(match abilities.prepares_rename {
            true => OneOf::Right(RenameOptions {
                prepare_provider: Some(true),
                work_done_progress_options: Default::default(),
            }),
            false => OneOf::Left(true),
        }),
        document_symbol_provider: Some(OneOf::Left(true)),
        workspace_symbol_provider: Some(OneOf::Left(true)),
        folding_range_provider: Some(true.into()),
        semantic_tokens_provider: Some(tokens.into()),
        completion_provider: Some(CompletionOptions {
            trigger_characters: Some(completion::TRIGGERS.map(str::to_owned).into()),
            ..Default::default()
        }),
        inlay_hint_provider: Some(OneOf::Left(true)),
        code_lens_provider: Some(CodeLensOptions {
            resolve_provider: None,
        }),
        workspace: Some(WorkspaceServerCapabilities {
            workspace_folders: Some(WorkspaceFoldersServerCapabilities {
                supported: Some(true),
                change_notifications: Some(OneOf::Left(true)),
            }),
            file_operations: None,
        }),
        execute_command_provider: Some(ExecuteCommandOptions {
            commands: command_names(),
            work_done_progress_options: WorkDoneProgressOptions {
                work_done_progress: abilities.creates_progress.then_some(true),
            },
        }),
        ..Default::default()
    }
}

fn cancelled(_: Cancelled) -> Error {
    Error::request_cancelled()
}

fn command_names() -> Vec<String> {
    COMMANDS
        .iter()
        .map(|(name, _)| (*name).to_owned())
        .collect()
}
