//! Says which features stop a sentence that the bare names would allow.

use super::Document;
use crate::base::cancel::{Cancel, Cancelled};
use crate::base::prose::counted;
use crate::base::source::Span;
use crate::features::clash::{self, FoundClash, Giver};
use crate::model::CategoryId;
use crate::parse::failure::{Clash, Sentence};

/// A longer phrase is named by its ends.
const MAX_QUOTED_WORDS: usize = 8;

pub(crate) struct Blame {
    pub message: String,
    pub clash: Option<Clash>,
    /// The first word, from 1, of the phrase that does not fit.
    pub position: Option<usize>,
}

impl Document {
    /// `start` is the category of the phrase that was sought, if it is no sentence.
    pub(crate) fn blame_features(
        &self,
        start: Option<CategoryId>,
        sentence: &Sentence,
        cancel: &Cancel,
    ) -> Result<Blame, Cancelled> {
        let search = |rules| clash::find(rules, self.grammar(), start, &sentence.known, cancel);
        let found = self.feature_rules().map(search).transpose()?.flatten();
        let Some((span, found)) = found.and_then(|found| Some((self.place_of(&found)?, found)))
        else {
            return Ok(Blame {
                message:
                    "Only features stop it, but no few clashes were found that would explain it."
                        .to_owned(),
                clash: None,
                position: None,
            });
        };
        let source = self.source(span.file);
        let mismatch = &found.mismatch;
        Ok(Blame {
            message: self.describe_clash(&found, span, &sentence.words),
            position: found.givers[1].as_ref().map(|giver| giver.words.start + 1),
            clash: Some(Clash {
                file: source.name().to_owned(),
                line: source.position(span.range().start).line,
                feature: mismatch.feature.clone(),
                values: mismatch
                    .values
                    .clone()
                    .map(|value| value.unwrap_or_else(|| "None".to_owned())),
                span,
            }),
        })
    }

    fn place_of(&self, found: &FoundClash) -> Option<Span> {
        match found.rule {
            Some(rule) => Some(self.map[rule].span),
            None => self.map.start_span(),
        }
    }

    fn describe_clash(&self, found: &FoundClash, span: Span, words: &[String]) -> String {
        let subject = |giver: &Giver| match &words[giver.words.clone()] {
            [] => format!("an empty {}", self.grammar().names[giver.category]),
            [first, .., last] if giver.words.len() > MAX_QUOTED_WORDS => {
                format!("“{first} … {last}”")
            }
            words => format!("“{}”", words.join(" ")),
        };
        let line = self.map.line_of(span);
        let [wanted, has] = [0, 1].map(|side| found.mismatch.item(side));
        let [earlier, later] = found
            .givers
            .each_ref()
            .map(|giver| giver.as_ref().map(subject));
        let later = later.unwrap_or_else(|| "a phrase".to_owned());
        let mut message = match (earlier, found.rule) {
            (Some(earlier), _) => format!(
                "{earlier} has {wanted} and {later} has {has}, but {line} needs them equal."
            ),
            (None, Some(_)) => format!("{later} has {has}, but {line} needs {wanted}."),
            (None, None) => {
                format!("{later} has {has}, but the start category, on {line}, needs {wanted}.")
            }
        };
        if message.starts_with('a') {
            message.replace_range(..1, "A");
        }
        if found.others > 0 {
            let more = counted(found.others, "more place");
            message += &format!(" Features also clash in {more} of the nearest reading.");
        }
        message
    }
}
