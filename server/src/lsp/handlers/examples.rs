//! A category's examples: the command `paratax.showExamples`, and the places that offer it.

use grammar_core::{Cancel, Definition, FileId, GenerateOptions};
use serde::Deserialize;
use serde_json::json;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{CodeAction, CodeActionOrCommand, Command};

use super::show::{MAX_SHOWN, explain};
use super::{Arguments, cancelled};
use crate::lsp::snapshot::Snapshot;

pub(super) const SHOW_EXAMPLES: &str = "paratax.showExamples";

#[derive(Deserialize)]
struct Options {
    start: String,
}

pub(super) fn show(snapshot: &Snapshot, arguments: Arguments, cancel: &Cancel) -> Result<String> {
    let Options { start } = arguments.options()?;
    Ok(lines(snapshot, &start, cancel)?.join("\n"))
}

/// A heading, and then the category's shortest phrases.
pub(super) fn lines(snapshot: &Snapshot, category: &str, cancel: &Cancel) -> Result<Vec<String>> {
    let mut options = GenerateOptions::default();
    options.start = Some(category.to_owned());
    options.count = MAX_SHOWN;
    let report = match snapshot.document().generate(&options, cancel) {
        Ok(sentences) => sentences.report().map_err(cancelled)?,
        Err(error) => return Ok(vec![explain(error)?]),
    };
    let mut lines = vec![if report.sentences.is_empty() {
        format!("There is no example of {category}.")
    } else {
        format!("The shortest examples of {category}:")
    }];
    lines.extend(report.sentences.iter().map(|words| format!("“{words}”")));
    lines.extend(report.note.into_iter().chain(report.error));
    Ok(lines)
}

/// The category that is named at an offset of the buffer, if it has a rule.
pub(super) fn category_at(snapshot: &Snapshot, offset: usize) -> Option<Definition> {
    let document = snapshot.document();
    let first = *document.definitions_at(FileId::MAIN, offset).first()?;
    let mut outline = document.outline(first.file()).into_iter();
    outline.find(|rules| rules.left_side == first)
}

pub(super) fn command(snapshot: &Snapshot, category: &str) -> Command {
    Command::new(
        format!("Show examples of {category}"),
        SHOW_EXAMPLES.to_owned(),
        Some(vec![json!({"uri": snapshot.uri, "start": category})]),
    )
}

/// It has no kind, since it neither fixes nor changes anything.
pub(super) fn action(snapshot: &Snapshot, offset: usize) -> Option<CodeActionOrCommand> {
    let command = command(snapshot, &category_at(snapshot, offset)?.category);
    if !snapshot.abilities.takes_code_actions {
        return Some(command.into());
    }
    Some(CodeActionOrCommand::CodeAction(CodeAction {
        title: command.title.clone(),
        command: Some(command),
        ..Default::default()
    }))
}
