//! Counting and listing the readings that fit the store.

use std::collections::BTreeSet;

use super::{PAPER, store_needed};
use crate::base::cancel::Cancel;
use crate::document::Document;
use crate::parse::slow;
use crate::testing::{random_grammar, read};
use crate::tree::Tree;
use crate::tree::testing::tree;
use crate::{Model, ParseOptions, ParseReport};

fn parse(document: &Document, sentence: &str, limit: Option<u32>, wanted: usize) -> ParseReport {
    let options = ParseOptions {
        model: Some(Model::Augmented),
        limit,
        max_readings: wanted,
        ..ParseOptions::default()
    };
    let mut parser = document.parser(&options).unwrap();
    parser.parse(sentence, &Cancel::default()).unwrap()
}

#[test]
fn a_limit_keeps_exactly_the_readings_that_fit() {
    let (mut some_kept, mut none_kept) = (0, 0);
    for seed in 0..250 {
        let text = random_grammar(seed);
        let document = read(&text);
        let grammar = &document.analysis.grammar;
        let length = if grammar.words.len() > 1 { 3 } else { 5 };
        for words in slow::strings(grammar, length) {
            let Some(all) = slow::readings(grammar, &words) else {
                break;
            };
            let needs = |it: &String| store_needed(&tree(grammar, it), Tree::ROOT, &[]);
            let Some(least) = all.iter().map(needs).min() else {
                continue;
            };
            let sentence: Vec<_> = words.iter().map(|&word| &*grammar.words[word]).collect();
            for limit in [None, Some(0), Some(1), Some(2), Some(3)] {
                let fits = |it: &&String| limit.is_none_or(|limit| needs(it) <= limit);
                let kept: BTreeSet<_> = all.iter().filter(fits).collect();
                let report = parse(&document, &sentence.join(" "), limit, 1_000);
                let listed: BTreeSet<_> = report.readings.iter().flat_map(|it| &it.tree).collect();
                assert_eq!(listed, kept, "{text}{sentence:?} {limit:?}");
                assert_eq!(report.count, kept.len().to_string());
                assert_eq!(report.failure.is_some(), kept.is_empty());
                if let Some(failure) = report.failure {
                    assert!(failure.message.ends_with(&format!("of {least} is enough.")));
                    none_kept += 1;
                }
                some_kept += usize::from(!kept.is_empty() && kept.len() < all.len());
            }
        }
    }
    assert!(some_kept > 50 && none_kept > 50, "{some_kept} {none_kept}");
}

#[test]
fn an_astronomical_count_is_exact() {
    // The store holds one string for each S below the root, so the limit is on height.
    const WORDS: usize = 50;
    let document = read("S -> S S | 'a'");
    let mut trees = [0u128; WORDS + 1];
    for _ in 0..=12 {
        trees = std::array::from_fn(|words| match words {
            1 => 1,
            _ => (1..words)
                .map(|left| trees[left] * trees[words - left])
                .sum(),
        });
    }
    assert!(trees[WORDS] > u128::from(u64::MAX));
    let report = parse(&document, &"a ".repeat(WORDS), Some(12), 1);
    assert_eq!(report.count, trees[WORDS].to_string());
}

#[test]
fn a_limit_cuts_a_cycle_but_not_a_run_of_empty_phrases() {
    let cycle = read("S -> A\nA -> S | 'a'");
    assert_eq!(parse(&cycle, "a", None, 3).count, "infinite");
    assert_eq!(parse(&cycle, "a", Some(4), 3).count, "5");
    let empties = read("S -> E* 'a' | S\nE ->");
    let report = parse(&empties, "a", Some(0), 3);
    assert_eq!((&*report.count, report.readings.len()), ("infinite", 3));
}

#[test]
fn a_failure_says_where_the_store_overflows() {
    let sentence = "the woman believes that the adult knows the child's friend";
    let failure = parse(&read(PAPER), sentence, Some(1), 1).failure.unwrap();
    assert_eq!(failure.position, 8);
    assert_eq!(
        failure.message,
        "The sentence is in the language, but it needs a store of more than 1. The store overflows \
         at word 8, “the”, where NP opens inside another NP. A limit of 2 is enough."
    );
}

#[test]
fn deep_trees_and_long_loops_are_run() {
    const LENGTH: u32 = 10_000;
    let (deep, sentence) = (read("S -> S 'a' | 'a'"), "a ".repeat(LENGTH as usize));
    assert_eq!(
        parse(&deep, &sentence, Some(LENGTH - 1), 1).readings.len(),
        1
    );
    assert_eq!(parse(&deep, &sentence, Some(LENGTH - 2), 1).count, "0");
    let rules: String = (0..LENGTH)
        .map(|i| format!("A{i} -> A{}\n", i + 1))
        .collect();
    let long = read(&format!("{rules}A{LENGTH} -> 'a' A0 | 'b'"));
    assert_eq!(parse(&long, "a b", Some(1), 1).readings.len(), 1);
    assert_eq!(parse(&long, "a b", Some(0), 1).count, "0");
}
