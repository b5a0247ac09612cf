use std::collections::BTreeSet;

use super::{Affix, Placement, of_production, of_shape, preceding};
use crate::base::ids::Id;
use crate::model::{CategoryId, Item, ProductionId, Symbol};
use crate::search::Analysis;
use crate::testing::{random_grammar, read};
use crate::tree::testing::random_shape;

/// The affixes of the first production.
fn affixes(text: &str) -> Vec<Affix> {
    let choices = of_production(&read(text).analysis, ProductionId::new(0));
    let mut affixes: Vec<Affix> = choices.iter().map(|choice| choice.affix).collect();
    affixes.dedup();
    affixes
}

#[test]
fn each_row_of_the_table_decides_some_shape() {
    use Affix::*;
    let phrase = "\nX -> 'x' 'y'\nN -> 'n'\nE -> ε | 'e' 'e'";
    for (text, expected) in [
        ("S -> 'a' @postfix", &[MarkedPostfix][..]),
        ("S -> ('a')", &[AtMostOneWord]),
        ("NP -> ('the') N X", &[HeadFirst, SpecifierFirst]),
        ("NP -> N ^X", &[SpecifierFirst]),
        ("S -> ^X X", &[HeadFirst]),
        ("S -> X X\n%specifier X", &[SpecifierFirst]),
        ("S -> X (N)", &[SpecifierLast, Unannounced]),
        ("NP -> X N", &[Unannounced]),
        ("S -> X S | 'a'", &[RightRecursive]),
        ("S -> X S E | 'a'", &[RightRecursive]),
        ("S -> E S X | 'a'", &[Unannounced]),
        ("S -> ^S N | 'a'", &[SpecifierLast]),
        ("S -> X S", &[Unannounced]),
    ] {
        assert_eq!(affixes(&format!("{text}{phrase}")), expected, "{text}");
    }
}

#[test]
fn optional_items_are_not_multiplied_out() {
    let text = format!("S -> {}\nX -> 'x' 'y'", "(X) ('a') (S) ".repeat(100));
    assert_eq!(affixes(&text).len(), 5);
}

/// Whether one shape is left-recursive and right-recursive, by trying each of its steps.
fn recursion_of(analysis: &Analysis, mother: CategoryId, shape: &[Symbol]) -> (bool, bool) {
    let yields = |symbol: &Symbol| analysis.usefulness().yields(*symbol);
    let allows = |sisters: &[Symbol], has_words| match has_words {
        true => sisters.iter().any(|sister| yields(sister).words),
        false => sisters.iter().all(|sister| yields(sister).empty),
    };
    let mut found = (false, false);
    if !shape.iter().all(|symbol| yields(symbol).is_productive()) {
        return found;
    }
    for (index, &daughter) in shape.iter().enumerate() {
        for (left, right) in [(false, false), (false, true), (true, false)] {
            if allows(&shape[..index], left) && allows(&shape[index + 1..], right) {
                let kinds = analysis.recursion().of_step(mother, daughter, left, right);
                found = (found.0 || kinds.left, found.1 || kinds.right);
            }
        }
    }
    found
}

/// Where in `shape` the items can end, if they start at one of `places`.
fn ends(items: &[Item], shape: &[Symbol], places: BTreeSet<usize>) -> BTreeSet<usize> {
    items.iter().fold(places, |mut places, item| match item {
        Item::Daughter(daughter) => {
            places.retain(|&at| shape.get(at) == Some(&daughter.symbol));
            places.iter().map(|at| at + 1).collect()
        }
        Item::Group(group) => {
            let mut found = if group.is_optional {
                places.clone()
            } else {
                BTreeSet::new()
            };
            for _ in 0..=shape.len() * usize::from(group.is_repeated) {
                let choices = group.choices.iter();
                places = choices
                    .flat_map(|choice| ends(choice, shape, places.clone()))
                    .collect();
                found.extend(&places);
            }
            found
        }
    })
}

#[test]
fn a_production_makes_just_the_choices_of_its_shapes() {
    for seed in 0..500 {
        let text = random_grammar(seed);
        let analysis = &read(&text).analysis;
        let mut random = fastrand::Rng::with_seed(seed);
        for (id, production) in analysis.grammar.productions.iter() {
            let choice_of = |shape: &[Symbol]| {
                (
                    of_shape(analysis, id, shape),
                    recursion_of(analysis, production.category, shape),
                )
            };
            let sisters = &analysis.grammar.categories[production.category].productions;
            let is_own = |shape: &[Symbol]| {
                let allows = |&&other: &&ProductionId| {
                    ends(
                        &analysis.grammar.productions[other].items,
                        shape,
                        BTreeSet::from([0]),
                    )
                    .contains(&shape.len())
                };
                sisters.iter().find(allows) == Some(&id)
            };
            let mut listed = BTreeSet::new();
            for choice in of_production(analysis, id) {
                let claim = (
                    choice.affix,
                    (choice.is_left_recursive, choice.is_right_recursive),
                );
                assert_eq!(claim, choice_of(&choice.shape.daughters), "{text}");
                assert!(is_own(&choice.shape.daughters), "{text}");
                listed.insert(claim);
            }
            for _ in 0..10 {
                let shape = random_shape(&production.items, &mut random);
                assert!(
                    !is_own(&shape) || listed.contains(&choice_of(&shape)),
                    "{text}"
                );
            }
        }
    }
}

#[test]
fn no_placement_suits_a_shape_that_recurs_both_ways() {
    let document = read("NP -> NP PP | 'cats'\nPP -> 'of' NP");
    let choice = &of_production(&document.analysis, ProductionId::new(0))[0];
    assert_eq!(choice.affix.placement(), Placement::Postfix);
    assert!(choice.embeds_without_limit() && !choice.is_conflict());
}

#[test]
fn finds_what_can_come_just_before() {
    let document =
        read("S -> 'a' E (B) T | U+ 'z' | 'b' 'c' S 'd'\nT -> X 'y'\nU -> X 'u'\nE -> ε");
    let grammar = &document.analysis.grammar;
    let found = preceding(&document.analysis, grammar.names.find("X").unwrap());
    let names: BTreeSet<&str> = found.symbols.iter().map(|&s| grammar.name(s)).collect();
    assert_eq!(names, BTreeSet::from(["B", "U", "a", "c"]));
    assert!(found.is_complete);
}
