//! Hover, completion, references, rename and semantic tokens in a feature grammar.

use serde_json::{Value, json};

use crate::annotations::tokens;
use crate::editor::{message, only, result, with_code};
use crate::marked::{Buffer, each};

const GRAMMAR: &str = "\
S -> 𝒩[NUM=?n, CASE=nom] V[AGR=[NUM=?n], -AUX]
𝒩[NUM=sg, CASE=nom] -> 'owl'
𝒩[NUM='pl', CASE='3rd'] -> 'owls'
V[AGR=[NUM=sg, PER=3], +AUX, SEM=<hoot>] -> 'hoots'
";

fn open(marked: &str) -> Buffer {
    Buffer::open("utf-16", "untitled:g.fcfg", marked)
}

#[test]
fn hover_explains_features_values_and_variables() {
    let cases: [(&str, &[&str]); 6] = [
        (
            "S -> 𝒩[N‸UM=sg]",
            &["**Values:** `sg` and `pl`", "have it:** `𝒩` and `V`"],
        ),
        ("S -> V[+‸AUX]", &["`-AUX` and `+AUX`"]),
        (
            "S -> V[‸AGR=?a]",
            &["structures", "inside it:** `NUM` and `PER`"],
        ),
        (
            "S -> V[NUM=‸pl]",
            &[
                "`pl` is a value of `NUM`",
                "Other values:** `sg`",
                "have it:** `𝒩`.",
            ],
        ),
        (
            "S[SEM=<‸?v(a)>] -> V[SEM=?v]",
            &["Taken from:** `SEM` of `V`", "Passed to:** `SEM` of `S`"],
        ),
        ("S -> V/‸GAP", &["needs no rule"]),
    ];
    for (line, parts) in cases {
        let hover = result(open(&format!("{GRAMMAR}{line}")).request("hover", json!({})));
        let text = hover["contents"]["value"].as_str().unwrap();
        for part in parts {
            assert!(text.contains(part), "{part} is not in {text}");
        }
    }
}

fn labels(buffer: &mut Buffer, params: Value) -> String {
    let list = result(buffer.request("completion", params));
    let items = list["items"].as_array().into_iter().flatten();
    let labels: Vec<_> = items.map(|item| item["label"].as_str().unwrap()).collect();
    labels.join(" ")
}

#[test]
fn completion_fits_the_place_whether_or_not_the_bracket_is_closed() {
    for (line, wanted) in [
        ("S -> 𝒩[‸", "NUM CASE"),
        ("S -> 𝒩[‸]", "NUM CASE"),
        ("S -> 𝒩[NUM=sg, ‸", "CASE"),
        ("S -> 𝒩[NUM=sg, \\\n  ‸", "CASE"),
        ("S -> 𝒩[X‸=1, CASE=nom]", "NUM"),
        ("𝒩[C‸ -> 'a'", "NUM CASE"),
        ("S -> V[+‸", "AUX"),
        ("S -> V[SEM=<a -> b>, AGR=[‸", "NUM PER"),
        ("% start V[AGR=[PER=3], ‸", "AUX SEM"),
        ("New[‸", "NUM CASE AGR AUX PER SEM"),
        ("S -> 𝒩[CASE=‸", "nom '3rd'"),
        (
            "S[X=?x] -> V[Y=?y] | V[Z=?z] 𝒩[NUM = s‸] '?w'",
            "sg pl ?x ?z",
        ),
        ("S[NUM=?‸ -> 𝒩[NUM=?n]", "sg pl ?n"),
        ("S[SEM=<f1(‸)>] -> V[SEM=?v]", "?v"),
        ("S -> 𝒩[CASE='‸']", ""),
        ("S -> 𝒩[CASE=nom]‸", ""),
        ("S -> 𝒩 # V[‸", ""),
    ] {
        assert_eq!(
            labels(&mut open(&format!("{GRAMMAR}{line}")), json!({})),
            wanted,
            "{line}"
        );
    }
    let after_slash = labels(&mut open(&format!("{GRAMMAR}S/?x -> V/‸")), json!({}));
    assert!(
        after_slash.contains('𝒩') && after_slash.ends_with("?x"),
        "{after_slash}"
    );
}

#[test]
fn a_completion_replaces_what_is_typed() {
    each(
        "fcfg",
        &format!("{GRAMMAR}S -> 𝒩[NUM=?n] 𝒩[X=1,NUM=?‸]"),
        |buffer| {
            let list = result(buffer.request("completion", json!({})));
            let last = list["items"].as_array().unwrap().last().unwrap();
            let text = buffer.edited(&buffer.text, &json!([last["textEdit"]]));
            assert!(text.ends_with("𝒩[X=1,NUM=?n]"), "{text}");
        },
    );
}

#[test]
fn a_bracket_brings_up_a_list_only_in_a_feature_grammar() {
    let params = json!({"context": {"triggerKind": 2, "triggerCharacter": "["}});
    assert_eq!(
        labels(&mut open(&format!("{GRAMMAR}S -> 𝒩[‸")), params.clone()),
        "NUM CASE"
    );
    let mut plain = Buffer::open("utf-16", "untitled:g.pcfg", "S -> S [‸");
    assert_eq!(labels(&mut plain, params), "");
}

