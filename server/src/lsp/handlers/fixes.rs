//! `textDocument/codeAction`, and the commands `paratax.applyFix` and `paratax.addSample`.

use std::collections::HashMap;

use grammar_core::{Cancel, Edit, Fix, NewSample};
use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{
    CodeAction, CodeActionContext, CodeActionKind, CodeActionOrCommand, Command, Diagnostic,
    NumberOrString, Range, TextEdit, WorkspaceEdit,
};

use super::{Arguments, cancelled, edited, examples};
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
    let action = |fix: Fix| {
        let mut answered = Diagnostic {
            range: snapshot.text.range(fix.span.range()),
            code: Some(NumberOrString::String(fix.code.name().to_owned())),
            ..Default::default()
        };
        snapshot.settings.grade(&mut answered).then_some(())?;
        let mut edit = workspace_edit(snapshot, fix.edits);
        versions.attach(&mut edit);
        if !snapshot.abilities.takes_code_actions {
            let argument = json!({"uri": snapshot.uri, "version": snapshot.version, "edit": edit});
            let command = Command::new(fix.title, APPLY_FIX.to_owned(), Some(vec![argument]));
            return snapshot.abilities.applies_edits.then(|| command.into());
        }
        let is_answered =
            |shown: &&Diagnostic| shown.code == answered.code && shown.range == answered.range;
        let shown = context.diagnostics.iter().find(is_answered);
        Some(CodeActionOrCommand::CodeAction(CodeAction {
            title: fix.title,
            kind: Some(CodeActionKind::QUICKFIX),
            diagnostics: shown.map(|shown| vec![shown.clone()]),
            edit: Some(edit),
            is_preferred: fix.is_preferred.then_some(true),
            ..Default::default()
        }))
    };
    Ok(fixes
        .map_err(cancelled)?
        .into_iter()
        .filter_map(action)
        .collect())
}

pub(super) fn apply_fix(snapshot: &Snapshot, mut arguments: Arguments) -> Result<WorkspaceEdit> {
    if arguments.take::<i32>("version")? != snapshot.version {
        return Err(edited());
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
    Ok(json!(workspace_edit(snapshot, edits)))
}

fn workspace_edit(snapshot: &Snapshot, edits: Vec<Edit>) -> WorkspaceEdit {
    let mut changes = HashMap::<_, Vec<_>>::new();
    for edit in edits {
        let location = snapshot.location(edit.span);
        changes
            .entry(location.uri)
            .or_default()
            .push(TextEdit::new(location.range, edit.text));
    }
    WorkspaceEdit::new(changes)
}
