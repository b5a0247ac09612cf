//! Choosing among a sentence's readings by their phrases.

use serde::Serialize;

use super::feature_choices;
use super::{Engine, ParseOptions, ParseReport, Parser};
use crate::base::cancel::Cancel;
use crate::base::limits::{RequestError, Stop};
use crate::document::Document;
use crate::model::CategoryId;
use crate::parse::chart::PhraseClass;
use crate::parse::chart::{Chart, Constraints, Narrowed};
use crate::parse::failure::Sentence;
use crate::parse::forest::Count;

const MAX_CHOICES: usize = 20;
const TOO_LARGE: &str = "The forest is too large to find the phrases that tell its readings apart.";

/// A phrase that some readings have and others lack.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Choice {
    pub label: String,
    /// Its words are `from..to`, counted from 0.
    pub from: usize,
    pub to: usize,
    /// How many readings have it, in decimal.
    pub count: String,
}

/// What `with` and `without` ask for.
pub(super) fn constraints(
    document: &Document,
    written: &Document,
    options: &ParseOptions,
) -> Result<Constraints, RequestError> {
    let read = |typed: &String| phrase(document, written, typed).map_err(RequestError::Usage);
    let mut constraints = Constraints::default();
    for typed in &options.with {
        constraints.require(read(typed)?);
    }
    for typed in &options.without {
        constraints.forbid(read(typed)?);
    }
    let rival = match options {
        _ if !options.is_choosing() => return Ok(constraints),
        _ if options.model.is_some() => "a model",
        _ if options.from.is_some() => "--from",
        _ if options.engine == Engine::Transducer && options.is_narrowing() => {
            "the transducer alone"
        }
        _ => return Ok(constraints),
    };
    Err(RequestError::Usage(format!(
        "choosing among readings needs a sentence's chart, so it cannot go with {rival}"
    )))
}

fn phrase(document: &Document, written: &Document, typed: &str) -> Result<PhraseClass, String> {
    let parts = typed.rsplit_once(':').and_then(|(label, words)| {
        let (from, to) = words.split_once(['-', '–'])?;
        Some((label, from.trim().parse().ok()?, to.trim().parse().ok()?))
    });
    let Some((label, from, to)) = parts.filter(|(_, from, to)| from <= to) else {
        return Err(format!(
            "“{typed}” is not a phrase; write LABEL:FROM-TO, such as NP:0-2 for the first two words"
        ));
    };
    let (name, features) = match written.grammar().features {
        Some(_) => feature_choices::split_label(label),
        None => (label, ""),
    };
    let category = written
        .category_named(name)
        .map_err(|unknown| unknown.to_string())?;
    let mut categories = document.labels_of(category);
    if let Some(compilation) = document.compilation() {
        categories.retain(|&id| feature_choices::has_features(&compilation.labels[id], features));
    }
    Ok(PhraseClass {
        from,
        to,
        categories,
    })
}

