//! Clients that lack a capability, or prefer another.

use serde_json::{Value, json};

use crate::editor::{Editor, URI, edit, message, range, result};

fn fixes(editor: &mut Editor) -> Value {
    editor.open(URI, "S -> boy");
    let params = json!({
        "textDocument": {"uri": URI},
        "range": range((0, 5), (0, 8)),
        "context": {"diagnostics": []},
    });
    result(editor.request("textDocument/codeAction", params))
}

#[test]
fn without_literals_a_fix_is_a_command_that_has_the_client_edit() {
    let mut editor = Editor::with(json!({"workspace": {"applyEdit": true}}));
    let fix = fixes(&mut editor)[0].take();
    assert!(fix["command"].is_string() && fix.get("edit").is_none());
    for applied in [true, false] {
        let id = editor.begin("workspace/executeCommand", fix.clone());
        let asked = editor.receive(|message| message["method"] == "workspace/applyEdit");
        assert_eq!(
            asked["params"]["edit"],
            fixes(&mut Editor::capable("utf-16"))[0]["edit"]
        );
        let answer = json!({"applied": applied, "failureReason": "read-only"});
        editor.send(json!({"id": asked["id"], "result": answer}));
        let response = editor.response(id);
        match applied {
            true => assert!(result(response).is_null()),
            false => assert_eq!(message(&response["error"]), "read-only"),
        }
    }
    editor.change(URI, 2, &[edit((0, 0), (0, 0), "\n")]);
    let stale = editor.request("workspace/executeCommand", fix);
    assert!(message(&stale["error"]).contains("was changed"));
}

#[test]
fn a_client_that_could_not_apply_a_fix_is_offered_none() {
    let mut editor = Editor::bare();
    assert_eq!(fixes(&mut editor), json!([]));
}

#[test]
fn a_hover_comes_in_the_preferred_format() {
    for formats in [["plaintext", "markdown"], ["markdown", "plaintext"]] {
        let mut editor =
            Editor::with(json!({"textDocument": {"hover": {"contentFormat": formats}}}));
        editor.open(URI, "S -> 'a'");
        assert_eq!(editor.hover(URI, 0, 0)["contents"]["kind"], formats[0]);
    }
}

#[test]
fn progress_is_announced_only_to_a_client_that_shows_it() {
    for shows in [true, false] {
        let editor = Editor::with(json!({"window": {"workDoneProgress": shows}}));
        let commands = &editor.capabilities["executeCommandProvider"];
        assert_eq!(commands.get("workDoneProgress").is_some(), shows);
    }
}

#[test]
fn an_old_client_may_name_its_workspace_by_a_path() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("g.psg"), "Owl -> 'a'").unwrap();
    let mut editor = Editor::uninitialized();
    let params = json!({"capabilities": {}, "rootPath": folder.path()});
    result(editor.request("initialize", params));
    let symbols = result(editor.request("workspace/symbol", json!({"query": ""})));
    assert_eq!(symbols[0]["name"], "Owl");
}

#[test]
fn what_cannot_be_understood_of_a_client_is_ignored() {
    let mut editor = Editor::uninitialized();
    let params = json!({
        "trace": "loud",
        "rootUri": "no URI",
        "workspaceFolders": [{"uri": 7}],
        "capabilities": {
            "workspace": [],
            "window": {"workDoneProgress": "yes"},
            "textDocument": {
                "hover": {"contentFormat": ["html", "markdown"]},
                "semanticTokens": {"formats": []},
            },
        },
    });
    result(editor.request("initialize", params));
    editor.open(URI, "S -> 'a'");
    assert_eq!(editor.hover(URI, 0, 0)["contents"]["kind"], "markdown");
}

#[test]
fn an_edit_names_its_version_if_the_client_checks_it() {
    let mut editor = Editor::with(json!({
        "workspace": {"workspaceEdit": {"documentChanges": true}},
        "textDocument": {"codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": []}}}},
    }));
    let fix = fixes(&mut editor)[0]["edit"].take();
    editor.change(URI, 7, &[edit((0, 5), (0, 8), "'a'")]);
    let position = json!({"line": 0, "character": 0});
    let params = json!({"textDocument": {"uri": URI}, "position": position, "newName": "T"});
    let rename = result(editor.request("textDocument/rename", params));
    for (edit, version) in [(fix, 1), (rename, 7)] {
        let file = &edit["documentChanges"][0];
        assert_eq!(
            file["textDocument"],
            json!({"uri": URI, "version": version})
        );
        assert!(file["edits"][0]["newText"].is_string() && edit.get("changes").is_none());
    }
}
