//! Sentences with two trees, or a proof that there are none. The question is undecidable, so
//! several partial methods share one budget.
//!
//! | Module | Gives |
//! |---|---|
//! | `reduced` | The smaller grammar that all of them work on |
//! | `lr` | A proof for the whole grammar |
//! | `overlap`, on an `approximation` | For one DFA state, a proof or a phrase to try |
//! | `enumeration` | Every ambiguous phrase up to some length |
//! | `forms` | Random phrases to try |
//! | `schedule` | The order of these, and their shares of the budget |
//! | `causes` | The chart's verdict on each phrase that is tried |
//! | `rivals`, `witness` | Two trees of a whole sentence, to show |

mod approximation;
mod causes;
mod enumeration;
mod forms;
mod lr;
mod overlap;
mod reduced;
mod rivals;
mod root;
mod ropes;
mod schedule;
#[cfg(test)]
mod tests;
mod witness;

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

pub(crate) use causes::Cause;
pub(crate) use witness::{Witness, Witnesses};

use super::Analysis;
use crate::base::budget::Budget;
use crate::base::cancel::{Cancel, Cancelled};
use crate::base::limits::TooManyShapes;
use crate::base::prose;
use crate::model::{Grammar, ProductionId};
use causes::Causes;
use reduced::ReducedGrammar;
use root::Root;
use schedule::Schedule;

const MAX_NAMED_GAPS: usize = 3;

/// How hard to look for ambiguity.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Effort {
    Off,
    #[default]
    Quick,
    Thorough,
}

/// Whether some sentence has two trees.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Verdict {
    Ambiguous,
    /// Given only with a proof, and only if the whole grammar was read.
    Unambiguous,
    Unknown,
}

