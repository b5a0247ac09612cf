//! Parsing with a model of a reader: which one runs.

use serde::{Deserialize, Serialize};

use super::augmented::Augmented;
use super::{ParseOptions, ParseReport, Parser};
use crate::base::cancel::Cancel;
use crate::base::limits::{RequestError, Stop};
use crate::model::Grammar;
use crate::model::dfas::RhsDfas;
use crate::parse::failure::Sentence;
use crate::readers::Refusal;
use crate::readers::incremental::Interpreter;

/// A model of a reader.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Model {
    /// Langendoen's (1975) minimally augmented finite parser.
    Augmented,
    /// Pulman's (1985) incremental interpreter.
    Incremental,
    /// Marcus's (1978) parser. Named in a result only: a `.pidgin` file always runs it.
    #[serde(skip_deserializing)]
    Deterministic,
}

/// What a model keeps from one sentence to the next.
pub(super) enum Prepared<'a> {
    Augmented(Augmented<'a>),
    Incremental(Interpreter<'a>),
}

impl<'a> Prepared<'a> {
    pub fn new(
        grammar: &Grammar,
        dfas: &'a RhsDfas,
        options: &ParseOptions,
    ) -> Result<Option<Self>, RequestError> {
        let usage = |why: &str| Err(RequestError::Usage(why.to_owned()));
        match options.model {
            None if options.limit.is_some() => usage("a limit needs a model to apply to"),
            None => Ok(None),
            Some(Model::Deterministic) => usage("the deterministic parser needs a .pidgin file"),
            Some(Model::Augmented) => Ok(Some(Self::Augmented(Augmented::new(dfas)))),
            Some(Model::Incremental) => {
                Ok(Some(Self::Incremental(Interpreter::new(grammar, dfas))))
            }
        }
    }
}

impl Parser<'_> {
    /// False if the grammar gives the sentence no reading. A model explains its own failures.
    pub(super) fn run_model(
        &mut self,
        sentence: &Sentence,
        report: &mut ParseReport,
        cancel: &Cancel,
    ) -> Result<bool, Refusal> {
        report.model = self.options.model;
        if report.model != Some(Model::Augmented) {
            report.engine = super::Engine::Model;
        }
        let (Some(model), Some(words)) = (&self.model, sentence.ids()) else {
            return Ok(false);
        };
        match model {
            Prepared::Augmented(augmented) => {
                let chart = self.chart_parser.parse(&self.starts, words, cancel)?;
                augmented.answer(self, &chart, sentence, report, cancel)
            }
            Prepared::Incremental(interpreter) => {
                self.run_incremental(interpreter, (words, &sentence.words), report, cancel)
            }
        }
    }
}

impl From<Refusal> for RequestError {
    fn from(refusal: Refusal) -> Self {
        match refusal {
            Refusal::Engine(Stop::Cancelled(_)) => Self::Cancelled,
            limit => Self::Limit(limit.to_string()),
        }
    }
}
