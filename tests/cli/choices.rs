//! Choosing among readings, the pieces of a failed sentence, and the guided transducer.

use std::fs;

use serde_json::Value;

use crate::support::{Folder, OWLS, data, list};

const AMBIGUOUS: &str = "parse g.psg \"owls see mice near owls\"";

#[test]
fn text_lists_each_choice_with_its_words_and_how_to_take_it() {
    let folder = Folder::with_grammar(OWLS);
    folder
        .run(&format!("{AMBIGUOUS} --choices"))
        .exits(0)
        .prints("  NP:2-5  1  mice near owls\n  VP:1-3  1  see mice\n--with NP:2-5 keeps");
    folder
        .run(&format!("{AMBIGUOUS} --without NP:2-5 --view bracket"))
        .exits(0)
        .prints("1 reading (chart parser)")
        .prints("(VP (VP see (NP mice)) (PP");
}

#[test]
fn choices_that_leave_no_reading_are_not_blamed_on_the_sentence() {
    let folder = Folder::with_grammar(OWLS);
    for (choices, note) in [
        ("--with NP:2-5 --with VP:1-3", "has 2 readings, but"),
        ("--with NP:2-9", "the sentence ends at 5"),
    ] {
        let run = folder.run(&format!("{AMBIGUOUS} {choices} --format json"));
        let report = run.exits(1).prints(note).json();
        assert_eq!(report["count"], "0");
        assert_eq!(report["failure"], Value::Null);
    }
}

#[test]
fn a_choice_that_cannot_be_made_is_refused() {
    let folder = Folder::with_grammar(OWLS);
    for (options, why) in [
        ("--with NP", "write LABEL:FROM-TO"),
        ("--with NP:3-2", "write LABEL:FROM-TO"),
        ("--without np:0-1", "did you mean NP?"),
        ("--with NP:0-1 --engine transducer", "the transducer alone"),
        ("--choices --model augmented", "a model"),
        ("--choices --from tape", "--from"),
    ] {
        let run = folder.run(&format!("{AMBIGUOUS} {options}"));
        run.exits(2).complains(why);
    }
}

#[test]
fn text_draws_the_pieces_of_a_failed_sentence() {
    Folder::with_grammar(OWLS)
        .run("parse g.psg \"owls see mice nightly mice\"")
        .exits(1)
        .prints("  ┌──── S ────┐           NP\n  owls see mice  nightly  mice\n");
}

#[test]
fn only_auto_lets_the_chart_guide_the_transducer() {
    // Each category can begin each other, so a climb has very many labels to guess among.
    let names = ["A", "B", "C", "D", "E", "F", "G", "H", "I", "J"];
    let rule = |mother: &&str| {
        let wrapped = names.map(|daughter| format!("{daughter} '{mother}{daughter}'"));
        format!("{mother} -> {} | 'in' A 'out' | 'x'\n", wrapped.join(" | "))
    };
    let folder = Folder::with_grammar(&names.iter().map(rule).collect::<String>());
    let parse = "parse g.psg \"x BC AB\" --max-states 2000";
    let report = folder.run(&format!("{parse} --format json")).json();
    assert_eq!(report["engine"], "transducer");
    assert_eq!(report["guided"], true);
    assert_eq!(report["readings"][0]["tape"], "[A x C] <B BC ] AB ]");
    folder
        .run(parse)
        .prints("(transducer guided by the chart, ");
    let bounded = folder.run(&format!("{parse} --coordination-bound 0 --format json"));
    assert_eq!(bounded.json()["readings"], report["readings"]);
    let unguided = folder.run(&format!("{parse} --engine transducer"));
    unguided.exits(2).complains("limit of 2000 states");
}

/// ATIS in a folder, and each of its test sentences with its count.
fn atis(test: &str) -> Option<(Folder, Vec<(String, String)>)> {
    let read = |name| Some(fs::read(data("nltk-large", test)?.join(name)).unwrap());
    let folder = Folder::empty().with("atis.cfg", read("atis.cfg")?);
    let text = String::from_utf8_lossy(&read("atis_sentences.txt")?).into_owned();
    let lines = text.lines().filter(|line| !line.starts_with('#'));
    let samples = lines.filter_map(|line| line.split_once(':'));
    let samples = samples.map(|(count, words)| (count.trim().into(), words.trim().into()));
    Some((folder, samples.collect()))
}

#[test]
fn the_transducer_answers_every_sentence_of_atis() {
    let Some((folder, mut samples)) = atis("the transducer on ATIS") else {
        return;
    };
    samples.retain(|(count, _)| count != "0");
    let sentences: Vec<_> = samples.iter().map(|(_, words)| &**words).collect();
    let run = folder.feed("parse atis.cfg --format json", sentences.join("\n"));
    let reports = run.exits(0).json_lines();
    assert_eq!(reports.len(), 70);
    for (report, (count, words)) in reports.iter().zip(&samples) {
        assert_eq!(report["engine"], "transducer", "{words}");
        assert_eq!(report["within_bound"], **count, "{words}");
    }
}

#[test]
fn few_choices_lead_to_one_of_the_readings_of_atis() {
    let Some((folder, samples)) = atis("choices on ATIS") else {
        return;
    };
    let (_, words) = samples.iter().find(|(count, _)| count == "36122").unwrap();
    let parse = |choices: &str| {
        let args = format!("parse atis.cfg --choices --engine chart --format json {choices}");
        folder.feed(&args, words).json()
    };
    let count = |value: &Value| value["count"].as_str().unwrap().parse::<u32>().unwrap();
    let mut made = Vec::new();
    let mut report = parse("");
    while let Some(choice) = list(&report["choices"]).first() {
        let label = choice["label"].as_str().unwrap();
        let phrase = format!("{label}:{}-{}", choice["from"], choice["to"]);
        let sides = ["with", "without"].map(|side| format!("--{side} {phrase}"));
        let [with, without] =
            sides.map(|side| (parse(&format!("{} {side}", made.join(" "))), side));
        assert_eq!(count(&with.0), count(choice));
        assert_eq!(count(&with.0) + count(&without.0), count(&report));
        let (larger, side) = std::cmp::max_by_key(with, without, |(report, _)| count(report));
        report = larger;
        made.push(side);
    }
    assert!(count(&report) == 1 && made.len() <= 25, "{made:?}");
}
