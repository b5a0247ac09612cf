use crate::base::cancel::Cancel;
use crate::base::limits::RequestError;
use crate::document::Document;
use crate::model::dfas::RhsDfas;
use crate::model::{CategoryId, ProductionId};
use crate::parse::slow;
use crate::testing::{random_grammar, read};
use crate::tree::testing::tree;
use crate::tree::{NodeId, Tree};
use crate::{Engine, Model, ParseOptions, ParseReport};

const PAPER: &str = include_str!("../../../../tests/cases/grammars/meanings.psg");
const MOST: usize = 20;

fn options(limit: Option<u32>) -> ParseOptions {
    ParseOptions {
        model: Some(Model::Incremental),
        limit,
        max_readings: MOST,
        ..ParseOptions::default()
    }
}

fn parse(
    document: &Document,
    sentence: &str,
    options: &ParseOptions,
) -> Result<ParseReport, RequestError> {
    document
        .parser(options)?
        .parse(sentence, &Cancel::default())
}

fn last_trace(grammar: &str, sentence: &str) -> Vec<String> {
    let options = ParseOptions {
        trace: true,
        ..options(None)
    };
    let mut report = parse(&read(grammar), sentence, &options).unwrap();
    let rows = report.readings.pop().unwrap().trace.into_iter();
    rows.map(|row| format!("{} {}", row["op"], row["stack"]))
        .collect()
}

/// The least limit under which a phrase is read, by the definition, with these entries below it.
fn limit_needed(
    context: (&RhsDfas, &Tree, &[CategoryId]),
    node: NodeId,
    below: &[ProductionId],
    is_last_of_bottom: bool,
) -> usize {
    let (dfas, tree, cleared) = context;
    let (Some(shape), Some(category)) = (tree.shape(dfas, node), tree.category(node)) else {
        return 0;
    };
    let daughters: Vec<_> = tree.daughters(node).collect();
    let mut needed = (daughters.first()).map_or(0, |&it| limit_needed(context, it, below, false));
    let mut stack = [below, &[shape.production]].concat();
    if daughters.len() > 1 {
        needed = needed.max(stack.iter().filter(|&&it| it == shape.production).count());
    }
    if is_last_of_bottom && cleared.contains(&category) {
        stack.remove(0);
    }
    for (index, &daughter) in daughters.iter().enumerate().skip(1) {
        let is_last = stack.len() == 1 && index + 1 == daughters.len();
        needed = needed.max(limit_needed(context, daughter, &stack, is_last));
    }
    needed
}

/// Most productions get a meaning of their own, which may bind, reorder or drop daughters.
fn grammar_with_meanings(seed: u64) -> String {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut text = ["", "%clear S A B C\n"][random.usize(..2)].to_owned();
    for (number, line) in random_grammar(seed).lines().enumerate() {
        text += line;
        text += &match random.usize(usize::from(number == 0)..5) {
            0 => "\n".to_owned(),
            1 => format!(" ; \\x. p{number}(S(x))(A)(B)(C)\n"),
            2 => format!(" ; p{number}(S2)(S1)(A2)(A1)(B)(x)\n"),
            _ => format!(" ; (\\f. f(C)(B)(A)(S))(p{number})\n"),
        };
    }
    text
}

#[test]
fn the_meanings_are_those_of_the_charts_trees_that_fit_the_limit() {
    let chart = ParseOptions {
        model: None,
        engine: Engine::Chart,
        ..options(None)
    };
    let (mut compared, mut some_kept, mut none_kept, mut infinite) = (0, 0, 0, 0);
    for seed in 0..120 {
        let text = grammar_with_meanings(seed);
        let document = read(&text);
        let (grammar, dfas) = (
            &document.analysis.grammar,
            document.analysis.dfas().unwrap(),
        );
        let usual = || grammar.names.find("S").into_iter().collect();
        let cleared = grammar.directives.cleared.clone().unwrap_or_else(usual);
        for words in slow::strings(grammar, if grammar.words.len() > 1 { 3 } else { 5 }) {
            let words: Vec<_> = words.iter().map(|&word| &*grammar.words[word]).collect();
            let sentence = words.join(" ");
            let count = |options: &ParseOptions| {
                let options = ParseOptions {
                    max_readings: 0,
                    ..options.clone()
                };
                parse(&document, &sentence, &options).unwrap().count
            };
            let all = count(&chart);
            assert_eq!(count(&options(None)), all, "{text}{sentence}");
            infinite += usize::from(all == "infinite");
            if !all.parse().is_ok_and(|all| (1..=MOST).contains(&all)) {
                continue;
            }
            let all = parse(&document, &sentence, &chart).unwrap().readings;
            let needs = |brackets: &str| {
                let context = (dfas, &tree(grammar, brackets), &cleared[..]);
                limit_needed(context, Tree::ROOT, &[], false) as u32
            };
            let needs: Vec<_> = all
                .iter()
                .flat_map(|it| it.tree.as_deref())
                .map(needs)
                .collect();
            for limit in [None, Some(0), Some(1), Some(2)] {
                let kept = all.iter().zip(&needs);
                let kept = kept.filter(|it| limit.is_none_or(|limit| *it.1 <= limit));
                let mut kept: Vec<_> = kept.map(|it| it.0.meaning.as_ref().unwrap()).collect();
                let options = ParseOptions {
                    trace: kept.len() < 3,
                    ..options(limit)
                };
                let report = parse(&document, &sentence, &options).unwrap();
                let mut found: Vec<_> = report.readings.iter().flat_map(|it| &it.meaning).collect();
                kept.sort();
                found.sort();
                assert_eq!(found, kept, "{text}{sentence} {limit:?}");
                assert_eq!(report.count, kept.len().to_string());
                assert_eq!(report.failure.is_some(), kept.is_empty());
                compared += kept.len();
                none_kept += usize::from(kept.is_empty() && limit != Some(0));
                some_kept += usize::from((1..all.len()).contains(&kept.len()));
            }
        }
    }
    let seen = [compared / 100, some_kept, none_kept, infinite];
    assert!(seen.iter().all(|&it| it > 10), "{seen:?}");
}

