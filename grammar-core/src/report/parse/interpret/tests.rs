use crate::base::cancel::Cancel;
use crate::document::Document;
use crate::testing::{random_grammar, read};
use crate::tree::testing::for_random_trees;
use crate::tree::{affixed, penn};
use crate::{Input, ParseOptions, ParseReport};

const OWLS: &str = "S -> NP VP\nNP -> 'owls' | NP 'too' | N' \nVP -> 'hoot' | 'say' S\nN' -> ']'";

fn parse(document: &Document, from: Option<Input>, text: &str) -> ParseReport {
    let options = ParseOptions {
        from,
        ..ParseOptions::default()
    };
    let mut parser = document.parser(&options).unwrap();
    parser.parse(text, &Cancel::default()).unwrap()
}

#[track_caller]
fn check_faults(from: Input, cases: &[(&str, usize, &str)]) {
    let document = read(OWLS);
    for &(text, position, words) in cases {
        let report = parse(&document, Some(from), text);
        let failure = report.failure.expect(text);
        assert_eq!(report.count, "0");
        assert_eq!(failure.position, position, "{text}: {}", failure.message);
        assert!(failure.message.contains(words), "{}", failure.message);
    }
}

#[test]
fn an_affixed_string_gives_its_tree_and_only_trees_that_have_it() {
    let (mut seen, mut found) = (0, 0);
    for_random_trees(|document, tree, _| {
        seen += 1;
        if seen % 7 != 0 || tree.len() < 8 {
            return;
        }
        let analysis = &document.analysis;
        let productions = tree.productions(analysis.dfas().unwrap());
        let string = affixed::write(analysis, tree, &productions);
        let report = parse(document, Some(Input::Affixed), &string);
        assert_ne!(report.count, "0", "{string}");
        assert!(
            report
                .readings
                .iter()
                .all(|r| r.structure.as_ref().unwrap().affixed == string)
        );
        if report.count == report.readings.len().to_string() {
            let brackets = penn::write(&analysis.grammar, tree);
            assert!(
                report
                    .readings
                    .iter()
                    .any(|r| r.tree.as_ref() == Some(&brackets))
            );
            found += 1;
        }
    });
    assert!(found > 100, "only {found}");
}

#[test]
fn the_most_probable_interpretation_comes_first() {
    for (short, long, first) in [(0.9, 0.1, "(S a (F b) e)"), (0.1, 0.9, "(S a (F b e))")] {
        let text =
            format!("S -> 'a' F [.5] | 'a' F 'e' [.5]\nF -> 'b' [{short}] | 'b' 'e' [{long}]");
        let report = parse(&read(&text), Some(Input::Affixed), "S a F b e");
        assert_eq!(
            (&*report.count, report.readings[0].tree.as_deref().unwrap()),
            ("2", first)
        );
    }
}

#[test]
fn a_bad_affixed_string_is_explained() {
    check_faults(
        Input::Affixed,
        &[
            ("owls hoot", 1, "Expected “NP”"),
            ("NP owls VP hoot", 5, "Expected “S”"),
            ("NP N′ ] VP toot S", 5, "“toot”, is not in the grammar"),
        ],
    );
}

#[test]
fn a_tape_gives_its_tree_and_a_changed_one_gives_another_or_a_fault() {
    let (mut tapes, mut faults) = (0, 0);
    for seed in 0..300 {
        let document = read(&random_grammar(seed));
        let grammar = &document.analysis.grammar;
        let mut random = fastrand::Rng::with_seed(seed);
        let sentences = ["", "a", "a a", "a b", "b a a", "a a a a"].into_iter();
        for reading in sentences.flat_map(|sentence| parse(&document, None, sentence).readings) {
            let Some(tape) = reading.tape else { continue };
            let report = parse(&document, Some(Input::Tape), &tape);
            assert_eq!(report.readings[0].tree, reading.tree, "{tape}");
            tapes += 1;
            // What comes before the change starts a good tape, so it is not to blame.
            let mut tokens: Vec<_> = tape.split(' ').collect();
            let at = random.usize(..tokens.len());
            let cut = parse(&document, Some(Input::Tape), &tokens[..at].join(" "));
            assert_eq!(cut.failure.unwrap().position, at + 1, "{tape}");
            tokens[at] = random
                .choice(["a", "]", "<", ">", "[S", ">S", "<S", "S]"])
                .unwrap();
            let changed = parse(&document, Some(Input::Tape), &tokens.join(" "));
            faults += usize::from(changed.failure.is_some());
            for reading in changed.readings {
                let tree = penn::read(grammar, reading.tree.as_ref().unwrap()).unwrap();
                let productions = tree.productions(document.analysis.dfas().unwrap());
                let mut phrases = tree.nodes().filter(|&n| tree.category(n).is_some());
                assert!(phrases.all(|node| productions[node].is_some()));
            }
        }
    }
    assert!(tapes > 500 && faults > 300, "{tapes}, {faults}");
}

#[test]
fn a_bad_tape_names_its_token() {
    check_faults(
        Input::Tape,
        &[
            ("", 1, "It is empty"),
            ("owls", 1, "starts with a prefix"),
            ("[NP owls ]", 1, "--start NP"),
            ("[S owls NP] >XP", 4, "no category XP"),
            ("[S owl NP]", 2, "no such word"),
            ("[S [NP owls] >VP", 3, "space before"),
            ("[S <NP", 2, "nothing has just ended"),
            ("[S owls NP] <", 4, "no daughter"),
            ("[S owls NP] > ]", 5, "awaits"),
            ("[S owls NP] ]", 4, "S cannot end after NP. Expected “VP”."),
            ("[S hoot NP] >VP hoot ]", 3, "NP cannot start with “hoot”"),
            ("[S [VP hoot ] owls [NP ] ]", 2, "S cannot start with VP"),
            ("[S \\] N'] NP] >VP hoot", 7, "VP is still open"),
            ("[S owls NP] >VP hoot ] ]", 7, "already ended"),
        ],
    );
}

#[test]
fn a_bad_coordinate_view_names_its_token() {
    let said = "(S/S (NP owls) (VP/S say τ))";
    check_faults(
        Input::Coordinate,
        &[
            ("owls", 1, "starts with a bracket"),
            ("(S (NP owls)", 5, "S is still open"),
            (said, 7, "no group fills"),
            (&format!("(S^1 {said} (NP owls))"), 11, "needs a whole S"),
            ("(S^1 (S/S (VP say τ)) (S))", 3, "must end in /S"),
            ("(S (NP τ τ))", 4, "two traces"),
            ("(S (NP owls) (VP owls))", 6, "VP cannot start with"),
        ],
    );
}

#[test]
fn deep_trees_come_back_from_each_view() {
    let document = read("S -> 'a' S | 'b'");
    let reading = &parse(&document, None, &("a ".repeat(20_000) + "b")).readings[0];
    for (from, text) in [
        (Input::Affixed, &reading.structure.as_ref().unwrap().affixed),
        (Input::Tape, reading.tape.as_ref().unwrap()),
        (
            Input::Coordinate,
            &reading.structure.as_ref().unwrap().coordinate,
        ),
    ] {
        assert!(parse(&document, Some(from), text).readings[0].tree == reading.tree);
    }
}
