use expect_test::expect;

use super::{Matrix, MatrixRow, MatrixValue, Sketch, SketchKind};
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

fn matrix(rows: impl IntoIterator<Item = (&'static str, MatrixValue)>) -> Matrix {
    let row = |(feature, value): (&str, MatrixValue)| MatrixRow {
        feature: feature.to_owned(),
        value,
    };
    Matrix {
        rows: rows.into_iter().map(row).collect(),
        ..Matrix::default()
    }
}

fn atom(text: &str) -> MatrixValue {
    MatrixValue::Text(text.to_owned())
}

/// `owls hoot`, with these features on the subject.
fn with_subject(features: &Matrix) -> Sketch {
    let mut sketch = sketch(
        "S -> N V\nN -> 'owls'\nV -> 'hoot'",
        "(S (N owls) (V hoot))",
    );
    let subject = sketch.nodes[1].kind;
    sketch.show_features(|node| (SketchKind::Phrase(node) == subject).then(|| features.clone()));
    sketch
}

#[test]
fn features_stand_under_their_label() {
    let tagged = |matrix| {
        let tag = Some(1);
        MatrixValue::Matrix(Matrix { tag, ..matrix })
    };
    let gap = Matrix {
        name: Some("NP".to_owned()),
        ..Matrix::default()
    };
    let sketch = with_subject(&matrix([
        ("A", tagged(matrix([("NUM", atom("pl"))]))),
        ("B", tagged(Matrix::default())),
        ("WH", atom("-")),
        ("/", MatrixValue::Matrix(gap)),
    ]));
    expect![[r#"
                   S
              ┌────┴────┐
              N         V
        A=(1)[NUM=pl]   │
        B=(1)           │
        -WH             │
        /NP             │
              │         │
             owls      hoot"#]]
    .assert_eq(&sketch.drawing().text);
}

#[test]
fn long_wide_and_deep_features_are_cut_visibly() {
    let long = matrix([("F", atom(&"猫".repeat(5000)))]);
    let wide = matrix(vec![("F", atom("v")); 5000]);
    let deep = (0..200).fold(Matrix::default(), |inner, _| {
        matrix([("F", MatrixValue::Matrix(inner))])
    });
    for features in [long, wide, deep] {
        let sketch = with_subject(&features);
        assert_cells_hold_labels(&sketch);
        for picture in [sketch.drawing().text, sketch.svg(), sketch.latex()] {
            assert_eq!(picture.matches('…').count(), 1, "{picture}");
            assert!(picture.len() < 6000, "{picture}");
        }
    }
}

#[test]
fn markup_in_features_stays_text() {
    let sketch = with_subject(&matrix([("a&b", atom("<i>\\x\u{1b}"))]));
    assert!(sketch.svg().contains(">a&amp;b<"));
    assert!(sketch.svg().contains(">&lt;i&gt;\\x\u{fffd}<"));
    let latex = r"{a\&b}&{\textless{}i\textgreater{}\textbackslash{}x";
    assert!(sketch.latex().contains(latex));
    assert!(!sketch.drawing().text.contains('\u{1b}'));
}

#[test]
fn features_of_any_size_leave_the_labels_in_their_cells() {
    for_random_trees(|document, tree, _| {
        let mut sketch = Sketch::of_tree(&document.analysis.grammar, tree);
        let mut phrases = 0;
        sketch.show_features(|_| {
            phrases += 1;
            let value = atom(&"v".repeat(phrases * 7 % 11));
            Some(matrix(vec![("F", value); phrases % 3]))
        });
        assert_cells_hold_labels(&sketch);
        let rows: usize = (1..=phrases).map(|phrase| phrase % 3).sum();
        assert_eq!(sketch.drawing().text.matches("F=").count(), rows);
        assert_eq!(sketch.svg().matches(">F<").count(), rows);
    });
}
