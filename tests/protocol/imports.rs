//! Grammars in several files.

use std::fs;
use std::path::PathBuf;
use std::time::Duration;

use serde_json::json;
use tempfile::TempDir;
use tower_lsp::lsp_types::Url;

use crate::editor::{Editor, URI, edit, message, only, range, with_code};

const MAIN: &str = "S -> N\n%import \"my words.psg\"\n";
const WORDS: &str = "my words.psg";

pub struct Folder(TempDir);

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(
            tempfile::Builder::new()
                .prefix("文法 #1 100%")
                .tempdir()
                .unwrap(),
        );
        for (name, text) in files {
            folder.write(name, text);
        }
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// In one step, since the server may look at any time.
    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.path("draft"), contents).unwrap();
        let replace = || fs::rename(self.path("draft"), self.path(name));
        // Wine refuses to replace a file for as long as the server is reading it.
        let retries = if cfg!(windows) { 100 } else { 0 };
        for _ in 0..retries {
            if replace().is_ok() {
                return;
            }
            std::thread::sleep(Duration::from_millis(50));
        }
        replace().unwrap();
    }

    pub fn uri(&self, name: &str) -> String {
        Url::from_file_path(self.0.path().join(name))
            .unwrap()
            .into()
    }
}

#[test]
fn errors_in_an_imported_file_show_on_the_import_that_leads_to_it() {
    let folder = Folder::with(&[
        (WORDS, "%import \"nouns.psg\""),
        ("nouns.psg", "\nN -> '𝒩' Gone | Lost\n"),
    ]);
    let main = folder.uri("main.psg");
    let mut editor = Editor::capable("utf-16");
    editor.open(&main, MAIN);
    let batch = editor.diagnostics(&main, 1);
    let summary = only(&batch, "undefined");
    assert_eq!(
        (&summary["range"], &summary["severity"]),
        (&range((1, 8), (1, 22)), &json!(1))
    );
    assert!(message(summary).starts_with("In nouns.psg, line 2: "));
    assert!(message(summary).contains("Gone"));
    let related = &summary["relatedInformation"];
    assert_eq!(
        related[0]["location"],
        json!({"uri": folder.uri("nouns.psg"), "range": range((1, 10), (1, 14))})
    );
    assert!(message(&related[1]).contains("Lost"));
}

#[test]
fn an_open_buffer_wins_over_the_disk_until_it_is_closed() {
    let folder = Folder::with(&[(WORDS, "N -> 'disk'")]);
    let main = folder.uri("main.psg");
    // Clients differ in what they percent-encode.
    let words = folder.uri(WORDS).replace("words", "%77ords");
    let mut editor = Editor::bare();
    editor.open(&main, MAIN);
    assert!(editor.diagnostics(&main, 1).is_empty());

    editor.open(&words, "N -> 'buffer'");
    assert!(editor.diagnostics(&main, 1).is_empty());
    assert_eq!(editor.count(&main, "buffer"), "1");

    editor.change(&words, 2, &[edit((0, 5), (0, 13), "Gone")]);
    only(&editor.diagnostics(&main, 1), "undefined");

    editor.close(&words);
    assert!(editor.diagnostics(&main, 1).is_empty());
    assert_eq!(editor.count(&main, "disk"), "1");
}

#[test]
fn a_missing_import_is_found_once_its_buffer_is_open() {
    let folder = Folder::with(&[]);
    let main = folder.uri("main.psg");
    let mut editor = Editor::bare();
    editor.open(&main, MAIN);
    let batch = editor.diagnostics(&main, 1);
    assert!(
        batch
            .iter()
            .any(|found| message(found).contains("no such file"))
    );
    editor.open(&folder.uri(WORDS), "N -> 'unsaved'");
    assert!(editor.diagnostics(&main, 1).is_empty());
}

#[test]
fn files_that_import_each_other_are_read_once() {
    let back = "%import \"./main.psg\"\nN -> 'cat'";
    let folder = Folder::with(&[("main.psg", "S -> 'saved'"), (WORDS, back)]);
    let main = folder.uri("main.psg");
    let mut editor = Editor::bare();
    editor.open(&folder.uri(WORDS), back);
    editor.open(&main, MAIN);
    assert!(editor.diagnostics(&main, 1).is_empty());
    assert_eq!(editor.count(&main, "cat"), "1");
    assert_eq!(editor.count(&main, "saved"), "0");
}

#[test]
fn a_change_on_disk_is_seen_at_the_next_request() {
    let folder = Folder::with(&[(WORDS, "N -> 'old'")]);
    let main = folder.uri("main.psg");
    let mut editor = Editor::bare();
    editor.open(&main, MAIN);
    assert_eq!(editor.count(&main, "old"), "1");
    folder.write(WORDS, "N -> 'newer'");
    assert_eq!(editor.count(&main, "newer"), "1");
}