impl Parser<'_> {
    /// As [`Parser::find_readings`], with whatever the options ask to choose.
    pub(super) fn find_and_choose(
        &mut self,
        sentence: &Sentence,
        report: &mut ParseReport,
        cancel: &Cancel,
    ) -> Result<bool, Stop> {
        report.choices = self.options.choices.then(Vec::new);
        if self.options.is_narrowing() {
            return self.find_narrowed(sentence, report, cancel);
        }
        let is_in_language = self.find_readings(sentence, report, cancel)?;
        let has_rivals = self.options.choices && !matches!(&*report.count, "0" | "1");
        if let Some(words) = sentence.ids().filter(|_| has_rivals) {
            let chart = self.chart_parser.parse(&self.starts, words, cancel);
            match chart.and_then(|chart| chart.narrow(&self.constraints, cancel)) {
                Err(Stop::OutOfMemory) => decline(report, TOO_LARGE),
                narrowed => self.add_choices(&narrowed?, report, cancel)?,
            }
        }
        Ok(is_in_language)
    }

    fn find_narrowed(
        &mut self,
        sentence: &Sentence,
        report: &mut ParseReport,
        cancel: &Cancel,
    ) -> Result<bool, Stop> {
        let Some(words) = sentence.ids() else {
            return Ok(false);
        };
        let chart = self.chart_parser.parse(&self.starts, words, cancel)?;
        if !chart.has_reading() {
            return Ok(false);
        }
        let narrowed = chart.narrow(&self.constraints, cancel)?;
        let count = narrowed.chart().count(cancel)?;
        self.answer_from_chart(narrowed.chart(), &count, report, cancel)?;
        if count == Count::ZERO {
            report.add_note(&self.why_none_is_left(&chart, words.len(), cancel)?);
        } else if self.options.choices {
            self.add_choices(&narrowed, report, cancel)?;
        }
        Ok(true)
    }

    fn why_none_is_left(
        &self,
        chart: &Chart<'_>,
        words: usize,
        cancel: &Cancel,
    ) -> Result<String, Stop> {
        let mut wanted = self.options.with.iter().zip(&self.constraints.with);
        if let Some((typed, _)) = wanted.find(|(_, it)| it.to as usize > words) {
            return Ok(format!(
                "No reading has {typed}, since the sentence ends at {words}."
            ));
        }
        let readings = match chart.count(cancel)? {
            Count::Infinite => "infinitely many readings".to_owned(),
            one if one == Count::from(1) => "1 reading".to_owned(),
            count => format!("{count} readings"),
        };
        Ok(format!(
            "The sentence has {readings}, but the phrases kept and ruled out leave none."
        ))
    }

    /// The labels by which some categories over the same words can be chosen.
    fn classes(&self, categories: &[CategoryId]) -> Vec<(String, Vec<CategoryId>)> {
        if let Some(compilation) = self.document.compilation() {
            return feature_choices::classes(self.document, &compilation.labels, categories);
        }
        let names = &self.analysis.grammar.names;
        categories
            .iter()
            .map(|&id| (names[id].to_string(), vec![id]))
            .collect()
    }

    fn add_choices(
        &self,
        narrowed: &Narrowed<'_>,
        report: &mut ParseReport,
        cancel: &Cancel,
    ) -> Result<(), Stop> {
        let Count::Finite(total) = narrowed.chart().count(cancel)? else {
            let why = "There are no choices, since a cycle gives infinitely many readings.";
            decline(report, why);
            return Ok(());
        };
        if total.to_string() != report.count {
            let why =
                "There are no choices, since the transducer's bound leaves out some readings.";
            decline(report, why);
            return Ok(());
        }
        if report.count == "1" {
            return Ok(());
        }
        let found = narrowed.choices(&total, |categories| self.classes(categories), cancel)?;
        match (found.phrases.is_empty(), found.is_complete) {
            (true, false) => {
                decline(report, TOO_LARGE);
                return Ok(());
            }
            (true, true) => report.add_note("The readings differ only in how empty phrases stand."),
            (false, false) => report.add_note("Some empty phrases were not tried as choices."),
            (false, true) => {}
        }
        let choices = found.phrases.into_iter().take(MAX_CHOICES);
        let choices = choices.map(|(label, phrase, count)| Choice {
            label,
            from: phrase.from as usize,
            to: phrase.to as usize,
            count: count.to_string(),
        });
        report.choices = Some(choices.collect());
        Ok(())
    }
}

fn decline(report: &mut ParseReport, why: &str) {
    report.choices = None;
    report.add_note(why);
}

#[cfg(test)]
mod tests {
    use std::collections::{BTreeMap, BTreeSet};

    use super::*;
    use crate::View;
    use crate::parse::slow;
    use crate::testing::{random_grammar, read};

    fn parse(
        document: &Document,
        sentence: &str,
        with: &[String],
        without: &[String],
    ) -> ParseReport {
        let options = ParseOptions {
            choices: true,
            with: with.to_vec(),
            without: without.to_vec(),
            view: vec![View::Tree],
            max_readings: 60,
            ..ParseOptions::default()
        };
        let mut parser = document.parser(&options).unwrap();
        parser.parse(sentence, &Cancel::default()).unwrap()
    }

