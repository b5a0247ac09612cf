//! `textDocument/codeAction`, and the commands `paratax.applyFix` and `paratax.addSample`.

use grammar_core::{Cancel, Fix, NewSample};
use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{
    CodeAction, CodeActionContext, CodeActionKind, CodeActionOrCommand, Command, Diagnostic,
    NumberOrString, Range, WorkspaceEdit,
};

use super::{Arguments, cancelled, edited, examples, refused};
use crate::lsp::edits::{Placer, Unsafe};
use crate::lsp::snapshot::Snapshot;
use crate::lsp::versions::Versions;

pub(super) const APPLY_FIX: &str = "paratax.applyFix";

pub(in crate::lsp) fn code_actions(
    snapshot: &Snapshot,
    range: Range,
    context: &CodeActionContext,
    versions: &Versions,
    cancel: &Cancel,
) -> Result<Vec<CodeActionOrCommand>> {
    let is_wanted = |kind: CodeActionKind| {
        let covers = |only: &CodeActionKind| [&kind, &CodeActionKind::EMPTY].contains(&only);
        (context.only.as_ref()).is_none_or(|kinds| kinds.iter().any(covers))
    };
    let mut actions = Vec::new();
    if is_wanted(CodeActionKind::QUICKFIX) {
        actions = quick_fixes(snapshot, range, context, versions, cancel)?;
    }
    if is_wanted(CodeActionKind::EMPTY) {
        actions.extend(examples::action(snapshot, snapshot.text.bytes(range).start));
    }
    Ok(actions)
}

fn quick_fixes(
    snapshot: &Snapshot,
    range: Range,
    context: &CodeActionContext,
    versions: &Versions,
    cancel: &Cancel,
) -> Result<Vec<CodeActionOrCommand>> {
    let fixes = snapshot
        .document()
        .fixes(snapshot.text.bytes(range), cancel);
    let mut placer = Placer::new(snapshot, snapshot);
    let action = |fix: Fix| {
        let mut answered = Diagnostic {
            range: snapshot.text.range(fix.span.range()),
            code: Some(NumberOrString::String(fix.code.name().to_owned())),
            ..Default::default()
        };
        snapshot.settings.grade(&mut answered).then_some(())?;
        let mut edit = placer.workspace_edit(fix.edits);
        if let Ok(edit) = &mut edit {
            versions.attach(edit);
        }
        let command = || apply_command(snapshot, &fix.title, &edit);
        if !snapshot.abilities.takes_code_actions {
            return snapshot.abilities.applies_edits.then(|| command().into());
        }
        let refusal = edit.is_err().then(command);
        let is_answered =
            |shown: &&Diagnostic| shown.code == answered.code && shown.range == answered.range;
        let shown = context.diagnostics.iter().find(is_answered);
        Some(CodeActionOrCommand::CodeAction(CodeAction {
            title: fix.title,
            kind: Some(CodeActionKind::QUICKFIX),
            diagnostics: shown.map(|shown| vec![shown.clone()]),
            edit: edit.ok(),
            is_preferred: (fix.is_preferred && refusal.is_none()).then_some(true),
            command: refusal,
            ..Default::default()
        }))
    };
    Ok(fixes
        .map_err(cancelled)?
        .into_iter()
        .filter_map(action)
        .collect())
}

/// A fix that cannot be made safely is still offered, so that its user learns what to do.
fn apply_command(
    snapshot: &Snapshot,
    title: &str,
    edit: &std::result::Result<WorkspaceEdit, Unsafe>,
) -> Command {
    let mut argument = json!({"uri": snapshot.uri, "version": snapshot.version});
    match edit {
        Ok(edit) => argument["edit"] = json!(edit),
        Err(why) => argument["refusal"] = json!(why.to_string()),
    }
    Command::new(title.to_owned(), APPLY_FIX.to_owned(), Some(vec![argument]))
}

pub(super) fn apply_fix(snapshot: &Snapshot, mut arguments: Arguments) -> Result<WorkspaceEdit> {
    if arguments.take::<i32>("version")? != snapshot.version {
        return Err(edited());
    }
    if let Ok(refusal) = arguments.take::<String>("refusal") {
        return Err(refused(refusal));
    }
    arguments.take("edit")
}

#[derive(Deserialize)]
struct Sample {
    sentence: Option<String>,
    tree: Option<String>,
}

pub(super) fn add_sample(snapshot: &Snapshot, arguments: Arguments, _: &Cancel) -> Result<Value> {
    let Sample { sentence, tree } = arguments.options()?;
    let sample = match (&sentence, &tree) {
        (Some(sentence), None) => NewSample::Sentence(sentence),
        (None, Some(tree)) => NewSample::Tree(tree),
        _ => return Err(Error::invalid_params("give either `sentence` or `tree`")),
    };
    let edits = snapshot.document().add_sample(sample);
    let edits = edits.map_err(|why| Error::invalid_params(why.to_string()))?;
    let edit = Placer::new(snapshot, snapshot).workspace_edit(edits);
    Ok(json!(edit.map_err(refused)?))
}
