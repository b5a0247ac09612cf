//! Edits to a closed file, which an editor may decode otherwise than the server.

use serde_json::{Value, json};

use crate::editor::{Editor, URI, message, only, range, result};
use crate::imports::Folder;
use crate::marked::{Buffer, ENCODINGS};

const MAIN: &str = "S -> ‸Nn\n%import 'words.psg'\n";

fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(order).collect()
}

fn rename(buffer: &mut Buffer, name: &str) -> Value {
    buffer.request("rename", json!({"newName": name}))
}

#[track_caller]
fn assert_refused(response: &Value, file: &str) {
    assert!(response["error"].is_object(), "{response}");
    let why = message(&response["error"]);
    assert!(
        why.contains(file) && why.contains("Open that file"),
        "{why}"
    );
}

/// Each file with the texts that editors might make of it.
#[test]
fn a_rename_that_every_decoding_places_alike_is_made() {
    let text = "A -> '’𝒶' Nn\r\nNn -> 'a'";
    let marked = format!("\u{feff}{text}");
    let files: [(&[u8], &[&str]); 7] = [
        (
            b"# \x92\r\nNn -> 'l\x92a'\nA -> Nn # \x92",
            &[
                "# ’\r\nNn -> 'l’a'\nA -> Nn # ’",
                "# \u{92}\r\nNn -> 'l\u{92}a'\nA -> Nn # \u{92}",
            ],
        ),
        (b"Nn -> '\x94\x4c'\nA -> Nn", &["Nn -> '猫'\nA -> Nn"]),
        (b"Nn -> 'a'\rA -> 'b'\r", &["Nn -> 'a'\rA -> 'b'\r"]),
        (text.as_bytes(), &[text]),
        (marked.as_bytes(), &[text]),
        (&utf16(&marked, u16::to_le_bytes), &[text]),
        (&utf16(&marked, u16::to_be_bytes), &[text]),
    ];
    let folder = Folder::with(&[]);
    for (bytes, decodings) in files {
        folder.write("words.psg", bytes);
        for encoding in ENCODINGS {
            let mut buffer = Buffer::open(encoding, &folder.uri("main.psg"), MAIN);
            let edit = result(rename(&mut buffer, "Noun"));
            for text in decodings {
                let renamed = buffer.edited(text, &edit["changes"][folder.uri("words.psg")]);
                assert_eq!(renamed, text.replace("Nn", "Noun"));
            }
        }
    }
}

#[test]
fn any_other_is_refused_until_the_file_is_open() {
    let mut damaged = utf16("\u{feff}Nn -> 'a' # ", u16::to_le_bytes);
    damaged.extend([0x00, 0xd8]);
    let files: [(&[u8], &str); 9] = [
        (b"A -> 'l\x92a' Nn\nNn -> 'a'", "Noun"),
        (b"A -> '\x94\x4c' Nn\nNn -> 'a'", "Noun"),
        (b"A -> '\x1b$BG-\x1b(B' Nn\nNn -> 'a'", "Noun"),
        (b"A -> 'b'\rNn -> 'a'\r", "Noun"),
        (b"A -> 'b'\r\r\nNn -> 'a'\n", "Noun"),
        (b"A -> '\xc3\xa9' Nn\nNn -> '\xc3\xa9' # \xff", "Noun"),
        (b"\xef\xbb\xbfNn -> 'a' # \xff", "Noun"),
        (&damaged, "Noun"),
        (b"Nn -> 'l\x92a'", "名詞"),
    ];
    let folder = Folder::with(&[]);
    let words = folder.uri("words.psg");
    for (bytes, name) in files {
        folder.write("words.psg", bytes);
        for encoding in ENCODINGS {
            let mut buffer = Buffer::open(encoding, &folder.uri("main.psg"), MAIN);
            assert_refused(&rename(&mut buffer, name), "words.psg");
            let text = "A -> 'l\u{92}a' Nn\nNn -> 'a'";
            buffer.editor.open(&words, text);
            let edit = result(rename(&mut buffer, name));
            let renamed = buffer.edited(text, &edit["changes"][&words]);
            assert_eq!(renamed, text.replace("Nn", name));
        }
    }
}

#[test]
fn an_importer_is_held_to_the_same_and_so_is_a_file_that_was_open() {
    let folder = Folder::with(&[]);
    folder.write("main.psg", b"%import 'words.psg'\nS -> 'l\x92a' Nn");
    let mut words = Buffer::open("utf-8", &folder.uri("words.psg"), "‸Nn -> 'a'");
    assert_refused(&rename(&mut words, "Noun"), "main.psg");

    folder.write("words.psg", b"Nn -> 'l\x92a' Nn");
    let mut main = Buffer::open("utf-8", &folder.uri("main.psg"), MAIN);
    main.editor.open(&words.uri, "Nn -> 'l’a' Nn");
    result(rename(&mut main, "Noun"));
    main.editor.close(&words.uri);
    assert_refused(&rename(&mut main, "Noun"), "words.psg");
}

#[test]
fn a_fix_in_doubt_has_no_edit_and_says_why() {
    let folder = Folder::with(&[]);
    let uri = folder.uri("main.psg");
    let files: [(&[u8], bool); 2] = [(b"N -> 'l\x92a'\n", false), (b"#\x92\nN -> 'a'\n", true)];
    for (bytes, is_safe) in files {
        folder.write("words.psg", bytes);
        let mut buffer = Buffer::open("utf-8", &uri, "%import 'words.psg'\nS -> N 'x'\n%ok b x\n");
        let found = only(&buffer.editor.diagnostics(&uri, 1), "sample-failed").clone();
        let params = json!({"range": found["range"], "context": {"diagnostics": []}});
        let fix = buffer.ask("codeAction", params).remove(0);
        assert_eq!(fix.get("edit").is_some(), is_safe, "{fix}");
        if !is_safe {
            let response =
                (buffer.editor).request("workspace/executeCommand", fix["command"].clone());
            assert_refused(&response, "words.psg");
        }
    }
}

#[test]
fn only_vim_gets_no_edit_after_a_lone_return_in_an_open_buffer() {
    for name in ["Neovim", "Other"] {
        let mut editor = Editor::uninitialized();
        let params = json!({"capabilities": {}, "clientInfo": {"name": name}});
        result(editor.request("initialize", params));
        editor.open(URI, "S -> Nn\rNn  ->  'a'\r");
        let params = json!({
            "textDocument": {"uri": URI},
            "position": range((0, 5), (0, 5))["start"],
            "newName": "Noun",
            "options": {"tabSize": 4, "insertSpaces": true},
        });
        for response in [
            editor.request("textDocument/rename", params.clone()),
            editor.request("textDocument/formatting", params),
            editor.execute("paratax.addSample", json!({"uri": URI, "sentence": "a"})),
        ] {
            assert_eq!(
                response["error"].is_object(),
                name == "Neovim",
                "{response}"
            );
        }
    }
}
