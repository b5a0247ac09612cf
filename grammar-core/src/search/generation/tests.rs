//! Generation against brute force, and on grammars made to trap it.

use std::collections::BTreeSet;

use super::Shortest;
use crate::base::cancel::Cancel;
use crate::base::limits::RequestError;
use crate::document::Document;
use crate::model::WordId;
use crate::parse::chart::ChartParser;
use crate::parse::slow;
use crate::testing::{random_grammar, read};
use crate::tree::degrees;
use crate::{GenerateOptions, GenerateReport};

const LENGTH: usize = 4;

fn shortest(count: usize, bound: Option<u32>) -> GenerateOptions {
    GenerateOptions {
        count,
        bound,
        ..GenerateOptions::default()
    }
}

fn random(count: usize, bound: Option<u32>) -> GenerateOptions {
    GenerateOptions {
        random: true,
        ..shortest(count, bound)
    }
}

fn generate(text: &str, options: &GenerateOptions) -> GenerateReport {
    let document = read(text);
    let sentences = document.generate(options, &Cancel::default());
    sentences.unwrap().report().unwrap()
}

/// The sentences of up to `LENGTH` words, checked to come once each and in order.
fn short_sentences(
    document: &Document,
    bound: Option<u32>,
    first_rules: usize,
) -> BTreeSet<Vec<WordId>> {
    let analysis = &document.analysis;
    let dfas = analysis.dfas().unwrap();
    let mut all = Shortest::new(analysis, dfas, &analysis.grammar.starts, bound);
    all.first_rules = first_rules;
    let all = std::iter::from_fn(|| all.next(&Cancel::default()).unwrap());
    let listed: Vec<_> = all.take_while(|words| words.len() <= LENGTH).collect();
    assert!(listed.is_sorted_by_key(Vec::len));
    let distinct = BTreeSet::from_iter(listed.clone());
    assert_eq!(distinct.len(), listed.len());
    distinct
}

/// The zigzag degree of each of the first readings, and whether those are all.
fn zigzags(document: &Document, words: &[WordId]) -> (Vec<u32>, bool) {
    let (analysis, cancel) = (&document.analysis, Cancel::default());
    let mut parser = ChartParser::new(analysis.dfas().unwrap());
    let chart = parser
        .parse(&analysis.grammar.starts, words, &cancel)
        .unwrap();
    let trees = chart.readings(40, false, &cancel).unwrap();
    let zigzag = |tree| degrees::measure(analysis, tree).zigzag;
    (trees.iter().map(zigzag).collect(), trees.len() < 40)
}

#[test]
fn shortest_first_agrees_with_brute_force() {
    let mut compared = 0;
    for seed in 0..300 {
        let text = random_grammar(seed);
        let document = read(&text);
        let grammar = &document.analysis.grammar;
        let found = short_sentences(&document, None, 10_000);
        assert_eq!(found, short_sentences(&document, None, 1), "{text}");
        for words in slow::strings(grammar, LENGTH) {
            let Some(readings) = slow::readings(grammar, &words) else {
                break;
            };
            assert_eq!(
                found.contains(&words),
                !readings.is_empty(),
                "{text}{words:?}"
            );
            compared += usize::from(!readings.is_empty());
        }
    }
    assert!(compared > 500, "only {compared} sentences");
}

#[test]
fn a_bound_keeps_the_sentences_with_a_reading_within_it() {
    let (mut kept, mut cut) = (0, 0);
    for seed in 0..300 {
        let text = random_grammar(seed);
        let document = read(&text);
        let found = [0, 1].map(|bound| short_sentences(&document, Some(bound), 1));
        let unbounded = short_sentences(&document, None, 1);
        for words in slow::strings(&document.analysis.grammar, LENGTH) {
            let (zigzags, is_whole) = zigzags(&document, &words);
            assert_eq!(
                unbounded.contains(&words),
                !zigzags.is_empty(),
                "{text}{words:?}"
            );
            for (bound, found) in (0..).zip(&found) {
                let is_within = zigzags.iter().any(|&zigzag| zigzag <= bound);
                if is_within || is_whole {
                    assert_eq!(found.contains(&words), is_within, "{text}{words:?} {bound}");
                    kept += usize::from(is_within);
                    cut += usize::from(!is_within && !zigzags.is_empty());
                }
            }
        }
    }
    assert!(kept > 1000 && cut > 50, "{kept} kept, {cut} cut");
}

#[test]
fn random_sentences_are_among_those_listed() {
    let mut compared = 0;
    for seed in 0..100 {
        let text = random_grammar(seed);
        let document = read(&text);
        let vocabulary = &document.analysis.grammar.words;
        for bound in [None, Some(0), Some(1)] {
            let listed = short_sentences(&document, bound, 10_000);
            let drawn = generate(&text, &random(4, bound));
            let wanted = generate(&text, &shortest(1, bound)).sentences.len() * 4;
            assert_eq!(
                (drawn.sentences.len(), drawn.error),
                (wanted, None),
                "{text}"
            );
            for sentence in drawn.sentences {
                let words = sentence.split_whitespace();
                let words: Vec<_> = words.map(|word| vocabulary.find(word).unwrap()).collect();
                if words.len() <= LENGTH {
                    assert!(listed.contains(&words), "{text}{sentence} {bound:?}");
                    compared += 1;
                }
            }
        }
    }
    assert!(compared > 500, "only {compared} sentences");
}

