//! `paratax check`.

use serde_json::json;

use crate::support::{Folder, OWLS, column, list};

#[test]
fn a_clean_grammar_gets_only_a_summary() {
    let run = Folder::with_grammar("S -> 'a'\n")
        .run("check g.psg")
        .exits(0);
    assert!(
        run.out
            .starts_with("g.psg: no errors\n  class      finite."),
        "{run:?}"
    );
    assert_eq!(run.err, "");
}

#[test]
fn the_marks_stand_under_the_fault_after_wide_characters() {
    let run = Folder::with_grammar("S -> '猫猫' Missing\n")
        .run("check g.psg")
        .exits(1);
    run.prints("error[undefined]: ")
        .prints("--> g.psg:1:11\n")
        .prints("1 | S -> '猫猫' Missing\n  |             ^^^^^^^\n")
        .prints("g.psg: 1 error\n");
}

#[test]
fn a_very_long_line_is_cut_around_the_fault() {
    let filler = "'猫' ".repeat(5_000);
    let folder = Folder::with_grammar(&format!("S -> 'a' | {filler}Missing {filler}\n"));
    let run = folder.run("check g.psg --ambiguity off").exits(1);
    let run = run.prints("g.psg:1:20012").prints("'猫' Missing '猫'");
    assert!(run.out.len() < 2_000, "{run:?}");
}

#[test]
fn a_fault_at_the_very_end_of_the_file_is_shown() {
    for text in ["S -> (", "S -> (\n", "S -> 'a\r\n", "S"] {
        let run = Folder::with_grammar(text).run("check g.psg").exits(1);
        run.prints("error[syntax]")
            .prints("^")
            .prints(" could be read");
    }
}

#[test]
fn deny_makes_a_code_an_error() {
    let folder = Folder::with_grammar(OWLS);
    folder
        .run("check g.psg")
        .exits(0)
        .prints("warning[ambiguous]");
    folder.run("check g.psg --deny cycle").exits(0);
    folder
        .run("check g.psg --deny cycle,ambiguous")
        .exits(1)
        .prints("error[ambiguous]");
    let report = folder
        .run("check g.psg --deny left-recursion --format json")
        .exits(1)
        .json();
    for diagnostic in list(&report["diagnostics"]) {
        let is_denied = diagnostic["code"] == "left-recursion";
        assert_eq!(diagnostic["severity"] == "error", is_denied, "{diagnostic}");
    }
}

#[test]
fn the_ambiguity_search_can_be_turned_off() {
    let folder = Folder::with_grammar(OWLS);
    let verdict = |effort| {
        let run = folder.run(&format!("check g.psg --ambiguity {effort} --format json"));
        run.exits(0).json()["ambiguity"].clone()
    };
    assert_eq!(verdict("off"), "unknown");
    assert_eq!(verdict("quick"), "ambiguous");
}

#[test]
fn text_shows_ten_of_a_code_over_all_files_and_true_totals() {
    let rules = |name: &str| -> String {
        let rule = |i| format!("S -> {name}{i}\n");
        (0..70).map(rule).collect()
    };
    let folder = Folder::with_grammar(&format!("%import 'b.psg'\n{}", rules("Missing")))
        .with("b.psg", rules("Absent"));
    let text = folder.run("check g.psg").exits(1);
    let text = text
        .prints("g.psg: 140 errors\n")
        .prints("undefined  140 findings (10 shown)");
    assert_eq!(text.out.matches("error[undefined]").count(), 10);
    let all = folder.run("check g.psg --all").exits(1);
    assert_eq!(all.out.matches("error[undefined]").count(), 140);
    let report = folder.run("check g.psg --format json").exits(1).json();
    assert_eq!(list(&report["diagnostics"]).len(), 140);
}

#[test]
fn text_shows_findings_with_the_worst_first() {
    let folder = Folder::with_grammar("S -> 'a' S | 'b' S | 'c' | 'c'\nS -> Missing\n");
    let labels = |options: &str| -> Vec<String> {
        let run = folder.run(&format!("check g.psg{options}")).exits(1);
        let labels = run.out.lines().filter_map(|line| line.split_once("]: "));
        labels.map(|(label, _)| label.to_owned()).collect()
    };
    let (error, warning, note) = (
        "error[undefined",
        "warning[duplicate",
        "note[right-recursion",
    );
    assert_eq!(labels(""), [error, warning, note]);
    assert_eq!(labels(" --all"), [error, warning, note, note]);
    assert_eq!(labels(" --allow duplicate,right-recursion"), [error]);
    let denied = "error[right-recursion";
    assert_eq!(
        labels(" --deny right-recursion"),
        [denied, denied, error, warning]
    );
    folder
        .run("check g.psg")
        .prints("1 error, 1 warning, 1 note\n")
        .prints("right-recursion  1 finding, of 2 productions flagged");
    folder.run("check g.psg --allow undefined").exits(0);
}

