//! A category's examples, from the hover and by a code action.

use percent_encoding::percent_decode_str;
use serde_json::{Value, json};

use crate::editor::{Editor, URI, message, range, result};
use crate::imports::Folder;

const GRAMMAR: &str = "S -> NP 'ran'\nNP -> N | 'old' NP\nN -> 'cats'\n";

fn following_links() -> Editor {
    Editor::with(json!({
        "textDocument": {"hover": {"contentFormat": ["markdown"]}},
        "experimental": {"parataxCommandLinks": true},
    }))
}

fn hover(editor: &mut Editor, uri: &str, line: u32, character: u32) -> String {
    let hover = editor.hover(uri, line, character);
    hover["contents"]["value"].as_str().unwrap().to_owned()
}

fn shown_by(editor: &mut Editor, command: Value) -> String {
    result(editor.request("workspace/executeCommand", command));
    let sent = editor.receive(|sent| sent["method"] == "window/showMessage");
    message(&sent["params"]).to_owned()
}

/// What is left of Markdown without its code and its escaped characters.
fn markup(mut rest: &str) -> String {
    let run = |text: &str| text.len() - text.trim_start_matches('`').len();
    let mut markup = String::new();
    while let Some(at) = rest.find(['`', '\\']) {
        markup += &rest[..at];
        rest = &rest[at..];
        let fence = run(rest);
        if fence == 0 {
            rest = &rest[2..];
            continue;
        }
        rest = &rest[fence..];
        let mut last = 0;
        while last != fence {
            rest = &rest[rest.find('`').unwrap()..];
            last = run(rest);
            rest = &rest[last..];
        }
    }
    markup + rest
}

#[test]
fn the_link_runs_the_command_however_often_it_is_decoded() {
    let folder = Folder::with(&[("np.psg", "NP -> 'cats' | 'old' NP")]);
    let uri = folder.uri("main.psg");
    let mut editor = following_links();
    editor.open(&uri, "S -> NP 'ran'\n%import 'np.psg'");
    let text = hover(&mut editor, &uri, 0, 5);
    let (_, link) = text.split_once("[Show examples of NP](command:").unwrap();
    let (command, query) = link.strip_suffix(')').unwrap().split_once('?').unwrap();
    let mut query = query.to_owned();
    for _ in 0..2 {
        query = percent_decode_str(&query).decode_utf8().unwrap().into();
        let arguments: Value = serde_json::from_str(&query).unwrap();
        assert_eq!(arguments, json!([{"uri": uri, "start": "NP"}]));
        let call = json!({"command": command, "arguments": arguments});
        assert!(shown_by(&mut editor, call).contains("“old cats”"));
    }
    assert!(!hover(&mut editor, &uri, 0, 9).contains("command:"));
}

#[test]
fn any_other_client_has_them_in_the_hover() {
    for mut editor in [Editor::bare(), Editor::capable("utf-8")] {
        editor.open(URI, GRAMMAR);
        let text = hover(&mut editor, URI, 0, 5);
        assert!(text.contains("“old old cats”"), "{text}");
        assert!(!text.contains("command:"));
        assert!(!hover(&mut editor, URI, 0, 9).contains("examples"));
    }
}

#[test]
fn a_grammars_text_makes_no_link() {
    let name = "<a](command:x)`[b>";
    let word = "'``` [c](command:x) <i>'";
    let undefined = "<[d](command:x)\\`>";
    assert_makes_no_link(&format!(
        "{name} ::= {name} {name} | {word} {undefined} | {word} {word}"
    ));
    // The verdict names the category that it leaves out.
    assert_makes_no_link(&format!("{name} ::= {word} | {undefined}"));
}

fn assert_makes_no_link(text: &str) {
    let uri = "untitled:g.bnf";
    for (mut editor, most) in [(following_links(), 1), (Editor::capable("utf-8"), 0)] {
        editor.open(uri, text);
        editor.diagnostics(uri, 1);
        let mut links = 0;
        for character in 0..text.len() as u32 {
            let hover = editor.hover(uri, 0, character);
            let markup = markup(hover["contents"]["value"].as_str().unwrap_or_default());
            let own = markup.matches("](command:paratax.showExamples?").count();
            assert_eq!(markup.matches(['[', ']', '<']).count(), 2 * own, "{markup}");
            links = links.max(own);
        }
        assert_eq!(links, most);
    }
}

#[test]
fn a_code_action_on_a_category_shows_them() {
    for (mut editor, path) in [
        (Editor::bare(), "/0"),
        (Editor::capable("utf-8"), "/0/command"),
    ] {
        editor.open(URI, GRAMMAR);
        let mut actions = |column, only: Value| {
            let params = json!({
                "textDocument": {"uri": URI},
                "range": range((0, column), (0, column)),
                "context": {"diagnostics": [], "only": only},
            });
            result(editor.request("textDocument/codeAction", params))
        };
        assert_eq!(actions(10, Value::Null), json!([]));
        assert_eq!(actions(5, json!(["quickfix"])), json!([]));
        let offered = actions(5, Value::Null);
        assert_eq!(offered[0]["title"], "Show examples of NP");
        let shown = shown_by(&mut editor, offered.pointer(path).unwrap().clone());
        assert!(shown.contains("“old cats”"), "{shown}");
    }
}
