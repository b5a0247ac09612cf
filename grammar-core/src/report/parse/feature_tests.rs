use crate::base::cancel::Cancel;
use crate::base::source::{NoImports, Source};
use crate::document::Document;
use crate::features::naive::{NaiveGrammar, WORDS};
use crate::report::generate::GenerateOptions;
use crate::report::parse::{Engine, ParseOptions, ParseReport};

fn read(text: &str) -> Document {
    Document::read(Source::new("g.fcfg", text), &NoImports)
}

fn parse_with(text: &str, sentence: &str, options: &ParseOptions) -> ParseReport {
    read(text)
        .parser(options)
        .unwrap()
        .parse(sentence, &Cancel::default())
        .unwrap()
}

fn parse(text: &str, sentence: &str) -> ParseReport {
    parse_with(text, sentence, &ParseOptions::default())
}

fn meaning(text: &str, sentence: &str) -> String {
    parse(text, sentence).readings[0].meaning.clone().unwrap()
}

#[test]
fn the_compiled_grammar_the_lazy_chart_and_a_naive_unifier_agree() {
    let cancel = Cancel::default();
    let (mut readings, mut by_transducer, mut generated) = (0, 0, 0);
    for seed in 0..300 {
        let naive = NaiveGrammar::random(&mut fastrand::Rng::with_seed(seed), seed % 3 == 0);
        let text = naive.text();
        let document = read(&text);
        let mut parser = document.parser(&ParseOptions::default()).unwrap();
        let mut lines = String::new();
        for number in 2_usize..32 {
            let words: Vec<_> = (0..number.ilog2())
                .map(|bit| WORDS[number >> bit & 1])
                .collect();
            let Some(count) = naive.count(&words) else {
                continue;
            };
            let sentence = words.join(" ");
            let report = parser.parse(&sentence, &cancel).unwrap();
            assert_eq!(report.count, count.to_string(), "{sentence}\n{text}");
            assert!(
                report.readings.iter().all(|it| it.featured.is_some()),
                "{sentence}\n{text}"
            );
            lines += &format!("{count} : {sentence}\n");
            readings += count;
            by_transducer += usize::from(count > 0 && report.engine == Engine::Transducer);
        }
        // Samples go to the lazy chart, whether or not the grammar closes.
        for result in document.test(Some(&lines), false, &cancel).unwrap().results {
            assert_eq!(result.fault, None, "{}\n{text}", result.sentence);
        }
        for sentence in document
            .generate(&GenerateOptions::default(), &cancel)
            .unwrap()
        {
            let sentence = sentence.unwrap();
            assert_ne!(
                parser.parse(&sentence, &cancel).unwrap().count,
                "0",
                "{sentence}\n{text}"
            );
            generated += 1;
        }
    }
    assert!(
        readings > 1000 && by_transducer > 200 && generated > 300,
        "{readings} {by_transducer} {generated}"
    );
}

#[test]
fn each_choice_keeps_the_readings_that_it_counts() {
    let mut tried = 0;
    for seed in 0..150 {
        let text = NaiveGrammar::random(&mut fastrand::Rng::with_seed(seed), seed % 3 == 0).text();
        for sentence in ["a", "a b", "b a a"] {
            let all = parse_with(
                &text,
                sentence,
                &ParseOptions {
                    choices: true,
                    ..ParseOptions::default()
                },
            );
            let total: usize = all.count.parse().unwrap();
            for choice in all.choices.iter().flatten().take(4) {
                let phrase = vec![format!("{}:{}-{}", choice.label, choice.from, choice.to)];
                let with = parse_with(
                    &text,
                    sentence,
                    &ParseOptions {
                        with: phrase.clone(),
                        ..ParseOptions::default()
                    },
                );
                let without = parse_with(
                    &text,
                    sentence,
                    &ParseOptions {
                        without: phrase,
                        ..ParseOptions::default()
                    },
                );
                let lacking = total - choice.count.parse::<usize>().unwrap();
                assert_eq!(
                    (&with.count, without.count),
                    (&choice.count, lacking.to_string()),
                    "{choice:?}\n{text}"
                );
                tried += 1;
            }
        }
    }
    assert!(tried > 100, "{tried}");
}

