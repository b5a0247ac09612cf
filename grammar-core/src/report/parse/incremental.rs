//! What the incremental interpreter makes of a sentence.

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::reading::Trace;
use super::{ParseReport, Parser, Reading, TraceCell};
use crate::base::cancel::Cancel;
use crate::model::WordId;
use crate::parse::failure::Failure;
use crate::parse::forest::Count;
use crate::readers::incremental::Interpreter;
use crate::readers::incremental::runs::Runs;
use crate::readers::incremental::stack::Stack;
use crate::readers::{MAX_TEXT_BYTES, MAX_TRACE_WORK, Refusal};

/// What a row of a trace, and each entry in it, takes besides its text.
const ROW_BYTES: usize = 200;
const ENTRY_BYTES: usize = 32;

impl Parser<'_> {
    /// False if the grammar gives the sentence no reading.
    pub(super) fn run_incremental(
        &self,
        interpreter: &Interpreter<'_>,
        (words, spelled): (&[WordId], &[String]),
        report: &mut ParseReport,
        cancel: &Cancel,
    ) -> Result<bool, Refusal> {
        let search = |limit| interpreter.search(&self.starts, words, limit, cancel);
        let runs = search(self.options.limit)?;
        let count = runs.count(cancel)?;
        report.count = count.to_string();
        report.readings = self.readings_of(&runs, cancel)?;
        let Some(limit) = self.options.limit.filter(|_| runs.has_overflowed) else {
            return Ok(count != Count::ZERO);
        };
        drop(runs);
        // Only a search with no limit can tell whether a lost entry was part of a reading.
        let unlimited = match search(None) {
            Err(Refusal::InterpreterTooSlow) if count != Count::ZERO => return Ok(true),
            unlimited => unlimited?,
        };
        let all = unlimited.count(cancel)?;
        if count == Count::ZERO {
            report.failure = self.forgetting(&unlimited, &all, limit, spelled, cancel)?;
        } else if count != all {
            let all = all.to_string().replace("infinite", "infinitely many");
            report.note = Some(format!(
                "The sentence has {all} readings; the others need a recursion limit above {limit}."
            ));
        }
        Ok(all != Count::ZERO)
    }

    fn readings_of(&self, runs: &Runs, cancel: &Cancel) -> Result<Vec<Reading>, Refusal> {
        let (grammar, options) = (&self.analysis.grammar, &self.options);
        let (mut readings, mut bytes, mut work) = (Vec::new(), 0, 0);
        for run in runs.first(options.max_readings, self.dfas, grammar.is_weighted, cancel)? {
            let mut stack = Stack::new(grammar, self.dfas, &run);
            let mut trace = Trace::new();
            while let Some(step) = stack.step() {
                cancel.check()?;
                if !options.trace {
                    continue;
                }
                let entries = stack.texts(cancel)?;
                bytes += ROW_BYTES
                    + entries
                        .iter()
                        .map(|it| ENTRY_BYTES + it.len())
                        .sum::<usize>();
                if bytes > MAX_TEXT_BYTES {
                    return Err(Refusal::TraceTooLong);
                } else if work + stack.work() > MAX_TRACE_WORK {
                    return Err(Refusal::TraceTooSlow);
                }
                trace.push(IndexMap::from([
                    ("op", step.name.to_owned().into()),
                    ("stack", TraceCell::List(entries)),
                ]));
            }
            readings.push(Reading {
                meaning: stack.meaning(cancel)?,
                probability: grammar.is_weighted.then_some(stack.probability),
                trace,
                ..Reading::default()
            });
            work += stack.work();
        }
        Ok(readings)
    }

    /// Where the first of `runs` loses an entry under `limit`.
    fn forgetting(
        &self,
        runs: &Runs,
        count: &Count,
        limit: u32,
        words: &[String],
        cancel: &Cancel,
    ) -> Result<Option<Failure>, Refusal> {
        let grammar = &self.analysis.grammar;
        let Some(run) = runs.first(1, self.dfas, grammar.is_weighted, cancel)?.pop() else {
            return Ok(None);
        };
        let place = |read: usize| match read.checked_sub(1) {
            Some(last) => format!("word {read}, “{}”", words[last]),
            None => "the start".to_owned(),
        };
        let mut stack = Stack::new(grammar, self.dfas, &run);
        let (mut open, mut enough, mut loss) = (FxHashMap::default(), 0, None);
        while let Some(step) = stack.step() {
            cancel.check()?;
            if let Some(production) = step.closed {
                open.entry(production).and_modify(|entries| *entries -= 1);
            }
            let Some(production) = step.opened else {
                continue;
            };
            let entries = open.entry(production).or_insert(0u32);
            *entries += 1;
            enough = enough.max(*entries);
            if *entries > limit && loss.is_none() {
                let mut all = stack.incomplete.iter();
                loss = all
                    .find(|it| it.production() == production)
                    .map(|earliest| {
                        let what = format!(
                            "at {}, invoking {} means that the entry {{{}}} from {}, is forgotten",
                            place(stack.words_read),
                            self.document.rule_text(production, "->"),
                            earliest.syntax(grammar),
                            place(earliest.invoked_at),
                        );
                        (stack.words_read.max(1), what)
                    });
            }
        }
        let (which, whose) = match *count == Count::from(1) {
            true => ("it passes", ":"),
            false => ("every reading passes", ". In one,"),
        };
        Ok(loss.map(|(position, what)| Failure {
            position,
            expected: Vec::new(),
            unknown: Vec::new(),
            pieces: Vec::new(),
            clash: None,
            message: format!(
                "The sentence is in the language, but {which} the recursion limit of \
                 {limit}{whose} {what}. A limit of {enough} is enough."
            ),
        }))
    }
}
