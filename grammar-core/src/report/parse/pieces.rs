//! The phrases that a failed sentence falls into.

use rustc_hash::FxHashMap;

use super::{ParseReport, Parser};
use crate::base::cancel::Cancel;
use crate::base::graph::Graph;
use crate::base::ids::Id;
use crate::base::limits::Stop;
use crate::model::{CategoryId, Symbol};
use crate::parse::failure::{Piece, Sentence};

impl Parser<'_> {
    pub(super) fn add_pieces(
        &mut self,
        sentence: &Sentence,
        report: &mut ParseReport,
        cancel: &Cancel,
    ) -> Result<(), Stop> {
        let grammar = &self.analysis.grammar;
        let Some(failure) = &mut report.failure else {
            return Ok(());
        };
        let look_up = |word: &String| grammar.words.find(word.as_str());
        let words: Vec<_> = sentence.words.iter().map(look_up).collect();
        let pieces = match self.chart_parser.pieces(&words, cancel) {
            Err(Stop::OutOfMemory) => {
                report.add_note("The sentence has too many phrases to be split into pieces.");
                return Ok(());
            }
            pieces => pieces?,
        };
        let mut labels = FxHashMap::default();
        for piece in &pieces {
            cancel.check()?;
            let label = labels.entry(&piece.categories);
            let label = label.or_insert_with(|| self.highest(&piece.categories));
            failure.pieces.push(Piece {
                label: label.map(|category| grammar.bare_name(category).to_owned()),
                from: piece.words.start,
                to: piece.words.end,
            });
        }
        Ok(())
    }

    /// Of all the categories over some words, sorted, the first in the file that no other stands
    /// above. Those on one cycle are equally high.
    fn highest(&self, categories: &[CategoryId]) -> Option<CategoryId> {
        let dfas = self.dfas;
        // The graph numbers only these categories.
        let number = |category| {
            categories
                .binary_search(&category)
                .ok()
                .map(CategoryId::new)
        };
        let mut above = Vec::new();
        for (daughter, &category) in categories.iter().enumerate() {
            let arcs = dfas.left_corner_uses[Symbol::Category(category)].iter();
            let ends = arcs.map(|arc| &dfas.states[arc.to]);
            let mothers =
                (ends.filter(|dot| dot.has_nullable_suffix())).filter_map(|d| number(d.category));
            above.extend(mothers.map(|mother| (mother, CategoryId::new(daughter))));
        }
        let components = Graph::new(categories.len(), above.iter().copied()).components();
        let mut is_lower = vec![false; components.len()];
        for (mother, daughter) in above {
            is_lower[components.of(daughter)] |= !components.are_joined(mother, daughter);
        }
        let tops = (categories.iter().enumerate())
            .filter(|&(index, _)| !is_lower[components.of(CategoryId::new(index))]);
        let first_rule =
            |&top: &CategoryId| self.analysis.grammar.categories[top].productions.first();
        tops.map(|(_, &category)| category).min_by_key(first_rule)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::document::Document;
    use crate::parse::slow;
    use crate::testing::{random_grammar, read};
    use crate::{Engine, ParseOptions};

    fn parse(document: &Document, start: Option<&str>, sentence: &str) -> ParseReport {
        let options = ParseOptions {
            engine: Engine::Chart,
            start: start.map(str::to_owned),
            max_readings: 0,
            ..ParseOptions::default()
        };
        let mut parser = document.parser(&options).unwrap();
        parser.parse(sentence, &Cancel::default()).unwrap()
    }

    fn labels(text: &str, sentence: &str) -> String {
        let pieces = parse(&read(text), None, sentence).failure.unwrap().pieces;
        let labels = pieces.iter().map(|it| it.label.as_deref().unwrap_or("?"));
        labels.collect::<Vec<_>>().join(" ")
    }

    /// The ends of the best pieces, by trying every way to cut the words.
    fn best_ends(is_phrase: &dyn Fn(usize, usize) -> bool, from: usize, end: usize) -> Vec<usize> {
        let firsts = (from + 1..=end).rev();
        let firsts = firsts.filter(|&to| to == from + 1 || is_phrase(from, to));
        let covers = firsts.map(|to| [vec![to], best_ends(is_phrase, to, end)].concat());
        covers.min_by_key(Vec::len).unwrap_or_default()
    }

    #[test]
    fn the_pieces_are_the_fewest_and_the_first_is_longest() {
        let mut long = 0;
        for seed in 0..120 {
            let text = random_grammar(seed);
            let document = read(&text);
            let grammar = &document.analysis.grammar;
            for words in slow::strings(grammar, 4).iter().rev().step_by(5) {
                let words: Vec<_> = words.iter().map(|&word| &*grammar.words[word]).collect();
                let Some(failure) = parse(&document, None, &words.join(" ")).failure else {
                    continue;
                };
                let spans = |name: &str, from, to| {
                    parse(&document, Some(name), &words[from..to].join(" ")).count != "0"
                };
                let is_phrase = |from, to| grammar.names.iter().any(|(_, it)| spans(it, from, to));
                let ends: Vec<_> = failure.pieces.iter().map(|piece| piece.to).collect();
                assert_eq!(
                    ends,
                    best_ends(&is_phrase, 0, words.len()),
                    "{text}{words:?}"
                );
                for Piece { label, from, to } in failure.pieces {
                    assert_eq!(label.is_some(), is_phrase(from, to), "{text}{words:?}");
                    assert!(label.is_none_or(|name| spans(&name, from, to)));
                    long += usize::from(to - from > 1);
                }
            }
        }
        assert!(long > 100, "only {long} pieces of several words");
    }

    #[test]
    fn the_label_is_the_highest_and_then_the_first_in_the_file() {
        let start = "S -> 'go' C B A\n";
        assert_eq!(
            labels(&format!("{start}A -> 'x'\nB -> A\nC -> 'x'"), "x y"),
            "B ?"
        );
        assert_eq!(
            labels(&format!("{start}A -> 'x'\nB -> E A E\nE ->"), "x go"),
            "B ?"
        );
        assert_eq!(labels(&format!("{start}A -> B | 'x'\nB -> A"), "x"), "A");
        assert_eq!(
            labels(&format!("{start}A -> B | 'x'\nB -> A\nC -> B"), "x"),
            "C"
        );
    }

    #[test]
    fn a_sentence_with_too_many_phrases_says_so() {
        let report = parse(
            &read("S -> A 'b'\nA -> 'a' A | 'a'"),
            None,
            &"a ".repeat(3000),
        );
        assert!(report.failure.unwrap().pieces.is_empty());
        assert!(report.note.unwrap().contains("too many phrases"));
    }
}
