//! JSGF, the Java Speech Grammar Format.

mod header;
mod lexer;
mod modules;
mod scope;
mod statements;

use super::lower::Reader;
use super::registry::Language;
use super::syntax::{Kind, Token, Tree};
use super::{Advice, Conventions, Forbidden, Notation, Quotes, ReadError, RuleEnd, Weights};
use super::{bracketed, format};
use crate::base::source::FileId;
use crate::base::spelling::is_space;
use lexer::JsgfSigns;

#[derive(Debug)]
pub(super) struct Jsgf;

const CONVENTIONS: Conventions = Conventions {
    language: Language {
        id: "jsgf",
        endings: &["jsgf", "gram"],
    },
    title: "JSGF",
    preamble: "#JSGF V1.0;\ngrammar g;\n",
    brackets_names: true,
    has_modules: true,
    has_primes: false,
    reserved_names: &[("<NULL>", "No words"), ("<VOID>", "Never matches")],
    keywords: &["grammar", "import", "public"],
    public: Some("public"),
    arrows: &["="],
    rule_end: RuleEnd::Semicolon,
    empty: "<NULL>",
    quotes: Quotes {
        usual: '"',
        escaped: &['"', '\\'],
        can_continue: false,
    },
    prefers_bare_words: true,
    weights: Weights::Relative,
    has_marks: false,
    directive_sign: "//%",
    start_sign: None,
    forbidden: Some(Forbidden {
        left_recursion: "JSGF allows only right recursion. Use repetition, as in \
            `<first> <more>*`, which gives the same sentences.",
        center_embedding: "JSGF allows only right recursion, so write out as many levels as you need.",
    }),
    advice: Advice {
        empty_alternative: "For an empty alternative, write <NULL>.",
        empty_quotes: "write <NULL>",
        instead_of_left_recursion: "repetition",
        names: "In JSGF a name has no space or . * < > \", and is not NULL or VOID",
        define: |name| format!("Add a rule `<{name}> = …;`, or import one."),
        reach: |name| format!("Use <{name}> in a rule, or write `public` before it"),
    },
};

impl Notation for Jsgf {
    fn conventions(&self) -> &'static Conventions {
        &CONVENTIONS
    }

    /// Other notations have `.gram` too.
    fn claims(&self, ending: &str, text: &str) -> bool {
        let has_header = || text.trim_start_matches(is_space).starts_with("#JSGF");
        ending == "jsgf" || (ending == "gram" && has_header())
    }

    fn is_rule_line(&self, line: &str) -> bool {
        bracketed::is_rule_line(line)
    }

    fn declared_encoding(&self, bytes: &[u8]) -> Option<&'static encoding_rs::Encoding> {
        header::declared_encoding(bytes)
    }

    fn parse(&self, text: &str, file: FileId, errors: &mut Vec<ReadError>) -> Tree {
        bracketed::parse(text, JsgfSigns::default(), file, errors, statements::parse)
    }

    fn reader(&'static self) -> Box<dyn Reader> {
        Box::<modules::Modules>::default()
    }

    fn tidy(&self, written: &str) -> String {
        bracketed::tidy(written, JsgfSigns::default())
    }

    fn directive(&self, _comment: &str, name: &str) -> Option<String> {
        (name != "import").then(|| format!("//%{name}"))
    }

    fn group(&self, choices: &[String], sign: &str, is_single: bool) -> String {
        bracketed::group(choices, sign, is_single)
    }

    /// Its weights are relative, and a rule needs none.
    fn sums_to_one(&self, _sum: f64) -> bool {
        true
    }

    fn wants_space(&self, line: &[Token], index: usize) -> Option<bool> {
        let [before, after] = [line[index - 1], line[index]];
        let ends_rule = after.kind == Kind::Semicolon
            && !matches!(before.kind, Kind::Arrow | Kind::Bar | Kind::Comment);
        Some(!ends_rule && format::wants_space(before, after))
    }
}
