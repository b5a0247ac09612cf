//! The engines against brute force and against each other, on random grammars.

use std::collections::BTreeSet;

use super::chart::{ChartParser, LONG_SENTENCE};
use super::forest::Count;
use super::slow;
use super::transducer::annotation::Limit;
use super::transducer::{Transducer, TransducerLimits, tape};
use crate::base::cancel::Cancel;
use crate::base::limits::Stop;
use crate::model::WordId;
use crate::search::Analysis;
use crate::testing::{random_grammar, read};
use crate::tree::{Tree, degrees, penn};

/// Each seed with the shipped [`LONG_SENTENCE`], and with one that short sentences reach.
fn cases(seeds: u64) -> impl Iterator<Item = (u64, usize)> {
    (0..seeds).flat_map(|seed| [(seed, LONG_SENTENCE), (seed, 2)])
}

fn chart_parser(analysis: &Analysis, long_sentence: usize) -> ChartParser<'_> {
    let mut parser = ChartParser::new(analysis.dfas().unwrap());
    parser.long_sentence = long_sentence;
    parser
}

fn chart_readings(
    analysis: &Analysis,
    words: &[WordId],
    long_sentence: usize,
) -> (Count, Vec<Tree>) {
    let cancel = Cancel::default();
    let mut parser = chart_parser(analysis, long_sentence);
    let chart = parser
        .parse(&analysis.grammar.starts, words, &cancel)
        .unwrap();
    let trees = chart.readings(400, analysis.grammar.is_weighted, &cancel);
    (chart.count(&cancel).unwrap(), trees.unwrap())
}

fn written(analysis: &Analysis, trees: &[Tree]) -> Vec<String> {
    let write = |tree| penn::write(&analysis.grammar, tree);
    let mut written: Vec<_> = trees.iter().map(write).collect();
    written.sort();
    written
}

#[test]
fn the_chart_agrees_with_brute_force() {
    let mut compared = 0;
    for (seed, long_sentence) in cases(400) {
        let text = random_grammar(seed);
        let analysis = read(&text).analysis;
        for words in slow::strings(&analysis.grammar, 4) {
            let Some(wanted) = slow::readings(&analysis.grammar, &words) else {
                break;
            };
            let (count, trees) = chart_readings(&analysis, &words, long_sentence);
            assert_eq!(count, wanted.len().into(), "{text}{words:?}");
            assert_eq!(written(&analysis, &trees), Vec::from_iter(wanted), "{text}");
            compared += trees.len();
        }
    }
    assert!(compared > 4000, "only {compared} trees");
}

#[test]
fn the_chart_agrees_with_brute_force_where_a_sentence_becomes_long() {
    let padding = LONG_SENTENCE - 2;
    let mut compared = 0;
    for seed in 0..100 {
        let text = random_grammar(seed);
        let short = read(&text).analysis;
        let long = read(&format!("Top ->{} S\n{text}", " 'p'".repeat(padding))).analysis;
        for words in slow::strings(&short.grammar, 4) {
            let Some(wanted) = slow::readings(&short.grammar, &words) else {
                break;
            };
            let spelled = words.iter().map(|&word| &*short.grammar.words[word]);
            let padded = std::iter::repeat_n("p", padding).chain(spelled);
            let padded: Vec<_> = padded
                .map(|word| long.grammar.words.find(word).unwrap())
                .collect();
            let (_, trees) = chart_readings(&long, &padded, LONG_SENTENCE);
            let under_top = |tree| format!("(Top{} {tree})", " p".repeat(padding));
            let wanted: Vec<_> = wanted.iter().map(under_top).collect();
            assert_eq!(written(&long, &trees), wanted, "{text}");
            compared += trees.len();
        }
    }
    assert!(compared > 500, "only {compared} trees");
}

#[test]
fn a_parser_that_reuses_tables_gives_the_same_readings() {
    let cancel = Cancel::default();
    let mut compared = 0;
    for (seed, long_sentence) in cases(100) {
        let analysis = read(&random_grammar(seed)).analysis;
        for words in slow::strings(&analysis.grammar, 4) {
            let mut parser = analysis.chart_parser().unwrap();
            parser.long_sentence = long_sentence;
            let chart = parser
                .parse(&analysis.grammar.starts, &words, &cancel)
                .unwrap();
            let trees = chart
                .readings(400, analysis.grammar.is_weighted, &cancel)
                .unwrap();
            compared += trees.len();
            let found = (chart.count(&cancel).unwrap(), trees);
            assert_eq!(
                found,
                chart_readings(&analysis, &words, long_sentence),
                "{seed} {words:?}"
            );
        }
    }
    assert!(compared > 4000, "only {compared} trees");
}

