//! How the text of `parse` and `check` shows a feature grammar.

use crate::support::{Folder, Run};

fn parse(args: &str) -> Run {
    let grammar = include_str!("../editors/fixtures/agreement.fcfg");
    let folder = Folder::empty().with("g.fcfg", grammar);
    folder.run(&format!("parse g.fcfg {args}"))
}

#[test]
fn features_are_drawn_only_on_request() {
    for view in ["tree", "svg", "latex"] {
        let plain = parse(&format!(r#"--view {view} "owls hoot""#)).exits(0);
        assert!(!plain.out.contains("PER"), "{}", plain.out);
        parse(&format!(r#"--view {view} --features "owls hoot""#))
            .exits(0)
            .prints("PER");
    }
}

#[test]
fn the_featured_view_has_full_labels() {
    let run = parse(r#"--view featured "owls hoot""#).exits(0);
    let last = run.out.lines().last().unwrap();
    assert!(last.starts_with("(S[SEM=<hoot(owls)>] (NP[AGR=[NUM='pl', PER=3], SEM=<owls>] "));
}

#[test]
fn a_plain_grammars_full_labels_are_its_names() {
    Folder::with_grammar("S -> 'a'")
        .run("parse g.psg --view featured --features a")
        .exits(0)
        .prints("\n(S a)\n");
}

#[test]
fn readings_that_look_alike_say_how_they_differ() {
    let run = parse(r#""sheep slept""#).exits(0);
    assert_eq!(run.out.matches("  meaning     sleep(sheep)\n").count(), 2);
    let (first, second) = run.out.split_once("Reading 2").unwrap();
    assert!(!first.contains("difference"));
    assert!(
        second
            .split_once("  difference  ")
            .unwrap()
            .1
            .contains("NUM")
    );
}

#[test]
fn a_clash_has_its_rules_place() {
    parse(r#""owls hoots""#).exits(1).prints("  --> g.fcfg:2\n");
}

#[cfg(unix)]
#[test]
fn a_choice_with_features_can_be_pasted_into_a_shell() {
    let grammar = r#"S -> N
N[F='a "b" $c `d` \\ !'] -> 'x'
N[F="it's `e`"] -> 'x'
"#;
    let folder = Folder::empty().with("g.fcfg", grammar);
    let run = folder.run("parse g.fcfg --choices x").exits(0);
    let advice = run.out.lines().last().unwrap();
    let (keep, rest) = advice.split_once(" keeps those readings, and ").unwrap();
    for option in [keep, rest.strip_suffix(" the others.").unwrap()] {
        let args = format!("parse g.fcfg {option} x");
        folder.run_after("true", &args).exits(0).prints("1 reading");
    }
}

#[test]
fn check_says_when_the_class_is_unknown() {
    let grammar =
        "S -> A\nA[N=[UP=?n]] -> 'a' A[N=?n] | A[N=?n] 'b'\nA[N=0] -> 'c'\nS -> A[N=?n] A[N=?n]\n";
    let folder = Folder::empty().with("g.fcfg", grammar);
    folder.run("check g.fcfg").prints("class      unknown. ");
}
