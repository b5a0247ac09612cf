//! `textDocument/codeLens`.

use serde_json::{Value, json};

use crate::editor::{Editor, URI, message, result};
use crate::marked::each;

const GRAMMAR: &str = "S -> 'a'\n%ok a";

fn refreshing() -> Editor {
    Editor::with(json!({"workspace": {"codeLens": {"refreshSupport": true}}}))
}

fn begin(editor: &mut Editor) -> i64 {
    editor.begin(
        "textDocument/codeLens",
        json!({"textDocument": {"uri": URI}}),
    )
}

fn titles(editor: &mut Editor) -> Value {
    let id = begin(editor);
    titles_in(editor.response(id))
}

fn titles_in(response: Value) -> Value {
    let lenses = result(response);
    let lenses = lenses.as_array().into_iter().flatten();
    lenses
        .map(|lens| lens["command"]["title"].clone())
        .collect()
}

fn await_refresh(editor: &mut Editor) {
    editor.receive(|sent| sent["method"] == "workspace/codeLens/refresh");
}

/// Its sample would take far longer than any test.
fn endless() -> String {
    format!("S -> S S | 'a'\n%ok 1 : {}\n", "a ".repeat(3000))
}

#[test]
fn lenses_count_readings_and_their_commands_run() {
    each(
        "psg",
        "𝒮 -> 𝒮 𝒮\n𝒮 -> '𝒶'\n%ok 𝒶 𝒶 𝒶\n%bad b",
        |buffer| {
            buffer.editor.configure(json!({"exampleLenses": true}));
            let lenses = buffer.ask("codeLens", json!({}));
            assert_eq!(
                buffer.marked(&lenses),
                "«𝒮» -> 𝒮 𝒮\n𝒮 -> '𝒶'\n«%ok 𝒶 𝒶 𝒶»\n«%bad b»"
            );
            let wanted = [
                ("Examples", "“𝒶 𝒶”"),
                ("2 readings", "(𝒮 𝒶)"),
                ("no reading", "“b”"),
            ];
            for (lens, (title, shown)) in lenses.iter().zip(wanted) {
                assert_eq!(lens["command"]["title"], title);
                result(
                    buffer
                        .editor
                        .request("workspace/executeCommand", lens["command"].clone()),
                );
                let sent = buffer
                    .editor
                    .receive(|sent| sent["method"] == "window/showMessage");
                assert!(message(&sent["params"]).contains(shown), "{sent}");
            }
        },
    );
}

#[test]
fn a_rule_has_a_lens_only_by_the_setting() {
    let mut editor = refreshing();
    editor.open(URI, GRAMMAR);
    assert_eq!(titles(&mut editor), json!(["1 reading"]));
    editor.configure(json!({"exampleLenses": true}));
    await_refresh(&mut editor);
    assert_eq!(titles(&mut editor), json!(["Examples", "1 reading"]));
}

#[test]
fn a_client_that_asked_before_opening_is_told_to_ask_again() {
    let mut editor = refreshing();
    assert_eq!(titles(&mut editor), json!([]));
    editor.open(URI, GRAMMAR);
    await_refresh(&mut editor);
    assert_eq!(titles(&mut editor), json!(["1 reading"]));
}

#[test]
fn a_request_that_an_edit_or_reopening_ends_is_followed_by_a_refresh() {
    let stops: [fn(&mut Editor); 2] = [
        |editor| editor.change(URI, 2, &[json!({"text": GRAMMAR})]),
        |editor| {
            editor.close(URI);
            editor.open(URI, GRAMMAR);
        },
    ];
    for stop in stops {
        let mut editor = refreshing();
        editor.open(URI, &endless());
        let id = begin(&mut editor);
        stop(&mut editor);
        assert_eq!(editor.response(id)["error"]["code"], -32801);
        await_refresh(&mut editor);
        assert_eq!(titles(&mut editor), json!(["1 reading"]));
    }
}

#[test]
fn a_request_that_an_import_outdates_is_answered_afresh() {
    let folder = crate::imports::Folder::with(&[]);
    let (main, rules) = (folder.uri("main.psg"), folder.uri("rules.psg"));
    let mut editor = refreshing();
    editor.open(&rules, "S -> S S | 'a'");
    let sample = "a ".repeat(3000);
    editor.open(
        &main,
        &format!("%import 'rules.psg'\nT -> S\n%ok 1 : {sample}"),
    );
    let params = json!({"textDocument": {"uri": main}});
    let id = editor.begin("textDocument/codeLens", params);
    editor.change(&rules, 2, &[json!({"text": "S -> 'b'"})]);
    assert_eq!(titles_in(editor.response(id)), json!(["no reading"]));
}
