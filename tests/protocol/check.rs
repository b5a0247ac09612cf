//! The command `paratax.check`.

use serde_json::{Value, json};

use crate::editor::{Editor, URI, edit, message, only, result, with_code};

const PAIRS: usize = 30;
const REQUEST_CANCELLED: i64 = -32800;
const CONTENT_MODIFIED: i64 = -32801;

/// Pairs of rival productions that first meet at 31 × 37 words. `quick` cannot afford them all.
fn many_causes() -> String {
    let (some, more) = ("'a' ".repeat(31), "'a' ".repeat(37));
    let pair = |n| {
        format!(
            "S -> 'w{n}' S{n}\nS{n} -> A{n} | B{n}\nA{n} -> {some}(A{n})\nB{n} -> {more}(B{n})\n"
        )
    };
    (0..PAIRS).map(pair).collect()
}

/// No search can show its witness to be the shortest, so each uses all of its budget.
fn unsettled() -> String {
    let half = "X ".repeat(40);
    format!("S -> P | {half}'c' {half}\nP -> 'a' P 'a' | 'b' P 'b' | 'c'\nX -> 'a' | 'b'\n")
}

fn begin(editor: &mut Editor, arguments: Value, token: Option<&str>) -> i64 {
    let mut params = json!({"command": "paratax.check", "arguments": [arguments]});
    if let Some(token) = token {
        params["workDoneToken"] = json!(token);
    }
    editor.begin("workspace/executeCommand", params)
}

fn check(editor: &mut Editor, arguments: Value) -> Value {
    let id = begin(editor, arguments, None);
    editor.response(id)
}

fn progress(editor: &mut Editor, token: &Value) -> Value {
    let is_ours =
        |sent: &Value| sent["method"] == "$/progress" && sent["params"]["token"] == *token;
    editor.receive(is_ours)["params"]["value"].take()
}

/// The percentages from here to the end of the bar.
fn reports(editor: &mut Editor, token: &Value) -> Vec<u64> {
    std::iter::repeat_with(|| progress(editor, token))
        .take_while(|step| step["kind"] != "end")
        .map(|step| step["percentage"].as_u64().unwrap())
        .collect()
}

/// Call it on reading the response: what is unread came before that.
#[track_caller]
fn assert_has_ended(editor: &Editor, token: &Value) {
    let mut unread = editor.unread.iter().map(|sent| &sent["params"]);
    let last = unread.rfind(|params| params["token"] == *token);
    assert_eq!(last.unwrap()["value"]["kind"], "end");
}

fn next_flags(editor: &mut Editor) -> usize {
    with_code(&editor.batch(URI, Some(1)), "ambiguous").len()
}

fn showing_progress() -> Editor {
    Editor::with(json!({"window": {"workDoneProgress": true}}))
}

fn request_to_create(editor: &mut Editor) -> Value {
    editor.receive(|sent| sent["method"] == "window/workDoneProgress/create")
}

fn assert_no_progress(mut editor: Editor) {
    editor.quit();
    let mut methods = editor.unread.iter().map(|sent| &sent["method"]);
    assert!(methods.all(|method| method == "textDocument/publishDiagnostics"));
}

#[test]
fn a_bare_client_gets_the_verdict_and_no_progress() {
    let mut editor = Editor::bare();
    editor.open(URI, "S -> 'a' S 'b' | 'c'");
    let answer = result(check(&mut editor, json!({"uri": URI})));
    let fields: Vec<_> = answer.as_object().unwrap().keys().collect();
    assert_eq!(fields, ["class", "complete", "ambiguity", "ambiguity_note"]);
    assert_eq!(answer["class"], "center-embedding");
    assert_eq!(answer["ambiguity"], "unambiguous");
    assert!(answer["ambiguity_note"].as_str().unwrap().contains("LR(1)"));

    editor.change(URI, 2, &[edit((0, 0), (0, 20), "S -> ('a') A\nA -> ('a')")]);
    for (effort, verdict) in [("off", "unknown"), ("quick", "ambiguous")] {
        let answer = result(check(&mut editor, json!({"uri": URI, "ambiguity": effort})));
        assert_eq!(answer["ambiguity"], verdict);
    }
    assert_no_progress(editor);
}

#[test]
fn bad_arguments_are_named() {
    let mut editor = Editor::bare();
    editor.open(URI, "S -> 'a'");
    for (arguments, cause) in [
        (json!({"uri": URI, "ambiguity": "deep"}), "thorough"),
        (json!({"uri": URI, "effort": "quick"}), "`effort`"),
        (json!({"uri": "untitled:other"}), "not open"),
    ] {
        let error = &check(&mut editor, arguments)["error"];
        assert!(message(error).contains(cause), "{error}");
    }
}

#[test]
fn what_it_finds_is_published_and_a_later_quick_search_leaves_it() {
    let mut editor = Editor::bare();
    editor.open(URI, &many_causes());
    let quick = with_code(&editor.diagnostics(URI, 1), "ambiguous").len();
    assert!(quick < 2 * PAIRS, "this test needs a harder grammar");
    for arguments in [
        json!({"uri": URI}),
        json!({"uri": URI, "ambiguity": "quick"}),
    ] {
        result(check(&mut editor, arguments));
        assert_eq!(next_flags(&mut editor), 2 * PAIRS);
    }
}

