use crate::search::Analysis;
use crate::testing::read;
use crate::tree::degrees::{Degrees, measure};
use crate::tree::testing::{for_random_trees, tree};
use crate::tree::{NodeId, Tree};

fn has_words(tree: &Tree, node: NodeId) -> bool {
    tree.category(node).is_none() || tree.daughters(node).any(|d| has_words(tree, d))
}

/// L, R, C or nothing, for the last node of a stretch of path against its first.
fn letter(tree: &Tree, path: &[NodeId]) -> &'static str {
    let has_words_on = |side: fn(&NodeId, &NodeId) -> bool| {
        path.windows(2).any(|step| {
            tree.daughters(step[0])
                .any(|d| side(&d, &step[1]) && has_words(tree, d))
        })
    };
    match (has_words_on(NodeId::lt), has_words_on(NodeId::gt)) {
        (false, false) => "",
        (false, true) => "L",
        (true, false) => "R",
        (true, true) => "C",
    }
}

fn most_stretches(chain: &str) -> u32 {
    let counts = |part: &str| part.contains('C') || (part.contains('L') && part.contains('R'));
    let cuts = (1..=chain.len()).filter(|&cut| counts(&chain[..cut]));
    cuts.map(|cut| 1 + most_stretches(&chain[cut..]))
        .max()
        .unwrap_or(0)
}

fn fewest_changes(chain: &str) -> u32 {
    if chain.contains('C') {
        let taken_as = |pair| fewest_changes(&chain.replacen('C', pair, 1));
        return taken_as("LR").min(taken_as("RL"));
    }
    (chain.matches("LR").count() + chain.matches("RL").count()) as u32
}

/// Applies the definitions to every path, one at a time.
fn by_definition(analysis: &Analysis, tree: &Tree, path: &mut Vec<NodeId>, most: &mut Degrees) {
    let node = path[path.len() - 1];
    let is_phrase = |node| tree.category(node).is_some_and(|c| !analysis.is_lexical(c));
    let is_namesake = |other: &NodeId| tree.symbol(*other) == tree.symbol(node);

    let namesakes: Vec<usize> = (0..path.len()).filter(|&i| is_namesake(&path[i])).collect();
    let chain: String = namesakes
        .windows(2)
        .map(|pair| letter(tree, &path[pair[0]..=pair[1]]))
        .collect();
    most.center = most.center.max(most_stretches(&chain));
    most.zigzag = most.zigzag.max(fewest_changes(&chain));

    let steps = path.windows(2).filter(|step| is_phrase(step[1]));
    let steps: String = steps.map(|step| letter(tree, step)).collect();
    most.depth = most
        .depth
        .max((steps.matches('C').count() + steps.matches("LR").count()) as u32);

    let is_coordinate = |node: &&NodeId| {
        let (same, others): (Vec<_>, Vec<_>) = tree.daughters(**node).partition(is_namesake);
        is_namesake(node) && same.len() >= 2 && !others.into_iter().any(is_phrase)
    };
    let run = path.iter().rev().take_while(is_coordinate).count() as u32;
    most.coordination = most.coordination.max(run.saturating_sub(1));

    for daughter in tree.daughters(node) {
        path.push(daughter);
        by_definition(analysis, tree, path, most);
        path.pop();
    }
}

#[test]
fn agrees_with_the_definitions() {
    let mut are_all_met = false;
    for_random_trees(|document, tree, _| {
        let mut expected = Degrees::default();
        by_definition(
            &document.analysis,
            tree,
            &mut vec![Tree::ROOT],
            &mut expected,
        );
        let Degrees {
            center,
            zigzag,
            depth,
            coordination,
        } = expected;
        assert_eq!(measure(&document.analysis, tree), expected, "{tree:?}");
        assert!(zigzag.div_ceil(2) <= center && center <= zigzag);
        are_all_met |= 1 < center && center < zigzag && depth > 1 && coordination > 1;
    });
    assert!(are_all_met);
}

#[test]
fn a_node_without_words_is_compared_too() {
    let analysis = &read("S -> 'a' S 'b' | ε").analysis;
    let degrees = measure(analysis, &tree(&analysis.grammar, "(S a (S a (S) b) b)"));
    assert_eq!((degrees.center, degrees.zigzag, degrees.depth), (2, 2, 2));
}
