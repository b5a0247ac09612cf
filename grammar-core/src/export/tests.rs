use std::collections::BTreeSet;

use expect_test::expect;

use super::elimination::eliminate;
use super::{acceptor, att, coordinate};
use crate::base::cancel::Cancel;
use crate::base::limits::RequestError;
use crate::base::source::{NoImports, Source};
use crate::diagnostics::{CheckOptions, Severity};
use crate::document::Document;
use crate::export::{Export, ExportOptions, Format};
use crate::facts::recursion::Class;
use crate::parse::slow;
use crate::parse::transducer::annotation::Limit;
use crate::parse::transducer::explicit::ExplicitTransducer;
use crate::parse::transducer::{Watch, bounded};
use crate::search::ambiguity::Effort;
use crate::testing::{random_grammar, read};
use crate::{Engine, ParseOptions, ParseReport};

fn export(
    document: &Document,
    format: Format,
    options: &ExportOptions,
) -> Result<Export, RequestError> {
    document.export(format, options, &Cancel::default(), &|_| {})
}

fn parse(document: &Document, sentence: &str, engine: Engine) -> ParseReport {
    let options = ParseOptions {
        engine,
        bound: Some(99),
        max_readings: 60,
        exact: true,
        ..ParseOptions::default()
    };
    document
        .parser(&options)
        .unwrap()
        .parse(sentence, &Cancel::default())
        .unwrap()
}

/// What each accepting path of an OpenFst text writes.
fn tapes(att: &str, words: &[&str]) -> Vec<String> {
    let rows: Vec<Vec<&str>> = att.lines().map(|line| line.split('\t').collect()).collect();
    let mut by_source = rustc_hash::FxHashMap::<&str, Vec<&[&str]>>::default();
    rows.iter()
        .for_each(|row| by_source.entry(row[0]).or_default().push(row));
    let (mut tapes, mut pending) = (Vec::new(), vec![("0", words, String::new())]);
    while let Some((state, words, tape)) = pending.pop() {
        for row in by_source.get(state).into_iter().flatten() {
            let rest = match (row.get(2), words) {
                (None, []) => {
                    tapes.push(tape.trim().replace(" <eps>", ""));
                    continue;
                }
                (Some(&"<eps>"), _) => words,
                (Some(label), [word, rest @ ..]) if label == word => rest,
                _ => continue,
            };
            pending.push((row[1], rest, format!("{tape} {}", row[3])));
        }
    }
    tapes.sort();
    tapes
}

#[test]
fn each_export_has_one_reading_for_each_within_its_limit() {
    let (mut within, mut beyond) = (0, 0);
    for seed in 0..400 {
        let text = random_grammar(seed);
        let document = read(&text);
        let size = seed as u32 / 2 % 3;
        let options = ExportOptions {
            bound: (seed % 2 == 0).then_some(size),
            depth: (seed % 2 == 1).then_some(size),
            max_states: 1500,
        };
        let exports =
            [Format::Att, Format::Coordinate, Format::Nltk].map(|f| export(&document, f, &options));
        let [Ok(att), Ok(coordinate), Ok(nltk)] = exports else {
            continue;
        };
        let coordinate = read(&coordinate.text);
        let nltk = Document::read(Source::new("g.cfg", nltk.text), &NoImports);
        let mut cheap = CheckOptions::default();
        (cheap.ambiguity, cheap.max_per_code) = (Effort::Off, Some(1));
        let report = coordinate.check(&cheap, &Cancel::default()).unwrap();
        assert_ne!(report.class, Class::CenterEmbedding, "{text}");
        assert!(
            report
                .diagnostics
                .iter()
                .all(|d| d.severity == Severity::Warning),
            "{text}{report:?}"
        );
        let grammar = &document.analysis.grammar;
        for words in slow::strings(grammar, [0, 6, 4, 3][grammar.words.len()]) {
            let words: Vec<_> = words.iter().map(|&word| &*grammar.words[word]).collect();
            let sentence = words.join(" ");
            if parse(&document, &sentence, Engine::Chart).readings.len() == 60 {
                break;
            }
            let all = parse(&document, &sentence, Engine::Auto);
            let kept = all.readings.iter().filter(|reading| {
                att.exact
                    || size
                        >= if options.bound.is_some() {
                            reading.structure.as_ref().unwrap().zigzag
                        } else {
                            reading.structure.as_ref().unwrap().depth
                        }
            });
            let Some(wanted) = kept
                .map(|reading| reading.tape.clone())
                .collect::<Option<BTreeSet<_>>>()
            else {
                break;
            };
            let context = format!("{text}{sentence} with {options:?}");
            let count = |document| parse(document, &sentence, Engine::Chart).count;
            assert_eq!(count(&coordinate), wanted.len().to_string(), "{context}");
            assert_eq!(count(&nltk), all.count, "{context}");
            (within, beyond) = (
                within + wanted.len(),
                beyond + all.readings.len() - wanted.len(),
            );
            assert_eq!(
                tapes(&att.text, &words),
                Vec::from_iter(wanted),
                "{context}"
            );
        }
    }
    assert!(within > 1000 && beyond > 300, "{within} and {beyond}");
}