#[test]
fn the_papers_trace() {
    let trace = last_trace(PAPER, "the farmer killed the duckling");
    assert_eq!(trace.len(), 13);
    assert_eq!(trace[0], "shift {Det, nil, the}");
    assert_eq!(
        trace[6..8],
        [
            r"invoke {S, VP, \vp. vp(the(farmer))} | {VP, NP, \np. killed(np)}",
            r"clear {VP completing S, NP, \np. killed(np)(the(farmer))}",
        ]
    );
    assert_eq!(
        trace[12],
        "combine {S, nil, killed(the(duckling))(the(farmer))}"
    );
}

#[test]
fn a_cleared_sentence_can_be_conjoined_and_the_grammar_says_where_to_clear() {
    let grammar = "S -> N VP | S 'and' S\nVP -> 'v' N\nN -> 'n'\n";
    let clears = |grammar: &str| {
        let trace = last_trace(grammar, "n v n and n v n");
        trace.iter().filter(|row| row.starts_with("clear")).count()
    };
    assert_eq!(clears(grammar), 3);
    assert_eq!(clears(&format!("{grammar}%clear S")), 1);
}

#[test]
fn a_failure_names_the_word_and_the_forgotten_entry() {
    let failure = |sentence| {
        parse(&read(PAPER), sentence, &options(Some(1)))
            .unwrap()
            .failure
    };
    let lost = failure("the woman the boy the child knew waved laughed").unwrap();
    assert_eq!(lost.position, 4);
    assert_eq!(
        lost.message,
        "The sentence is in the language, but it passes the recursion limit of 1: at word 4, \
         “boy”, invoking NP -> NP REL means that the entry {NP, REL} from word 2, “woman”, is \
         forgotten. A limit of 2 is enough."
    );
    let outside = failure("the woman the boy the child knew waved").unwrap();
    assert_eq!(outside.position, 9);
}

#[test]
fn long_sentences_need_no_deep_calls() {
    let sentence = "a ".repeat(60_000);
    for (grammar, limit) in [
        ("S -> A S ; A(S) | 'a'\nA -> 'a' ; \\x. f(x)", None),
        (
            "S -> 'a' VP ; f(VP) | 'a'\nVP -> 'a' S ; f(S) | 'a'",
            Some(1),
        ),
        ("S -> S 'a' ; (\\x. f(x))(S) | 'a'", Some(1)),
        ("S -> A* 'a' ; A(a)\nA -> 'a' ; f", Some(1)),
    ] {
        let report = parse(&read(grammar), &sentence, &options(limit)).unwrap();
        let expected = format!("{}a{}", "f(".repeat(59_999), ")".repeat(59_999));
        assert!(report.readings[0].meaning == Some(expected), "{grammar}");
    }
}

#[test]
fn readings_are_counted_without_listing_and_endless_work_is_refused() {
    let report = parse(&read("S -> S S | 'a'"), &"a ".repeat(31), &options(None));
    assert_eq!(report.unwrap().count, "3814986502092304");
    let endless = parse(
        &read("S -> E S 'a' | 'a'\nE ->"),
        "a a",
        &options(Some(u32::MAX)),
    );
    assert!(
        endless
            .unwrap_err()
            .to_string()
            .contains("30,000,000 steps")
    );
}
