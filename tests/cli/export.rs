//! `paratax export`. The tests in `tests/exports` load its output in other tools.

use std::fs;

use crate::support::{Folder, OWLS};

#[test]
fn the_text_stands_alone_and_json_holds_everything() {
    let folder = Folder::with_grammar(OWLS);
    let args = "export g.psg --to att --depth 1";
    let run = folder.run(&format!("{args} --symbols g.syms")).exits(0);
    let report = folder.run(&format!("{args} --format json")).exits(0).json();
    assert_eq!(report["text"], run.out);
    assert_eq!(
        run.err,
        format!("note: {}\n", report["note"].as_str().unwrap())
    );
    assert_eq!(
        report["symbols"],
        fs::read_to_string(folder.path("g.syms")).unwrap()
    );
    assert_eq!(
        report["arcs"],
        run.out.lines().filter(|line| line.contains('\t')).count()
    );
}

#[test]
fn a_refusal_names_its_cause_and_writes_nothing() {
    let folder = Folder::with_grammar(OWLS).with("kept.syms", "kept");
    for (options, cause) in [
        ("", "--to"),
        ("--to xml", "jsgf"),
        ("--to att --bound 1 --depth 1", "--depth"),
        ("--to dot --symbols kept.syms", "--to att"),
        (
            "--to att --symbols kept.syms --max-states 3",
            "--max-states",
        ),
        (
            "--to att --symbols missing/g.syms",
            "cannot write missing/g.syms",
        ),
        ("--to att --symbols ./g.psg", "part of the grammar"),
    ] {
        let run = folder.run(&format!("export g.psg {options}"));
        assert_eq!(run.exits(2).complains(cause).out, "");
    }
    assert_eq!(
        fs::read_to_string(folder.path("kept.syms")).unwrap(),
        "kept"
    );
    assert_eq!(fs::read_to_string(folder.path("g.psg")).unwrap(), OWLS);
}

#[test]
fn a_picture_that_graphviz_cannot_draw_gets_a_warning() {
    let words = |count, separator| {
        let words: Vec<_> = (0..count).map(|i| format!("'w{i}'")).collect();
        words.join(separator)
    };
    for (right_side, warning) in [
        (words(100, " "), None),
        (words(1_200, " "), Some(" arrows")),
        (words(33_000, " | "), Some("33000 labels")),
        (format!("'{}'", "w".repeat(17_000)), Some("17000 bytes")),
    ] {
        let folder = Folder::with_grammar(&format!("S -> {right_side}"));
        let run = folder.run("export g.psg --to dot").exits(0);
        let found = run
            .err
            .lines()
            .find(|line| line.starts_with("warning: Graphviz"));
        assert_eq!(found.is_some(), warning.is_some(), "{}", run.err);
        assert!(run.err.contains(warning.unwrap_or("note")), "{}", run.err);
    }
}
