//! The export and the interpreter, against a list of every small tree.

use std::collections::{BTreeMap, BTreeSet};

use crate::base::cancel::Cancel;
use crate::base::ids::Table;
use crate::base::limits::RequestError;
use crate::document::Document;
use crate::export::{ExportOptions, Format};
use crate::model::{CategoryId, Grammar, Item, Symbol};
use crate::testing::{random_grammar, read};
use crate::tree::affixed;
use crate::tree::testing::tree;
use crate::{Input, ParseOptions};

/// An affixed string has one token for each node of its tree.
const TOKENS: usize = 8;

/// Texts, each after its number of tokens.
type Rows = BTreeSet<(usize, String)>;

fn join(firsts: &Rows, seconds: &Rows) -> Rows {
    let after = |(size, first): &(usize, String)| {
        let fitting = seconds.iter().take_while(|row| size + row.0 <= TOKENS);
        let longer = fitting.map(|(more, second)| (size + more, format!("{first}{second}")));
        longer.collect::<Vec<_>>()
    };
    firsts.iter().flat_map(after).collect()
}

fn rows(grammar: &Grammar, known: &Table<CategoryId, Rows>, items: &[Item]) -> Rows {
    let nothing = || Rows::from([(0, String::new())]);
    let of_item = |item: &Item| match item {
        Item::Daughter(daughter) => match daughter.symbol {
            Symbol::Word(word) => Rows::from([(1, format!(" {}", grammar.words[word]))]),
            Symbol::Category(category) => known[category].clone(),
        },
        Item::Group(group) => {
            let choices = group.choices.iter();
            let once: Rows = choices.flat_map(|c| rows(grammar, known, c)).collect();
            let mut all = once.clone();
            for _ in (0..TOKENS).filter(|_| group.is_repeated) {
                all.extend(join(&all, &once));
            }
            all.extend(nothing().into_iter().filter(|_| group.is_optional));
            all
        }
    };
    (items.iter()).fold(nothing(), |so_far, item| join(&so_far, &of_item(item)))
}

/// The start category's small trees, or with no `brackets` its short sentences.
fn enumerate(grammar: &Grammar, brackets: bool) -> BTreeSet<String> {
    let mut known = Table::filled(grammar.categories.len(), Rows::new());
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        for production in grammar.productions.values() {
            let name = &grammar.names[production.category];
            for (size, text) in rows(grammar, &known, &production.items) {
                let row = match brackets {
                    true => (size + 1, format!(" ({name}{text})")),
                    false => (size, text),
                };
                has_grown |= row.0 <= TOKENS && known[production.category].insert(row);
            }
        }
    }
    let whole = known[grammar.starts[0]].iter();
    whole.map(|row| row.1.trim().to_owned()).collect()
}

/// Also with marks, heads, and words that are spelled like categories.
fn varied_grammar(seed: u64) -> String {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut text = String::new();
    for line in random_grammar(seed).lines() {
        let (left, right) = line.split_at(4);
        text += &match random.u8(..12) {
            0 => format!("{line} @prefix\n"),
            1 => format!("{line} @postfix\n"),
            2 => format!("{left}{}\n", right.replacen('A', "^A", 1)),
            3 => format!("{left}{}\n", right.replacen('S', "^S", 1)),
            _ => format!("{line}\n"),
        };
    }
    if seed.is_multiple_of(8) {
        // R is contextual, and at the start only if the sisters before it are empty.
        let before = ["E", "E*", "(A) E", "S"][seed as usize / 8 % 4];
        text += &format!("S -> {before} R\nR -> X R | 'r'\nX -> 'x' 'x'?\nE -> ε | 'e'\n");
    }
    match seed % 3 {
        0 => text.replace("'a'", "'S'").replace("'b'", "'A'"),
        _ => text,
    }
}

fn export(document: &Document, max_states: usize) -> Result<String, RequestError> {
    let options = ExportOptions {
        max_states,
        ..ExportOptions::default()
    };
    let export = document.export(Format::Affix, &options, &Cancel::default(), &|_| {});
    export.map(|export| export.text)
}

#[test]
fn the_export_and_the_interpreter_agree_with_a_list_of_every_small_tree() {
    let (mut strings, mut shared, mut split) = (0, 0, 0);
    for seed in 0..200 {
        let text = varied_grammar(seed);
        let document = read(&text);
        let analysis = &document.analysis;
        let mut trees: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
        for brackets in enumerate(&analysis.grammar, true) {
            let tree = tree(&analysis.grammar, &brackets);
            let productions = tree.productions(analysis.dfas().unwrap());
            let string = affixed::write(analysis, &tree, &productions);
            trees.entry(string).or_default().insert(brackets);
        }
        let Ok(starred) = export(&document, 100_000) else {
            assert!(trees.is_empty(), "{text}");
            continue;
        };
        split += usize::from(starred.contains("_empty"));
        let exported = read(&starred);
        assert!(exported.map.errors.is_empty(), "{starred}");
        let grammar = &exported.analysis.grammar;
        let mut categories = grammar.categories.values();
        assert!(categories.all(|c| !c.productions.is_empty()), "{starred}");
        let wanted: BTreeSet<_> = trees.keys().cloned().collect();
        assert_eq!(enumerate(grammar, false), wanted, "{text}\n{starred}");

        let options = ParseOptions {
            from: Some(Input::Affixed),
            max_readings: 10_000,
            ..ParseOptions::default()
        };
        let mut parser = document.parser(&options).unwrap();
        let sample = || trees.keys().step_by(trees.len() / 15 + 1);
        let reversed = sample().map(|string| string.rsplit(' ').collect::<Vec<_>>().join(" "));
        for string in sample().cloned().chain(reversed) {
            let report = parser.parse(&string, &Cancel::default()).unwrap();
            let wanted = trees.get(&string).cloned().unwrap_or_default();
            let found: BTreeSet<_> = report
                .readings
                .into_iter()
                .map(|r| r.tree.unwrap())
                .collect();
            assert_eq!(found, wanted, "{text}\n{string}");
            assert_eq!(report.count, wanted.len().to_string(), "{text}\n{string}");
            assert_eq!(report.failure.is_some(), wanted.is_empty());
            strings += 1;
            shared += usize::from(wanted.len() > 1);
        }
    }
    let counts = (strings, shared, split);
    assert!(strings > 1_000 && shared > 50 && split > 5, "{counts:?}");
}

#[test]
fn a_contextual_rule_gets_a_variant_for_the_start_of_the_sentence() {
    let document = read("S -> X S | 'c'\nX -> A A+\nA -> \"'s\"");
    let starred = export(&document, 100).unwrap();
    let rules: Vec<_> = starred.lines().filter(|line| line.contains("->")).collect();
    let wanted = [
        "S_initial -> 'S' 'c'",
        "S_initial -> X S 'S'",
        "X -> 'X' A A+",
        "S -> 'S' 'c'",
        "S -> 'S' X S",
        "A -> 'A' \"'s\"",
    ];
    assert_eq!(rules, wanted);
}

#[test]
fn many_optional_items_are_not_multiplied_out() {
    let items: String = (0..40).map(|n| format!(" ('a{n}') 'b'")).collect();
    let document = read(&format!("S ->{items}"));
    assert!(export(&document, 1_000).is_ok());
    let refusal = export(&document, 10).unwrap_err().to_string();
    assert!(refusal.contains("limit of 10 productions"), "{refusal}");
}
