//! Parsing one sentence after another, with whatever the options ask to run.

mod answer;
mod augmented;
mod choices;
mod deterministic;
mod engines;
mod feature_choices;
#[cfg(test)]
mod feature_tests;
mod features;
mod incremental;
mod interpret;
pub(crate) mod model;
mod options;
mod pictures;
mod pieces;
mod reading;
#[cfg(test)]
mod tests;

pub use answer::{Binding, ParseReport, Reading, Structure, TraceCell};
pub use choices::Choice;
pub use options::{Draw, Engine, Input, ParseOptions, View};
pub use pictures::{DrawnNode, DrawnProduction};

use crate::base::cancel::Cancel;
use crate::base::limits::{RequestError, Stop};
use crate::document::Document;
use crate::model::CategoryId;
use crate::model::dfas::RhsDfas;
use crate::parse::chart::{ChartParser, Constraints};
use crate::parse::failure::Sentence;
use crate::parse::forest::Count;
use crate::parse::transducer::Transducer;
use crate::search::Analysis;

use features::FeatureParser;

const DEFAULT_BOUND: u32 = 3;

/// Keeps the transducer's states from one sentence to the next.
pub struct Parser<'a> {
    document: &'a Document,
    analysis: &'a Analysis,
    dfas: &'a RhsDfas,
    options: ParseOptions,
    starts: Vec<CategoryId>,
    bound: u32,
    chart_parser: ChartParser<'a>,
    constraints: Constraints,
    transducer: Option<Box<Transducer<'a>>>,
    model: Option<model::Prepared<'a>>,
    interpreter: Option<interpret::Interpreter>,
    features: Option<FeatureParser<'a>>,
}

impl Document {
    /// Prepares to parse. Rules with errors are left out, and the rest still work.
    pub fn parser(&self, options: &ParseOptions) -> Result<Parser<'_>, RequestError> {
        if self.program().is_some() {
            deterministic::check_options(options)?;
        }
        if self.grammar().features.is_none() {
            return self.plain_parser(self, options);
        }
        features::check_options(options)?;
        Ok(Parser {
            features: Some(FeatureParser::Unstarted),
            ..self.plain_parser(self, options)?
        })
    }

    /// The options name the categories of `written`, which this is or was compiled from.
    fn plain_parser(
        &self,
        written: &Self,
        options: &ParseOptions,
    ) -> Result<Parser<'_>, RequestError> {
        let analysis = &*self.analysis;
        let grammar = &analysis.grammar;
        let starts = match &options.start {
            None => grammar.starts.clone(),
            Some(name) => match written.category_named(name) {
                Ok(category) => self.labels_of(category),
                Err(unknown) => return Err(RequestError::Usage(unknown.to_string())),
            },
        };
        interpret::check_options(options)?;
        let dfas = analysis.dfas().map_err(Stop::from)?;
        Ok(Parser {
            document: self,
            analysis,
            dfas,
            options: options.clone(),
            starts,
            bound: (options.bound.or(grammar.directives.bound)).unwrap_or(DEFAULT_BOUND),
            chart_parser: analysis.chart_parser().map_err(Stop::from)?,
            constraints: choices::constraints(self, written, options)?,
            transducer: None,
            model: model::Prepared::new(grammar, dfas, options)?,
            interpreter: None,
            features: None,
        })
    }
}

impl Parser<'_> {
    /// A sentence with no reading is an answer too, with a `failure`.
    pub fn parse(&mut self, sentence: &str, cancel: &Cancel) -> Result<ParseReport, RequestError> {
        if self.features.is_some() {
            return self.parse_with_features(sentence, cancel);
        }
        if let Some(input) = self.options.from {
            return Ok(self.interpret(input, sentence, cancel)?);
        }
        let grammar = &self.analysis.grammar;
        if let Some(program) = self.document.program() {
            return self.run_program(program, sentence, cancel);
        }
        let split = Sentence::new(grammar, sentence, self.options.exact)?;
        let mut report = self.blank_report(sentence);
        let is_in_language = match self.model {
            Some(_) => self.run_model(&split, &mut report, cancel)?,
            None => (self.find_and_choose(&split, &mut report, cancel))
                .map_err(|stop| self.refusal(stop))?,
        };
        if !is_in_language {
            let failure = split.failure(grammar, &mut self.chart_parser, &self.starts, cancel);
            match failure {
                // The transducer's answer stands, though the chart cannot explain it.
                Err(Stop::OutOfMemory) if report.engine == Engine::Transducer => {}
                failure => report.failure = Some(failure?),
            }
            self.add_pieces(&split, &mut report, cancel)?;
        }
        report.words = split.words;
        features::compare_readings(self.document, &mut report);
        Ok(report)
    }

    fn blank_report(&self, sentence: &str) -> ParseReport {
        ParseReport {
            sentence: sentence.to_owned(),
            words: Vec::new(),
            count: Count::ZERO.to_string(),
            bound: self.bound,
            engine: Engine::Chart,
            guided: false,
            model: None,
            within_bound: None,
            states: None,
            note: None,
            readings: Vec::new(),
            failure: None,
            choices: None,
        }
    }
}