impl Effort {
    /// A step is about ten nanoseconds of work.
    fn steps(self) -> usize {
        match self {
            Self::Off => 0,
            Self::Quick => 30_000_000,
            Self::Thorough => 400_000_000,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Proof {
    Lr1,
    FiniteState,
    NoOverlap,
}

#[derive(Debug)]
enum Grounds {
    Proved(Proof),
    Searched {
        /// Whether every production is either flagged or proved harmless.
        is_complete: bool,
        /// Every sentence of fewer words was covered.
        exhausted: u64,
        forms: usize,
    },
    Refused(TooManyShapes),
    NothingRead,
}

#[derive(Debug)]
pub(crate) struct Ambiguity {
    pub causes: BTreeMap<ProductionId, Cause>,
    grounds: Grounds,
    /// What the grounds say nothing of, if the grammar is not complete.
    left_out: Option<LeftOut>,
    /// See [`Grammar::unlisted`].
    unlisted: Option<String>,
    /// How many productions, as they are written, have a cause.
    flagged: usize,
    reduced: Option<ReducedGrammar>,
    /// Only where there are several start categories.
    root: Option<Box<Root>>,
}

impl Ambiguity {
    /// `progress` is told the part of the budget that has been used, from 0 to 1.
    pub fn new(
        analysis: &Analysis,
        effort: Effort,
        cancel: &Cancel,
        progress: &dyn Fn(f64),
    ) -> Result<Self, Cancelled> {
        let steps = effort.steps();
        Self::within(analysis, steps, cancel, &|left| {
            progress(1.0 - left as f64 / steps as f64)
        })
    }

    fn within(
        analysis: &Analysis,
        steps: usize,
        cancel: &Cancel,
        progress: &dyn Fn(usize),
    ) -> Result<Self, Cancelled> {
        let left_out = LeftOut::of(&analysis.grammar);
        let grammar = &analysis.grammar;
        let unsearched = |grounds| Self {
            causes: BTreeMap::new(),
            grounds,
            left_out: None,
            unlisted: None,
            flagged: 0,
            reduced: None,
            root: None,
        };
        if analysis.grammar.has_unread_text && analysis.grammar.productions.len() == 0 {
            return Ok(unsearched(Grounds::NothingRead));
        }
        let root = Root::over(&analysis.grammar).map(Box::new);
        let analysis = root.as_ref().map_or(analysis, |root| &root.analysis);
        let dfas = match analysis.dfas() {
            Ok(dfas) => dfas,
            Err(limit) => return Ok(unsearched(Grounds::Refused(limit))),
        };
        let reduced = ReducedGrammar::new(&analysis.grammar, dfas);
        let mut schedule = Schedule::new(analysis, Causes::new(dfas, &reduced));
        let mut budget = Budget::new(steps).with_cancel(cancel);
        budget.progress = progress;
        let mut grounds = schedule.run(&mut budget);
        let mut causes = schedule.causes.found;
        if let Some(root) = &root {
            let witnesses = Witnesses::new(&analysis.grammar, dfas, &reduced, true);
            let has_rival_starts = root.blame_top_productions(&mut causes, witnesses, cancel);
            // Only one production of each rival is blamed.
            if let Grounds::Searched { is_complete, .. } = &mut grounds {
                *is_complete &= !has_rival_starts;
            }
        }
        cancel.check()?;
        let written: FxHashSet<_> = causes.keys().map(|&id| grammar.written(id)).collect();
        Ok(Self {
            unlisted: grammar.unlisted().map(str::to_owned),
            flagged: written.len(),
            causes,
            grounds,
            left_out,
            reduced: Some(reduced),
            root,
        })
    }

    pub fn verdict(&self) -> Verdict {
        match self.grounds {
            _ if !self.causes.is_empty() => Verdict::Ambiguous,
            Grounds::Proved(_) if self.left_out.is_none() && self.unlisted.is_none() => {
                Verdict::Unambiguous
            }
            _ => Verdict::Unknown,
        }
    }

    /// The verdict's grounds, in plain words.
    pub fn note(&self) -> String {
        self.note_quoting(str::to_owned)
    }

    /// The same, with each category's name put through `quote`.
    pub fn note_quoting(&self, quote: fn(&str) -> String) -> String {
        match &self.left_out {
            Some(left_out) => format!(
                "{} This leaves out {}.",
                self.grounds_note(),
                left_out.describe(quote)
            ),
            None => self.grounds_note(),
        }
    }

    fn grounds_note(&self) -> String {
        if let Some(unlisted) = &self.unlisted {
            let found = match self.flagged {
                0 => "No sentence with two trees was found among the shortest phrases, and there is no proof.".to_owned(),
                1 => "One production gives a sentence two trees; others may too.".to_owned(),
                found => format!("{found} productions give a sentence two trees; others may too."),
            };
            return format!("{found} {unlisted}");
        }
        let (is_complete, exhausted, forms) = match &self.grounds {
            Grounds::NothingRead => return "No rule could be read.".to_owned(),
            Grounds::Proved(proof) if self.left_out.is_some() => {
                let reason = proof.reason();
                return format!("The rules that were read give no sentence two trees. {reason}");
            }
            Grounds::Proved(proof) => {
                return format!("No sentence has two trees. {}", proof.reason());
            }
            Grounds::Refused(limit) => return format!("No search was made: {limit}."),
            &Grounds::Searched {
                is_complete,
                exhausted,
                forms,
            } => (is_complete, exhausted, forms),
        };
        let reach = match exhausted {
            0..=2 => format!("The search tried {forms} phrases."),
            _ => format!(
                "The search covered every sentence of up to {} words, and tried {forms} more phrases.",
                exhausted - 1
            ),
        };
        match (self.flagged, is_complete) {
            (0, _) => format!("No sentence with two trees was found, but no proof either. {reach}"),
            (1, true) => "One production gives a sentence two trees, and no other does.".to_owned(),
            (found, true) => {
                format!("{found} productions give a sentence two trees, and no other does.")
            }
            (1, false) => {
                format!("One production gives a sentence two trees; others may too. {reach}")
            }
            (found, false) => {
                format!("{found} productions give a sentence two trees; others may too. {reach}")
            }
        }
    }

    pub fn witnesses<'a>(&'a self, analysis: &'a Analysis) -> Option<Witnesses<'a>> {
        let analysis = self.root.as_ref().map_or(analysis, |root| &root.analysis);
        Some(Witnesses::new(
            &analysis.grammar,
            analysis.dfas().ok()?,
            self.reduced.as_ref()?,
            self.root.is_some(),
        ))
    }
}

/// A category with no rule matches nothing, so no search or proof covers what needs it.
#[derive(Debug)]
struct LeftOut {
    has_unread_text: bool,
    gaps: Vec<String>,
}

impl LeftOut {
    fn of(grammar: &Grammar) -> Option<Self> {
        let gaps = grammar.gap_names();
        (grammar.has_unread_text || !gaps.is_empty()).then_some(Self {
            has_unread_text: grammar.has_unread_text,
            gaps,
        })
    }

    fn describe(&self, quote: fn(&str) -> String) -> String {
        let mut parts = Vec::new();
        if self.has_unread_text {
            parts.push("the text that could not be read".to_owned());
        }
        if !self.gaps.is_empty() {
            let verb = if self.gaps.len() == 1 { "has" } else { "have" };
            let names = prose::list(self.gaps.iter().map(|it| quote(it)), MAX_NAMED_GAPS, "or");
            parts.push(format!("whatever needs {names}, which {verb} no rule here"));
        }
        parts.join(", and ")
    }
}

impl Proof {
    fn reason(self) -> &'static str {
        match self {
            Self::Lr1 => {
                "Proof: one word of look-ahead settles every choice (the grammar is LR(1))."
            }
            Self::FiniteState => {
                "Proof: the grammar is finite-state, and no two of its paths read the same words."
            }
            Self::NoOverlap => {
                "Proof: no two alternatives, and no two ways to split one, can cover the same words (the overlap test)."
            }
        }
    }
}
