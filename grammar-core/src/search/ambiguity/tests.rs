use std::collections::BTreeMap;

use super::approximation::{Approximation, Bias};
use super::overlap::Overlaps;
use super::reduced::ReducedGrammar;
use super::{Ambiguity, Grounds, Proof, Verdict, lr};
use crate::base::budget::Budget;
use crate::base::cancel::Cancel;
use crate::facts::recursion::Class;
use crate::model::{ProductionId, Symbol};
use crate::parse::chart::ChartParser;
use crate::parse::forest::Count;
use crate::parse::slow;
use crate::search::Analysis;
use crate::testing::{random_grammar, read};
use crate::tree::{Tree, contrast, penn};

fn search(analysis: &Analysis, steps: usize) -> Ambiguity {
    Ambiguity::within(analysis, steps, &Cancel::default(), &|_| {}).unwrap()
}

fn rival_productions(analysis: &Analysis, trees: [&Tree; 2]) -> [ProductionId; 2] {
    let nodes = contrast::divergence(trees).unwrap();
    [0, 1].map(|side| {
        trees[side]
            .shape(analysis.dfas().unwrap(), nodes[side])
            .unwrap()
            .production
    })
}

/// For each production, the length of the shortest sentence with two trees that first differ there.
fn brute_force(analysis: &Analysis, length: usize) -> Option<BTreeMap<ProductionId, usize>> {
    let grammar = &analysis.grammar;
    let mut shortest = BTreeMap::new();
    for words in slow::strings(grammar, length) {
        let readings = slow::readings(grammar, &words)?;
        let trees: Vec<_> = readings
            .iter()
            .map(|tree| penn::read(grammar, tree).unwrap())
            .collect();
        for (index, one) in trees.iter().enumerate().take(12) {
            for other in &trees[index + 1..] {
                for production in rival_productions(analysis, [one, other]) {
                    shortest.entry(production).or_insert(words.len());
                }
            }
        }
    }
    Some(shortest)
}

#[test]
fn witnesses_are_real_and_as_short_as_brute_force_finds() {
    let cancel = Cancel::default();
    let (mut witnessed, mut compared) = (0, 0);
    for seed in 0..250 {
        let text = random_grammar(seed);
        let analysis = read(&text).analysis;
        let (grammar, dfas) = (&analysis.grammar, analysis.dfas().unwrap());
        let ambiguity = search(&analysis, 400_000);
        let mut witnesses = ambiguity.witnesses(&analysis).unwrap();
        let mut lengths = BTreeMap::new();
        for (&production, cause) in &ambiguity.causes {
            let witness = witnesses.build(production, cause, &cancel).unwrap();
            let words: Vec<_> = witness.trees[0].words().collect();
            for tree in &witness.trees {
                assert!(
                    tree.words()
                        .map(Symbol::Word)
                        .eq(witness.sentence.iter().copied())
                );
                assert_eq!(tree.category(Tree::ROOT), Some(grammar.starts[0]), "{text}");
                let mut phrases = tree.nodes().filter(|&node| tree.category(node).is_some());
                assert!(
                    phrases.all(|node| tree.shape(dfas, node).is_some()),
                    "{text}"
                );
            }
            let differing = rival_productions(&analysis, witness.trees.each_ref());
            assert_eq!(differing, [production, witness.rival], "{text}");
            let chart = ChartParser::new(dfas).parse(&grammar.starts, &words, &cancel);
            assert!(
                chart.unwrap().count(&cancel).unwrap() > Count::from(1),
                "{text}"
            );
            lengths.insert(production, words.len());
            witnessed += 1;
        }
        for (production, length) in brute_force(&analysis, 5).unwrap_or_default() {
            assert!(
                lengths
                    .get(&production)
                    .is_some_and(|&found| found <= length),
                "{text}"
            );
            compared += 1;
        }
        if analysis.recursion().class() != Class::CenterEmbedding {
            assert_ne!(ambiguity.verdict(), Verdict::Unknown, "{text}");
        }
    }
    assert!(
        witnessed > 300 && compared > 80,
        "{witnessed} and {compared}"
    );
}

#[test]
fn start_categories_are_rivals() {
    let cancel = Cancel::default();
    let (mut rivalries, mut proofs) = (0, 0);
    for seed in 2000..2300 {
        let text = random_grammar(seed);
        let mut grammar = read(&text).analysis.grammar.clone();
        let starts = grammar.categories.ids().take(2 + seed as usize % 2);
        grammar.starts = starts.collect();
        let analysis = Analysis::new(grammar);
        let (grammar, dfas) = (&analysis.grammar, analysis.dfas().unwrap());
        let ambiguity = search(&analysis, 400_000);
        let mut witnesses = ambiguity.witnesses(&analysis).unwrap();
        let mut parser = ChartParser::new(dfas);
        let mut count = |starts: &[_], words: &[_]| {
            let chart = parser.parse(starts, words, &cancel).unwrap();
            chart.count(&cancel).unwrap()
        };
        for (&production, cause) in &ambiguity.causes {
            let witness = witnesses.build(production, cause, &cancel).unwrap();
            let differing = rival_productions(&analysis, witness.trees.each_ref());
            assert_eq!(differing, [production, witness.rival], "{text}");
            let words: Vec<_> = witness.trees[0].words().collect();
            assert!(witness.trees[1].words().eq(words.iter().copied()), "{text}");
            assert!(count(&grammar.starts, &words) > Count::from(1), "{text}");
            for tree in &witness.trees {
                assert!(grammar.starts.contains(&tree.category(Tree::ROOT).unwrap()));
            }
        }
        let is_flagged = |&start: &_| {
            (ambiguity.causes.keys()).any(|&id| grammar.productions[id].category == start)
        };
        for words in slow::strings(grammar, 4) {
            if count(&grammar.starts, &words) > Count::from(1) {
                assert_eq!(ambiguity.verdict(), Verdict::Ambiguous, "{text}");
            }
            let mut rivals = grammar.starts.clone();
            rivals.retain(|&start| count(&[start], &words) != Count::ZERO);
            if rivals.len() > 1 {
                assert!(rivals.iter().all(is_flagged), "{text}");
                rivalries += 1;
            }
        }
        proofs += usize::from(ambiguity.verdict() == Verdict::Unambiguous);
    }
    assert!(rivalries > 50 && proofs > 20, "{rivalries} and {proofs}");
}

