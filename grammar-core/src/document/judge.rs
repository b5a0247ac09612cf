//! Checks samples with the parser that the document's kind calls for.

use rustc_hash::FxHashSet;

use super::Document;
use crate::base::cancel::{Cancel, Cancelled};
use crate::base::limits::RequestError;
use crate::features::compile::LazyCompiler;
use crate::model::Expectation;
use crate::readers::pidgin::program::RuleId;
use crate::search::samples::{Outcome, Sampler};

pub(crate) struct Judge<'a> {
    document: &'a Document,
    /// Whether sentences are split only at white space.
    exact: bool,
    pub sampler: Sampler<'a>,
    /// For a feature grammar.
    compiler: Option<LazyCompiler<'a>>,
    /// The rules of a `.pidgin` file that a passing sample ran.
    pub used_rules: FxHashSet<RuleId>,
}

impl<'a> Judge<'a> {
    pub fn new(document: &'a Document, exact: bool) -> Self {
        Self {
            document,
            exact,
            sampler: Sampler::new(&document.analysis),
            compiler: document.lazy_compiler(None),
            used_rules: FxHashSet::default(),
        }
    }

    pub fn run(
        &mut self,
        typed: &str,
        expectation: &Expectation,
        cancel: &Cancel,
    ) -> Result<Outcome, Cancelled> {
        let grammar = self.document.grammar();
        let judged = match (self.document.program(), &mut self.compiler) {
            (Some(program), _) => program.judge(
                grammar,
                typed,
                expectation,
                self.exact,
                &mut self.used_rules,
                cancel,
            ),
            (None, Some(compiler)) => {
                let sample = (typed, expectation, self.exact);
                self.document
                    .judge_with_features(compiler, &mut self.sampler, sample, cancel)
                    .map_err(RequestError::from)
            }
            (None, None) => (self.sampler.judge(typed, expectation, self.exact, cancel))
                .map_err(RequestError::from),
        };
        cancel.check()?;
        Ok(judged.unwrap_or_else(|limit| Outcome {
            fault: Some(format!("This sample could not be checked: {limit}.")),
            ..Outcome::default()
        }))
    }

    /// A note for a sample that should fail, if all goes well until a word that the grammar lacks.
    pub fn unknown_word_note(
        &mut self,
        typed: &str,
        expectation: &Expectation,
        cancel: &Cancel,
    ) -> Option<String> {
        let sentence = self
            .sampler
            .with_unknown_word(typed, expectation, self.exact)?;
        let word = &sentence.words[sentence.known.len()];
        // The deterministic parser looks every word up before it starts.
        let gets_there =
            self.document.program().is_some() || self.sampler.is_viable(&sentence.known, cancel);
        gets_there.then(|| {
            format!(
                "This sample fails only because “{word}” is not in the grammar, so it tests no rule. \
                 Mend the word, or add it to the grammar."
            )
        })
    }
}
