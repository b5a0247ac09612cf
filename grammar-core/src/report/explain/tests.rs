use expect_test::expect;
use serde_json::json;

use crate::Hover;
use crate::analysis::readjustment::raisings;
use crate::testing::{random_grammar, read};
use crate::tree::readjusted::readjust;
use crate::tree::testing::for_random_trees;

const ENGLISH: &str = "
%start S
S  -> NP VP | CP VP
VP -> V NP | V CP | VP 'too'
CP -> 'that' S
NP -> D N | NP PP
PP -> 'near' NP
D  -> 'the' | NP \"'s\"
N  -> 'boy' | 'girl' | 'cat' | 'dog'
V  -> 'knows' | 'says'
";

/// The hover at `$0` in `place`, which is an excerpt of the grammar.
fn hover_in(grammar: &str, place: &str) -> Option<Hover> {
    let start = grammar.find(&place.replace("$0", "")).expect(place);
    read(grammar).hover(start + place.find("$0").expect(place))
}

fn markdown(place: &str) -> String {
    hover_in(ENGLISH, place).expect(place).markdown
}

#[test]
fn an_arrow_or_bar_explains_its_production() {
    expect![[r#"
        `VP -> V CP` is **right-recursive**. One `VP` can end with another, by way of `CP -> 'that' S` and `S -> NP VP`, as in `the boy [knows that the girl [says the cat]]`.

        **Affix: prefix**. The label `VP` goes before the phrase, since it starts with its head, which shows what phrase has begun. As a starred rule, where `VP*` is the phrase with its label: `VP* -> VP V* CP*`.

        **Readjustment: to the right.** Where one `S` lies inside another, the `CP` that holds the inner one moves out of its mother, so that nested phrases are spoken one after another.

        ```text
        before    [S the boy knows [CP that [S the girl says the cat]]]
        after     [S [S the boy knows] [CP that [S the girl says the cat]]]
        phrasing  the boy knows | that the girl says the cat
        ```

        In the papers: case C1, method M2 (Langendoen and Langsam 1990); embedded-sentence readjustment (Langendoen 1975)."#]].assert_eq(&markdown("$0| V CP"));
    expect![[r#"
        `S -> CP VP` is **right-recursive** and **center-embedding**. One `S` can end with another. One `S` can also lie in the middle of another, by way of `CP -> 'that' S`, as in `that [the boy knows the girl] says the cat`. A finite-state parser can follow that only to a fixed depth.

        **Affix: contextual**. The label `S` is a postfix at the start of the sentence, where nothing announces it, and a prefix after any word. It can come just after `'that'`. As starred rules, where `S*` is the phrase with its label: `S* -> CP* VP* S` at the start, `S* -> S CP* VP*` elsewhere.

        **Readjustment: none here.** `CP` moves only as a last daughter that ends with the phrase it carries, or as a first daughter that begins with it.

        In the papers: case C3, method M4a (Langendoen and Langsam 1990)."#]].assert_eq(&markdown("$0| CP VP"));
}

#[test]
fn the_start_category_gives_the_class() {
    expect![[r#"
        `S` is a phrase with 2 productions, as in `the boy knows the girl`. It is **right-recursive** and **center-embedding**. Where it nests, readjustment moves the inner one out, so that they are spoken one after another.

        It is the start category, and the grammar is **center-embedding**: a phrase can lie in the middle of another of its kind, which a finite-state parser can follow only to a fixed depth.

        ```text
        S -> NP VP   contextual, right-recursive
        S -> CP VP   contextual, right-recursive, center-embedding
        ```"#]].assert_eq(&markdown("%start $0S"));
    assert_eq!(markdown("$0S  ->"), markdown("%start $0S"));
    for (grammar, class) in [
        ("S -> 'a' 'b'", "**finite**"),
        ("S -> 'a' (S)", "**finite-state**"),
    ] {
        assert!(hover_in(grammar, "$0S").unwrap().markdown.contains(class));
    }
}

#[test]
fn a_daughter_gives_itself_and_its_production() {
    let hover = hover_in(ENGLISH, "'c$0at'").unwrap();
    assert_eq!(&ENGLISH[hover.span.range()], "'cat'");
    expect![[r#"
        'cat' is a word of the category N.

        N -> 'cat' is not recursive.
          Affix: prefix. The label N goes before the word, since a word's category is known at once. As a starred rule, where N* is the phrase with its label: N* -> N 'cat'.
          In the papers: case C1, method M1 (Langendoen and Langsam 1990)."#]].assert_eq(&hover.text);
    let on_category = markdown("NP P$0P");
    assert!(on_category.starts_with("`PP` is a phrase with 1 production, as in `near the"));
    assert!(on_category.ends_with(&markdown("$0| NP PP")));
    assert!(hover_in(ENGLISH, "NP$0 PP").is_none());
}

#[test]
fn names_each_rule_and_the_broken_promise() {
    assert!(markdown("$0| NP PP").contains(" embedded-noun-phrase readjustment"));
    assert!(markdown("$0| NP PP").contains("to avoid (P2)"));
    assert!(markdown("$0| NP \"").contains("left-embedded-noun-phrase readjustment"));
    let list = hover_in("L -> L 'a' | 'b'", "$0->").unwrap().markdown;
    assert!(
        list.contains("left readjustment of `L`") && list.contains("b | a | a"),
        "{list}"
    );
}

#[test]
fn says_why_a_recursive_production_is_not_readjusted() {
    for (grammar, reason) in [
        ("S -> 'a' S 'b' | 'c'", "S moves only as the first or last"),
        ("S -> S | 'a' S 'b' | 'c'", "would leave its mother empty"),
        (
            "S -> 'a' T\nT -> 'b' (S)",
            "such as S, or a phrase that carries one",
        ),
        (
            "T -> T 'a' | S\nS -> 'b' (S)",
            "No category on this loop is raised",
        ),
        (
            "VP -> 'v' NP\nNP -> 'n' (S)\nS -> 'who' VP",
            "A clause always lies between this NP",
        ),
        (
            "CP -> 'that' S\nS -> (CP) 'v'",
            "CP would move in place of its S",
        ),
        ("S -> E*\nE -> ε", "Repetition makes sisters"),
    ] {
        let text = hover_in(grammar, "$0->").unwrap().text;
        assert!(
            text.contains("Readjustment: none here.") && text.contains(reason),
            "{text}"
        );
    }
}

#[test]
fn the_grammars_text_stays_text() {
    let grammar = "S -> '`' '<script>' '**' ']' '```' S | '\u{2}'";
    let hover = hover_in(grammar, "$0'`'").unwrap();
    expect![[r#"
        `` '`' `` is a word that stands directly in `S`.

        ---

        ```` S -> '`' '<script>' '**' ']' '```' S ```` is **right-recursive**. One `S` can end with another, as in ```` ` <script> ** ] ``` [�] ````.

        **Affix: prefix**. The label `S` goes before the phrase, since it starts with a word or specifier that announces it. As a starred rule, where `S*` is the phrase with its label: ```` S* -> S '`' '<script>' '**' ']' '```' S* ````.

        **Readjustment: to the right.** Where one `S` lies inside another, the inner one moves out of its mother, so that nested phrases are spoken one after another.

        ````text
        before    [S ` <script> ** ] ``` [S ` <script> ** ] ``` [S �]]]
        after     [S [S ` <script> ** ] ```] [S ` <script> ** ] ```] [S �]]
        phrasing  ` <script> ** ] ``` | ` <script> ** ] ``` | �
        ````

        In the papers: case C2, method M2 (Langendoen and Langsam 1990); embedded-sentence readjustment (Langendoen 1975)."#]].assert_eq(&hover.markdown);
    assert!(
        hover
            .text
            .contains("S -> '`' '<script>' '**' ']' '```' S is right-recursive")
    );
}

#[test]
fn the_json_lists_each_distinct_choice() {
    let document = read("S -> 'a' @postfix\nN′ -> (D) N\n | N' N'\nD -> 'the'\nN -> 'cat'");
    let report = |name| serde_json::to_value(document.explain(Some(name)).unwrap()).unwrap();
    let affix =
        |case, method, placement| json!({"case": case, "method": method, "placement": placement});
    let expected = json!({"productions": [
        {"production": "N' -> (D) N", "line": 2, "recursion": [], "center": null,
         "affixes": [affix("C1", "M2", "prefix"), affix("C2", "M2", "prefix")]},
        {"production": "N' -> N' N'", "line": 3, "recursion": ["left", "right"], "center": "zigzag",
         "affixes": [affix("C3", "M4b", "postfix")]},
    ]});
    assert_eq!(report("N′"), expected);
    let marked = json!([{"case": null, "method": "marked", "placement": "postfix"}]);
    assert_eq!(report("S")["productions"][0]["affixes"], marked);
    let unknown = document.explain_text(Some("d")).unwrap_err().to_string();
    assert_eq!(unknown, "the grammar has no category d; did you mean D?");
}

#[test]
fn every_production_of_a_random_grammar_is_explained() {
    for seed in 0..300 {
        let document = read(&random_grammar(seed));
        let grammar = &document.analysis.grammar;
        for (id, production) in grammar.productions.iter() {
            let text = document
                .hover(production.opener.range().start)
                .unwrap()
                .text;
            assert!(text.starts_with(&grammar.production_text(id)) && text.contains("Affix: "));
            let is_recursive = !text.contains("is not recursive");
            assert_eq!(text.contains("Readjustment: "), is_recursive, "{text}");
        }
    }
}

#[test]
fn a_tree_changes_only_if_one_of_its_productions_is_said_to_take_part() {
    for_random_trees(|document, tree, productions| {
        let analysis = &document.analysis;
        if readjust(analysis, tree).tree != *tree {
            let mut used = productions.values().flatten();
            let text = document.source(crate::FileId::MAIN).text();
            assert!(
                used.any(|&id| raisings(analysis, id).next().is_some()),
                "{text}"
            );
        }
    });
}

#[test]
fn an_example_brackets_the_mother_when_nothing_else_would_change() {
    let grammar = "S -> NP 'left' | 'go'\nNP -> 'cats' (S)";
    let text = hover_in(grammar, "$0-> 'cats'").unwrap().text;
    assert!(text.contains("after     [S [NP cats] [S "), "{text}");
}

#[test]
fn a_shared_shape_is_explained_only_under_its_first_production() {
    let grammar = "S -> A B | (A) B | A B\nA -> 'a'\nB -> 'b' 'c'";
    let partly = hover_in(grammar, "$0| (A)").unwrap().markdown;
    assert!(
        partly.contains("**Affix: postfix** for shapes like `B`"),
        "{partly}"
    );
    assert!(!partly.contains("prefix"), "{partly}");
    let wholly = hover_in(grammar, "$0| A B").unwrap().markdown;
    assert!(wholly.contains("none of its own"), "{wholly}");
}

#[test]
fn a_missing_category_stays_text_in_the_verdict() {
    let document = read("S -> 'a' | __Gap__");
    let search = document.search_ambiguity(crate::Effort::Quick, &Default::default(), &|_| {});
    assert_eq!(search, Ok(crate::Verdict::Unknown));
    let markdown = document.hover(0).unwrap().markdown;
    assert!(markdown.contains("whatever needs `__Gap__`,"), "{markdown}");
}
