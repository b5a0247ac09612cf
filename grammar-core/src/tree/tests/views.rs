use expect_test::expect;
use unicode_width::UnicodeWidthStr;

use crate::testing::read;
use crate::tree::testing::{Productions, for_random_trees, tree};
use crate::tree::{Tree, TreeBuilder, affixed, degrees, drawing, penn, readjusted};

#[test]
fn brackets_escape_parentheses_and_show_empty_nodes() {
    let grammar = &read("S -> ':-(' A ')'\nA -> ε").analysis.grammar;
    let mut builder = TreeBuilder::default();
    builder.open(grammar.starts[0]);
    builder.word(grammar.words.find(":-(").unwrap());
    builder.open(grammar.names.find("A").unwrap());
    builder.close();
    builder.word(grammar.words.find(")").unwrap());
    builder.close();
    assert_eq!(
        penn::write(grammar, &builder.finish()),
        "(S :--LRB- (A) -RRB-)"
    );
}

#[test]
fn typed_brackets_are_normalized() {
    let typed = " ( ( S(N′\tcafe\u{301} ’s)x ( A ) ) ) ";
    assert_eq!(penn::normalize(typed), "(S (N' caf\u{e9} ’s) x (A))");
    for_random_trees(|document, tree, _| {
        let written = penn::write(&document.analysis.grammar, tree);
        let spaced = written.replace(" (", "( ").replace(')', " )");
        assert_eq!(penn::normalize(&spaced), written);
    });
}

/// Each node gets its category's first production.
fn first_productions(document: &crate::document::Document, tree: &Tree) -> Productions {
    let categories = &document.analysis.grammar.categories;
    tree.nodes()
        .map(|node| Some(categories[tree.category(node)?].productions[0]))
        .collect()
}

#[test]
fn a_contextual_affix_is_a_prefix_only_after_a_word() {
    let document = read("S -> NP VP\nNP -> N\nVP -> V (S)\nN -> 'we'\nV -> 'know'");
    let tree = tree(
        &document.analysis.grammar,
        "(S (NP (N we)) (VP (V know) (S (NP (N we)) (VP (V know)))))",
    );
    assert_eq!(
        affixed::write(
            &document.analysis,
            &tree,
            &first_productions(&document, &tree)
        ),
        "NP N we VP V know S NP N we VP V know S"
    );
}

#[test]
fn draws_from_the_top_down() {
    let grammar = &read("S -> NP VP N̄ 名詞 Gap 'the' '猫たち' 'saw' 'it' 'again'")
        .analysis
        .grammar;
    let tree = tree(
        grammar,
        "(S (NP the (名詞 猫たち)) (VP saw (NP (N̄ it)) (Gap)) again)",
    );
    expect![[r#"
        tree
                        S
            ┌───────────┴─┬──────────┐
            NP            VP         │
         ┌──┴──┐      ┌───┼────┐     │
         │    名詞    │   NP  Gap    │
         │     │      │   │    │     │
         │     │      │   N̄    │     │
         │     │      │   │    │     │
        the  猫たち  saw  it   ε   again"#]]
    .assert_eq(&format!("tree\n{}", drawing::draw(grammar, &tree)));
}

#[test]
fn a_wide_tree_becomes_an_outline() {
    let long = "w".repeat(60);
    let grammar = &read(&format!("S -> A 'b' '{long}'")).analysis.grammar;
    let tree = tree(grammar, &format!("(S (A (A {long}) b) (A (A {long})))"));
    expect![[r#"
        S
        ├─ A
        │  ├─ A ─ long
        │  └─ b
        └─ A
           └─ A ─ long"#]]
    .assert_eq(&drawing::draw(grammar, &tree).replace(&long, "long"));
}

#[test]
fn every_stem_meets_a_label() {
    for_random_trees(|document, tree, _| {
        let drawn = drawing::draw(&document.analysis.grammar, tree);
        if drawn.contains('└') {
            return;
        }
        assert!(drawn.lines().all(|line| line.width() <= 100));
        let rows: Vec<Vec<char>> = drawn.lines().map(|line| line.chars().collect()).collect();
        for (row, line) in rows.iter().enumerate() {
            for (column, glyph) in line.iter().enumerate() {
                assert!(
                    !"│┌┐┬┼".contains(*glyph) || rows[row + 1][column] != ' ',
                    "\n{drawn}"
                );
                assert!(
                    !"│┴┼".contains(*glyph) || rows[row - 1][column] != ' ',
                    "\n{drawn}"
                );
            }
        }
    });
}

#[test]
fn every_view_takes_a_very_deep_tree() {
    const HALF: usize = 50_000;
    let document = read("S -> ('a') (S) ('b')");
    let (analysis, grammar) = (&document.analysis, &document.analysis.grammar);
    let brackets = [
        "(S a ".repeat(HALF),
        "(S ".repeat(HALF),
        "b) ".repeat(HALF),
        ")".repeat(HALF),
    ];
    let tree = tree(grammar, &brackets.concat());
    assert_eq!(
        penn::write(grammar, &tree),
        penn::normalize(&brackets.concat())
    );
    assert_eq!(degrees::measure(analysis, &tree).zigzag, 1);
    let phrasing = readjusted::readjust(analysis, &tree).phrasing;
    assert_eq!(phrasing.matches('|').count(), 2 * HALF - 1);
    let affixed = affixed::write(analysis, &tree, &first_productions(&document, &tree));
    assert_eq!(affixed.split(' ').count(), tree.len());
    let drawn = drawing::draw(grammar, &tree);
    assert!(drawn.matches('S').count() == 100 && drawn.contains('…'));
}
