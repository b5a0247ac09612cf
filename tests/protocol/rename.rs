//! `textDocument/prepareRename` and `rename`.

use serde_json::json;
use tower_lsp::lsp_types::Url;

use crate::editor::{message, result};
use crate::imports::Folder;
use crate::marked::{Buffer, ENCODINGS, each};

const JSGF: &str = "#JSGF V1.0;\ngrammar g;\n";

#[test]
fn trees_meanings_and_directives_are_kept_in_step() {
    let jsgf = format!(
        "{JSGF}public <s> = 𝒶 <g.‸§>;\n<§> = (/1/ a | /2/ b);\n//%tree (s 𝒶 (§ (§{{1}} a)))"
    );
    for (ending, text) in [
        (
            "psg",
            "S -> '𝒶' ‸§ § ; §2(§1)(𝒩3) | § ; §(\\𝒩. 𝒩) | 'b' ; 𝒩\n§ -> '𝒩' # 𝒩\n%specifier §\n%tree (S (§ 𝒩))",
        ),
        ("cfg", "%start §\n§ -> '𝒶' §‸ | 'a'\n#%tree (§ a)"),
        ("jsgf", &jsgf),
        ("bnf", "<s> ::= '𝒶' <‸§>\n<§> ::= 'a'\n#%start <§>"),
    ] {
        each(ending, &text.replace('§', "𝒩"), |buffer| {
            let range = result(buffer.request("prepareRename", json!({})));
            assert_eq!(buffer.excerpt(&range), "𝒩");
            let edit = result(buffer.request("rename", json!({"newName": "New"})));
            let renamed = buffer.edited(&buffer.text, &edit["changes"][&buffer.uri]);
            assert_eq!(renamed, text.replace('§', "New").replace('‸', ""));
        });
    }
}

#[test]
fn a_refusal_names_its_cause() {
    let jsgf = |rule| format!("{JSGF}public <s> = {rule};");
    for (ending, text, name, cause) in [
        (
            "psg",
            "S -> ‸A\n𝒩 -> 'a'",
            "𝒩",
            "already a category 𝒩, on line 2",
        ),
        ("psg", "S -> ‸A N'", "N′", "already a category"),
        ("psg", "S -> ‸A", "two words", "cannot name a category"),
        ("psg", "S -> ‸A", "ε", "cannot name a category"),
        ("psg", "S -> ‸A", "", "cannot name a category"),
        ("psg", "‸S->A", "S-", "part of the arrow"),
        ("psg", "S -> '‸a'", "B", "Only a category"),
        ("psg", "S -> ‸A ; see(A)", "see", "in the meaning on line 1"),
        ("psg", "S -> ‸A ; \\x. A(x)", "x", "in the meaning"),
        ("psg", "S -> ‸A A ; A1(A2)", "A'", "follow a prime"),
        ("cfg", "S -> ‸A", "A'", "In an NLTK file"),
        ("jsgf", &jsgf("<‸a>"), "b.c", "In JSGF"),
        ("jsgf", &jsgf("<‸a>"), "NULL", "In JSGF"),
        ("jsgf", &jsgf("<‸VOID>"), "b", "part of JSGF"),
        ("jsgf", &jsgf("a ‸(/1/ b | /1/ c)"), "b", "Only a category"),
        ("bnf", "<s> ::= <‸a> <b_c>", "b c", "already a category"),
    ] {
        let mut buffer = Buffer::open("utf-16", &format!("untitled:g.{ending}"), text);
        let response = buffer.request("rename", json!({"newName": name}));
        assert!(response["error"].is_object(), "{text}: {response}");
        assert!(message(&response["error"]).contains(cause), "{response}");
    }
}

/// Renames from the first file, and expects `§` to have changed in each.
fn rename_across(files: &[(&str, &str)]) {
    let old: Vec<_> = (files.iter())
        .map(|(_, text)| text.replace('§', "𝒩").replace('‸', ""))
        .collect();
    let folder = Folder::with(&[]);
    for ((name, _), text) in files.iter().zip(&old) {
        folder.write(name, text);
    }
    for encoding in ENCODINGS {
        let mut buffer = Buffer::open(
            encoding,
            &folder.uri(files[0].0),
            &files[0].1.replace('§', "𝒩"),
        );
        let edit = result(buffer.request("rename", json!({"newName": "New"})));
        for ((name, text), old) in files.iter().zip(&old) {
            let edits = edit["changes"].get(folder.uri(name));
            let renamed = buffer.edited(old, edits.unwrap_or(&json!([])));
            assert_eq!(renamed, text.replace('§', "New").replace('‸', ""));
        }
    }
}

#[test]
fn every_grammar_that_shares_the_category_is_changed_and_no_other() {
    rename_across(&[
        ("words.psg", "‸§ -> '𝒶'"),
        (
            "one.psg",
            "%import 'words.psg'\n%import 'more.bnf'\nS -> '𝒶' §",
        ),
        ("more.bnf", "<§> ::= 'b'"),
        ("two.cfg", "#%import 'more.bnf'\nS -> § §"),
        ("apart.psg", "%import 'other.psg'\nS -> 𝒩"),
        ("other.psg", "𝒩 -> 'c'"),
    ]);
}

#[test]
fn a_jsgf_rule_is_told_from_its_namesakes() {
    rename_across(&[
        ("a.gram", "#JSGF V1.0;\ngrammar a;\npublic <‸§> = 𝒶;"),
        (
            "b.gram",
            "#JSGF V1.0;\ngrammar b;\nimport <a.§>;\npublic <s> = <§>;",
        ),
        (
            "c.gram",
            "#JSGF V1.0;\ngrammar c;\npublic <𝒩> = <a.§> [<𝒩>];",
        ),
    ]);
}

#[test]
fn a_search_that_stops_short_says_so() {
    let folder = tempfile::tempdir().unwrap();
    let inner = folder.path().join("inner");
    std::fs::create_dir(&inner).unwrap();
    let uri = Url::from_file_path(inner.join("g.psg")).unwrap();
    let mut buffer = Buffer::open("utf-16", uri.as_str(), "‸S -> 'a'");
    let root = json!({"uri": Url::from_file_path(&inner).unwrap(), "name": "inner"});
    let params = json!({"event": {"added": [root], "removed": []}});
    (buffer.editor).notify("workspace/didChangeWorkspaceFolders", params);
    let mut warns = || {
        let edit = result(buffer.request("rename", json!({"newName": "New"})));
        assert_eq!(edit["changes"][uri.as_str()][0]["newText"], "New");
        let mut unread = buffer.editor.unread.iter();
        unread.any(|one| {
            one["method"] == "window/showMessage" && message(&one["params"]).contains("50,000")
        })
    };
    assert!(!warns());
    // In many folders, since Wine reads the whole of a folder to add a file to it.
    for branch in (0..500).map(|number| inner.join(number.to_string())) {
        std::fs::create_dir(&branch).unwrap();
        for number in 0..100 {
            std::fs::File::create(branch.join(number.to_string())).unwrap();
        }
    }
    assert!(warns());
}
