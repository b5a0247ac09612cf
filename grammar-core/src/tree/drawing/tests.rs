use expect_test::expect;

use super::{Sketch, SketchKind};
use crate::testing::read;
use crate::tree::testing::{for_random_trees, tree};

fn sketch(grammar: &str, brackets: &str) -> Sketch {
    let grammar = &read(grammar).analysis.grammar;
    Sketch::of_tree(grammar, &tree(grammar, brackets))
}

fn assert_cells_hold_labels(sketch: &Sketch) {
    let drawing = sketch.drawing();
    let rows: Vec<&str> = drawing.text.lines().collect();
    assert_eq!(drawing.cells.len(), sketch.nodes.len());
    for (node, cell) in sketch.nodes.iter().zip(&drawing.cells) {
        assert_eq!(rows[cell.row][cell.start..cell.end], node.label);
    }
}

#[test]
fn each_cell_holds_its_label() {
    for word in ["猫たち".to_owned(), "é".repeat(120)] {
        let grammar = format!("S -> N̄ 名詞 '{word}'");
        let brackets = format!("(S (N̄ {word}) (名詞 (N̄) {word}))");
        assert_cells_hold_labels(&sketch(&grammar, &brackets));
    }
}

#[test]
fn every_format_shows_the_whole_sentence() {
    for_random_trees(|document, tree, _| {
        let grammar = &document.analysis.grammar;
        let sentence: Vec<&str> = tree.words().map(|word| &*grammar.words[word]).collect();
        for sketch in [Sketch::of_tree, Sketch::of_coordinate_view].map(|of| of(grammar, tree)) {
            assert_cells_hold_labels(&sketch);
            let words = sketch
                .nodes
                .iter()
                .filter(|node| node.kind == SketchKind::Word);
            assert!(words.map(|word| &word.label).eq(&sentence));
            for node in sketch.nodes.iter().filter(|node| node.is_phrase()) {
                let words = |&daughter: &usize| sketch.nodes[daughter].words.clone();
                assert!(node.daughters.iter().flat_map(words).eq(node.words.clone()));
            }
            let (svg, latex) = (sketch.svg(), sketch.latex());
            assert_eq!(svg.matches("data-word").count(), sentence.len());
            for mark in ["[", "]"] {
                assert_eq!(latex.matches(mark).count(), sketch.nodes.len());
            }
        }
    });
}

#[test]
fn words_after_an_elided_part_keep_their_positions() {
    let brackets = format!("(S {}{} b)", "(S a ".repeat(150), ")".repeat(150));
    let sketch = sketch("S -> 'a' (S) | S 'b'", &brackets);
    assert_eq!(sketch.nodes[0].words, 0..151);
    assert_eq!(sketch.svg().matches("data-node").count(), 100);
    assert!(sketch.svg().contains(r#"data-word="150""#));
    assert_eq!(sketch.latex().matches("\\dots").count(), 1);
}

#[test]
fn markup_in_words_stays_text() {
    let sketch = sketch(
        "S -> N̄ V' '<script>' '&' '$%' ']' 'a=b,,' '`--'",
        "(S (N̄ <script>) (V' & $% ] a=b,, `--) (S))",
    );
    let svg = sketch.svg();
    assert!(svg.contains(">&lt;script&gt;<") && svg.contains(">&amp;<"));
    expect![[r#"
        \begin{forest}
        for tree={parent anchor=south, child anchor=north, l sep=1.2em, l=0, fit=rectangle},
        where n children=0{font=\itshape}{}
        [{S}
          [{$\overline{\mbox{N}}$} [{\textless{}script\textgreater{}}]]
          [{V$'$}
            [{\&}]
            [{\$\%}]
            [{]}]
            [{a=b,{},}]
            [{\textasciigrave{}-{}-}]]
          [{S} [{$\varepsilon$}]]]
        \end{forest}"#]]
    .assert_eq(&sketch.latex());
}