#[test]
fn no_verdict_claims_more_than_was_read() {
    for (text, options) in [
        ("S -> 'a' | S S ]", " --allow syntax"),
        ("S -> 'a' | B\n%extern B", ""),
        ("S -> 'a'\n%import 'absent.psg'", ""),
    ] {
        let folder = Folder::with_grammar(text);
        let report = folder
            .run(&format!("check g.psg --format json{options}"))
            .json();
        assert_eq!(report["complete"], false, "{text}");
        assert_eq!(report["ambiguity"], "unknown", "{text}");
        folder
            .run(&format!("check g.psg{options}"))
            .prints("Judging only by")
            .prints("The rules that were read give no sentence two trees.");
        folder.run("explain g.psg S").prints("ambiguous is unknown");
    }
    let unreached = Folder::with_grammar("S -> 'a'\nT -> Missing");
    let report = unreached.run("check g.psg --format json").json();
    assert_eq!(report["complete"], true);
    assert_eq!(report["ambiguity"], "unambiguous");
}

#[test]
fn another_tools_grammar_gets_one_message_and_no_class() {
    let folder = Folder::with_grammar("%token N\n%%\nsum : sum N\n | N\n ;\n");
    let run = folder.run("check g.psg").exits(1);
    let run = run.prints("yacc").prints("g.psg: 1 error\n");
    assert!(!run.out.contains("finite"), "{run:?}");
}

#[test]
fn a_bad_sample_with_an_unknown_word_passes_with_a_note() {
    let folder = Folder::with_grammar("S -> 'a' 'b'\n%bad a c\n%bad b a\n");
    let run = folder.run("check g.psg").exits(0);
    run.prints("note[unknown-word]").prints("no errors, 1 note");
    let run = folder.run("test g.psg").exits(0);
    run.prints("note g.psg:2: a c").prints("2 passed");
    let report = folder.run("test g.psg --format json").json();
    assert!(report["samples"][0]["note"].is_string() && report["samples"][1]["note"].is_null());
}

#[test]
fn each_file_gets_one_line_of_json() {
    let folder = Folder::with_grammar(OWLS).with("bad.cfg", "S -> Missing\n");
    let reports = folder
        .run("check bad.cfg g.psg --format json")
        .exits(1)
        .json_lines();
    assert_eq!(column(&reports, "file"), json!(["bad.cfg", "g.psg"]));
}

#[test]
fn a_failed_sample_is_an_error() {
    let run = Folder::with_grammar("S -> 'a'\n%bad a\n").run("check g.psg");
    run.exits(1).prints("error[sample-failed]");
}

#[test]
fn a_grammar_past_a_limit_exits_with_2() {
    let deep = format!("S -> 'a' | {}'b'{}", "(".repeat(257), ")".repeat(257));
    let folder = Folder::with_grammar(&deep)
        .with("wide.psg", format!("S -> {}", "'a'? ".repeat(5000)))
        .with("large.psg", "%import 'words.psg'\nS -> 'a'");
    let words = std::fs::File::create(folder.path("words.psg")).unwrap();
    words.set_len((64 << 20) + 1).unwrap();
    folder.run("check g.psg").exits(2).prints("256 levels");
    folder.run("parse g.psg a").exits(2).prints("1 reading");
    folder.run("check large.psg").exits(2).prints("64 MiB");
    folder
        .run("check wide.psg")
        .exits(2)
        .prints("the shapes of S");
}

#[test]
fn a_huge_tree_is_cut_short() {
    let chain: String = (0..1000).map(|i| format!("A{i} -> A{}\n", i + 1)).collect();
    let folder = Folder::with_grammar(&format!("{chain}A1000 -> 'a' | B\nB -> 'a'"));
    let run = folder.run("check g.psg").exits(0);
    let run = run.prints("tree 1: (A0 (A1 ");
    assert!(!run.out.contains("(A900 "), "{run:?}");
}