/// Each proof is run alone here, since in a search a witness would come first and hide a false one.
#[test]
fn no_proof_is_false() {
    let cancel = Cancel::default();
    let (mut by_lr, mut harmless, mut differences) = (0, 0, 0);
    for seed in 1000..1600 {
        let text = random_grammar(seed);
        let analysis = read(&text).analysis;
        let (grammar, dfas) = (&analysis.grammar, analysis.dfas().unwrap());
        let reduced = ReducedGrammar::new(grammar, dfas);
        let mut parser = ChartParser::new(dfas);
        let mut differing = Vec::new();
        for words in slow::strings(grammar, [0, 12, 6, 4][grammar.words.len()]) {
            let chart = parser.parse(&grammar.starts, &words, &cancel).unwrap();
            if let [one, other] = &chart.readings(2, false, &cancel).unwrap()[..] {
                differing.push(first_difference(&analysis, [one, other]));
            }
        }
        let budget = &mut Budget::new(2_000_000);
        if let Ok(true) = lr::is_lr1(dfas, &reduced, &grammar.starts, budget) {
            assert_eq!(differing, [], "{text}");
            by_lr += 1;
        }
        let kept = seed as u32 % 3;
        let approximation =
            Approximation::new(dfas, &reduced, analysis.recursion(), kept, Bias::Over);
        let mut overlaps = Overlaps::new(dfas, &reduced, approximation);
        for &dot in &reduced.states {
            if let Ok(None) = overlaps.find(dot, budget) {
                assert!(!differing.contains(&dot), "{text}keeping {kept}");
                harmless += 1;
            }
        }
        differences += differing.len();
    }
    assert!(
        by_lr > 100 && harmless > 1000 && differences > 1000,
        "{by_lr}, {harmless} and {differences}"
    );
}

fn first_difference(analysis: &Analysis, trees: [&Tree; 2]) -> crate::model::dfas::RhsStateId {
    let dfas = analysis.dfas().unwrap();
    let nodes = contrast::divergence(trees).unwrap();
    let [one, other] = [0, 1].map(|side| {
        let (tree, ranges) = (trees[side], trees[side].word_ranges());
        tree.daughters(nodes[side])
            .map(move |node| (tree.symbol(node), ranges[node].clone()))
    });
    let same = one.zip(other).take_while(|(one, other)| one == other);
    let start = dfas.starts[trees[0].category(nodes[0]).unwrap()];
    same.fold(start, |dot, (daughter, _)| {
        dfas.step(dot, daughter.0).unwrap()
    })
}

#[test]
fn each_proof_is_named() {
    for (text, proof) in [
        ("E -> E '+' T | T\nT -> '(' E ')' | 'n'", Proof::Lr1),
        (
            "S -> A 'x' | B 'y'\nA -> A 'a' | 'a'\nB -> B 'a' | 'a'",
            Proof::FiniteState,
        ),
        ("P -> 'a' P 'a' | 'b' P 'b' | ε", Proof::NoOverlap),
    ] {
        let grounds = search(&read(text).analysis, 1_000_000).grounds;
        assert!(
            matches!(grounds, Grounds::Proved(found) if found == proof),
            "{grounds:?}"
        );
    }
}

#[test]
fn neither_a_large_lexicon_nor_a_long_witness_defeats_the_search() {
    let words: Vec<_> = (0..2000).map(|index| format!("'w{index}'")).collect();
    let text = format!(
        "S -> A | B\nA -> X X X X X (A)\nB -> X X X X X X X (B)\nX -> N | '(' X X ')'\nN -> {}",
        words.join(" | ")
    );
    let ambiguity = search(&read(&text).analysis, 5_000_000);
    let lengths: Vec<_> = ambiguity
        .causes
        .values()
        .map(|cause| cause.sentence_length)
        .collect();
    assert_eq!(lengths, [35, 35]);
}

#[test]
fn a_search_that_gives_up_says_how_far_it_went() {
    let analysis =
        read("S -> A | B\nA -> 'a' A 'b' | 'c'\nB -> 'a' B 'b' 'b' | 'a' 'c' 'b' 'b'").analysis;
    let ambiguity = search(&analysis, 300_000);
    assert_eq!(ambiguity.verdict(), Verdict::Unknown);
    assert!(ambiguity.note().contains("covered every sentence of up to"));
}

#[test]
fn finding_what_can_precede_a_word_counts_as_work() {
    let pairs: String = (0..2000).map(|i| format!(" | 'a{i}' S 'b{i}'")).collect();
    let analysis = &read(&format!("S -> 'x'{pairs}")).analysis;
    let grammar = &analysis.grammar;
    let words = ["a0", "x", "b0"].map(|word| grammar.words.find(word).unwrap());
    let mut parser = ChartParser::new(analysis.dfas().unwrap());
    parser.long_sentence = 2;
    let mut work = || {
        parser
            .parse(&grammar.starts, &words, &Cancel::default())
            .unwrap()
            .work
    };
    let (first, cached) = (work(), work());
    assert!(first >= cached + 2000, "{first} {cached}");
}