#[test]
fn two_derivations_are_one_tree_if_their_rules_come_to_the_same() {
    for (rules, count) in [
        ("S -> A\nS -> A", "1"),
        ("S[n=?n] -> A[n=?n]\nS[n=1] -> A[n=1]", "1"),
        ("S -> A[n=?n] | A[n=?m]", "1"),
        ("S -> A[n=1] | A", "2"),
        ("S -> A[m=?n] | A[m=?m]", "2"),
        (
            "S -> B\nB[sem=<\\x.run(x)>] -> 'a'\nB[sem=<\\y.run(y)>] -> 'a'",
            "1",
        ),
        ("S -> B\nB[sem=<one>] -> 'a'\nB[sem=<two>] -> 'a'", "2"),
        ("S -> A[+n]", "1"),
        ("S -> A[n='1']", "0"),
    ] {
        let text = format!("%start S\n{rules}\nA[n=1] -> 'a'");
        assert_eq!(parse(&text, "a").count, count, "{rules}");
    }
}

#[test]
fn labels_print_as_in_nltk() {
    let text = "%start S\nS[a=?x, b=?x, c=?c, +D, e=-03, t=(?t + k), z=None] -> A[x=?x, t=?t]\n\
                A[x=[l=[1, 'two'], v=?v], t=(\"it's\", <\\x.run(x)>), s={b, a, b}] -> 'a' G/S\nG/S ->";
    let expected = "(S[+D, a=(1)[l=[1, 'two'], v=?v2], b->(1), c=?c, e=-3, t=(it's, \\x.run(x), k), z=None] \
                    (A[s={a, b}, t=(it's, \\x.run(x)), x=[l=[1, 'two'], v=?v]] a (G[]/S[])))";
    assert_eq!(
        parse(text, "a").readings[0].featured.as_deref(),
        Some(expected)
    );
}

#[test]
fn logic_is_reduced_without_capture() {
    let apply = |function: &str, argument: &str| {
        let rules = "%start S\nS[SEM=<?f(?a)>] -> F[SEM=?f] A[SEM=?a]";
        meaning(
            &format!("{rules}\nF[SEM=<{function}>] -> 'f'\nA[SEM=<{argument}>] -> 'a'"),
            "f a",
        )
    };
    assert_eq!(
        apply("\\P.all x.P(x)", "\\y.exists x.see(y,x)"),
        "all x.exists x1.see(x,x1)"
    );
    assert_eq!(
        apply("\\P.(P(kim) and not P(lee) & (kim != lee))", "run"),
        "(run(kim) & -run(lee) & -(kim = lee))"
    );
    assert_eq!(apply("\\x y.see(x,y)", "y"), "\\y.see(y2,y)");
    assert_eq!(
        apply("\\x.(x -> x -> x)", "rain"),
        "((rain -> rain) -> rain)"
    );
}

#[test]
fn a_clash_names_the_words_that_brought_its_values() {
    let text = "%start S\nS -> NP[n=?n, case=nom] VP[n=?n]\nNP[n=?n] -> D[n=?n] N[n=?n]\nNP[case=acc] -> 'them'\n\
                VP[n=?n] -> V[n=?n]\nVP[n=?n]/NP -> V[n=?n] 'at'\nD -> 'the'\nD[n=sg] -> 'this'\n\
                N[n=pl] -> 'owls'\nV[n=sg] -> 'hoots'\nV[n=pl] -> 'hoot'";
    let message = |sentence| parse(text, sentence).failure.unwrap().message;
    assert_eq!(
        message("the owls hoots"),
        "“owls” has n=pl and “hoots” has n=sg, but line 2 needs them equal."
    );
    assert_eq!(
        message("them hoot"),
        "“them” has case=acc, but line 2 needs case=nom."
    );
    assert_eq!(
        message("the owls hoot at"),
        "“hoot at” has the gap /NP, but line 2 needs no gap."
    );
    assert!(
        message("this owls hoots").starts_with("“this” has n=sg and “owls” has n=pl, but line 3")
    );
    assert!(parse(text, "the the").failure.unwrap().clash.is_none());
}

