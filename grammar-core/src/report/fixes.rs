//! Quick fixes, and new samples.

use std::ops::Range;

use crate::base::cancel::{Cancel, Cancelled};
use crate::base::edit::Edit;
use crate::base::source::FileId;
use crate::diagnostics::fixes::sample::{self, BadSample};
use crate::diagnostics::fixes::{File, Fix};
use crate::diagnostics::subject;
use crate::diagnostics::{CHECKS, CheckOptions, Findings};
use crate::document::Document;
use crate::features::compile::Patience;
use crate::model::Expectation;
use crate::notation::registry;
use crate::search::ambiguity::Effort;

/// A sample to add.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum NewSample<'a> {
    /// A sentence that must have a reading.
    Sentence(&'a str),
    /// A reading, in Penn brackets.
    Tree(&'a str),
}

impl Document {
    /// The fixes for the diagnostics that touch these bytes of the main file, or else their lines.
    ///
    /// It starts no search for ambiguity, but uses one that has finished.
    pub fn fixes(&self, bytes: Range<usize>, cancel: &Cancel) -> Result<Vec<Fix>, Cancelled> {
        if self.program().is_some() {
            return Ok(Vec::new());
        }
        let options = CheckOptions {
            ambiguity: Effort::Off,
            samples: false,
            ..CheckOptions::default()
        };
        let text = self.source(FileId::MAIN).text().as_bytes();
        let (start, end) = (bytes.start.min(text.len()), bytes.end.min(text.len()));
        let is_line_end = |byte: &u8| matches!(byte, b'\n' | b'\r');
        let first = text[..start]
            .iter()
            .rposition(is_line_end)
            .map_or(0, |at| at + 1);
        let last = text[end..]
            .iter()
            .position(is_line_end)
            .map_or(text.len(), |len| end + len);
        let plain = self
            .settled_plain(Patience::Typing, cancel)?
            .filter(|it| it.compilation().is_some());
        let mut all = Vec::new();
        for document in std::iter::once(self).chain(plain) {
            let mut findings = Findings::new(document, &options, cancel);
            findings.lines_to_fix = Some(first..last);
            for check in CHECKS {
                if subject(self, check, Patience::Typing, cancel)?
                    .is_some_and(|it| std::ptr::eq(it, document))
                {
                    findings.run(check)?;
                }
            }
            all.extend(findings.fixes(&(start..end))?);
        }
        Ok(all)
    }

    /// The edits that add a sample to the main file, in its notation. None if it is there already.
    pub fn add_sample(&self, new: NewSample<'_>) -> Result<Vec<Edit>, BadSample> {
        let is_pidgin = self.program().is_some();
        if !is_pidgin && registry::for_reading(self.source(FileId::MAIN)).is_err() {
            return Err(BadSample("This file is not read as a grammar.".to_owned()));
        }
        // A program's samples are written as a grammar's are.
        let text = self.source(FileId::MAIN).text();
        let own = is_pidgin.then(|| registry::DEFAULT.parse(text, FileId::MAIN, &mut Vec::new()));
        let tree = own.as_ref().unwrap_or_else(|| self.map.tree(FileId::MAIN));
        let file = File::new(&self.map, FileId::MAIN, tree);
        match new {
            NewSample::Sentence(sentence) => sample::add(&file, sentence, &Expectation::Parses),
            NewSample::Tree(tree) => sample::add(&file, "", &Expectation::Tree(tree.to_owned())),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::edit;
    use crate::diagnostics::{Code, Severity};
    use crate::testing::{random_grammar, read};

    #[test]
    fn fixes_use_only_a_finished_search() {
        let (document, cancel) = (read("E -> E '+' E | 'n'"), Cancel::default());
        let has_fix = || {
            (document.fixes(6..6, &cancel).unwrap().iter()).any(|fix| fix.code == Code::Ambiguous)
        };
        assert!(!has_fix() && document.analysis.known_ambiguity().is_none());
        document
            .search_ambiguity(Effort::Quick, &cancel, &|_| {})
            .unwrap();
        assert!(has_fix());
    }

    #[test]
    fn a_sample_that_would_be_misread_is_refused() {
        let document = read("S -> 'a'");
        for sentence in ["a # b", "2 : a", "a \\"] {
            assert!(document.add_sample(NewSample::Sentence(sentence)).is_err());
        }
        assert!(document.add_sample(NewSample::Tree("(S a")).is_err());
        let edits = document.add_sample(NewSample::Tree("(S\n #)")).unwrap();
        assert_eq!(edits[0].text, "\n\n%tree (S #)\n");
    }

    /// Which strings of up to three words are sentences.
    fn language(text: &str) -> Vec<bool> {
        let mut sentences = vec![String::new()];
        for index in 0..13 {
            let longer = ["a", "b", "c"].map(|word| format!("{} {word}", sentences[index]));
            sentences.extend(longer);
        }
        let document = read(text);
        let mut sampler = crate::document::judge::Judge::new(&document, true);
        let parses = |sentence: &String| {
            let outcome = sampler.run(sentence, &Expectation::Fails, &Cancel::default());
            outcome.unwrap().fault.is_some()
        };
        sentences.iter().map(parses).collect()
    }

    #[test]
    fn no_fix_brings_an_error_and_rewriting_keeps_the_sentences() {
        let cancel = Cancel::default();
        let options = CheckOptions {
            ambiguity: Effort::Off,
            ..CheckOptions::default()
        };
        let mut rewritten = 0;
        for seed in 0..80 {
            let mut text = random_grammar(seed);
            if seed % 2 == 0 {
                text = text.replace("\nS ->", if seed % 4 == 0 { " |" } else { " # c\n |" });
            }
            let sentences = language(&text);
            for fix in read(&text).fixes(0..text.len(), &cancel).unwrap() {
                let result = edit::apply(&text, &fix.edits);
                let found = read(&result).check(&options, &cancel).unwrap().diagnostics;
                assert!(
                    found.iter().all(|one| one.severity != Severity::Error),
                    "{text}\n{result}"
                );
                if fix.title.starts_with("Re") {
                    assert_eq!(sentences, language(&result), "{text}\n{result}");
                    rewritten += 1;
                }
            }
        }
        assert!(rewritten > 25, "{rewritten}");
    }
}
