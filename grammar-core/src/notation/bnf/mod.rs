//! BNF with names in angle brackets, and the groups of EBNF.

mod lexer;
mod rules;

use super::lower::{Load, Reader};
use super::quotes::VERBATIM;
use super::registry::Language;
use super::syntax::{Kind, Token, Tree};
use super::{Advice, Conventions, Notation, ReadError, RuleEnd, Weights, bracketed};
use crate::base::source::{FileId, Source};
use lexer::BnfSigns;

#[derive(Debug)]
pub(super) struct Bnf;

const CONVENTIONS: Conventions = Conventions {
    language: Language {
        id: "bnf",
        endings: &["bnf"],
    },
    title: "BNF",
    preamble: "",
    brackets_names: true,
    has_modules: false,
    has_primes: false,
    reserved_names: &[],
    keywords: &[],
    public: None,
    arrows: &["::="],
    rule_end: RuleEnd::NextRule,
    empty: "\"\"",
    quotes: VERBATIM,
    prefers_bare_words: false,
    weights: Weights::None,
    has_marks: false,
    directive_sign: "#%",
    start_sign: None,
    forbidden: None,
    advice: Advice {
        empty_alternative: "For an empty alternative, write \"\".",
        empty_quotes: "write \"\", with no space: spaces between words need no rule",
        instead_of_left_recursion: "right recursion",
        names: "In BNF a name starts with a letter, a digit or _, and has no < > \"",
        define: |name| {
            format!(
                "Add a rule `<{name}> ::= …`, or `#%extern <{name}>` if it is defined elsewhere."
            )
        },
        reach: |name| format!("Use <{name}> in a rule, or write `#%start <{name}>`"),
    },
};

impl Notation for Bnf {
    fn conventions(&self) -> &'static Conventions {
        &CONVENTIONS
    }

    fn is_rule_line(&self, line: &str) -> bool {
        bracketed::is_rule_line(line)
    }

    fn parse(&self, text: &str, file: FileId, errors: &mut Vec<ReadError>) -> Tree {
        bracketed::parse(text, BnfSigns, file, errors, rules::parse)
    }

    fn reader(&'static self) -> Box<dyn Reader> {
        Box::new(Self)
    }

    fn tidy(&self, written: &str) -> String {
        bracketed::tidy(written, BnfSigns)
    }

    /// Beside unquoted words, a bracket could be one more.
    fn has_groups(&self, has_bare_words: bool) -> bool {
        !has_bare_words
    }

    fn group(&self, choices: &[String], sign: &str, is_single: bool) -> String {
        match sign {
            "*" => format!("{{ {} }}", choices.join(" | ")),
            _ => bracketed::group(choices, sign, is_single),
        }
    }

    /// Whether two items touch decides whether a sign is a word, so only a few gaps change.
    fn wants_space(&self, line: &[Token], index: usize) -> Option<bool> {
        let [before, after] = [line[index - 1], line[index]];
        let is_apart = matches!(before.kind, Kind::Arrow | Kind::Bar)
            || matches!(after.kind, Kind::Arrow | Kind::Bar | Kind::Comment);
        // At the start of a line, `; ` would open a comment.
        let is_risky = index == 1 && before.kind == Kind::Semicolon;
        (!is_risky).then_some(is_apart || before.end < after.start)
    }
}

impl Reader for Bnf {
    fn read(&mut self, file: FileId, source: &Source, load: &mut Load<'_>) {
        let tree = self.parse(source.text(), file, &mut load.map.errors);
        load.lower(file, source, tree, None);
    }
}
