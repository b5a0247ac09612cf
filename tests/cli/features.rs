//! Feature grammars, through the commands that are not about one sentence.

use std::fs;

use serde_json::{Value, json};

use crate::support::{Folder, Run, column, data, list};

const EXAMPLE: &str = include_str!("../../examples/features.fcfg");

fn folder(text: &str) -> Folder {
    Folder::empty().with("g.fcfg", text)
}

fn check(text: &str) -> Value {
    folder(text).run("check g.fcfg --all --format json").json()
}

#[test]
fn the_example_passes_its_samples_and_uses_every_kind_of_rule() {
    let report = folder(EXAMPLE)
        .run("test g.fcfg --coverage --format json")
        .exits(0)
        .json();
    assert_eq!(report["passed"], 4);
    let unused = column(list(&report["unused"]), "production");
    assert!(
        list(&unused)
            .iter()
            .all(|rule| rule.as_str().unwrap().ends_with('\'')),
        "{unused}"
    );
    assert_eq!(check(EXAMPLE)["class"], "center-embedding");
}

#[test]
fn a_rule_is_flagged_once_however_many_labels_it_has() {
    let report = check("%start N\nN[n=?n] -> N[n=?n] 'too'\nN[n=1] -> 'one'\nN[n=2] -> 'two'\n");
    let [flag] = list(&report["diagnostics"]) else {
        panic!("{report}")
    };
    assert_eq!(flag["production"], "N[n=?n] -> N[n=?n] 'too'");
    assert!(
        flag["message"]
            .as_str()
            .unwrap()
            .starts_with("N is left-recursive here"),
        "{flag}"
    );
    assert_eq!(report["ambiguity"], "unambiguous");
}

#[test]
fn an_ambiguity_of_features_names_them() {
    let report = check("%start S\nS -> N 'sleep'\nN[n=sg] -> 'sheep'\nN[n=pl] -> 'sheep'\n");
    let message = report["diagnostics"][0]["message"].as_str().unwrap();
    assert!(
        message.contains("[N[n=sg] sheep]") && message.contains("[N[n=pl] sheep]"),
        "{message}"
    );
}

#[test]
fn a_missing_category_leaves_no_proof() {
    let report = check("%start S\nS -> A[n=1] | B\nA[n=1] -> 'a'\n");
    assert_eq!(
        (&report["complete"], &report["ambiguity"]),
        (&json!(false), &json!("unknown"))
    );
    assert_eq!(
        column(list(&report["diagnostics"]), "code"),
        json!(["undefined"])
    );
}

#[test]
fn labels_without_end_give_real_sentences_and_no_verdict() {
    let text = "%start S\nS -> A[n=?n] B[n=?n]\nA[n=0] -> 'a'\nA[n=[s=?n]] -> 'a' A[n=?n]\n\
                B[n=0] -> 'b'\nB[n=[s=?n]] -> 'b' B[n=?n]\n";
    let report = check(text);
    assert_eq!(
        (&report["class"], &report["ambiguity"]),
        (&json!("unknown"), &json!("unknown"))
    );
    let folder = folder(text);
    let generated = folder.run("generate g.fcfg --count 2 --format json").json();
    assert_eq!(generated["sentences"], json!(["a b", "a a b b"]));
    folder
        .run("export g.fcfg --to nltk")
        .complains("ever larger values");
    let failure = &folder.feed("parse g.fcfg --format json", "a a b").json()["failure"];
    assert_eq!(failure["clash"]["line"], 2);
}

#[test]
fn an_export_has_the_sentences_that_the_features_allow() {
    let folder = folder(EXAMPLE);
    let exported = folder.run("export g.fcfg --to nltk").exits(0).out;
    let sentences =
        "1 : some owls hunt every vole\n0 : some owls hunts every vole\n0 : every owls hide\n";
    folder
        .with("plain.cfg", exported)
        .with("s.txt", sentences)
        .run("test plain.cfg s.txt")
        .exits(0);
}

#[test]
fn a_tree_sample_must_fit_the_features() {
    let rules = "%start S\nS -> A[n=?n] B[n=?n] | C B\nA[n=1] -> 'x'\nC -> 'x'\nB[n=2] -> 'y'\n";
    folder(&format!("{rules}#%tree (S (C x) (B y))\n"))
        .run("test g.fcfg")
        .exits(0);
    folder(&format!("{rules}#%tree (S (A x) (B y))\n"))
        .run("test g.fcfg")
        .exits(1);
}

#[test]
fn a_failed_sample_links_to_the_rule_of_its_clash() {
    let report = check(&format!("{EXAMPLE}#%ok every owl hide\n"));
    let failed = list(&report["diagnostics"])
        .iter()
        .find(|it| it["code"] == "sample-failed")
        .unwrap();
    assert_eq!(failed["related"][0]["line"], 4);
}

#[test]
fn nltks_counts_for_its_own_feature_grammars() {
    let Some(grammars) = data("fcfg", "the counts of NLTK's feature grammars") else {
        return;
    };
    let answers = fs::read_to_string(grammars.join("answers.jsonl")).unwrap();
    assert!(!answers.is_empty());
    for line in answers.lines() {
        let row: Value = serde_json::from_str(line).unwrap();
        let sample = |it: &Value| format!("{} : {}\n", it["count"], it["text"].as_str().unwrap());
        let folder = Folder::empty().with(
            "s.txt",
            list(&row["sentences"])
                .iter()
                .map(sample)
                .collect::<String>(),
        );
        let grammar = grammars.join(row["file"].as_str().unwrap());
        Run::of(folder.command("test").arg(grammar).arg("s.txt"), b"").exits(0);
    }
}

#[test]
fn all_229_counts_of_the_alvey_grammar() {
    let Some(large) = data("nltk-large", "the counts of the Alvey grammar") else {
        return;
    };
    let files = ["alvey.fcfg", "alvey_sentences.txt"].map(|name| large.join(name));
    Run::of(Folder::empty().command("test").args(files), b"")
        .exits(0)
        .prints("229 passed");
}
