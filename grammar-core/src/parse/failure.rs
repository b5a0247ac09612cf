//! Where a sentence with no reading goes wrong, and what could have stood there.

use std::cmp::Reverse;

use indexmap::{IndexMap, IndexSet};

use crate::base::cancel::Cancel;
use crate::base::limits::{MAX_WORDS, Stop};
use crate::base::prose;
use crate::base::source::Span;
use crate::model::dfas::RhsDfas;
use crate::model::{CategoryId, Grammar, Symbol, WordId};
use crate::parse::chart::ChartParser;
use crate::parse::forest::Count;

const WORDS_NAMED: usize = 8;

/// Where a sentence goes wrong.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Failure {
    /// The first word, from 1, that no sentence has there; or one past the last.
    pub position: usize,
    pub expected: Vec<String>,
    pub unknown: Vec<String>,
    /// The same in plain words.
    pub message: String,
    /// The fewest phrases that cover the words, in order. Only a sentence that the grammar lacks
    /// has them.
    pub pieces: Vec<Piece>,
    /// Where only features stop the sentence.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub clash: Option<Clash>,
}

/// Two values of a feature that a rule needs equal. Of all the clashes, to remove this one would come
/// nearest to a reading.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Clash {
    pub file: String,
    /// The rule's, from 1.
    pub line: usize,
    /// `*slash*` for a gap.
    pub feature: String,
    /// What the rule asks for, or has from an earlier daughter, and what it meets. True and false are
    /// `+` and `-`, and no gap is `None`.
    pub values: [String; 2],
    #[serde(skip)]
    pub span: Span,
}

/// Some words of a failed sentence that make a phrase, or one that makes none.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Piece {
    /// The highest category that spans the words.
    pub label: Option<String>,
    /// Its words are `from..to`, counted from 0.
    pub from: usize,
    pub to: usize,
}

/// A sentence, split and looked up.
pub(crate) struct Sentence {
    pub words: Vec<String>,
    /// The words before the first that the grammar lacks.
    pub known: Vec<WordId>,
}

impl Sentence {
    pub fn new(grammar: &Grammar, typed: &str, exact: bool) -> Result<Self, Stop> {
        if typed.len() > MAX_WORDS && typed.split_whitespace().nth(MAX_WORDS).is_some() {
            return Err(Stop::TooManyWords);
        }
        let words = grammar.words.split(typed, exact);
        if words.len() > MAX_WORDS {
            return Err(Stop::TooManyWords);
        }
        let known = words.iter().map_while(|w| grammar.words.find(w.as_str()));
        Ok(Self {
            known: known.collect(),
            words,
        })
    }

    /// `None` if the grammar lacks one of the words.
    pub fn ids(&self) -> Option<&[WordId]> {
        (self.known.len() == self.words.len()).then_some(&self.known)
    }

    /// Explains a sentence that has no reading.
    pub fn failure(
        &self,
        grammar: &Grammar,
        parser: &mut ChartParser<'_>,
        starts: &[CategoryId],
        cancel: &Cancel,
    ) -> Result<Failure, Stop> {
        let viable = parser.parse(starts, &self.known, cancel)?.viable_words;
        let before = &self.known[..viable];
        let could_end = parser.parse(starts, before, cancel)?.count(cancel)? != Count::ZERO;
        let expected = parser.expected(starts, before, cancel)?;
        let named = in_order_of_naming(grammar, parser.dfas, &expected);
        let mut expected = named.clone();
        expected.sort_unstable();
        let is_unknown = |word: &&String| grammar.words.find(word.as_str()).is_none();
        let unknown: IndexSet<_> = self.words.iter().filter(is_unknown).collect();
        let mut failure = Failure {
            position: viable + 1,
            expected,
            unknown: unknown.into_iter().cloned().collect(),
            message: String::new(),
            pieces: Vec::new(),
            clash: None,
        };
        failure.message = self.describe(&failure, &named, could_end);
        Ok(failure)
    }

    fn describe(&self, failure: &Failure, expected: &[String], could_end: bool) -> String {
        let Failure {
            position, unknown, ..
        } = failure;
        if expected.is_empty() && !could_end {
            return "The grammar has no sentence at all.".to_owned();
        }
        let mut message = match self.words.get(position - 1) {
            None if self.words.is_empty() => "The sentence is empty.".to_owned(),
            None => "The sentence ends too soon.".to_owned(),
            Some(word) if unknown.contains(word) => {
                format!("Word {position}, “{word}”, is not in the grammar.")
            }
            Some(word) if *position == 1 => format!("No sentence starts with “{word}”."),
            Some(word) => {
                let previous = &self.words[position - 2];
                format!("Word {position}, “{word}”, cannot follow “{previous}” here.")
            }
        };
        message += &match (expected.is_empty(), could_end) {
            (true, _) => " Expected the end of the sentence.".to_owned(),
            (false, true) => format!(" Expected the end, or {}.", list(expected, "or")),
            (false, false) => format!(" Expected {}.", list(expected, "or")),
        };
        let is_named = |word: &&String| self.words.get(position - 1) == Some(word);
        let others: Vec<_> = unknown.iter().filter(|w| !is_named(w)).cloned().collect();
        if !others.is_empty() {
            message += &format!(" The grammar also lacks {}.", list(&others, "and"));
        }
        message
    }
}

/// Where not all can be named, one word of each category comes first, the largest category first.
fn in_order_of_naming(grammar: &Grammar, dfas: &RhsDfas, words: &[WordId]) -> Vec<String> {
    let mut by_category: IndexMap<_, Vec<&str>> = IndexMap::new();
    for &word in words {
        let first_use = dfas.uses[Symbol::Word(word)].first();
        let category = first_use.map(|arc| dfas.states[arc.from].category);
        by_category
            .entry(category)
            .or_default()
            .push(&grammar.words[word]);
    }
    let mut ranked: Vec<_> = (by_category.values())
        .flat_map(|group| {
            group
                .iter()
                .enumerate()
                .map(|(rank, &word)| (rank, Reverse(group.len()), word))
        })
        .collect();
    match words.len() > WORDS_NAMED + 1 {
        true => ranked.sort_unstable(),
        false => ranked.sort_unstable_by_key(|entry| entry.2),
    }
    ranked.into_iter().map(|entry| entry.2.to_owned()).collect()
}

pub(crate) fn list(words: &[String], conjunction: &str) -> String {
    let mut parts: Vec<_> = (words.iter().take(WORDS_NAMED + 1))
        .map(|word| format!("“{word}”"))
        .collect();
    if words.len() > WORDS_NAMED + 1 {
        parts[WORDS_NAMED] = format!("{} other words", words.len() - WORDS_NAMED);
    }
    prose::join(&parts, conjunction)
}
