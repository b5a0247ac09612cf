//! Where each phrasal production's affix goes, and how it recurs.

use std::ops::Range;

use crate::base::cancel::{Cancel, Cancelled};
use crate::base::prose;
use crate::base::source::FileId;
use crate::diagnostics::Code;
use crate::document::Document;
use crate::facts::affix::{self, Affix, Placement};
use crate::facts::recursion::Sides;
use crate::features::compile::Patience;
use crate::model::ProductionId;

/// A note to show after a production.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Hint {
    /// The end of the production.
    pub offset: usize,
    /// Where the affix goes, and then the kinds of recursion: `postfix · recurs left, center`.
    pub label: String,
    /// The label in plain words.
    pub explanation: String,
    /// The production's kinds of recursion, whether or not they are allowed.
    pub recursion: Vec<Code>,
}

/// One part of a hint.
struct Remark {
    label: String,
    explanation: String,
}

impl Document {
    /// The hints within some bytes of the main file, in order. Every recursive production has one.
    /// Any other has none if it is marked, or if it has at most one word.
    pub fn hints(&self, bytes: Range<usize>, cancel: &Cancel) -> Result<Vec<Hint>, Cancelled> {
        let plain = self.plain(Patience::Full, cancel)?;
        let mut hints = Vec::new();
        for (id, origin) in self.map.productions.iter() {
            let offset = origin.span.end as usize;
            if origin.span.file != FileId::MAIN || !(bytes.start..=bytes.end).contains(&offset) {
                continue;
            }
            cancel.check()?;
            let kinds = plain.recursion_of(id);
            let kinds: Vec<_> = KINDS.iter().filter(|kind| kinds.has(kind.sides)).collect();
            let remarks = [
                self.affix_remark(plain, id),
                self.recursion_remark(id, &kinds),
            ];
            let (labels, explanations): (Vec<_>, Vec<_>) = (remarks.into_iter().flatten())
                .map(|remark| (remark.label, remark.explanation))
                .unzip();
            if !labels.is_empty() {
                hints.push(Hint {
                    offset,
                    label: labels.join(" · "),
                    explanation: explanations.join(" "),
                    recursion: kinds.iter().map(|kind| kind.code).collect(),
                });
            }
        }
        hints.sort_by_key(|hint| hint.offset);
        Ok(hints)
    }

    fn affix_remark(&self, plain: &Self, id: ProductionId) -> Option<Remark> {
        let grammar = &self.analysis.grammar;
        let production = &grammar.productions[id];
        if production.affix_mark.is_some() || self.analysis.is_lexical(production.category) {
            return None;
        }
        let choices = plain.affixes_of(id);
        if choices.iter().all(|one| one.affix == Affix::AtMostOneWord) {
            return None;
        }
        let is_chosen = |placement| choices.iter().any(|one| one.affix.placement() == placement);
        let (labels, places): (Vec<_>, Vec<_>) = (WORDINGS.iter())
            .filter(|wording| is_chosen(wording.0))
            .map(|&(_, label, place)| (label, place))
            .unzip();
        Some(Remark {
            label: labels.join(" or "),
            explanation: format!(
                "In the affixed view, the label {} goes {}.",
                grammar.names[production.category],
                places.join(", or for other shapes ")
            ),
        })
    }

    fn recursion_remark(&self, id: ProductionId, kinds: &[&Kind]) -> Option<Remark> {
        if kinds.is_empty() {
            return None;
        }
        let grammar = &self.analysis.grammar;
        let name = &grammar.names[grammar.productions[id].category];
        let labels: Vec<_> = kinds.iter().map(|kind| kind.label).collect();
        let effects: Vec<_> = kinds.iter().map(|kind| kind.effect.to_owned()).collect();
        Some(Remark {
            label: format!("recurs {}", labels.join(", ")),
            explanation: format!(
                "This production lets one {name} {}.",
                prose::join(&effects, "or")
            ),
        })
    }
}

/// A kind of recursion.
struct Kind {
    sides: Sides,
    code: Code,
    label: &'static str,
    effect: &'static str,
}

const KINDS: [Kind; 4] = [
    Kind {
        sides: Sides::Left,
        code: Code::LeftRecursion,
        label: "left",
        effect: "begin with another",
    },
    Kind {
        sides: Sides::Right,
        code: Code::RightRecursion,
        label: "right",
        effect: "end with another",
    },
    Kind {
        sides: Sides::Center,
        code: Code::CenterEmbedding,
        label: "center",
        effect: "hold another in its middle",
    },
    Kind {
        sides: Sides::Empty,
        code: Code::Cycle,
        label: "in a cycle",
        effect: "grow without gaining a word",
    },
];

const WORDINGS: [(Placement, &str, &str); 3] = [
    (Placement::Prefix, "prefix", "before the phrase"),
    (Placement::Postfix, "postfix", "after the phrase"),
    (
        Placement::Contextual,
        "contextual",
        "after the phrase at the start of a sentence, and before it elsewhere",
    ),
];
