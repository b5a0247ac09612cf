//! Input that already has its structure: from a view back to the trees that it stands for.

mod affixed;
mod misfit;
mod tape;
#[cfg(test)]
mod tests;

pub(super) use affixed::Interpreter;

use indexmap::IndexSet;

use super::{Engine, Input, ParseOptions, ParseReport, Parser};
use crate::base::cancel::Cancel;
use crate::base::limits::{RequestError, Stop};
use crate::base::spelling::{is_space, nfc};
use crate::parse::chart::ChartParser;
use crate::parse::failure::Failure;
use crate::parse::forest::Count;
use crate::parse::transducer::tape::write as write_tape;
use crate::tree::{Tree, coordinate};
use misfit::{Fault, Judge};

pub(super) fn check_options(options: &ParseOptions) -> Result<(), RequestError> {
    let rival = match options {
        _ if options.from.is_none() => return Ok(()),
        _ if options.model.is_some() => "a model",
        _ if options.engine == Engine::Transducer => "the transducer",
        _ if options.bound.or(options.coordination_bound).is_some() => "a bound",
        _ => return Ok(()),
    };
    let why = format!("{rival} applies only to sentences, so it cannot go with --from");
    Err(RequestError::Usage(why))
}

impl Parser<'_> {
    pub(super) fn interpret(
        &mut self,
        input: Input,
        text: &str,
        cancel: &Cancel,
    ) -> Result<ParseReport, Stop> {
        let mut report = self.blank_report(text);
        let grammar = &self.analysis.grammar;
        let judge = Judge {
            grammar,
            dfas: self.dfas,
            starts: &self.starts,
        };
        let text = nfc(text);
        let found = match input {
            Input::Affixed => return self.interpret_affixed(report, cancel),
            Input::Tape => {
                let pieces = text.split(is_space).filter(|piece| !piece.is_empty());
                report.words = pieces.map(str::to_owned).collect();
                tape::read(&judge, &report.words)
                    .map(|(tree, tokens)| (tree, Some(write_tape(grammar, &tokens))))
            }
            Input::Coordinate => {
                report.words = coordinate::tokens(&text);
                let restored = coordinate::restore(grammar, &report.words);
                let restored = restored.map_err(|(at, why)| Fault::new(at, why));
                restored
                    .and_then(|(tree, places)| judge.tree(&tree, &places).map(|()| (tree, None)))
            }
        };
        report.engine = crate::report::parse::Engine::Decoder;
        match found {
            Ok((tree, tape)) => {
                let listed = std::iter::once(&tree).take(self.options.max_readings);
                report.count = "1".to_owned();
                report.readings = self.chart_readings(listed, cancel)?;
                if let Some(reading) = report.readings.first_mut() {
                    reading.tape = tape;
                }
            }
            Err(fault) => report.failure = Some(failure(fault, &report.words)),
        }
        Ok(report)
    }

    fn interpret_affixed(
        &mut self,
        mut report: ParseReport,
        cancel: &Cancel,
    ) -> Result<ParseReport, Stop> {
        if self.interpreter.is_none() {
            self.interpreter = Some(Interpreter::new(self.analysis, &self.starts, cancel)?);
        }
        let Some(interpreter) = &self.interpreter else {
            unreachable!("it was just built");
        };
        let (original, starred) = (&self.analysis.grammar, &interpreter.grammar);
        let string = interpreter.split(original, &report.sentence, self.options.exact)?;
        let mut parser = ChartParser::new(&interpreter.dfas);
        let mut count = Count::ZERO;
        if let Some(tokens) = string.ids() {
            let chart = parser.parse(&starred.starts, tokens, cancel)?;
            count = chart.count(cancel)?;
            let trees = self.trees(&chart, self.options.max_readings, cancel)?;
            let trees: Vec<Tree> = trees.iter().map(|tree| interpreter.unstar(tree)).collect();
            report.readings = self.chart_readings(trees.iter(), cancel)?;
        }
        if count == Count::ZERO {
            report.failure = Some(string.failure(starred, &mut parser, &starred.starts, cancel)?);
            let is_label = |token: &String| original.names.find(token.as_str()).is_some();
            let note = match string.words.iter().any(is_label) {
                true => "It was read as an affixed string, in which labels count as words.",
                false => "It has no label, so it is not an affixed string.",
            };
            report.note = Some(note.to_owned());
        }
        report.count = count.to_string();
        report.words = string.words;
        Ok(report)
    }
}

fn failure(fault: Fault, tokens: &[String]) -> Failure {
    let position = fault.at + 1;
    let place = match tokens.get(fault.at) {
        Some(token) => format!("Token {position}, “{token}”"),
        None if tokens.is_empty() => "It is empty".to_owned(),
        None => "It ends too soon".to_owned(),
    };
    let mut message = format!("{place}: {}.", fault.why);
    if !fault.expected.is_empty() {
        let expected = crate::parse::failure::list(&fault.expected, "or");
        message += &format!(" Expected {expected}.");
    }
    let unknown: IndexSet<_> = fault.unknown.into_iter().collect();
    Failure {
        position,
        expected: fault.expected,
        unknown: unknown.into_iter().collect(),
        pieces: Vec::new(),
        clash: None,
        message,
    }
}
