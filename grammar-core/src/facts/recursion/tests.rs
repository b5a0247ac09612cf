use super::{Center, Class};
use crate::facts::oracle::{Oracle, varied_grammar};
use crate::model::Symbol;
use crate::testing::read;

#[test]
fn agrees_with_the_definitions() {
    let mut seen = Vec::new();
    for seed in 0..600 {
        let document = varied_grammar(seed);
        let analysis = &document.analysis;
        let (grammar, recursion) = (&analysis.grammar, analysis.recursion());
        let oracle = Oracle::new(grammar);
        for symbol in grammar.categories.ids().map(Symbol::Category) {
            for has_words in [false, true] {
                let expected = oracle.yields.contains_key(&(symbol, has_words));
                let yields = analysis.usefulness().yields(symbol);
                assert_eq!(yields.allows(has_words), expected, "seed {seed}");
            }
        }
        for id in grammar.productions.ids() {
            let (kinds, text) = (recursion.of_production(id), document.production_text(id));
            assert_eq!(kinds, oracle.kinds(id), "seed {seed}: {text}");
            seen.push(kinds);
        }
        assert_eq!(recursion.class(), oracle.class(), "seed {seed}");
    }
    for center in [None, Some(Center::Direct), Some(Center::Zigzag)] {
        assert!(
            seen.iter()
                .any(|kinds| kinds.left && kinds.center == center)
        );
    }
}

#[test]
fn every_unproductive_category_has_one_cause() {
    for seed in 0..600 {
        let document = varied_grammar(seed);
        let (grammar, usefulness) = (&document.analysis.grammar, document.analysis.usefulness());
        let causes = usefulness.unproductive(grammar).into_iter();
        let mut blamed: Vec<_> = causes
            .flat_map(|c| [c.culprits, c.affected].concat())
            .collect();
        blamed.sort_unstable();
        let is_stuck = |&id: &_| !usefulness.yields(Symbol::Category(id)).is_productive();
        let stuck: Vec<_> = grammar.categories.ids().filter(is_stuck).collect();
        assert_eq!(blamed, stuck, "seed {seed}");
    }
}

#[test]
fn the_class_covers_only_what_a_sentence_can_use() {
    let class = |text| read(text).analysis.recursion().class();
    assert_eq!(class(""), Class::Finite);
    assert_eq!(class("S -> 'a'\nB -> 'a' B 'b' | 'c'"), Class::Finite);
    assert_eq!(class("S -> 'a' | 'b'* A\nA -> 'b' A"), Class::Finite);
    assert_eq!(class("S -> 'very'* 'good'"), Class::FiniteState);
}

#[test]
fn optional_items_are_not_multiplied_out() {
    let options = "(A) ".repeat(5_000);
    let document = read(&format!("S -> {options} S {options} | 'a'\nA -> 'b'"));
    assert_eq!(
        document.analysis.recursion().class(),
        Class::CenterEmbedding
    );
}
