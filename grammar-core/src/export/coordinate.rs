//! The coordinate grammar, as `.psg`.

use std::fmt::Write;

use super::rules::{PlainAlternative, PlainSymbol, Rules};
use super::spelling::{psg_name, psg_word};
use crate::model::Grammar;

pub(crate) fn write(grammar: &Grammar, rules: &Rules) -> String {
    let used = rules.used();
    let names = rules.names(&used, psg_name);
    let part = |&part: &PlainSymbol| match part {
        PlainSymbol::Word(word) => psg_word(&grammar.words[word]),
        PlainSymbol::Rule(rule) => names[&rule].clone(),
        PlainSymbol::Starred(rule) => format!("{}*", names[&rule]),
        PlainSymbol::Repeated(rule) => format!("{}+", names[&rule]),
    };
    let alternative = |alternative: &PlainAlternative| {
        if alternative.parts.is_empty() {
            "ε".to_owned()
        } else {
            alternative
                .parts
                .iter()
                .map(part)
                .collect::<Vec<_>>()
                .join(" ")
        }
    };
    let mut text = format!("%start {}\n", names[&rules.start]);
    for rule in &used {
        let (name, alternatives) = (&names[rule], &rules.rules[*rule].alternatives);
        let written: Vec<_> = alternatives.iter().map(alternative).collect();
        let _ = if written.is_empty() {
            writeln!(text, "%extern {name}")
        } else {
            writeln!(text, "{name} -> {}", written.join(" | "))
        };
    }
    text
}
