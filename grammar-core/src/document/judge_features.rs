//! Checks a sample of a feature grammar on the plain grammar that its sentence needs.

use super::Document;
use crate::base::cancel::Cancel;
use crate::base::ids::Table;
use crate::base::limits::Stop;
use crate::features::compile::LazyCompiler;
use crate::model::{Expectation, ProductionId};
use crate::parse::failure::Sentence;
use crate::parse::forest::Count;
use crate::search::samples::{Outcome, Sampler};

impl Document {
    /// `backbone` says what is wrong wherever features are not to blame.
    pub(super) fn judge_with_features(
        &self,
        compiler: &mut LazyCompiler<'_>,
        backbone: &mut Sampler<'_>,
        (typed, expectation, exact): (&str, &Expectation, bool),
        cancel: &Cancel,
    ) -> Result<Outcome, Stop> {
        let is_tree = matches!(expectation, Expectation::Tree(_));
        let sentence = Sentence::new(self.grammar(), typed, exact || is_tree)?;
        let coverage = backbone.coverage.take();
        let judged = self.judge_words(
            compiler,
            backbone,
            &sentence,
            (typed, expectation, exact),
            cancel,
        );
        backbone.coverage = coverage;
        let (outcome, used) = judged?;
        if let Some(coverage) = &mut backbone.coverage {
            used.into_iter().for_each(|id| coverage[id] = true);
        }
        Ok(outcome)
    }

    fn judge_words(
        &self,
        compiler: &mut LazyCompiler<'_>,
        backbone: &mut Sampler<'_>,
        sentence: &Sentence,
        (typed, expectation, exact): (&str, &Expectation, bool),
        cancel: &Cancel,
    ) -> Result<(Outcome, Vec<ProductionId>), Stop> {
        let Some(words) = sentence.ids() else {
            return Ok((
                backbone.judge(typed, expectation, exact, cancel)?,
                Vec::new(),
            ));
        };
        let compiled = compiler.compile(words, false, cancel)?;
        let plain = self.for_sentence(compiled.plain);
        let grammar = plain.grammar();
        let mut sampler = Sampler::new(&plain.analysis);
        sampler.coverage = Some(Table::filled(grammar.productions.len(), false));
        let mut outcome = sampler.judge(typed, expectation, exact, cancel)?;
        if outcome.fault.is_some() && outcome.count == Some(Count::ZERO) {
            let bare = backbone.judge(typed, &Expectation::Parses, exact, cancel)?;
            outcome.fault = match bare.fault {
                Some(fault) => Some(fault),
                None => {
                    let blame = self.blame_features(None, sentence, cancel)?;
                    outcome.rule = blame.clash.map(|clash| clash.span);
                    Some(format!("This sample has no reading. {}", blame.message))
                }
            };
        }
        if let (Some(fault), Some(doubt)) = (&mut outcome.fault, compiled.doubt) {
            fault.extend([" ", &doubt]);
        }
        let used = sampler
            .coverage
            .iter()
            .flat_map(Table::iter)
            .filter(|(_, is_used)| **is_used);
        Ok((outcome, used.map(|(id, _)| grammar.written(id)).collect()))
    }
}