#[test]
fn readings_that_differ_only_in_features_say_in_which() {
    let text = "%start S\nS -> NP\nNP[n=?n] -> N[n=?n]\nN[n=sg] -> 'sheep'\nN[n=pl] -> 'sheep'";
    let report = parse_with(
        text,
        "sheep",
        &ParseOptions {
            choices: true,
            ..ParseOptions::default()
        },
    );
    let difference = report.readings[1].difference.as_deref().unwrap();
    assert!(
        difference.contains("“sheep” is N[n=pl], not N[n=sg]"),
        "{difference}"
    );
    assert!(
        report
            .choices
            .unwrap()
            .iter()
            .any(|choice| choice.label == "N[n=pl]")
    );
}

#[test]
fn a_rule_that_has_no_end_is_named_and_spares_the_rest() {
    let text = "%start S\nS -> 'fine' | A | B[n=[s=0]] 'once'\nS[SEM=<?f(?f)>] -> L[SEM=?f]\n\
                A[n=[l=?n]] -> A[n=?n]\nA[n=[r=?n]] -> A[n=?n]\nA[n=0] -> 'a'\nS -> A[n=1]\n\
                B[n=[s=?n]] -> B[n=?n]\nB[n=0] -> 'b'\nL[SEM=<\\P.P(P)>] -> 'loop'";
    assert_eq!(parse(text, "fine").count, "1");
    let once = parse(text, "b once");
    assert!(
        once.count == "1"
            && once
                .note
                .unwrap()
                .contains("may be missing, since the rule on line 8")
    );
    let looping = parse(text, "loop");
    assert!(
        looping.readings[0].meaning.is_none()
            && looping.note.unwrap().contains("line 3 builds logic")
    );
    let endless = read(text)
        .parser(&ParseOptions::default())
        .unwrap()
        .parse("a", &Cancel::default());
    assert!(
        endless
            .unwrap_err()
            .to_string()
            .contains("no end, since the rule on line")
    );
}

#[test]
fn features_that_nothing_tests_add_no_labels() {
    let daughters = ["a", "b", "c", "d", "e", "f"]
        .map(|name| format!("A[v=?{name}]"))
        .join(" ");
    let entries: String = (0..8)
        .map(|value| format!("A[v={value}] -> 'w{value}'\n"))
        .collect();
    let text = format!("%start S\nS[a=?a, b=?b, c=?c, d=?d, e=?e, f=?f] -> {daughters}\n{entries}");
    let report = parse(&text, "w1 w2 w3 w4 w5 w6");
    assert_eq!(report.engine, Engine::Transducer);
    assert!(
        report.readings[0]
            .featured
            .as_ref()
            .unwrap()
            .starts_with("(S[a=1, b=2, c=3")
    );
}

#[test]
fn a_value_past_the_limit_is_not_taken_for_a_missing_reading() {
    let text =
        "%start S\nS -> A[n=?n] B[n=?n]\nA[n=[s=?n]] -> 'a' A[n=?n]\nA[n=0] -> 'b'\nB -> 'c'";
    let sentence = "a ".repeat(420) + "b c";
    let refused = read(text)
        .parser(&ParseOptions::default())
        .unwrap()
        .parse(&sentence, &Cancel::default());
    assert!(
        refused
            .unwrap_err()
            .to_string()
            .contains("line 3 builds a value that passes the limit")
    );
}

#[test]
fn a_cyclic_structure_is_unified_and_printed() {
    let text = "%start S\nS[v=?x] -> A[f=?x, g=?x]\nA[f=?y, g=[h=?y]] -> 'a'";
    let featured = parse(text, "a").readings[0].featured.clone().unwrap();
    assert!(featured.starts_with("(S[v=(1)[h->(1)]]"), "{featured}");
}
