//! Whether the transducer or the chart runs, and how their answers combine.

use super::{Engine, ParseReport, Parser, Reading, reading};
use crate::base::cancel::Cancel;
use crate::base::limits::{MAX_BYTES, RequestError, Stop};
use crate::model::dfas::RhsDfas;
use crate::model::{CategoryId, WordId};
use crate::parse::chart::{Chart, ChartParser};
use crate::parse::failure::Sentence;
use crate::parse::forest::Count;
use crate::parse::transducer::annotation::Limit;
use crate::parse::transducer::{Transducer, TransducerLimits, tape};
use crate::tree::{Tree, degrees};

/// In `auto`, what a plain run may use before the chart is asked to guide one: a few milliseconds.
const PLAIN_STATES: usize = 10_000;
const PLAIN_LABELS: usize = 250;
/// A longer sentence's chart may cost more than a plain run does, so that has its full budget.
const MAX_SHORT_SENTENCE: usize = 100;

/// What the transducer made of a sentence.
struct Transduced {
    count: Count,
    states: usize,
    is_cut: bool,
    readings: Vec<Reading>,
}

impl Transduced {
    const NOTHING: Self = Self {
        count: Count::ZERO,
        states: 0,
        is_cut: false,
        readings: Vec::new(),
    };

    /// Gives back the count.
    fn fill_in(self, report: &mut ParseReport) -> Count {
        report.engine = Engine::Transducer;
        report.count = self.count.to_string();
        report.within_bound = Some(report.count.clone());
        report.states = Some(self.states);
        report.readings = self.readings;
        self.count
    }
}

impl<'a> Parser<'a> {
    /// False if the sentence was not found to have a reading, within the bound or beyond it.
    pub(super) fn find_readings(
        &mut self,
        sentence: &Sentence,
        report: &mut ParseReport,
        cancel: &Cancel,
    ) -> Result<bool, Stop> {
        let is_auto = self.options.engine == Engine::Auto;
        let mut needs_guide = false;
        if is_auto || self.options.engine == Engine::Transducer {
            match self.transduce(sentence, cancel) {
                Ok(transduced) => return self.finish_plain(transduced, sentence, report, cancel),
                Err(Stop::TooManyStates(_) | Stop::OutOfMemory) if is_auto => needs_guide = true,
                Err(why @ Stop::Cycle(_)) if is_auto => self.note_fallback(report, why),
                Err(why) => return Err(why),
            }
        }
        let Some(words) = sentence.ids() else {
            return Ok(false);
        };
        let chart = self.chart_parser.parse(&self.starts, words, cancel)?;
        let count = chart.count(cancel)?;
        if needs_guide && count != Count::ZERO {
            match self.transduce_guided(words, &chart, cancel) {
                Ok(transduced) => {
                    report.guided = true;
                    if transduced.fill_in(report) != count {
                        self.add_beyond_bound(&chart, &count, report, cancel)?;
                    }
                    return Ok(true);
                }
                Err(why @ (Stop::TooManyStates(_) | Stop::OutOfMemory)) => {
                    self.note_fallback(report, why);
                }
                Err(why) => return Err(why),
            }
        }
        self.answer_from_chart(&chart, &count, report, cancel)?;
        Ok(count != Count::ZERO)
    }

    fn note_fallback(&self, report: &mut ParseReport, why: Stop) {
        let why = self.refusal(why);
        report.add_note(&format!("The chart parser answered, since {why}."));
    }

    /// Names a cycle's production as it is written.
    pub(super) fn refusal(&self, stop: Stop) -> RequestError {
        let Stop::Cycle(production) = stop else {
            return stop.into();
        };
        let written = self.document.production_text(production);
        RequestError::Limit(format!(
            "the transducer cannot follow the cycle through {written}"
        ))
    }

    pub(super) fn answer_from_chart(
        &self,
        chart: &Chart<'_>,
        count: &Count,
        report: &mut ParseReport,
        cancel: &Cancel,
    ) -> Result<(), Stop> {
        let trees = self.trees(chart, self.options.max_readings, cancel)?;
        report.count = count.to_string();
        report.readings = self.chart_readings(trees.iter(), cancel)?;
        Ok(())
    }

    /// The shapes that the transducer runs on, and their starts.
    fn transduced_dfas(&self) -> Result<(&'a RhsDfas, &[CategoryId]), Stop> {
        let Some(bound) = self.options.coordination_bound else {
            return Ok((self.dfas, &self.starts));
        };
        let refined = self.analysis.within_coordination(bound, &self.starts)?;
        Ok((&refined.dfas, &refined.starts))
    }