#[test]
fn references_highlights_and_rename_cover_the_same_places() {
    for (marked, typed, new) in [
        (
            "%start S[«N»=1]\nS[«N‸»=N] -> 𝒩[A=[«N»=1], +«N»]/N[«N»=2] 'N'",
            "NUM",
            "NUM",
        ),
        ("S[+«N»] -> 𝒩[‸-«N»]", "NUM", "NUM"),
        (
            "S[A=?v, B=«x‸», C=x] -> 𝒩[B=?v, x=1] 𝒩[A=(«x», y)]",
            "z",
            "z",
        ),
        ("S[A=«3», B=3] -> 𝒩[A=«‸03»] 𝒩[A='3']", "third", "third"),
        (
            "S[A=<«?v»(a)>] -> 𝒩[A=«?‸v»] | 𝒩/«?v»\nS[A=?v] -> 𝒩",
            "w",
            "?w",
        ),
        ("S -> 𝒩[A=«?‸v»] 𝒩[A=«?v»] | 𝒩[A=?v, B=?w]", "?w", "?w"),
        ("S/«𝒩» -> «‸𝒩»/«𝒩»[A=«𝒩»[]] S/S/«𝒩»\n«𝒩» -> '𝒩'", "NP", "NP"),
        ("S/«G‸» -> 𝒩/«G» 𝒩[G=G]", "GAP", "GAP"),
    ] {
        each("fcfg", &marked.replace(['«', '»'], ""), |buffer| {
            let marked = marked.replace('‸', "");
            for method in ["references", "documentHighlight"] {
                let found = buffer.ask(method, json!({"context": {"includeDeclaration": true}}));
                assert_eq!(buffer.marked(&found), marked);
            }
            let edit = result(buffer.request("rename", json!({"newName": typed})));
            let kept: Vec<_> = marked.split(['«', '»']).step_by(2).collect();
            assert_eq!(
                buffer.edited(&buffer.text, &edit["changes"][&buffer.uri]),
                kept.join(new)
            );
        });
    }
}

#[test]
fn a_renamed_value_keeps_its_quotes() {
    let mut buffer = open("S[N=‸sg] -> A[N='sg'] A[N=\"sg\"]");
    for (typed, wanted) in [
        ("one", "S[N=one] -> A[N='one'] A[N=\"one\"]"),
        ("'3 sg'", "S[N='3 sg'] -> A[N='3 sg'] A[N='3 sg']"),
    ] {
        let edit = result(buffer.request("rename", json!({"newName": typed})));
        assert_eq!(
            buffer.edited(&buffer.text, &edit["changes"][&buffer.uri]),
            wanted
        );
    }
}

#[test]
fn a_refused_name_gets_its_cause() {
    for (text, name, cause) in [
        (
            "S[‸A=1] -> X\nX[B=1] ->",
            "B",
            "already a feature B, on line 2",
        ),
        ("S[‸A=1] -> X", "a-b", "cannot name a feature"),
        ("S[‸A=1] -> X", "B=1, C", "cannot name a feature"),
        ("S[‸A=1] -> X", "*type*", "cannot name a feature"),
        ("S[‸A=1] -> X", "", "cannot name a feature"),
        ("S[A=‸a] -> X[A='b']", "b", "already a value b"),
        ("S[A=‸a] -> X[+A]", "1", "already a value"),
        ("S[A=‸a] -> X", "3sg", "Write '3sg'"),
        ("S[A=‸a] -> X", "?v", "cannot name a value"),
        ("S[A=‸a] -> X", "True", "cannot name a value"),
        ("S[A=‸None] -> X", "b", "part of the notation"),
        ("S[A=‸?a] -> X | X[A=?b]", "b", "already a variable ?b"),
        ("S[A=?a] -> X[A=‸?b]", "?a", "already a variable ?a"),
        ("S[A=‸?a] -> X", "?é", "cannot name a variable"),
        ("S/G -> ‸X", "G", "already a category G"),
        ("S/‸G -> X", "X", "already a category X"),
        ("S -> ‸X", "A/B", "cannot name a category"),
        ("S[‸A=1] -> X\nX[A=] ->", "B", "line 2 of"),
        ("S[‸A=1] -> X\nX[A=1] -> 'a", "B", "line 2 of"),
        ("S[A=‸?a] -> X | X[A=?a", "b", "Mend that line"),
    ] {
        let response = open(text).request("rename", json!({"newName": name}));
        assert!(response["error"].is_object(), "{text}: {response}");
        assert!(
            message(&response["error"]).contains(cause),
            "{text}: {response}"
        );
    }
}

#[test]
fn a_variable_is_defined_where_a_daughter_binds_it() {
    let mut buffer = open("S[A=<‸?v>] -> X[A=?v]");
    let found = buffer.ask("definition", json!({}));
    assert_eq!(buffer.marked(&found), "S[A=<?v>] -> X[A=«?v»]");
}

#[test]
fn semantic_tokens_go_inside_features() {
    each(
        "fcfg",
        "S[𝒶=?x, +B]/G -> S[C=sg, D=3, E=<?x(j)>, F=None]/𝒩\n𝒩 -> 'a'",
        |buffer| {
            let wanted = "S:type! 𝒶:property ?x:variable +:operator B:property G:type ->:operator S:type \
                      C:property sg:string D:property 3:number E:property ?x:variable F:property \
                      None:keyword 𝒩:enumMember 𝒩:enumMember! ->:operator 'a':string";
            assert_eq!(tokens(buffer, "full", json!({})), wanted);
        },
    );
}

#[test]
fn a_gap_needs_no_rule_and_an_idle_feature_is_only_information() {
    let mut buffer = open("S -> A[X=1]/GAP\nA/GAP -> 'a'");
    let batch = buffer.editor.diagnostics(&buffer.uri, 1);
    assert!(with_code(&batch, "undefined").is_empty());
    assert_eq!(only(&batch, "unknown-feature")["severity"], 3);
}
