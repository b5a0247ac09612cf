//! A flattened grammar as JSGF. It has repetition, and no recursion at all.

use std::fmt::Write;

use indexmap::IndexSet;

use super::rules::{PlainAlternative, PlainSymbol, Rules};
use super::spelling::respell;
use crate::model::Grammar;

pub(crate) fn write(grammar: &Grammar, path: &str, rules: &Rules) -> String {
    let mut used = rules.used();
    used.retain(|&rule| rule == rules.start || rules.rules[rule].has_words);
    let names = rules.names(&used, rule_name);
    // Only the words matter here, so empty phrases and traces are left out.
    let part = |&part: &PlainSymbol| match part {
        PlainSymbol::Word(word) => Some(token(&grammar.words[word])),
        PlainSymbol::Rule(rule) => names.get(&rule).map(|name| format!("<{name}>")),
        PlainSymbol::Starred(rule) => names.get(&rule).map(|name| format!("<{name}>*")),
        PlainSymbol::Repeated(rule) => names.get(&rule).map(|name| format!("<{name}>+")),
    };
    let alternative = |alternative: &PlainAlternative| {
        let parts: Vec<_> = alternative.parts.iter().filter_map(part).collect();
        if parts.is_empty() {
            "<NULL>".to_owned()
        } else {
            parts.join(" ")
        }
    };
    let mut text = format!("#JSGF V1.0 UTF-8;\n\ngrammar {};\n\n", grammar_name(path));
    for &rule in &used {
        let mut written: IndexSet<_> = rules.rules[rule]
            .alternatives
            .iter()
            .map(alternative)
            .collect();
        if written.is_empty() {
            written.insert("<VOID>".to_owned());
        }
        let public = if rule == rules.start { "public " } else { "" };
        let _ = writeln!(
            text,
            "{public}<{}> = {};",
            names[&rule],
            Vec::from_iter(written).join(" | ")
        );
    }
    text
}

fn rule_name(name: &str) -> String {
    match respell(name, |c| c.is_alphanumeric() || c == '-') {
        reserved if ["NULL", "VOID"].contains(&&*reserved) => reserved + "_",
        name => name,
    }
}

/// The file's stem, as a Java identifier that is no keyword of JSGF.
fn grammar_name(path: &str) -> String {
    let file = path.rsplit(['/', '\\']).next().unwrap_or_default();
    let stem = respell(file.split('.').next().unwrap_or_default(), |c| {
        c.is_ascii_alphanumeric()
    });
    let is_legal = stem.starts_with(|c: char| c.is_ascii_alphabetic())
        && !["grammar", "import", "public"].contains(&&*stem);
    if is_legal { stem } else { format!("g_{stem}") }
}

/// A backslash needs no quotes, and PocketSphinx misreads a quoted word that ends in one.
fn token(word: &str) -> String {
    if word.contains([
        ';', '=', '|', '*', '+', '<', '>', '(', ')', '[', ']', '{', '}', '/', '"',
    ]) {
        return format!("\"{}\"", word.replace('\\', "\\\\").replace('"', "\\\""));
    }
    word.to_owned()
}
