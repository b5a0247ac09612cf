use std::collections::BTreeSet;

use super::{Example, Loop, LoopKind, MAX_EXAMPLE_WORDS};
use crate::base::ids::Id;
use crate::facts::oracle::{Oracle, varied_grammar};
use crate::facts::recursion::{Center, Sides};
use crate::model::{Grammar, ProductionId, Symbol};
use crate::testing::read;
use crate::tree::Tree;

const KINDS: [(LoopKind, Sides); 5] = [
    (LoopKind::Left, Sides::Left),
    (LoopKind::Right, Sides::Right),
    (LoopKind::Cycle, Sides::Empty),
    (LoopKind::Center(Center::Direct), Sides::Center),
    (LoopKind::Center(Center::Zigzag), Sides::Center),
];

#[track_caller]
fn assert_is_grammatical(grammar: &Grammar, oracle: &Oracle<'_>, example: &Example, seed: u64) {
    let tree = &example.tree;
    for node in tree
        .nodes()
        .filter(|node| !example.stand_ins.contains(node))
    {
        if let Some(category) = tree.category(node) {
            let shape: Vec<_> = tree.daughters(node).map(|d| tree.symbol(d)).collect();
            let mut productions = grammar.categories[category].productions.iter();
            assert!(
                productions.any(|&id| oracle.shapes[id].contains(&shape)),
                "seed {seed}"
            );
        }
    }
    assert_eq!(
        example.is_complete,
        example.stand_ins.is_empty(),
        "seed {seed}"
    );
    if example.is_sentence {
        assert!(grammar.starts.contains(&tree.category(Tree::ROOT).unwrap()));
    }
}

/// Which sides of each mark have words of the mark before it.
fn sides_between_marks(example: &Example) -> Vec<Sides> {
    let ranges = example.tree.word_ranges();
    let pairs = example
        .marks
        .windows(2)
        .map(|pair| (&ranges[pair[0]], &ranges[pair[1]]));
    pairs
        .map(|(outer, inner)| Sides::new(outer.start < inner.start, inner.end < outer.end))
        .collect()
}

fn fewest_steps(oracle: &Oracle<'_>, id: ProductionId, sides: Sides) -> Option<usize> {
    let loops = oracle.loops(id).into_iter();
    let fitting = loops.filter(|loops| sides != Sides::Center || loops.len() == 1);
    fitting.filter_map(|loops| loops.get(&sides).copied()).min()
}

#[test]
fn loops_are_shortest_and_their_examples_show_them() {
    for seed in 0..400 {
        let document = varied_grammar(seed);
        let (grammar, examples) = (&document.analysis.grammar, document.analysis.examples());
        let oracle = Oracle::new(grammar);
        for (id, production) in grammar.productions.iter() {
            for (kind, sides) in KINDS {
                let path = examples.shortest_loop(id, kind);
                if kind != LoopKind::Center(Center::Zigzag) {
                    let steps = path.as_ref().map(|path| path.steps.len());
                    assert_eq!(steps, fewest_steps(&oracle, id, sides), "seed {seed}");
                } else if oracle.kinds(id).center == Some(Center::Zigzag) {
                    let partner = path.as_ref().and_then(|path| path.partner);
                    assert!(oracle.kinds(partner.unwrap()).right, "seed {seed}");
                }
                let Some(path) = path else { continue };
                assert_eq!(path.steps[0].production, id);
                let example = examples.round_loop(&path, 2).unwrap();
                assert_is_grammatical(grammar, &oracle, &example, seed);
                for &mark in &example.marks {
                    assert_eq!(example.tree.category(mark), Some(production.category));
                }
                if example.is_complete {
                    assert_eq!(sides_between_marks(&example), [sides; 2], "seed {seed}");
                }
            }
        }
    }
}

/// The fewest words around each category in a whole sentence.
fn fewest_words_around(grammar: &Grammar, oracle: &Oracle<'_>) -> Vec<Option<usize>> {
    let mut around = vec![None; grammar.categories.len()];
    grammar
        .starts
        .iter()
        .for_each(|start| around[start.index()] = Some(0));
    for _ in grammar.categories.ids() {
        for (id, production) in grammar.productions.iter() {
            let Some(outer) = around[production.category.index()] else {
                continue;
            };
            let fewest = |symbols: &[Symbol]| oracle.yields_of(symbols).into_values().min();
            for shape in &oracle.shapes[id] {
                for &symbol in shape {
                    if let (Symbol::Category(daughter), Some(all)) = (symbol, fewest(shape)) {
                        let words = outer + all - fewest(&[symbol]).unwrap();
                        let known = &mut around[daughter.index()];
                        *known = Some(known.map_or(words, |known: usize| known.min(words)));
                    }
                }
            }
        }
    }
    around
}

