//! The example grammar keeps the promises in its comments.

use crate::support::{Folder, list};

const ENGLISH: &str = include_str!("../../examples/english.psg");

#[test]
fn its_samples_pass_and_use_every_phrasal_production() {
    let run = Folder::with_grammar(ENGLISH).run("test g.psg --coverage --format json");
    let report = run.exits(0).json();
    let samples = ENGLISH
        .lines()
        .filter(|line| line.starts_with('%') && !line.starts_with("%start"));
    assert_eq!(report["passed"], samples.count());
    for unused in list(&report["unused"]) {
        assert!(
            unused["production"].as_str().unwrap().contains("-> '"),
            "{unused}"
        );
    }
}

#[test]
fn it_shows_each_kind_of_recursion_and_nothing_is_wrong() {
    let report = Folder::with_grammar(ENGLISH)
        .run("check g.psg --format json")
        .exits(0)
        .json();
    let codes = list(&report["diagnostics"])
        .iter()
        .map(|found| found["code"].as_str().unwrap());
    let codes = Vec::from_iter(codes.collect::<std::collections::BTreeSet<_>>());
    assert_eq!(
        codes,
        [
            "ambiguous",
            "center-embedding",
            "left-recursion",
            "right-recursion"
        ]
    );
}

#[test]
fn its_findings_fit_on_a_few_screens() {
    let run = Folder::with_grammar(ENGLISH).run("check g.psg").exits(0);
    let findings = run.out.matches("--> g.psg").count();
    assert!((4..=15).contains(&findings), "{run:?}");
    assert!(run.out.lines().count() <= 130, "{run:?}");
}