#[test]
fn infinitely_many_readings_are_listed_smallest_first_without_repeats() {
    let mut infinite = 0;
    for (seed, long_sentence) in cases(150) {
        let text = random_grammar(seed);
        let analysis = read(&text).analysis;
        for words in slow::strings(&analysis.grammar, 1) {
            let (count, trees) = chart_readings(&analysis, &words, long_sentence);
            if count == Count::Infinite {
                infinite += 1;
                assert_eq!(BTreeSet::from_iter(written(&analysis, &trees)).len(), 400);
                assert!(
                    trees
                        .iter()
                        .all(|tree| tree.words().eq(words.iter().copied()))
                );
                assert!(trees[0].len() < trees[399].len(), "{text}");
            }
        }
    }
    assert!(infinite > 40, "only {infinite} sentences");
}

#[test]
fn a_word_is_expected_exactly_when_it_keeps_the_sentence_viable() {
    let cancel = Cancel::default();
    for (seed, long_sentence) in cases(200) {
        let text = random_grammar(seed);
        let analysis = read(&text).analysis;
        let starts = &analysis.grammar.starts;
        let mut parser = chart_parser(&analysis, long_sentence);
        for words in slow::strings(&analysis.grammar, 4) {
            let chart = parser.parse(starts, &words, &cancel).unwrap();
            let Some((last, before)) = words.split_last() else {
                continue;
            };
            let expected = parser.expected(starts, before, &cancel).unwrap();
            let is_viable = chart.viable_words == words.len();
            assert_eq!(expected.contains(last), is_viable, "{text}{words:?}");
            // A viable start is a sentence, or can go on.
            let is_whole = chart.count(&cancel).unwrap() != Count::ZERO;
            let can_go_on = !parser.expected(starts, &words, &cancel).unwrap().is_empty();
            assert_eq!(is_whole || can_go_on, is_viable, "{text}{words:?}");
        }
    }
}

#[test]
fn the_transducers_tapes_are_the_charts_trees_within_the_bound() {
    let cancel = Cancel::default();
    let (mut within, mut beyond) = (0, 0);
    for seed in 0..500 {
        let text = random_grammar(seed);
        let analysis = read(&text).analysis;
        let (dfas, starts) = (analysis.dfas().unwrap(), &analysis.grammar.starts);
        let bound = seed as u32 % 3;
        let mut transducer = match Transducer::new(
            &analysis,
            dfas,
            starts,
            Limit::Zigzag(bound),
            TransducerLimits::of_states(5000),
        ) {
            Err(Stop::Cycle(_)) => continue,
            other => other.unwrap(),
        };
        let zigzag = |tree: &Tree| degrees::measure(&analysis, tree).zigzag;
        let length = [0, 8, 5, 4][analysis.grammar.words.len()];
        for words in slow::strings(&analysis.grammar, length) {
            let (count, mut trees) = chart_readings(&analysis, &words, LONG_SENTENCE);
            let Ok(lattice) = transducer.run(&words, &cancel) else {
                break;
            };
            if count != trees.len().into() {
                break;
            }
            let all = trees.len();
            trees.retain(|tree| zigzag(tree) <= bound);
            let paths = transducer.paths(&lattice, 400, &cancel).unwrap();
            let decode = |path| tape::decode(&transducer.tape(path)).unwrap();
            let decoded: Vec<_> = paths.iter().map(decode).collect();
            let context = format!("{text}{words:?} at bound {bound}");
            assert_eq!(
                written(&analysis, &decoded),
                written(&analysis, &trees),
                "{context}"
            );
            assert_eq!(
                lattice.count(&cancel).unwrap(),
                trees.len().into(),
                "{context}"
            );
            assert!(decoded.is_sorted_by_key(zigzag), "{context}");
            assert!(lattice.is_cut || trees.len() == all, "{context}");
            within += trees.len();
            beyond += all - trees.len();
        }
    }
    assert!(within > 2000 && beyond > 2000, "{within} and {beyond}");
}