#[test]
fn phrases_and_their_sentences_are_shortest() {
    // Every seventh has an undefined category, which real words are preferred to at any length.
    for seed in (0..400).filter(|seed| seed % 7 != 0) {
        let document = varied_grammar(seed);
        let (grammar, examples) = (&document.analysis.grammar, document.analysis.examples());
        let oracle = Oracle::new(grammar);
        let around = fewest_words_around(grammar, &oracle);
        for category in grammar.categories.ids() {
            let count = |example: &Example| example.tree.words().count();
            let phrase = examples.shortest(category);
            let fewest = oracle
                .yields_of(&[Symbol::Category(category)])
                .into_values()
                .min();
            assert_eq!(phrase.as_ref().map(count), fewest, "seed {seed}");
            let Some(phrase) = phrase else { continue };
            let sentence = examples
                .write(super::Plan {
                    steps: &[],
                    core: (category, count(&phrase) > 0),
                    is_in_sentence: true,
                    is_shortest: true,
                })
                .unwrap();
            assert_is_grammatical(grammar, &oracle, &sentence, seed);
            let added = sentence
                .is_sentence
                .then(|| count(&sentence) - count(&phrase));
            assert_eq!(added, around[category.index()], "seed {seed}");
        }
    }
}

/// Once round the first production's loop.
fn first_loop(text: &str, kind: LoopKind) -> (Loop, Example, String) {
    let document = read(text);
    let examples = document.analysis.examples();
    let path = examples.shortest_loop(ProductionId::new(0), kind).unwrap();
    let example = examples.round_loop(&path, 1).unwrap();
    let shown = example.bracketed(&document.analysis.grammar);
    (path, example, shown)
}

#[test]
fn a_longer_phrase_is_preferred_to_a_repeated_word() {
    let text = "
S  -> NP 'says' S | NP 'left'
NP -> Pronoun | 'the' N
Pronoun -> 'she'
N  -> 'boy'";
    assert_eq!(
        first_loop(text, LoopKind::Right).2,
        "she says [the boy left]"
    );
}

#[test]
fn words_do_not_repeat_while_there_are_others() {
    let text = "S -> N N N S | N N\nN -> A | B\nA -> 'a' | 'b' | 'c'\nB -> {'d', 'e'}";
    let (_, example, shown) = first_loop(text, LoopKind::Right);
    assert_eq!(
        example.tree.words().collect::<BTreeSet<_>>().len(),
        5,
        "{shown}"
    );
}

#[test]
fn real_words_are_preferred_to_an_undefined_category() {
    let text = "S -> A S | 'end'\nA -> Missing | 'a' 'b' 'c' 'd'";
    assert_eq!(first_loop(text, LoopKind::Right).2, "a b c d [end]");
}

#[test]
fn an_exponential_empty_tree_is_not_built() {
    let doubling: String = (0..80)
        .map(|i| format!("E{i} -> E{0} E{0}\n", i + 1))
        .collect();
    let (_, example, shown) = first_loop(
        &format!("S -> S E0 'a' | 'b'\n{doubling}E80 ->"),
        LoopKind::Left,
    );
    assert_eq!(shown, "[b] a");
    assert!(!example.is_complete);
}

#[test]
fn a_very_long_loop_is_found_and_its_example_elided() {
    let ring: String = (0..100_000)
        .map(|i| format!("A{i} -> 'w' A{}\n", i + 1))
        .collect();
    let (path, _, shown) = first_loop(
        &(ring + "A100000 -> A0 | 'end'\nA0 -> 'z'"),
        LoopKind::Right,
    );
    assert_eq!(path.steps.len(), 100_001);
    assert!(shown.split(' ').count() <= MAX_EXAMPLE_WORDS);
    assert!(
        shown.contains("w … w") && shown.ends_with("w [z]"),
        "{shown}"
    );
}
