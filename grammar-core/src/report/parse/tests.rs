use crate::base::cancel::Cancel;
use crate::base::limits::RequestError;
use crate::testing::read;
use crate::{Engine, ParseOptions, ParseReport};

fn parse(
    grammar: &str,
    sentence: &str,
    options: ParseOptions,
) -> Result<ParseReport, RequestError> {
    read(grammar)
        .parser(&options)?
        .parse(sentence, &Cancel::default())
}

fn with(engine: Engine, bound: u32) -> ParseOptions {
    ParseOptions {
        engine,
        bound: Some(bound),
        ..ParseOptions::default()
    }
}

fn tape(grammar: &str, sentence: &str) -> String {
    let report = parse(grammar, sentence, with(Engine::Transducer, 3)).unwrap();
    report.readings[0].tape.clone().unwrap()
}

#[test]
fn a_tape_has_prefixes_down_the_right_and_postfixes_up_the_left() {
    let grammar = "S -> NP VP\nNP -> D N\nVP -> 'ran'\nD -> 'the'\nN -> 'cat'";
    assert_eq!(
        tape(grammar, "the cat ran"),
        "[S the D] <NP >N cat ] >VP ran ]"
    );
    assert_eq!(
        tape("S -> 'a' T E\nT -> '['\nE ->", "a ["),
        "[S a > [E ] >T \\[ ]"
    );
    assert_eq!(
        tape("S -> T 'b'\nT -> E 'a'\nE ->", "a b"),
        "[S a <T [E ] < ] b ]"
    );
}

#[test]
fn the_chart_adds_what_lies_beyond_the_bound() {
    let (grammar, sentence) = ("S -> 'a' S 'b' | 'c'", "a a c b b");
    let auto = parse(grammar, sentence, with(Engine::Auto, 1)).unwrap();
    assert_eq!(
        (&*auto.count, auto.within_bound.as_deref()),
        ("1", Some("0"))
    );
    assert_eq!(
        (
            auto.readings[0].structure.as_ref().unwrap().zigzag,
            &auto.readings[0].tape
        ),
        (2, &None)
    );
    let alone = parse(grammar, sentence, with(Engine::Transducer, 1)).unwrap();
    assert!(alone.readings.is_empty() && alone.failure.is_none());
    assert!(alone.note.unwrap().contains("only beyond zigzag bound 1"));
}

#[test]
fn only_auto_turns_to_the_chart() {
    let few_states = |engine| ParseOptions {
        max_states: 3,
        ..with(engine, 3)
    };
    for (grammar, cause) in [("S -> S S | 'a'", "3 states"), ("S -> S | 'a'+", "cycle")] {
        let auto = parse(grammar, "a a a", few_states(Engine::Auto)).unwrap();
        assert_eq!((auto.engine, auto.states), (Engine::Chart, None));
        assert!(auto.note.unwrap().contains(cause));
        let refusal = parse(grammar, "a a a", few_states(Engine::Transducer)).unwrap_err();
        assert!(refusal.to_string().contains(cause));
    }
}

#[test]
fn a_failure_names_the_word_and_what_was_expected() {
    let message = |sentence| {
        let report = parse(
            "S -> 'a' {'b', 'c'} ('d')",
            sentence,
            ParseOptions::default(),
        );
        report.unwrap().failure.unwrap().message
    };
    assert_eq!(
        message("a"),
        "The sentence ends too soon. Expected “b” or “c”."
    );
    assert_eq!(
        message("a b b x"),
        "Word 3, “b”, cannot follow “b” here. Expected the end, or “d”. The grammar also lacks “x”."
    );
}

#[test]
fn of_many_expected_words_one_of_each_category_is_named_first() {
    let grammar =
        "S -> {N, D} 'x'\nN -> {'n9', 'n8', 'n7', 'n6', 'n5', 'n4', 'n3', 'n2', 'n1'}\nD -> 'the'";
    let failure = parse(grammar, "x", ParseOptions::default())
        .unwrap()
        .failure
        .unwrap();
    assert!(
        failure.message.contains("Expected “n9”, “the”, “n8”,"),
        "{}",
        failure.message
    );
    assert!(failure.expected.is_sorted() && failure.expected.len() == 10);
}

#[test]
fn huge_empty_trees_and_automata_are_refused() {
    let doubling = |body: &str| {
        let levels = (0..40).map(|i| format!("A{i} -> A{0} A{0}\n", i + 1));
        levels.collect::<String>() + "A40 -> " + body
    };
    let refusal = |text: &str| {
        parse(text, "", with(Engine::Chart, 3))
            .unwrap_err()
            .to_string()
    };
    assert!(refusal(&doubling("| B\nB ->")).contains("digits"));
    let wide = format!("S -> {{'a', 'b'}}* 'a' {}", "{'a', 'b'} ".repeat(25));
    assert!(refusal(&wide).contains("the shapes of S"));
}

#[test]
fn a_cancelled_parse_says_so() {
    let (document, cancel) = (read("S -> 'a'"), Cancel::default());
    cancel.cancel();
    for engine in [Engine::Auto, Engine::Chart] {
        let stopped = document
            .parser(&with(engine, 3))
            .unwrap()
            .parse("a", &cancel);
        assert!(matches!(stopped, Err(RequestError::Cancelled)));
    }
}
