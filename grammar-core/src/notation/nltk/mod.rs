//! NLTK's `.cfg` and `.pcfg`. What NLTK refuses and `.psg` allows is read too, with a warning.

pub(super) mod lines;
pub(super) mod refusal;

use rustc_hash::FxHashSet;

use super::arrowed::{self, Arrowed, Complaint, lexer};
use super::lower::{Load, Reader};
use super::registry::Language;
use super::syntax::{Token, Tree};
use super::{Advice, Conventions, Notation, Quotes, ReadError, TOLERANCE, psg};
use crate::base::source::{FileId, Source};
use crate::model::Grammar;

#[derive(Debug)]
pub(super) struct Nltk;

pub(super) const CONVENTIONS: Conventions = Conventions {
    language: Language {
        id: "nltk",
        endings: &["cfg", "pcfg", "fcfg"],
    },
    title: "NLTK",
    has_primes: false,
    arrows: &["->"],
    empty: "",
    quotes: Quotes {
        usual: '\'',
        escaped: &[],
        can_continue: true,
    },
    has_marks: false,
    directive_sign: "#%",
    start_sign: Some("%"),
    advice: Advice {
        empty_alternative: "For an empty alternative in an NLTK file, write nothing.",
        empty_quotes: "remove the quotes and write nothing",
        instead_of_left_recursion: "right recursion",
        names: "In an NLTK file a name has letters, digits and _ / ^ < > -",
        define: |name| {
            format!("Add a rule `{name} -> …`, or `#%extern {name}` if it is defined elsewhere.")
        },
        ..psg::CONVENTIONS.advice
    },
    ..psg::CONVENTIONS
};

impl Notation for Nltk {
    fn conventions(&self) -> &'static Conventions {
        &CONVENTIONS
    }

    fn is_rule_line(&self, line: &str) -> bool {
        arrowed::is_rule_line(self, line)
    }

    fn parse(&self, text: &str, file: FileId, errors: &mut Vec<ReadError>) -> Tree {
        self.parse_lines(text, 0..text.len(), file, errors)
    }

    fn reader(&'static self) -> Box<dyn Reader> {
        Box::new(Self)
    }

    fn tidy(&self, written: &str) -> String {
        lexer::tidy(written, &CONVENTIONS)
    }

    fn directive(&self, comment: &str, name: &str) -> Option<String> {
        let is_for_nltk = name == "start" && comment.is_empty();
        Some(format!("{}%{name}", if is_for_nltk { "" } else { "#" }))
    }

    fn has_groups(&self, _has_bare_words: bool) -> bool {
        false
    }

    fn group(&self, choices: &[String], sign: &str, is_single: bool) -> String {
        arrowed::group(choices, sign, is_single)
    }

    /// NLTK refuses a sum at the very edge, such as three times 0.33.
    fn sums_to_one(&self, sum: f64) -> bool {
        1.0 - TOLERANCE < sum && sum < 1.0 + TOLERANCE
    }
}

impl Arrowed for Nltk {
    const LAST_PROBABILITY_WINS: bool = true;

    fn lex_line(&self, text: &str, at: usize, tokens: &mut Vec<Token>) -> Option<Complaint> {
        let first = tokens.len();
        let stop = lines::line(text, at, tokens).err()?;
        tokens.truncate(first);
        lexer::line(text, at, &CONVENTIONS, tokens);
        let token = refusal::culprit(text, &tokens[first..], stop)?;
        let message =
            refusal::message(token.kind, token.text(text), ", or rename the file to .psg");
        Some(Complaint::Refusal(token, message))
    }
}

impl Reader for Nltk {
    fn read(&mut self, file: FileId, source: &Source, load: &mut Load<'_>) {
        let first_production = load.grammar.productions.len();
        arrowed::read(self, file, source, load);
        if load.grammar.is_weighted {
            zero_missing_probabilities(&mut load.grammar, first_production);
        }
    }
}

/// NLTK gives probability 0 to an alternative that has none beside others that do.
fn zero_missing_probabilities(grammar: &mut Grammar, first_production: usize) {
    let productions = &mut grammar.productions;
    let weighted: FxHashSet<_> = (productions.values().skip(first_production))
        .filter_map(|production| production.probability.map(|_| production.category))
        .collect();
    for id in productions.ids().skip(first_production) {
        if weighted.contains(&productions[id].category) {
            productions[id].probability.get_or_insert(0.0);
        }
    }
}