#[test]
fn the_background_search_never_overwrites_it() {
    let mut editor = Editor::bare();
    editor.open(URI, &many_causes());
    result(check(&mut editor, json!({"uri": URI})));
    while next_flags(&mut editor) < 2 * PAIRS {}
    editor.quit();
    assert!(editor.unread.is_empty(), "{:?}", editor.unread);
}

#[test]
fn progress_goes_to_the_token_of_the_request() {
    let (mut editor, token) = (Editor::bare(), json!("mine"));
    editor.open(URI, &many_causes());
    let id = begin(&mut editor, json!({"uri": URI}), token.as_str());
    let first = progress(&mut editor, &token);
    assert_eq!(first["kind"], "begin");
    assert_eq!(first["cancellable"], true);
    // To cancel other work leaves this alone.
    editor.notify("window/workDoneProgress/cancel", json!({"token": "other"}));
    let percentages = reports(&mut editor, &token);
    assert!(percentages.is_sorted(), "{percentages:?}");
    assert!((1..=100).contains(percentages.last().unwrap()));
    assert_eq!(result(editor.response(id))["ambiguity"], "ambiguous");
}

#[test]
fn progress_ends_before_the_response_however_the_request_ends() {
    let stops: [fn(&mut Editor, i64); 4] = [
        |editor, id| editor.notify("$/cancelRequest", json!({"id": id})),
        |editor, id| {
            let token = id.to_string();
            editor.notify("window/workDoneProgress/cancel", json!({"token": token}));
        },
        |editor, _| editor.change(URI, 2, &[json!({"text": "S -> 'a'"})]),
        |editor, _| editor.close(URI),
    ];
    for stop in stops {
        let mut editor = Editor::bare();
        editor.open(URI, &unsettled());
        // Many at once, so that their notifications queue up. `initialize` had the id 1.
        let efforts = ["thorough", "off", "no such effort"].repeat(5);
        let ids = (2..).take(efforts.len());
        for (id, effort) in ids.clone().zip(efforts) {
            let arguments = json!({"uri": URI, "ambiguity": effort});
            assert_eq!(begin(&mut editor, arguments, Some(&id.to_string())), id);
        }
        ids.clone().for_each(|id| stop(&mut editor, id));
        for _ in ids {
            let response = editor.receive(|sent| sent.get("method").is_none());
            assert_has_ended(&editor, &json!(response["id"].to_string()));
        }
    }
}

#[test]
fn a_client_that_refuses_a_token_gets_the_verdict_and_no_progress() {
    let mut editor = showing_progress();
    editor.open(URI, "S -> 'a'");
    let id = begin(&mut editor, json!({"uri": URI}), None);
    let request = request_to_create(&mut editor);
    // The verdict does not wait for the client's reply.
    assert_eq!(result(editor.response(id))["ambiguity"], "unambiguous");
    editor.send(json!({"id": request["id"], "error": {"code": -32603, "message": "no"}}));
    assert_no_progress(editor);
}

/// Starts a long search under a token that the server creates, and has `stop` end it.
fn stopped_by(stop: impl FnOnce(&mut Editor, i64, &Value)) -> (Editor, Value) {
    let mut editor = showing_progress();
    editor.open(URI, &unsettled());
    let id = begin(&mut editor, json!({"uri": URI}), None);
    let request = request_to_create(&mut editor);
    editor.send(json!({"id": request["id"], "result": null}));
    let token = &request["params"]["token"];
    assert_eq!(progress(&mut editor, token)["kind"], "begin");
    stop(&mut editor, id, token);
    let error = editor.response(id)["error"].take();
    assert_has_ended(&editor, token);
    (editor, error)
}

/// Hover tells of the best search that was finished.
fn assert_only_quick_finished(mut editor: Editor) {
    editor.diagnostics(URI, 1);
    let quick = result(check(
        &mut editor,
        json!({"uri": URI, "ambiguity": "quick"}),
    ));
    let hover = editor.hover(URI, 0, 0)["contents"]["value"].take();
    let words = |text: &Value| text.as_str().unwrap().replace(char::is_whitespace, "");
    let note = words(&quick["ambiguity_note"]);
    assert!(note.contains("tried"), "this test needs a harder grammar");
    assert!(words(&hover).contains(&note), "{hover}");
}

#[test]
fn cancelling_the_request_stops_it() {
    let (editor, error) =
        stopped_by(|editor, id, _| editor.notify("$/cancelRequest", json!({"id": id})));
    assert_eq!(error["code"], REQUEST_CANCELLED);
    assert_only_quick_finished(editor);
}

#[test]
fn cancelling_the_progress_stops_it() {
    let (editor, error) = stopped_by(|editor, _, token| {
        editor.notify("window/workDoneProgress/cancel", json!({"token": token}));
    });
    assert_eq!(error["code"], REQUEST_CANCELLED);
    assert_only_quick_finished(editor);
}

#[test]
fn an_edit_stops_it() {
    let (mut editor, error) =
        stopped_by(|editor, _, _| editor.change(URI, 2, &[json!({"text": "S -> Gone"})]));
    assert_eq!(error["code"], CONTENT_MODIFIED);
    only(&editor.diagnostics(URI, 2), "undefined");
}

#[test]
fn closing_stops_it() {
    let (_, error) = stopped_by(|editor, _, _| editor.close(URI));
    assert_eq!(error["code"], CONTENT_MODIFIED);
}
