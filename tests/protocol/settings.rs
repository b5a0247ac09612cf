//! Settings, and the notification `paratax/status`.

use serde_json::{Value, json};

use crate::editor::{Editor, URI, message, only, result, with_code};

const GRAMMAR: &str = "S -> S S | '𝒶'\n";

fn starting_with(capabilities: Value, options: Value) -> Editor {
    let mut editor = Editor::uninitialized();
    let params = json!({"capabilities": capabilities, "initializationOptions": options});
    result(editor.request("initialize", params));
    editor.notify("initialized", json!({}));
    editor
}

fn bound(editor: &mut Editor) -> Value {
    result(editor.parse(json!({"uri": URI, "sentence": "𝒶"})))["bound"].take()
}

#[test]
fn a_change_takes_effect_without_an_edit() {
    let mut editor = starting_with(json!({}), json!({"bound": 1, "severity": []}));
    editor.open(URI, GRAMMAR);
    assert_eq!(
        only(&editor.diagnostics(URI, 1), "ambiguous")["severity"],
        2
    );
    assert_eq!(bound(&mut editor), 1);

    editor.configure(json!({"severity": {"ambiguous": "hint", "center-embedding": "off"}}));
    let batch = editor.diagnostics(URI, 1);
    assert_eq!(only(&batch, "ambiguous")["severity"], 4);
    assert!(with_code(&batch, "center-embedding").is_empty());
    assert_eq!(bound(&mut editor), 1);

    editor.configure(json!({"ambiguity": "off", "bound": null}));
    let batch = editor.diagnostics(URI, 1);
    assert!(with_code(&batch, "ambiguous").is_empty());
    only(&batch, "center-embedding");
    assert_eq!(bound(&mut editor), 3);
}

#[test]
fn a_client_that_gives_settings_is_asked_at_the_start_and_after_a_change() {
    let mut editor = Editor::with(json!({"workspace": {"configuration": true}}));
    editor.open(URI, GRAMMAR);
    editor.diagnostics(URI, 1);
    for wanted in [5, 6] {
        let question = editor.receive(|sent| sent["method"] == "workspace/configuration");
        assert_eq!(question["params"]["items"][0]["section"], "paratax");
        editor.send(json!({"id": question["id"], "result": [{"bound": wanted}]}));
        editor.diagnostics(URI, 1);
        assert_eq!(bound(&mut editor), wanted);
        let nothing = json!({"settings": null});
        editor.notify("workspace/didChangeConfiguration", nothing);
    }
}

#[test]
fn a_bad_setting_is_named_and_spares_the_others() {
    let mut editor = Editor::bare();
    editor.configure(json!({
        "bound": 2, "ambiguity": "fast", "severity": {"typo": "off"}, "server": {"path": ""},
    }));
    let warning = editor.receive(|sent| sent["method"] == "window/showMessage");
    let warning = message(&warning["params"]);
    for part in ["paratax.ambiguity", "`thorough`", "paratax.severity.typo"] {
        assert!(warning.contains(part), "{warning}");
    }
    assert!(!warning.contains("server"));
    editor.open(URI, GRAMMAR);
    assert_eq!(bound(&mut editor), 2);
}

#[test]
fn the_status_follows_each_batch_for_a_client_that_asks() {
    let is_status = |sent: &Value| sent["method"] == "paratax/status";
    let mut editor = Editor::with(json!({"experimental": {"parataxStatus": true}}));
    editor.open(URI, GRAMMAR);
    let [first, second] = [(); 2].map(|()| editor.receive(is_status)["params"].take());
    let searching = json!({
        "uri": URI, "version": 1, "class": "center-embedding", "complete": true,
        "ambiguity": null, "ambiguity_note": null,
    });
    assert_eq!(first, searching);
    assert_eq!(second["ambiguity"], "ambiguous");
    assert!(second["ambiguity_note"].is_string());

    let mut bare = Editor::bare();
    bare.open(URI, GRAMMAR);
    bare.diagnostics(URI, 1);
    bare.quit();
    assert!(!bare.unread.iter().any(is_status));
}
