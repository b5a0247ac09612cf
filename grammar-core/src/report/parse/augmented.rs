//! What the augmented finite parser makes of a sentence. The chart supplies the brackets.

use indexmap::IndexMap;

use super::reading::{Trace, text_row};
use super::{ParseReport, Parser, Reading};
use crate::base::cancel::Cancel;
use crate::base::limits::Stop;
use crate::model::dfas::RhsDfas;
use crate::parse::chart::Chart;
use crate::parse::failure::{Failure, Sentence};
use crate::parse::forest::Count;
use crate::readers::augmented::fitting::RecursiveComponents;
use crate::readers::augmented::notation::PaperNotation;
use crate::readers::augmented::parser::AugmentedParser;
use crate::readers::augmented::places::DaughterPlaces;
use crate::readers::augmented::run::{RunOutcome, brackets};
use crate::readers::{MAX_TEXT_BYTES, Refusal};
use crate::tree::Tree;

/// What a row of a trace takes besides its text.
const ROW_BYTES: usize = 200;

pub(super) struct Augmented<'a> {
    places: DaughterPlaces<'a>,
    loops: RecursiveComponents,
}

impl<'a> Augmented<'a> {
    pub fn new(dfas: &'a RhsDfas) -> Self {
        Self {
            places: DaughterPlaces::new(dfas),
            loops: RecursiveComponents::new(dfas),
        }
    }

    /// False if the chart has no reading.
    pub fn answer(
        &self,
        parser: &Parser<'_>,
        chart: &Chart<'_>,
        sentence: &Sentence,
        report: &mut ParseReport,
        cancel: &Cancel,
    ) -> Result<bool, Refusal> {
        let all = chart.count(cancel)?;
        if all == Count::ZERO {
            return Ok(false);
        }
        let mut machine = AugmentedParser::new(&self.places, &parser.starts);
        let Some(limit) = parser.options.limit else {
            report.count = all.to_string();
            report.readings = readings(parser, &mut machine, chart, cancel)?;
            return Ok(true);
        };
        let fitting = self.loops.fitting(chart, limit, cancel)?;
        let count = fitting.count(cancel)?;
        report.count = count.to_string();
        report.readings = readings(parser, &mut machine, &fitting, cancel)?;
        if count == Count::ZERO {
            let nearest = self.nearest(&mut machine, chart, &all, limit, cancel)?;
            if let Some(nearest) = nearest {
                report.failure = nearest.failure(parser, &mut machine, sentence, &all, cancel)?;
            }
        } else if count != all {
            let all = match all {
                Count::Infinite => "infinitely many".to_owned(),
                finite => finite.to_string(),
            };
            report.note = Some(format!(
                "The sentence has {all} readings; the others need a store of more than {limit}."
            ));
        }
        Ok(true)
    }

    /// The reading that needs the smallest store, of those that all need more than `limit`.
    fn nearest(
        &self,
        machine: &mut AugmentedParser<'_>,
        chart: &Chart<'_>,
        count: &Count,
        limit: u32,
        cancel: &Cancel,
    ) -> Result<Option<Nearest>, Refusal> {
        let mut first = |chart: &Chart<'_>| -> Result<_, Refusal> {
            let Some(tree) = chart.readings(1, false, cancel)?.pop() else {
                return Ok(None);
            };
            Ok(
                match machine.run(&brackets(&tree), None, cancel, |_, _, _| Ok(()))? {
                    RunOutcome::Accepted(needs) => Some(Nearest { tree, needs }),
                    _ => None,
                },
            )
        };
        let Some(mut best) = first(chart)? else {
            return Ok(None);
        };
        let mut too_small = limit;
        while *count != Count::from(1) && too_small + 1 < best.needs {
            // Small stores are the cheap ones to try.
            let middle = too_small.midpoint(best.needs).min(2 * too_small + 1);
            match self.loops.fitting(chart, middle, cancel) {
                Err(Refusal::CountTooSlow | Refusal::Engine(Stop::OutOfMemory)) => break,
                fitting => match first(&fitting?)? {
                    Some(better) => best = better,
                    None => too_small = middle,
                },
            }
        }
        Ok(Some(best))
    }
}

struct Nearest {
    tree: Tree,
    needs: u32,
}

impl Nearest {
    fn failure(
        &self,
        parser: &Parser<'_>,
        machine: &mut AugmentedParser<'_>,
        sentence: &Sentence,
        count: &Count,
        cancel: &Cancel,
    ) -> Result<Option<Failure>, Refusal> {
        let limit = parser.options.limit;
        let outcome = machine.run(&brackets(&self.tree), limit, cancel, |_, _, _| Ok(()))?;
        let (RunOutcome::Overflowed { words, stored }, Some(limit)) = (outcome, limit) else {
            return Ok(None);
        };
        let position = words + 1;
        let place = match sentence.words.get(words) {
            Some(word) => format!("at word {position}, “{word}”"),
            None => "at the end".to_owned(),
        };
        let (which, whose) = match *count == Count::from(1) {
            true => ("The sentence is in the language, but it needs", "The"),
            false => (
                "The sentence is in the language, but every reading needs",
                "In one, the",
            ),
        };
        let category = &parser.analysis.grammar.names[stored.recurring];
        Ok(Some(Failure {
            position,
            expected: Vec::new(),
            unknown: Vec::new(),
            pieces: Vec::new(),
            clash: None,
            message: format!(
                "{which} a store of more than {limit}. {whose} store overflows {place}, where \
                 {category} opens inside another {category}. A limit of {} is enough.",
                self.needs
            ),
        }))
    }
}

/// Runs the machine on the first readings, and lists those that it accepts.
fn readings(
    parser: &Parser<'_>,
    machine: &mut AugmentedParser<'_>,
    chart: &Chart<'_>,
    cancel: &Cancel,
) -> Result<Vec<Reading>, Refusal> {
    let (grammar, options) = (&parser.analysis.grammar, &parser.options);
    let (mut readings, mut bytes) = (Vec::new(), 0);
    for tree in parser.trees(chart, options.max_readings, cancel)? {
        let mut trace = Trace::new();
        let input = brackets(&tree);
        let outcome = machine.run(&input, options.limit, cancel, |machine, step, store| {
            if !options.trace {
                return Ok(());
            }
            let notation = PaperNotation {
                grammar,
                parser: machine,
            };
            let store: Vec<_> = store.iter().map(|&it| notation.stored(it)).collect();
            let row = IndexMap::from([
                ("state", notation.state(step.to)),
                ("read", notation.read(step, str::to_owned)),
                ("store", store.join(" ")),
            ]);
            bytes += ROW_BYTES + row.values().map(String::len).sum::<usize>();
            trace.push(text_row(row));
            match bytes > MAX_TEXT_BYTES {
                true => Err(Refusal::TraceTooLong),
                false => Ok(()),
            }
        })?;
        if let RunOutcome::Accepted(_) = outcome {
            let mut reading = Reading::new(parser.document, parser.dfas, &tree, options, cancel)?;
            reading.trace = trace;
            readings.push(reading);
        }
    }
    Ok(readings)
}
