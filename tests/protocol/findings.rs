//! Findings and hints, and verdicts on a grammar that is not complete.

use serde_json::{Value, json};

use crate::editor::{Editor, URI, message, only, range, result, with_code};
use crate::imports::Folder;

const CODE: &str = "left-recursion";
const HINT: u64 = 4;
/// The last production has the shortest loop, so it leads.
const LOOPS: &str = "S -> A 'x' | 'y'\nA -> S 'z'\nS -> S 'w'\n";

fn severities(batch: &[Value]) -> Vec<u64> {
    let flags = with_code(batch, CODE).into_iter();
    flags
        .map(|flag| flag["severity"].as_u64().unwrap())
        .collect()
}

fn batch(settings: Value, uri: &str, text: &str) -> Vec<Value> {
    let mut editor = Editor::capable("utf-16");
    editor.configure(settings);
    editor.open(uri, text);
    editor.diagnostics(uri, 1)
}

#[test]
fn only_a_finding_has_its_severity_unless_all_are_shown() {
    for (settings, wanted) in [
        (json!({}), &[HINT, HINT, 3][..]),
        (json!({"showAll": true}), &[3, 3, 3]),
        (json!({"severity": {CODE: "warning"}}), &[HINT, HINT, 2]),
        (
            json!({"severity": {CODE: "warning"}, "showAll": true}),
            &[2, 2, 2],
        ),
        (json!({"severity": {CODE: "error"}}), &[1, 1, 1]),
        (json!({"severity": {CODE: "hint"}}), &[HINT, HINT, HINT]),
        (json!({"severity": {CODE: "off"}, "showAll": true}), &[]),
    ] {
        assert_eq!(
            severities(&batch(settings.clone(), URI, LOOPS)),
            wanted,
            "{settings}"
        );
    }
}

#[test]
fn a_hint_has_its_quick_fixes_and_allowing_a_finding_promotes_the_next() {
    let mut editor = Editor::capable("utf-16");
    editor.open(URI, LOOPS);
    let hint = with_code(&editor.diagnostics(URI, 1), CODE)[0].clone();
    assert_eq!(hint["severity"], HINT);
    let params = json!({
        "textDocument": {"uri": URI},
        "range": hint["range"],
        "context": {"diagnostics": [hint], "only": ["quickfix"]},
    });
    let fixes = result(editor.request("textDocument/codeAction", params));
    assert_eq!(fixes[0]["diagnostics"], json!([hint]));

    let allowed = LOOPS.replace("'w'", "'w' @allow(left-recursion)");
    editor.change(URI, 2, &[json!({"text": allowed})]);
    assert_eq!(severities(&editor.diagnostics(URI, 2)), [3, HINT]);
}

#[test]
fn past_the_cap_the_finding_is_kept_and_every_production_has_an_inlay_hint() {
    let many: String = (0..130).map(|n| format!("A -> S 'w{n}'\n")).collect();
    let mut editor = Editor::bare();
    editor.configure(json!({"ambiguity": "off"}));
    editor.open(URI, &format!("S -> A 'x' | 'y'\n{many}S -> S 'z'\n"));
    let batch = editor.diagnostics(URI, 1);
    let flags = with_code(&batch, CODE);
    assert_eq!(flags.len(), 101);
    assert!(message(flags[100]).starts_with("32 more"));
    let findings = flags.iter().filter(|flag| flag["severity"] != HINT);
    let lines: Vec<_> = findings
        .map(|flag| &flag["range"]["start"]["line"])
        .collect();
    assert_eq!(lines, [131]);

    let params = json!({"textDocument": {"uri": URI}, "range": range((0, 0), (132, 0))});
    let hints = result(editor.request("textDocument/inlayHint", params));
    let labels = hints
        .as_array()
        .unwrap()
        .iter()
        .map(|hint| hint["label"].as_str().unwrap());
    assert_eq!(
        labels.filter(|label| label.contains("recurs left")).count(),
        132
    );
}

#[test]
fn an_import_is_a_finding_only_if_it_holds_one_and_quotes_that() {
    let folder = Folder::with(&[("loops.psg", LOOPS), ("part.psg", "A -> S 'z'")]);
    let uri = folder.uri("main.psg");
    let whole = batch(json!({}), &uri, "T -> S\n%import 'loops.psg'");
    assert_eq!(severities(&whole), [3]);
    assert!(message(only(&whole, CODE)).starts_with("In loops.psg, line 3: "));

    let main = "S -> S 'w' | A 'x' | 'y'\n%import 'part.psg'";
    assert_eq!(severities(&batch(json!({}), &uri, main)), [3, HINT, HINT]);
    assert_eq!(
        severities(&batch(json!({"showAll": true}), &uri, main)),
        [3, 3, 3]
    );
}

#[test]
fn no_verdict_goes_beyond_what_was_read() {
    for (text, complete, verdict) in [
        ("S -> 'a'", true, "unambiguous"),
        ("S -> 'a'\nS -> ('b'", false, "unknown"),
        ("S -> 'a' | Gone", false, "unknown"),
        ("S -> S S | 'a' | Gone", false, "ambiguous"),
    ] {
        let mut editor = Editor::with(json!({"experimental": {"parataxStatus": true}}));
        editor.open(URI, text);
        let [first, last] = [(); 2]
            .map(|()| editor.receive(|sent| sent["method"] == "paratax/status")["params"].take());
        assert_eq!(first["complete"], complete, "{text}");
        let checked = result(editor.execute("paratax.check", json!({"uri": URI})));
        for answer in [last, checked] {
            assert_eq!(answer["complete"], complete, "{text}");
            assert_eq!(answer["ambiguity"], verdict, "{text}");
        }
        let hover = editor.hover(URI, 0, 0)["contents"]["value"].to_string();
        assert_eq!(hover.contains("It is unambiguous"), complete, "{hover}");
    }
}