#[test]
fn a_guided_run_writes_the_same_tapes_in_the_same_order_in_no_more_states() {
    let cancel = Cancel::default();
    let (mut compared, mut saved) = (0, 0);
    for (seed, long_sentence) in cases(400) {
        let text = random_grammar(seed);
        let analysis = read(&text).analysis;
        let (dfas, starts) = (analysis.dfas().unwrap(), &analysis.grammar.starts);
        let limit = Limit::Zigzag(seed as u32 % 3);
        let fresh = || {
            Transducer::new(
                &analysis,
                dfas,
                starts,
                limit,
                TransducerLimits::of_states(5000),
            )
        };
        let Ok(mut plain) = fresh() else { continue };
        let length = [0, 7, 5, 4][analysis.grammar.words.len()];
        for words in slow::strings(&analysis.grammar, length) {
            let run = |transducer: &mut Transducer<'_>| {
                let lattice = transducer.run(&words, &cancel).ok()?;
                let paths = transducer.paths(&lattice, 50, &cancel).unwrap();
                let tapes: Vec<_> = paths.iter().map(|path| transducer.tape(path)).collect();
                Some(((lattice.count(&cancel).unwrap(), tapes), lattice.states))
            };
            let Some((wanted, most_states)) = run(&mut plain) else {
                break;
            };
            let chart = chart_parser(&analysis, long_sentence).parse(starts, &words, &cancel);
            let guided = fresh().unwrap().guided_by(&chart.unwrap(), &cancel);
            let (found, states) = run(&mut guided.unwrap()).unwrap();
            assert_eq!(found, wanted, "{text}{words:?}");
            assert!(states <= most_states, "{text}{words:?}");
            compared += found.1.len();
            saved += most_states - states;
        }
    }
    assert!(compared > 4000 && saved > 4000, "{compared} and {saved}");
}

#[test]
fn a_run_does_not_depend_on_earlier_sentences() {
    let cancel = Cancel::default();
    let mut states = 0;
    for seed in 0..100 {
        let text = random_grammar(seed);
        let analysis = read(&text).analysis;
        let (dfas, starts) = (analysis.dfas().unwrap(), &analysis.grammar.starts);
        let fresh = || {
            Transducer::new(
                &analysis,
                dfas,
                starts,
                Limit::Zigzag(1),
                TransducerLimits::of_states(5000),
            )
        };
        let Ok(mut warm) = fresh() else { continue };
        for words in slow::strings(&analysis.grammar, 3).iter().rev() {
            let run = |transducer: &mut Transducer<'_>| {
                let lattice = transducer.run(words, &cancel).ok()?;
                let paths = transducer.paths(&lattice, 5, &cancel).unwrap();
                let tapes: Vec<_> = paths.iter().map(|path| transducer.tape(path)).collect();
                Some((lattice.states, lattice.count(&cancel).unwrap(), tapes))
            };
            let cold = run(&mut fresh().unwrap());
            assert_eq!(run(&mut warm), cold, "{text}{words:?}");
            states += cold.map_or(0, |run| run.0);
        }
    }
    assert!(states > 1000, "only {states} states");
}

#[test]
fn both_engines_list_the_most_probable_readings_first() {
    let cancel = Cancel::default();
    let text = "S -> S S [0.3] | S A [0.2] | A [0.5]\nA -> 'a' [0.9] | 'a' 'a' [0.1] | A 'a' [0]";
    let analysis = read(text).analysis;
    let (dfas, starts) = (analysis.dfas().unwrap(), &analysis.grammar.starts);
    let words = slow::strings(&analysis.grammar, 4).pop().unwrap();
    let mut transducer = Transducer::new(
        &analysis,
        dfas,
        starts,
        Limit::Zigzag(9),
        TransducerLimits::of_states(100_000),
    )
    .unwrap();
    let lattice = transducer.run(&words, &cancel).unwrap();
    let paths = transducer.paths(&lattice, 400, &cancel).unwrap();
    let decode = |path| tape::decode(&transducer.tape(path)).unwrap();
    let (count, from_chart) = chart_readings(&analysis, &words, LONG_SENTENCE);
    for trees in [paths.iter().map(decode).collect(), from_chart] {
        assert_eq!(count, trees.len().into());
        let probabilities: Vec<_> = trees.iter().map(|tree| tree.probability(dfas)).collect();
        assert!(probabilities.is_sorted_by(|a, b| a + 1e-12 >= *b));
        assert!(probabilities[0] > 0.0 && probabilities[trees.len() - 1] == 0.0);
    }
}
