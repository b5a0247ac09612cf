//! Sentences of a grammar.

use serde::{Deserialize, Serialize};

use crate::base::cancel::{Cancel, Cancelled};
use crate::base::limits::{RequestError, Stop};
use crate::document::Document;
use crate::features::compile::Patience;
use crate::model::{Grammar, WordId};
use crate::search::generation::{Halt, Random, Shortest};

/// For one sentence, and for all those of a report.
const MAX_TEXT_BYTES: usize = 64 << 20;

/// Deserializes from the options of `paratax generate`, in snake case.
#[derive(Clone, Debug, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct GenerateOptions {
    /// The most sentences to give.
    pub count: usize,
    /// Draw them by the grammar's weights. Otherwise each comes once, shortest first.
    pub random: bool,
    /// Decides the draws, on every platform alike. By default 0.
    pub seed: Option<u64>,
    /// Give phrases of this category.
    pub start: Option<String>,
    /// Give only sentences that have a reading of at most this zigzag degree.
    pub bound: Option<u32>,
}

impl Default for GenerateOptions {
    fn default() -> Self {
        Self {
            count: 10,
            random: false,
            seed: None,
            start: None,
            bound: None,
        }
    }
}

/// Serializes as the JSON of `paratax generate`.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct GenerateReport {
    pub sentences: Vec<String>,
    /// See [`Sentences::note`].
    #[serde(skip_serializing_if = "Option::is_none")]
    pub note: Option<String>,
    /// The limit that cut the list short.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<String>,
}

enum Order<'a> {
    Shortest(Box<Shortest<'a>>),
    Random(Box<Random<'a>>),
}

/// Finds each sentence when it is asked for, with spaces between its words. An error is the last item.
pub struct Sentences<'a> {
    grammar: &'a Grammar,
    order: Order<'a>,
    options: GenerateOptions,
    cancel: Cancel,
    given: usize,
    has_run_out: bool,
    has_failed: bool,
}

impl Document {
    /// Rules with errors are left out, and the rest still work.
    pub fn generate(
        &self,
        options: &GenerateOptions,
        cancel: &Cancel,
    ) -> Result<Sentences<'_>, RequestError> {
        (self.require_productions("generate from")).map_err(RequestError::Usage)?;
        let plain = self.plain(Patience::Full, cancel).map_err(Stop::from)?;
        let analysis = &*plain.analysis;
        let starts = match &options.start {
            None => analysis.grammar.starts.clone(),
            Some(name) => match self.category_named(name) {
                Ok(category) => plain.labels_of(category),
                Err(unknown) => return Err(RequestError::Usage(unknown.to_string())),
            },
        };
        let dfas = analysis.dfas().map_err(Stop::from)?;
        let order = if options.random {
            let seed = options.seed.unwrap_or(0);
            Order::Random(Box::new(Random::new(
                analysis,
                dfas,
                &starts,
                options.bound,
                seed,
            )))
        } else if options.seed.is_some() {
            return Err(RequestError::Usage(
                "`seed` has no effect without `random`".into(),
            ));
        } else {
            Order::Shortest(Box::new(Shortest::new(
                analysis,
                dfas,
                &starts,
                options.bound,
            )))
        };
        Ok(Sentences {
            grammar: &analysis.grammar,
            order,
            options: options.clone(),
            cancel: cancel.clone(),
            given: 0,
            has_run_out: false,
            has_failed: false,
        })
    }
}

impl Sentences<'_> {
    /// In plain words: why the sentences so far ran out, or how they depart from the weights.
    pub fn note(&self) -> Option<String> {
        let (owner, noun) = match &self.options.start {
            Some(category) => (category.trim(), "phrase"),
            None => ("The grammar", "sentence"),
        };
        if let Some(why) = self.grammar.unlisted() {
            return Some(format!(
                "{why} So only some {noun}s can be given, and shorter ones may be missing."
            ));
        }
        Some(match (&self.order, self.options.bound) {
            (Order::Random(_), _) if self.has_run_out && self.grammar.is_weighted => {
                format!("{owner} has no {noun} with a probability above 0.")
            }
            _ if self.has_run_out && self.given == 0 => {
                format!("{owner} has no {noun}: none of its rules can be finished.")
            }
            (Order::Shortest(shortest), Some(bound)) if self.has_run_out && shortest.is_cut() => {
                format!("{owner} has no more {noun}s within zigzag bound {bound}.")
            }
            _ if self.has_run_out => format!("{owner} has no more {noun}s."),
            (Order::Random(random), _) if random.leaned > 0 => format!(
                "The weights so seldom give a {noun} of at most {} words{} that {} of the {} were \
                 steered toward shorter choices.",
                random.max_words(),
                self.options.bound.map_or("", |_| " within the bound"),
                random.leaned,
                self.given,
            ),
            (Order::Random(random), _) if random.has_overrun => format!(
                "Each {noun} that grew past {} words was dropped, and another drawn.",
                random.max_words()
            ),
            _ => return None,
        })
    }

    /// All the remaining sentences, up to 64 MiB of them.
    pub fn report(mut self) -> Result<GenerateReport, Cancelled> {
        let mut report = GenerateReport::default();
        let mut bytes = 0;
        for sentence in self.by_ref() {
            match sentence {
                Ok(sentence) if bytes + sentence.len() < MAX_TEXT_BYTES => {
                    bytes += sentence.len() + 1;
                    report.sentences.push(sentence);
                }
                Ok(_) => {
                    report.error = Some("the sentences pass the limit of 64 MiB in all".into());
                    break;
                }
                Err(RequestError::Cancelled) => return Err(Cancelled),
                Err(limit) => report.error = Some(limit.to_string()),
            }
        }
        report.note = self.note();
        Ok(report)
    }

    fn spell(&self, words: &[WordId]) -> Result<String, RequestError> {
        let words: Vec<&str> = words.iter().map(|&w| &*self.grammar.words[w]).collect();
        if words.iter().map(|word| word.len() + 1).sum::<usize>() > MAX_TEXT_BYTES {
            let why = "the next sentence passes the limit of 64 MiB";
            return Err(RequestError::Limit(why.into()));
        }
        Ok(self.grammar.words.join(words))
    }
}

impl Iterator for Sentences<'_> {
    type Item = Result<String, RequestError>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.given == self.options.count || self.has_run_out || self.has_failed {
            return None;
        }
        let words = match &mut self.order {
            Order::Shortest(shortest) => shortest.next(&self.cancel),
            Order::Random(random) => random.next(&self.cancel),
        };
        self.has_run_out = words == Ok(None);
        let sentence = match words.transpose()? {
            Ok(words) => self.spell(&words),
            Err(Halt::Cancelled(_)) => Err(RequestError::Cancelled),
            Err(limit) => Err(RequestError::Limit(limit.to_string())),
        };
        self.has_failed = sentence.is_err();
        self.given += usize::from(sentence.is_ok());
        Some(sentence)
    }
}
