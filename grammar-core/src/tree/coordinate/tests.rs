use super::{restore, tokens, write};
use crate::model::Grammar;
use crate::testing::read;
use crate::tree::Tree;
use crate::tree::testing::{for_random_trees, tree};

#[track_caller]
fn round_trip(grammar: &Grammar, tree: &Tree) -> String {
    let view = write(grammar, tree);
    let (restored, _) = restore(grammar, &tokens(&view)).unwrap();
    assert!(restored == *tree, "{view:.500}");
    view
}

#[track_caller]
fn check(brackets: &str, wanted: &str) {
    let document = read(r"S -> A E S/S S^1 'a' 'b' 'τ' '\\τ'");
    let grammar = &document.analysis.grammar;
    assert_eq!(round_trip(grammar, &tree(grammar, brackets)), wanted);
}

#[test]
fn the_inverse_restores_the_tree_and_the_words_keep_their_order() {
    let mut zigzags = 0;
    for_random_trees(|document, tree, _| {
        let grammar = &document.analysis.grammar;
        let view = round_trip(grammar, tree);
        let words: Vec<_> = tree.words().map(|word| &*grammar.words[word]).collect();
        let mut shown = tokens(&view);
        shown.retain(|token| !token.starts_with(['(', ')', 'τ']));
        assert_eq!(shown, words, "{view}");
        zigzags += usize::from(view.contains("^12") || view.contains("^21"));
    });
    assert!(zigzags > 50, "only {zigzags}");
}

#[test]
fn the_longer_chain_is_cut_or_the_right_one_on_a_tie() {
    check("(S (S a) (S b))", "(S^1 (S/S (S a) τ) (S b))");
    check(
        "(S (S (S a) (S a)) (S b))",
        r"(S^2 (S a) (S\S τ (S a)) (S\S τ (S b)))",
    );
}

#[test]
fn edges_are_decided_by_words() {
    check("(S a (S b) (E))", "(S^1 (S/S a τ (E)) (S b))");
    check("(S a (S))", "(S a (S))");
    check("(S (S a))", "(S (S a))");
    check("(S (S a (S b)))", "(S^1 (S/S (S/S a τ)) (S b))");
    check("(S a (S b) a)", "(S a (S b) a)");
}

#[test]
fn names_and_words_may_look_like_the_notation() {
    check(
        r"(S^1 (S/S τ) (S \τ (S a)))",
        r"(S^1 (S/S \τ) (S^1 (S/S \\τ τ) (S a)))",
    );
    check(
        "(S/S a (S^1 a (S/S b)))",
        "(S/S^1 (S/S/S/S a (S^1/S/S a τ)) (S/S b))",
    );
}

#[test]
fn deep_trees_take_linear_room() {
    let document = read("S -> 'a'");
    let grammar = &document.analysis.grammar;
    for (open, close, start) in [
        ("(S a ", ")", "(S^1 (S/S a τ) (S/S"),
        ("(S ", " a)", r"(S^2 (S a) (S\S τ a) (S\S"),
        ("(S a (S ", " a))", "(S^…21212121212121212121 (S/S"),
    ] {
        let brackets = open.repeat(100_000) + "(S a)" + &close.repeat(100_000);
        let view = round_trip(grammar, &tree(grammar, &brackets));
        assert!(view.starts_with(start), "{view:.80}");
        assert!(view.len() < 10 * brackets.len());
    }
}
