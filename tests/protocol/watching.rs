//! Imports that change on disk.

use std::fs;

use serde_json::{Value, json};

use crate::editor::{Editor, message};
use crate::imports::Folder;

/// Waits, with no request, until a batch says `words`.
fn await_words(editor: &mut Editor, uri: &str, words: &str) {
    let says = |found: &Value| message(found).contains(words);
    while !editor.batch(uri, Some(1)).iter().any(says) {}
}

#[test]
fn an_import_is_followed_as_it_comes_changes_and_goes() {
    let folder = Folder::with(&[]);
    fs::create_dir(folder.path("work")).unwrap();
    let main = folder.uri("work/main.psg");
    let mut editor = Editor::bare();
    editor.open(&main, "S -> N\n%import '../later/words.lex'");
    await_words(&mut editor, &main, "no such file");
    editor.batch(&main, Some(1));
    fs::create_dir(folder.path("later")).unwrap();
    for name in ["Gone", "Missing"] {
        folder.write("later/words.lex", format!("N -> {name}"));
        await_words(&mut editor, &main, name);
    }
    fs::remove_dir_all(folder.path("later")).unwrap();
    await_words(&mut editor, &main, "no such file");
}

#[cfg(unix)]
#[test]
fn a_link_is_followed_to_its_new_target() {
    let folder = Folder::with(&[("one", "N -> First"), ("two", "N -> Second")]);
    let link = |target| {
        std::os::unix::fs::symlink(target, folder.path("new")).unwrap();
        fs::rename(folder.path("new"), folder.path("link")).unwrap();
    };
    link("one");
    let main = folder.uri("main.psg");
    let mut editor = Editor::bare();
    editor.open(&main, "S -> N\n%import 'link'");
    await_words(&mut editor, &main, "First");
    link("two");
    await_words(&mut editor, &main, "Second");
}

#[test]
fn a_client_that_can_is_asked_to_watch_each_import_while_it_is_one() {
    let folder = Folder::with(&[]);
    let main = folder.uri("main.psg");
    for is_relative in [true, false] {
        let watching = json!({"dynamicRegistration": true, "relativePatternSupport": is_relative});
        let mut editor = Editor::with(json!({"workspace": {"didChangeWatchedFiles": watching}}));
        let is_registration = |sent: &Value| sent["method"] == "client/registerCapability";
        editor.receive(is_registration);
        editor.open(&main, "S -> N\n%import 'n[1].lex'");
        let registration = editor.receive(is_registration)["params"]["registrations"][0].take();
        let pattern = &registration["registerOptions"]["watchers"][0]["globPattern"];
        if is_relative {
            let base = tower_lsp::lsp_types::Url::parse(pattern["baseUri"].as_str().unwrap());
            let base = base.unwrap().to_file_path().unwrap();
            assert_eq!(
                base.canonicalize().unwrap(),
                folder.path("").canonicalize().unwrap()
            );
            assert_eq!(pattern["pattern"], "n?1?.lex");
        } else {
            assert_eq!(pattern, "**/n?1?.lex");
        }
        if is_relative {
            editor.close(&main);
        } else {
            editor.change(&main, 2, &[json!({"text": "S -> 'a'"})]);
        }
        let ended = editor.receive(|sent| sent["method"] == "client/unregisterCapability");
        assert_eq!(
            ended["params"]["unregisterations"][0]["id"],
            registration["id"]
        );
        editor.open(&main, "S -> N\n%import 'other.lex'");
        editor.receive(is_registration);
        editor.quit();
    }
}