#[test]
fn a_watched_change_refreshes_the_importer() {
    let folder = Folder::with(&[(WORDS, "N -> 'cat'")]);
    let main = folder.uri("main.psg");
    let mut editor = Editor::bare();
    editor.open(&main, MAIN);
    assert!(editor.diagnostics(&main, 1).is_empty());
    folder.write(WORDS, "N -> Gone");
    editor.notify(
        "workspace/didChangeWatchedFiles",
        json!({"changes": [{"uri": folder.uri(WORDS), "type": 2}]}),
    );
    only(&editor.diagnostics(&main, 1), "undefined");
}

#[test]
fn an_untitled_buffer_is_told_why_it_cannot_import() {
    let mut editor = Editor::bare();
    editor.open(URI, MAIN);
    let batch = editor.diagnostics(URI, 1);
    assert!(
        batch
            .iter()
            .any(|found| message(found).contains("not in a folder"))
    );
}

#[test]
fn a_lexicon_or_an_imported_part_is_not_called_unreachable() {
    let (lexicon, part) = ("D -> 'a'\nN -> '𝒩'\nV -> 'v'\n", "A -> 'a'\nB -> A A\n");
    let folder = Folder::with(&[("main.psg", MAIN)]);
    let mut editor = Editor::bare();
    for (name, text, count) in [
        ("lexicon.psg", lexicon, 0),
        ("started.psg", &format!("{lexicon}%start D"), 2),
        (WORDS, part, 0),
        ("alone.psg", part, 1),
    ] {
        editor.open(&folder.uri(name), text);
        let batch = editor.diagnostics(&folder.uri(name), 1);
        assert_eq!(with_code(&batch, "unreachable").len(), count, "{name}");
    }
}

#[test]
fn a_file_is_checked_again_when_it_becomes_or_ceases_to_be_a_part() {
    let folder = Folder::with(&[]);
    let (main, words) = (folder.uri("main.psg"), folder.uri(WORDS));
    let mut editor = Editor::bare();
    editor.open(&words, "N -> 'a'\nB -> N N\n");
    only(&editor.diagnostics(&words, 1), "unreachable");
    editor.open(&main, MAIN);
    assert!(editor.batch(&words, Some(1)).is_empty());
    editor.change(&main, 2, &[edit((1, 0), (2, 0), "")]);
    only(&editor.batch(&words, Some(1)), "unreachable");
}

#[test]
fn opening_saving_and_closing_an_unchanged_import_leave_its_importer_alone() {
    let text = "N -> 'cat'";
    let folder = Folder::with(&[(WORDS, text)]);
    let (main, words) = (folder.uri("main.psg"), folder.uri(WORDS));
    let mut editor = Editor::bare();
    editor.open(&main, MAIN);
    assert!(editor.diagnostics(&main, 1).is_empty());
    editor.open(&words, text);
    folder.write(WORDS, text);
    let changes = json!({"changes": [{"uri": words, "type": 2}]});
    editor.notify("workspace/didChangeWatchedFiles", changes);
    editor.close(&words);
    assert_eq!(editor.count(&main, "cat"), "1");
    editor.quit();
    assert!(
        editor
            .unread
            .iter()
            .all(|message| message["params"]["uri"] != main)
    );
}

#[test]
fn the_uri_of_a_closed_file_is_fully_escaped() {
    let folder = Folder::with(&[("n[1].psg", "N -> 'cat'")]);
    let main = folder.uri("main.psg");
    let mut editor = Editor::bare();
    editor.open(&main, "S -> N\n%import \"n[1].psg\"");
    let params = json!({"textDocument": {"uri": main}, "position": {"line": 0, "character": 5}});
    let found = editor.request("textDocument/definition", params);
    assert_eq!(found["result"][0]["uri"], main.replace("main", "n%5B1%5D"));
}

#[cfg(unix)]
#[test]
fn an_import_that_is_open_through_a_link_is_named_as_it_is_open() {
    let folder = Folder::with(&[(WORDS, "N -> 'cat'")]);
    std::os::unix::fs::symlink(WORDS, folder.0.path().join("link.psg")).unwrap();
    let (main, link) = (folder.uri("main.psg"), folder.uri("link.psg"));
    let mut editor = Editor::bare();
    editor.open(&main, MAIN);
    editor.diagnostics(&main, 1);
    editor.open(&link, "N -> 'cat'");
    let params = json!({"textDocument": {"uri": main}, "position": {"line": 0, "character": 5}});
    let found = editor.request("textDocument/definition", params);
    assert_eq!(found["result"][0]["uri"], link);
}
