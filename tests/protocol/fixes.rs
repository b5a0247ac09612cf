//! Formatting, quick fixes and `paratax.addSample`.

use serde_json::{Value, json};
use tower_lsp::lsp_types::Url;

use crate::editor::{message, only, range, result, with_code};
use crate::marked::{Buffer, ENCODINGS, each};

fn actions(buffer: &mut Buffer, diagnostic: &Value) -> Vec<Value> {
    let params = json!({"range": diagnostic["range"], "context": {"diagnostics": [diagnostic]}});
    buffer.ask("codeAction", params)
}

#[test]
fn formatting_changes_only_white_space() {
    each(
        "psg",
        "𐌰𐌱->'𐌲'|S\r\nS  ->  '𐌳'   𐌰𐌱\r\nX->  (\r\n",
        |buffer| {
            let options = json!({"options": {"tabSize": 4, "insertSpaces": true}});
            let edits = json!(buffer.ask("formatting", options));
            assert_eq!(
                buffer.edited(&buffer.text, &edits),
                "𐌰𐌱 -> '𐌲' | S\r\nS  -> '𐌳' 𐌰𐌱\r\nX->  (\r\n"
            );
        },
    );
}

#[test]
fn the_first_fix_clears_its_diagnostic() {
    for (ending, code, before, after) in [
        (
            "psg",
            "syntax",
            "𐌰 -> 𐌱𐌲, girl\r\n",
            "𐌰 -> '𐌱𐌲' | 'girl'\r\n",
        ),
        (
            "cfg",
            "undefined",
            "S -> '𐌰' Nuon\nNoun -> 'a'",
            "S -> '𐌰' Noun\nNoun -> 'a'",
        ),
        ("bnf", "duplicate", "<s> ::= 𐌰 | 𐌰 | b", "<s> ::= 𐌰 | b"),
        (
            "psg",
            "ambiguous",
            "E -> E E | '𐌰'",
            "E -> E E | '𐌰'\n\n%ok 2 : 𐌰 𐌰 𐌰\n",
        ),
        (
            "jsgf",
            "left-recursion",
            "#JSGF V1.0; grammar g; <𐌰> = <𐌰> 𐌱 | a;",
            "#JSGF V1.0; grammar g; <𐌰> = a 𐌱*;",
        ),
    ] {
        each(ending, before, |buffer| {
            let uri = buffer.uri.clone();
            let diagnostic = only(&buffer.editor.diagnostics(&uri, 1), code).clone();
            let offered = actions(buffer, &diagnostic);
            let fix = offered
                .iter()
                .find(|fix| fix["diagnostics"] == json!([diagnostic]))
                .unwrap();
            assert_eq!(fix["kind"], "quickfix");
            assert_eq!(buffer.edited(before, &fix["edit"]["changes"][&uri]), after);
            buffer.editor.change(&uri, 2, &[json!({"text": after})]);
            let later = buffer.editor.diagnostics(&uri, 2);
            assert!(
                later.iter().all(|found| found["severity"] != 1),
                "{later:?}"
            );
            // A sample records an ambiguity, and does not end it.
            assert_eq!(with_code(&later, code).is_empty(), code != "ambiguous");
        });
    }
}

#[test]
fn an_unknown_word_goes_to_an_imported_lexicon() {
    let folder = tempfile::tempdir().unwrap();
    let lexicon = "N -> \"𐌰\"\n";
    std::fs::write(folder.path().join("words.cfg"), lexicon).unwrap();
    let uri = String::from(Url::from_file_path(folder.path().join("g.psg")).unwrap());
    for encoding in ENCODINGS {
        let mut buffer = Buffer::open(encoding, &uri, "%import 'words.cfg'\nS -> N 'x'\n%ok 𐌱 x\n");
        let diagnostic = only(&buffer.editor.diagnostics(&uri, 1), "sample-failed").clone();
        let offered = actions(&mut buffer, &diagnostic);
        let edits = &offered[0]["edit"]["changes"][uri.replace("g.psg", "words.cfg")];
        assert_eq!(buffer.edited(lexicon, edits), "N -> \"𐌰\" | \"𐌱\"\n");
    }
}

#[test]
fn only_the_kinds_asked_for_are_given() {
    each("psg", "S -> boy", |buffer| {
        for (kind, is_given) in [("source", false), ("quickfix", true)] {
            let context = json!({"diagnostics": [], "only": [kind]});
            let offered = buffer.ask(
                "codeAction",
                json!({"range": range((0, 0), (9, 9)), "context": context}),
            );
            assert_eq!(!offered.is_empty(), is_given);
        }
    });
}

#[test]
fn a_sample_is_added_once_in_the_files_dialect() {
    each("cfg", "S -> '𐌰'\r\n#%ok 𐌰", |buffer| {
        let uri = buffer.uri.clone();
        let mut add = |field: &str, text: &str| {
            buffer
                .editor
                .execute("paratax.addSample", json!({"uri": uri, field: text}))
        };
        assert_eq!(result(add("sentence", " 𐌰"))["changes"], json!({}));
        assert!(message(&add("tree", "(S 𐌰")["error"]).contains("Expected `)`"));
        let edit = result(add("tree", "(S 𐌰)"));
        assert_eq!(
            buffer.edited(&buffer.text, &edit["changes"][&uri]),
            "S -> '𐌰'\r\n#%ok 𐌰\r\n#%tree (S 𐌰)"
        );
    });
}