#[test]
fn rules_made_from_the_smallest_acceptor_have_the_transducers_sentences() {
    let watch = Watch {
        max_states: 1500,
        cancel: &Cancel::default(),
        progress: &|_| {},
    };
    let mut accepted = 0;
    for seed in 0..150 {
        let text = random_grammar(seed);
        let document = read(&text);
        let (analysis, grammar) = (&document.analysis, &document.analysis.grammar);
        let refined = bounded::within(analysis, Limit::Depth(1), &watch);
        let Ok(whole) =
            refined.and_then(|refined| ExplicitTransducer::new(analysis, &refined, &watch))
        else {
            continue;
        };
        let states = acceptor::minimal(&whole, &watch);
        let Ok(rules) = states.and_then(|states| eliminate(&states, "S", &watch)) else {
            continue;
        };
        let (att, _) = att::write(grammar, &whole).unwrap();
        let written = read(&coordinate::write(grammar, &rules));
        for words in slow::strings(grammar, [0, 5, 4, 3][grammar.words.len()]) {
            let words: Vec<_> = words.iter().map(|&word| &*grammar.words[word]).collect();
            let is_accepted = !tapes(&att, &words).is_empty();
            let count = parse(&written, &words.join(" "), Engine::Chart).count;
            assert_eq!(count, u8::from(is_accepted).to_string(), "{text}{words:?}");
            accepted += usize::from(is_accepted);
        }
    }
    assert!(accepted > 200, "only {accepted}");
}

#[test]
fn the_coordination_bound_keeps_exactly_the_readings_within_it() {
    let mut beyond = 0;
    for seed in 0..120 {
        let text =
            random_grammar(seed) + ["S -> S S+", "S -> S 'a' S", "S -> S (A) S"][seed as usize % 3];
        let (document, bound) = (read(&text), seed as u32 % 2);
        let options = ParseOptions {
            engine: Engine::Transducer,
            bound: Some(9),
            coordination_bound: Some(bound),
            max_readings: 0,
            max_states: 3000,
            ..ParseOptions::default()
        };
        let mut parser = document.parser(&options).unwrap();
        for sentence in ["a a", "a a a", "a b a", "a a a a", "a a b a a"] {
            let Ok(bounded) = parser.parse(sentence, &Cancel::default()) else {
                break;
            };
            let all = parse(&document, sentence, Engine::Chart).readings;
            let within = all
                .iter()
                .filter(|reading| reading.structure.as_ref().unwrap().coordination <= bound)
                .count();
            assert!(
                all.len() == 60 || bounded.count == within.to_string(),
                "{text}\n{sentence}"
            );
            beyond += all.len() - within;
        }
    }
    assert!(beyond > 100, "only {beyond}");
}

#[test]
fn loops_become_rows_of_slash_categories() {
    let text = |grammar, format| {
        export(&read(grammar), format, &ExportOptions::default())
            .unwrap()
            .text
    };
    let right = "S -> A B\nB -> 'said' S | 'fled'\nA -> 'they'";
    expect![[r#"
        %start S
        S -> S_2 | S^1
        S_2 -> A B
        S^1 -> S/S+ S_2
        A -> 'they'
        B -> 'fled'
        S/S -> A B/S
        B/S -> 'said' τ
        τ -> ε
    "#]]
    .assert_eq(&text(right, Format::Coordinate));
    expect![[r#"
        %start N'
        N' -> N_2' | Nbar^2
        N_2' -> ε | 'a|b'
        Nbar^2 -> N_2' Nbar<N'+
        Nbar<N' -> τ "'s"
        τ -> ε
    "#]]
    .assert_eq(&text("N' -> N' \"'s\" | 'a|b' | ε", Format::Coordinate));
    expect![[r##"
        #JSGF V1.0 UTF-8;

        grammar test;

        public <Nbar> = <Nbar_2> <Nbar_Nbar>*;
        <Nbar_2> = <NULL> | "a|b";
        <Nbar_Nbar> = 's;
    "##]]
    .assert_eq(&text("N' -> N' \"'s\" | 'a|b' | ε", Format::Jsgf));
    expect![[r#"
        digraph transducer {
          rankdir=LR;
          node [shape=circle];
          start [shape=point];
          start -> 0;
          4 [shape=doublecircle];
          0 -> 1 [label="ε : [S"];
          1 -> 2 [label="\"&amp;\\"];
          1 -> 3 [label="<eps>"];
          2 -> 4 [label="ε : ] / 0.25"];
          3 -> 4 [label="ε : ] / 0.75"];
        }
    "#]]
    .assert_eq(&text("S -> '\"&\\\\' [0.25] | '<eps>' [0.75]", Format::Dot));
    expect![[r#"
        0	1	<eps>	[S
        1	2	a	a
        1	3	\<eps>	\<eps>
        2	4	<eps>	]	1.3862943611198906
        3	4	<eps>	]	0.2876820724517809
        4
    "#]]
    .assert_eq(&text("S -> 'a' [0.25] | '<eps>' [0.75]", Format::Att));
    expect![[r#"
        %start Nbar_2
        Nbar_2 -> Nbar 'x'
        Nbar_2 -> 'x'
        Nbar -> "'s"
    "#]]
    .assert_eq(&text("N' -> (Nbar) 'x'\nNbar -> \"'s\"", Format::Nltk));
}

#[test]
fn a_refusal_names_a_limit_that_fits() {
    let document = read("S -> 'a' S 'a' | 'b' S 'b' | 'c'");
    let options = |bound| ExportOptions {
        bound: Some(bound),
        depth: None,
        max_states: 150,
    };
    let refusal = export(&document, Format::Att, &options(30))
        .unwrap_err()
        .to_string();
    assert!(refusal.ends_with("--bound 4 fits"), "{refusal}");
    assert!(export(&document, Format::Att, &options(4)).is_ok());
    assert!(export(&document, Format::Att, &options(5)).is_err());
}

#[test]
fn many_optional_items_are_not_multiplied_out() {
    let items: String = (0..40).map(|index| format!(" ('w{index}')")).collect();
    let document = read(&format!("S ->{items}"));
    for format in [Format::Nltk, Format::Coordinate, Format::Jsgf] {
        let export = export(&document, format, &ExportOptions::default()).unwrap();
        assert!(export.exact && export.text.len() < 200_000);
    }
}
