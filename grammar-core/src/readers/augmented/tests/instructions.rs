//! The machine, and its listing read back as text, against the grammar.

use std::collections::{HashMap, HashSet};

use fastrand::Rng;

use super::{PAPER, store_needed};
use crate::base::cancel::Cancel;
use crate::base::ids::Id;
use crate::base::limits::RequestError;
use crate::document::Document;
use crate::export::{ExportOptions, Format};
use crate::model::Symbol;
use crate::readers::augmented::parser::AugmentedParser;
use crate::readers::augmented::places::DaughterPlaces;
use crate::readers::augmented::run::{Bracket, RunOutcome, brackets};
use crate::testing::read;
use crate::tree::Tree;
use crate::tree::testing::for_random_trees;

fn export(document: &Document, max_states: usize, cancel: &Cancel) -> Result<String, RequestError> {
    let options = ExportOptions {
        max_states,
        ..ExportOptions::default()
    };
    Ok((document.export(Format::Augmented, &options, cancel, &|_| ())?).text)
}

fn listing(document: &Document) -> String {
    export(document, 5_000_000, &Cancel::default()).unwrap()
}

struct Line {
    erases: Option<String>,
    writes: Option<String>,
    /// The choices for each token.
    reads: Vec<Vec<String>>,
    to: String,
}

/// A listing, by state.
struct Listed(HashMap<String, Vec<Line>>);

impl Listed {
    fn new(text: &str) -> Self {
        let mut lines = HashMap::<_, Vec<_>>::new();
        for line in text.lines() {
            let (from, mut rest) = line.split_once(" -> ").unwrap();
            let [erases, writes] = ["E(", "W("].map(|opener| {
                let stored;
                (stored, rest) = rest.strip_prefix(opener)?.split_once(") ")?;
                Some(stored.to_owned())
            });
            let (reads, to) = rest.split_at(rest.find('(').unwrap_or(rest.len() - 1));
            let choices = |it: &str| it.split(',').map(str::to_owned).collect();
            let reads = reads.replace(", ", ",").replace(['{', '}'], "");
            lines.entry(from.to_owned()).or_default().push(Line {
                erases,
                writes,
                reads: reads.split_whitespace().map(choices).collect(),
                to: to.to_owned(),
            });
        }
        Self(lines)
    }

    /// Tries every instruction that applies.
    fn accepting_runs(&self, state: &str, store: &[&str], input: &[String]) -> usize {
        let Some(lines) = self.0.get(state) else {
            return usize::from(state == "F" && store.is_empty() && input.is_empty());
        };
        let top = store.last().copied();
        let must_erase = top.is_some() && lines.iter().any(|line| line.erases.as_deref() == top);
        let runs = |line: &Line| {
            let (read, rest) = input.split_at_checked(line.reads.len())?;
            let applies = line.erases.as_deref() == top.filter(|_| must_erase)
                && line
                    .reads
                    .iter()
                    .zip(read)
                    .all(|(any, it)| any.contains(it));
            let mut store = store[..store.len() - usize::from(must_erase)].to_vec();
            store.extend(line.writes.as_deref());
            applies.then(|| self.accepting_runs(&line.to, &store, rest))
        };
        lines.iter().filter_map(runs).sum()
    }
}

fn is_tree_of_grammar(document: &Document, tokens: &[Bracket]) -> bool {
    let dfas = document.analysis.dfas().unwrap();
    let [Bracket::Boundary, inside @ .., Bracket::Boundary] = tokens else {
        return false;
    };
    let (mut open, mut daughters) = (Vec::new(), Vec::new());
    for &token in inside {
        match token {
            Bracket::Boundary => return false,
            Bracket::Word(word) => daughters.push(Symbol::Word(word)),
            Bracket::Open(category) => open.push((category, std::mem::take(&mut daughters))),
            Bracket::Close(category) => {
                let Some((_, sisters)) = open.pop().filter(|top| top.0 == category) else {
                    return false;
                };
                let shape = std::mem::replace(&mut daughters, sisters);
                if dfas.accepting(category, shape.into_iter()).is_none() {
                    return false;
                }
                daughters.push(Symbol::Category(category));
            }
        }
    }
    open.is_empty() && daughters == [Symbol::Category(document.analysis.grammar.starts[0])]
}

/// Drops, copies or moves one token or one whole phrase.
fn mutate(tokens: &[Bracket], random: &mut Rng) -> Vec<Bracket> {
    let start = random.usize(..tokens.len());
    let (mut end, mut depth) = (start, 0);
    let is_whole = random.u8(..4) > 0;
    while end == start || (is_whole && depth > 0) {
        depth += i32::from(matches!(tokens[end], Bracket::Open(_)));
        depth -= i32::from(matches!(tokens[end], Bracket::Close(_)));
        end += 1;
    }
    let (mut mutant, kind) = (tokens.to_vec(), random.u8(..3));
    if kind != 0 {
        mutant.drain(start..end);
    }
    if kind != 1 {
        let at = random.usize(..=mutant.len());
        mutant.splice(at..at, tokens[start..end].iter().copied());
    }
    mutant
}