#[test]
fn draws_follow_the_weights() {
    let text = "S -> 'a' [0.6] | 'b' S [0.2] | 'c' ('d') [0.2] | 'e' [0.0]\n";
    let drawn = generate(text, &random(20_000, None)).sentences;
    for (sentence, wanted) in [("a", 0.6), ("b a", 0.12), ("c", 0.1), ("c d", 0.1)] {
        let share = drawn.iter().filter(|s| *s == sentence).count() as f64 / 20_000.0;
        assert!((share - wanted).abs() < 0.01, "{sentence}: {share}");
    }
    assert!(drawn.iter().all(|sentence| !sentence.contains('e')));
}

#[test]
fn a_seed_always_gives_the_same_sentences() {
    // SplitMix64 from 0 starts with E220…, 6E78…, 06C4… and F88B….
    let text = "S -> 'a' | 'b' | 'c' | 'd'\n";
    assert_eq!(
        generate(text, &random(4, None)).sentences,
        ["d", "b", "a", "d"]
    );
    let other = GenerateOptions {
        seed: Some(1),
        ..random(4, None)
    };
    assert_ne!(generate(text, &other).sentences, ["d", "b", "a", "d"]);
}

#[test]
fn weights_that_seldom_end_are_steered_and_say_so() {
    for text in [
        "S -> S S [0.999999] | 'a' [0.000001]\n",
        "S -> S [0.999999999] | 'a' [0.000000001]\n",
    ] {
        let report = generate(text, &random(1, None));
        assert!(report.sentences[0].starts_with('a'));
        assert!(report.note.unwrap().contains("steered"));
    }
    let never = generate("S -> S S [1.0] | 'a' [0.0]\n", &random(1, None));
    assert!(
        never
            .note
            .unwrap()
            .contains("no sentence with a probability above 0")
    );
}

#[test]
fn the_end_is_named() {
    for (text, bound, sentences, note) in [
        (
            "S -> S | A A\nA -> 'a' |\n",
            None,
            &["", "a", "a a"][..],
            "no more sentences.",
        ),
        (
            "S -> 'a' S 'b' | 'c'\n",
            Some(1),
            &["c", "a c b"],
            "within zigzag bound 1",
        ),
        (
            "S -> 'a'+ S 'b' | 'c'\n",
            Some(0),
            &["c"],
            "within zigzag bound 0",
        ),
        ("S -> 'a' S\n", None, &[], "has no sentence"),
        ("", None, &[], "has no sentence"),
    ] {
        let report = generate(text, &shortest(10, bound));
        assert_eq!(report.sentences, sentences);
        assert!(report.note.unwrap().contains(note), "{text}");
    }
}

#[test]
fn sentences_of_one_length_come_in_the_order_of_their_words() {
    let report = generate(
        "S -> A B\nA -> 'a' | 'b'\nB -> 'c' | 'd'\n",
        &shortest(4, None),
    );
    assert_eq!(report.sentences, ["a c", "a d", "b c", "b d"]);
}

#[test]
fn ambiguity_does_not_multiply_the_work() {
    let report = generate("S -> S S | 'a'\n", &shortest(200, None));
    assert_eq!(report.sentences[199], ["a"; 200].join(" "));
}

fn doubling(last: &str) -> String {
    let rules = (0..100).map(|i| format!("A{i} -> A{0} A{0}\n", i + 1));
    format!("{}A100 -> {last}\n", rules.collect::<String>())
}

#[test]
fn a_huge_sentence_is_refused_after_the_short_ones() {
    for options in [shortest(3, None), shortest(3, Some(1)), random(3, None)] {
        let report = generate(&doubling("'a'"), &options);
        assert!(report.error.unwrap().contains("1,000,000 words"));
    }
    let report = generate(
        &format!("S -> A0 | 'b'\n{}", doubling("'a'")),
        &shortest(3, None),
    );
    assert_eq!(report.sentences, ["b"]);
    assert!(report.error.unwrap().contains("1,000,000 words"));
}

#[test]
fn a_huge_empty_tree_is_passed_over() {
    let text = format!("S -> 'a' A0 | 'b' A0\n{}", doubling(""));
    assert_eq!(generate(&text, &shortest(3, None)).sentences, ["a", "b"]);
    let report = generate(&text, &random(20, None));
    assert_eq!(
        (BTreeSet::from_iter(report.sentences).len(), report.note),
        (2, None)
    );
}

#[test]
fn a_long_chain_of_rules_needs_no_stack() {
    let rules = (0..100_000).map(|i| format!("A{i} -> 'a' A{}\n", i + 1));
    let document = read(&format!(
        "{}A100000 -> 'b' | 'c'\n",
        rules.collect::<String>()
    ));
    for options in [shortest(2, None), random(2, None)] {
        let sentences = document.generate(&options, &Cancel::default()).unwrap();
        let lengths = sentences.map(|sentence| sentence.unwrap().split(' ').count());
        assert_eq!(Vec::from_iter(lengths), [100_001; 2]);
    }
}

#[test]
fn it_can_be_cancelled() {
    let document = read("S -> 'a'+\n");
    for options in [shortest(3, None), random(3, None)] {
        let cancel = Cancel::default();
        let mut sentences = document.generate(&options, &cancel).unwrap();
        assert!(sentences.next().unwrap().is_ok());
        cancel.cancel();
        assert!(matches!(
            sentences.next(),
            Some(Err(RequestError::Cancelled))
        ));
        assert!(sentences.next().is_none());
    }
}
