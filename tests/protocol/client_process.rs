//! The server ends with the process that the client names.

use serde_json::{Value, json};

use crate::editor::{Editor, URI, result};

fn initialized(mut editor: Editor, process_id: Value) -> Editor {
    let params = json!({"capabilities": {}, "processId": process_id});
    result(editor.request("initialize", params));
    editor
}

#[test]
fn it_ends_with_that_process_and_not_for_one_that_it_cannot_see() {
    // Any process will do for a client.
    let mut client = Editor::bare();
    let id = client.process_id();
    let mut unseen = initialized(Editor::uninitialized(), json!(i32::MAX - 2));
    let mut living = initialized(Editor::uninitialized(), json!(std::process::id()));
    let by_flag = Editor::started_with(&[&format!("--clientProcessId={id}")]);
    let mut bound = [
        initialized(by_flag, Value::Null),
        initialized(Editor::uninitialized(), json!(id)),
    ];
    bound[1].begin_endless_parse();
    // Nothing has waited for it, so on Unix it stays as a zombie.
    client.close_input();
    for editor in &mut bound {
        assert_eq!(editor.exit_status(), Some(1));
    }
    for editor in [&mut unseen, &mut living] {
        editor.open(URI, "S -> 'a'");
        assert_eq!(editor.count(URI, "a"), "1");
        editor.quit();
    }
}

#[test]
fn it_ends_once_that_process_has_left_no_trace() {
    let client = Editor::bare();
    let mut editor = initialized(Editor::uninitialized(), json!(client.process_id()));
    drop(client);
    assert_eq!(editor.exit_status(), Some(1));
}