    fn new_machine(&self, budget: TransducerLimits) -> Result<Transducer<'a>, Stop> {
        let (dfas, starts) = self.transduced_dfas()?;
        let limit = Limit::Zigzag(self.bound);
        Transducer::new(self.analysis, dfas, starts, limit, budget)
    }

    fn transduce(&mut self, sentence: &Sentence, cancel: &Cancel) -> Result<Transduced, Stop> {
        let mut budget = TransducerLimits::of_states(self.options.max_states);
        if self.options.engine == Engine::Auto && sentence.words.len() <= MAX_SHORT_SENTENCE {
            budget.states = budget.states.min(PLAIN_STATES);
            budget.annotations = budget.annotations.min(PLAIN_LABELS);
        }
        let is_fit = |it: &Transducer<'_>| it.limits() == budget && it.bytes() < MAX_BYTES / 4;
        let mut transducer = match self.transducer.take().filter(|it| is_fit(it)) {
            Some(warm) => warm,
            None => Box::new(self.new_machine(budget)?),
        };
        let run = |words| self.run_machine(&mut transducer, words, cancel);
        let transduced = sentence.ids().map_or(Ok(Transduced::NOTHING), run);
        self.transducer = Some(transducer);
        transduced
    }

    fn transduce_guided(
        &self,
        words: &[WordId],
        chart: &Chart<'_>,
        cancel: &Cancel,
    ) -> Result<Transduced, Stop> {
        let transducer = self.new_machine(TransducerLimits::of_states(self.options.max_states))?;
        let mut transducer = if self.options.coordination_bound.is_some() {
            let (dfas, starts) = self.transduced_dfas()?;
            let refined = ChartParser::new(dfas).parse(starts, words, cancel)?;
            transducer.guided_by(&refined, cancel)?
        } else {
            transducer.guided_by(chart, cancel)?
        };
        self.run_machine(&mut transducer, words, cancel)
    }

    fn run_machine(
        &self,
        transducer: &mut Transducer<'_>,
        words: &[WordId],
        cancel: &Cancel,
    ) -> Result<Transduced, Stop> {
        let (analysis, dfas, options) = (self.analysis, self.dfas, &self.options);
        let lattice = transducer.run(words, cancel)?;
        let mut readings = Vec::new();
        for path in transducer.paths(&lattice, options.max_readings, cancel)? {
            cancel.check()?;
            let tokens = transducer.tape(&path);
            if let Some(tree) = tape::decode(&tokens) {
                let mut reading = Reading::new(self.document, dfas, &tree, options, cancel)?;
                reading.tape = Some(tape::write(&analysis.grammar, &tokens));
                if options.trace {
                    let row =
                        |step| reading::text_row(["read", "write", "state"].into_iter().zip(step));
                    reading.trace = transducer.trace(&path).map(row).collect();
                }
                readings.push(reading);
            }
        }
        Ok(Transduced {
            count: lattice.count(cancel)?,
            states: lattice.states,
            is_cut: lattice.is_cut || options.coordination_bound.is_some(),
            readings,
        })
    }

    /// Reports a plain run, and asks the chart about the readings that the bound may have cut off.
    fn finish_plain(
        &mut self,
        transduced: Transduced,
        sentence: &Sentence,
        report: &mut ParseReport,
        cancel: &Cancel,
    ) -> Result<bool, Stop> {
        let is_auto = self.options.engine == Engine::Auto;
        let is_cut = transduced.is_cut;
        let within = transduced.fill_in(report);
        let needs_chart = is_cut && (is_auto || within == Count::ZERO);
        let Some(words) = sentence.ids().filter(|_| needs_chart) else {
            return Ok(within != Count::ZERO);
        };
        let chart = match self.chart_parser.parse(&self.starts, words, cancel) {
            Err(Stop::OutOfMemory) if !is_auto => return Ok(false),
            chart => chart?,
        };
        let count = chart.count(cancel)?;
        if count != within && is_auto {
            self.add_beyond_bound(&chart, &count, report, cancel)?;
        } else if count != within {
            let bounds = self.describe_bounds();
            report.add_note(&format!(
                "The sentence is in the language, but only beyond {bounds}."
            ));
        }
        Ok(count != Count::ZERO)
    }

    fn describe_bounds(&self) -> String {
        let bound = self.bound;
        match self.options.coordination_bound {
            Some(other) => format!("zigzag bound {bound} or coordination bound {other}"),
            None => format!("zigzag bound {bound}"),
        }
    }

    fn add_beyond_bound(
        &self,
        chart: &Chart<'_>,
        count: &Count,
        report: &mut ParseReport,
        cancel: &Cancel,
    ) -> Result<(), Stop> {
        report.count = count.to_string();
        let bounds = self.describe_bounds();
        report.add_note(&format!(
            "The chart parser added what lies beyond {bounds}."
        ));
        // Whichever order holds, no reading that is owed comes later than this in the chart's.
        let wanted = self.options.max_readings;
        let trees = self.trees(chart, wanted, cancel)?;
        let is_beyond = |tree: &&Tree| {
            let degrees = degrees::measure(self.analysis, tree);
            let most = self.options.coordination_bound;
            degrees.zigzag > self.bound || most.is_some_and(|most| degrees.coordination > most)
        };
        let mut beyond = self.chart_readings(trees.iter().filter(is_beyond), cancel)?;
        beyond.sort_by_key(|reading| reading.structure.as_ref().map(|it| it.zigzag));
        report.readings.extend(beyond);
        let probability = |reading: &Reading| reading.probability.unwrap_or_default();
        (report.readings).sort_by(|a, b| probability(b).total_cmp(&probability(a)));
        report.readings.truncate(wanted);
        Ok(())
    }

    pub(super) fn trees(
        &self,
        chart: &Chart<'_>,
        wanted: usize,
        cancel: &Cancel,
    ) -> Result<Vec<Tree>, Stop> {
        chart.readings(wanted, self.analysis.grammar.is_weighted, cancel)
    }

    pub(super) fn chart_readings<'t>(
        &self,
        trees: impl Iterator<Item = &'t Tree>,
        cancel: &Cancel,
    ) -> Result<Vec<Reading>, Stop> {
        let dfas = self.dfas;
        let describe = |tree| {
            cancel.check()?;
            let mut reading = Reading::new(self.document, dfas, tree, &self.options, cancel)?;
            if self.options.trace {
                reading.trace = reading::chart_trace(self.document, dfas, tree);
            }
            Ok(reading)
        };
        trees.map(describe).collect()
    }
}