#[test]
fn exactly_the_brackets_of_trees_are_accepted() {
    let mut random = Rng::with_seed(1);
    let mut cached: Option<(String, Listed)> = None;
    let mut mutants = [0, 0];
    for_random_trees(|document, tree, _| {
        let grammar = &document.analysis.grammar;
        let source = document.map.sources.values().next().unwrap().text();
        cached.take_if(|(text, _)| text != source);
        let (_, listed) =
            cached.get_or_insert_with(|| (source.to_owned(), Listed::new(&listing(document))));
        let places = DaughterPlaces::new(document.analysis.dfas().unwrap());
        let mut parser = AugmentedParser::new(&places, &grammar.starts);
        let mut run = |tokens: &[Bracket], limit| {
            (parser.run(tokens, limit, &Cancel::default(), |_, _, _| Ok(()))).unwrap()
        };
        let listed_runs = |tokens: &[Bracket]| {
            let spell = |token: &Bracket| match *token {
                Bracket::Boundary => "#".to_owned(),
                Bracket::Open(category) => format!("[{}", grammar.names[category]),
                Bracket::Word(word) => grammar.words[word].to_string(),
                Bracket::Close(category) => format!("]{}", grammar.names[category]),
            };
            listed.accepting_runs("S", &[], &tokens.iter().map(spell).collect::<Vec<_>>())
        };
        let (tokens, needs) = (brackets(tree), store_needed(tree, Tree::ROOT, &[]));
        assert_eq!(run(&tokens, None), RunOutcome::Accepted(needs), "{source}");
        assert_eq!(run(&tokens, Some(needs)), RunOutcome::Accepted(needs));
        if needs > 0 {
            assert!(matches!(
                run(&tokens, Some(needs - 1)),
                RunOutcome::Overflowed { .. }
            ));
        }
        assert_eq!(listed_runs(&tokens), 1, "{source}{tokens:?}");
        for _ in 0..6 {
            let mutant = mutate(&tokens, &mut random);
            let is_tree = is_tree_of_grammar(document, &mutant);
            assert_eq!(
                run(&mutant, None) != RunOutcome::Rejected,
                is_tree,
                "{source}{mutant:?}"
            );
            assert_eq!(
                listed_runs(&mutant),
                usize::from(is_tree),
                "{source}{mutant:?}"
            );
            mutants[usize::from(is_tree)] += 1;
        }
    });
    assert!(mutants.iter().all(|&count| count > 1_000), "{mutants:?}");
}

#[test]
fn dots_share_a_place_exactly_when_the_same_daughters_can_follow() {
    for seed in 0..300 {
        let document = read(&crate::testing::random_grammar(seed));
        let dfas = document.analysis.dfas().unwrap();
        let states = || dfas.states.ids();
        // Moore's method: tell states apart by one more daughter in each round.
        let mut classes = vec![0; dfas.states.len()];
        for _ in 0..=classes.len() {
            let signature = |id| {
                let (dot, transitions) = (dfas.states[id], dfas.transitions[id].iter());
                let transitions: Vec<_> = transitions
                    .map(|it| (it.symbol, classes[it.to.index()]))
                    .collect();
                (dot.category, dot.accepting.is_some(), transitions)
            };
            let mut representatives = HashMap::new();
            let first = |dot| *representatives.entry(signature(dot)).or_insert(dot.index());
            classes = states().map(first).collect();
        }
        let places = DaughterPlaces::new(dfas);
        assert_eq!(
            states()
                .map(|dot| places.of(dot).index())
                .collect::<Vec<_>>(),
            classes
        );
    }
}

#[test]
fn the_papers_grammar_has_its_39_instructions() {
    let text = listing(&read(PAPER));
    let lines: HashSet<_> = text.lines().collect();
    assert_eq!((text.lines().count(), lines.len()), (39, 39));
    for line in [
        "S -> # (S)L",
        "(S CP)R -> (S VP)L",
        "(S VP CP C)R -> W(S VP CP *) (S)L",
        "(S)R -> E(S VP CP *) ]CP (S VP CP)R",
        "(S NP D)L -> W(NP D *) [D (S NP)L",
        "(S VP NP)R -> E(NP D *) (S VP NP D P)L",
        "(S VP V)L -> [V {amazes, believes, bothers, knows} ]V (S VP V)R",
        "(S)R -> # F",
    ] {
        assert!(lines.contains(line), "{line} is not in\n{text}");
    }
}

#[test]
fn repeats_words_and_empty_rules_are_listed() {
    let text = listing(&read("S -> S ',' S | A A\nA -> 'a' |"));
    expect_test::expect![[r#"
        S -> # (S)L
        (S)R -> # F
        (S)L -> W(S *#1) [S (S)L
        (S)L -> [S (S A#1)L
        (S)1 -> W(S *#2) (S)L
        (S)R -> E(S *#1) "," (S)1
        (S)R -> E(S *#2) ]S (S)R
        (S A#1)R -> (S A#2)L
        (S A#2)R -> ]S (S)R
        (S A#1)L -> [A a ]A (S A#1)R
        (S A#1)L -> [A ]A (S A#1)R
        (S A#2)L -> [A a ]A (S A#2)R
        (S A#2)L -> [A ]A (S A#2)R
    "#]]
    .assert_eq(&text);
}

#[test]
fn listing_stops_at_the_limit_or_when_cancelled() {
    let (document, cancel) = (read(PAPER), Cancel::default());
    let text = listing(&document);
    let states = Listed::new(&text).0.len() + 1;
    assert_eq!(export(&document, states, &cancel).unwrap(), text);
    let refusal = export(&document, states - 1, &cancel)
        .unwrap_err()
        .to_string();
    assert!(refusal.contains(&format!("limit of {} states", states - 1)));
    cancel.cancel();
    assert!(matches!(
        export(&document, states, &cancel),
        Err(RequestError::Cancelled)
    ));
}
