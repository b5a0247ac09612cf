//! Checking sentences against what is expected of them.

use crate::analysis::samples::Sampler;
use crate::grammar::Expectation;
use crate::ids::Table;
use crate::{Cancel, Cancelled, Document, Span};

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SampleResult {
    pub sentence: String,
    /// The sample's line, from 1, in its own file.
    pub line: usize,
    /// Where it stands in the grammar. `None` for a line of a sentence file.
    pub span: Option<Span>,
    /// Its number of readings, where the parse finished.
    pub count: Option<String>,
    /// Why it failed. `None` if it passed.
    pub fault: Option<String>,
    /// For a sample in the grammar that should fail, and does so only for a word that the grammar lacks.
    pub note: Option<String>,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TestReport {
    pub results: Vec<SampleResult>,
    /// The productions that no reading of any sample uses, if coverage was asked for.
    pub unused: Vec<(String, Span)>,
    /// The other productions, if coverage was asked for.
    pub used: Vec<Span>,
}

impl Document {
    /// The sentence and the place of each sample that [`Document::test`] runs.
    pub fn samples(&self) -> impl Iterator<Item = (&str, Span)> {
        let samples = self.analysis.grammar.samples.iter();
        samples.map(|sample| (&*sample.sentence, sample.span))
    }

    /// Runs the grammar's samples, or else `sentences`, a text in NLTK's test-sentence format.
    pub fn test(
        &self,
        sentences: Option<&str>,
        coverage: bool,
        cancel: &Cancel,
    ) -> Result<TestReport, Cancelled> {
        let grammar = &self.analysis.grammar;
        let mut sampler = Sampler::new(&self.analysis);
        sampler.coverage = coverage.then(|| Table::filled(grammar.productions.len(), false));
        let mut results = Vec::new();
        let mut run = |sentence: &str, expectation: &Expectation, line, span: Option<Span>| {
            let outcome = sampler.run(sentence, expectation, span.is_none(), cancel)?;
            results.push(SampleResult {
                sentence: sentence.to_owned(),
                line,
                span,
                count: outcome.count.map(|count| count.to_string()),
                fault: outcome.fault,
                // A file of sentences often records what a grammar does not cover.
                note: span
                    .and_then(|_| sampler.unknown_word_note(sentence, expectation, false, cancel)),
            });
            Ok(())
        };
        if let Some(text) = sentences {
            let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n");
            for (index, line) in text.split(['\n', '\r']).enumerate() {
                if let Some((expectation, sentence)) = read_test_sentence(line) {
                    run(sentence, &expectation, index + 1, None)?;
                }
            }
        } else {
            for sample in &grammar.samples {
                let start = self
                    .source(sample.span.file)
                    .position(sample.span.range().start);
                run(
                    &sample.sentence,
                    &sample.expectation,
                    start.line,
                    Some(sample.span),
                )?;
            }
        }
        let mut unused: Vec<_> = (sampler.coverage.iter().flat_map(Table::iter))
            .filter(|(_, is_used)| !**is_used)
            .map(|(id, _)| (grammar.production_text(id), grammar.productions[id].span))
            .collect();
        let mut used: Vec<_> = (sampler.coverage.iter().flat_map(Table::iter))
            .filter(|(_, is_used)| **is_used)
            .map(|(id, _)| grammar.productions[id].span)
            .collect();
        let program = grammar.pidgin.iter().filter(|_| coverage);
        for (id, rule) in program.flat_map(|program| program.rules.iter()) {
            match sampler.used_rules.contains(&id) {
                true => used.push(rule.name_span),
                false => unused.push((format!("RULE {}", rule.name), rule.name_span)),
            }
        }
        Ok(TestReport {
            results,
            unused,
            used,
        })
    }
}

/// `2 : words`, `true : words` or `false : words`; bare words must parse. `None` for a comment.
fn read_test_sentence(line: &str) -> Option<(Expectation, &str)> {
    let line = line.trim();
    if line.is_empty() || line.starts_with(['#', '%', ';']) {
        return None;
    }
    let marked = line.split_once(':').and_then(|(mark, sentence)| {
        let expectation = match mark.trim().to_ascii_lowercase().as_str() {
            "true" => Expectation::Parses,
            "false" => Expectation::Fails,
            number => Expectation::Readings(number.parse().ok()?),
        };
        Some((expectation, sentence.trim()))
    });
    marked.or(Some((Expectation::Parses, line)))
}

#[cfg(test)]
mod tests {
    use crate::Cancel;
    use crate::testing::read;

    #[test]
    fn a_sentence_file_is_read_as_people_save_it() {
        let document = read("S -> 'a' | 'a' ':' 'b' | 'unused'");
        let text = "\u{feff}# note\r\n1 : a\r\n\r\nTrue: a : b\rfalse : A\na : b\n2 : a";
        let report = document.test(Some(text), true, &Cancel::default()).unwrap();
        let results = report.results.iter().map(|r| (r.line, r.fault.is_none()));
        let wanted = [(2, true), (4, true), (5, true), (6, true), (7, false)];
        assert_eq!(results.collect::<Vec<_>>(), wanted);
        assert_eq!(report.unused.len(), 1);
        assert_eq!(report.unused[0].0, "S -> 'unused'");
    }
}