    /// Each listed tree, with its phrases.
    fn listed(report: &ParseReport) -> BTreeMap<String, BTreeSet<String>> {
        let phrases = |reading: &crate::Reading| {
            let nodes = reading.nodes.iter();
            let names = nodes.map(|node| format!("{}:{}-{}", node.label, node.from, node.to));
            (reading.tree.clone().unwrap(), names.collect())
        };
        report.readings.iter().map(phrases).collect()
    }

    fn assert_choices_are_the_most_even(report: &ParseReport, context: &str) {
        let trees = listed(report);
        let mut counts = BTreeMap::<_, usize>::new();
        for phrase in trees.values().flatten() {
            *counts.entry(phrase.clone()).or_default() += 1;
        }
        let evenness = |count: usize| count.min(trees.len() - count);
        let mut wanted: Vec<_> = counts.values().map(|&count| evenness(count)).collect();
        wanted.retain(|&smaller_side| smaller_side > 0);
        wanted.sort_by_key(|&smaller_side| std::cmp::Reverse(smaller_side));
        wanted.truncate(MAX_CHOICES);
        let found = report.choices.iter().flatten().map(|choice| {
            let count = counts[&format!("{}:{}-{}", choice.label, choice.from, choice.to)];
            assert_eq!(choice.count, count.to_string(), "{context}");
            evenness(count)
        });
        assert_eq!(found.collect::<Vec<_>>(), wanted, "{context}");
    }

    #[test]
    fn choosing_agrees_with_filtering_the_list_of_readings() {
        let (mut narrowed, mut empty) = (0, 0);
        for seed in 0..300 {
            let text = random_grammar(seed);
            let document = read(&text);
            let grammar = &document.analysis.grammar;
            let mut random = fastrand::Rng::with_seed(seed);
            for words in slow::strings(grammar, [0, 5, 3, 3][grammar.words.len()]) {
                let words: Vec<_> = words.iter().map(|&word| &*grammar.words[word]).collect();
                let sentence = words.join(" ");
                let mut report = parse(&document, &sentence, &[], &[]);
                let mut trees = listed(&report);
                if trees.len() < 2 || report.count != trees.len().to_string() {
                    continue;
                }
                let phrases: Vec<_> = trees.values().flatten().cloned().collect();
                let (mut with, mut without) = (Vec::new(), Vec::new());
                while !trees.is_empty() && with.len() + without.len() < 4 {
                    let context = format!("{text}{sentence:?} with {with:?} without {without:?}");
                    assert_choices_are_the_most_even(&report, &context);
                    let phrase = random.choice(&phrases).unwrap();
                    let is_kept = random.u8(..3) > 0;
                    if is_kept { &mut with } else { &mut without }.push(phrase.clone());
                    trees.retain(|_, phrases| phrases.contains(phrase) == is_kept);
                    report = parse(&document, &sentence, &with, &without);
                    assert_eq!(report.count, trees.len().to_string(), "{context} {phrase}");
                    assert_eq!(listed(&report), trees, "{context} {phrase}");
                    narrowed += 1;
                    let (from, to) = phrase[2..].split_once('-').unwrap();
                    empty += usize::from(from == to);
                }
            }
        }
        assert!(narrowed > 500 && empty > 30, "{narrowed} and {empty}");
    }

    #[test]
    fn ruling_out_a_cycle_brings_the_choices_back() {
        let document = read("S -> A | B | C\nA -> A | 'x'\nB -> 'x'\nC -> 'x'");
        let endless = parse(&document, "x", &[], &[]);
        assert!(endless.choices.is_none() && endless.note.unwrap().contains("no choices"));
        let kept = parse(&document, "x", &["A:0-1".to_owned()], &[]);
        assert_eq!(kept.count, "infinite");
        let rest = parse(&document, "x", &[], &["A:0-1".to_owned()]);
        assert_eq!((&*rest.count, rest.choices.unwrap().len()), ("2", 2));
    }
}
