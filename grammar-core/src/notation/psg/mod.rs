//! `.psg`: phrase-structure rules as linguists write them.

use super::arrowed::{self, Arrowed, lexer};
use super::lower::{Load, Reader};
use super::registry::Language;
use super::syntax::Tree;
use super::{Advice, Conventions, Notation, Quotes, ReadError, RuleEnd, Weights};
use crate::base::source::{FileId, Source};

#[derive(Debug)]
pub(super) struct Psg;

pub(super) const CONVENTIONS: Conventions = Conventions {
    language: Language {
        id: "psg",
        endings: &["psg"],
    },
    title: ".psg",
    preamble: "",
    brackets_names: false,
    has_modules: false,
    has_primes: true,
    reserved_names: &[],
    keywords: &[],
    public: None,
    arrows: lexer::ARROWS,
    rule_end: RuleEnd::Line,
    empty: "ε",
    quotes: Quotes {
        usual: '\'',
        escaped: &['\'', '"', '\\'],
        can_continue: false,
    },
    prefers_bare_words: false,
    weights: Weights::Probabilities,
    has_marks: true,
    directive_sign: "%",
    start_sign: None,
    forbidden: None,
    advice: Advice {
        empty_alternative: "For an empty alternative, write ε or nothing.",
        empty_quotes: "write ε or nothing",
        instead_of_left_recursion: "repetition",
        names: "A name has letters, digits and _ / ^ < > - $, and then any primes",
        define: |name| {
            format!("Add a rule `{name} -> …`, or `%extern {name}` if it is defined elsewhere.")
        },
        reach: |name| format!("Use {name} in a rule, or write %start {name}"),
    },
};

impl Notation for Psg {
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
        Some(format!("{}%{name}", comment.replace("//", "#")))
    }

    fn group(&self, choices: &[String], sign: &str, is_single: bool) -> String {
        arrowed::group(choices, sign, is_single)
    }
}

impl Arrowed for Psg {
    const LAST_PROBABILITY_WINS: bool = false;
}

impl Reader for Psg {
    fn read(&mut self, file: FileId, source: &Source, load: &mut Load<'_>) {
        arrowed::read(self, file, source, load);
    }
}
