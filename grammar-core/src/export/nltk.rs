//! A grammar as NLTK's `CFG.fromstring` or `PCFG.fromstring` reads it.

use std::fmt::Write;

use unicode_normalization::char::is_combining_mark;

use super::losses;
use super::rules::{PlainRule, PlainSymbol, Rules};
use super::spelling::respell;
use crate::base::limits::{RequestError, Stop};
use crate::base::prose::counted;
use crate::export::{Export, Format};
use crate::model::Grammar;
use crate::parse::transducer::Watch;
use crate::search::Analysis;

pub(crate) fn export(analysis: &Analysis, watch: &Watch<'_>) -> Result<Export, RequestError> {
    let grammar = &analysis.grammar;
    let dfas = analysis.dfas().map_err(Stop::from)?;
    let rules = Rules::new(grammar, dfas, &grammar.starts, watch).map_err(|stop| match stop {
        Stop::TooManyStates(limit) => RequestError::Limit(format!(
            "the export passes the limit of {limit} productions (--max-states)"
        )),
        other => other.into(),
    })?;
    let (text, changes) = write(grammar, &rules);
    let size = counted(text.lines().count() - 1, "production") + ", with every reading.";
    Ok(Export {
        note: [&[size.as_str()], &changes[..]].concat().join(" ")
            + &losses::note(grammar, Format::Nltk),
        text,
        exact: true,
        ..Export::default()
    })
}

/// The text, and what had to change, in plain words.
fn write(grammar: &Grammar, rules: &Rules) -> (String, Vec<&'static str>) {
    let mut kept: Vec<_> = rules.rules.ids().collect();
    kept.retain(|&rule| rule == rules.start || !rules.rules[rule].alternatives.is_empty());
    let names = rules.names(&kept, category_name);
    let sums_to_one = |rule: &PlainRule| {
        let probabilities = rule.alternatives.iter().map(|a| a.probability);
        probabilities.clone().all(|p| p <= 1.0) && (probabilities.sum::<f64>() - 1.0).abs() < 0.01
    };
    let is_weighted = grammar.is_weighted
        && !rules.has_helpers
        && kept.iter().all(|&r| sums_to_one(&rules.rules[r]));
    let mut has_unquotable_word = false;
    let mut text = format!("%start {}\n", names[&rules.start]);
    for rule in &kept {
        let (name, alternatives) = (&names[rule], &rules.rules[*rule].alternatives);
        if alternatives.is_empty() {
            // NLTK refuses a grammar with no production.
            let _ = writeln!(text, "{name} -> {name}_nothing");
        }
        for alternative in alternatives {
            text.extend([name, " ->"]);
            for &part in &alternative.parts {
                let _ = match part {
                    PlainSymbol::Rule(rule)
                    | PlainSymbol::Repeated(rule)
                    | PlainSymbol::Starred(rule) => {
                        write!(text, " {}", names[&rule])
                    }
                    PlainSymbol::Word(word) => match &*grammar.words[word] {
                        word if !word.contains('\'') => write!(text, " '{word}'"),
                        word => {
                            has_unquotable_word |= word.contains('"');
                            write!(text, " \"{}\"", word.replace('"', "''"))
                        }
                    },
                };
            }
            let _ = if is_weighted {
                writeln!(text, " [{}]", alternative.probability)
            } else {
                writeln!(text)
            };
        }
    }
    let changes = [
        (
            rules.has_helpers,
            "Some categories were added, so trees have more nodes.",
        ),
        (
            grammar.is_weighted && rules.has_helpers,
            "The probabilities were left out, since the added categories have none.",
        ),
        (
            grammar.is_weighted && !rules.has_helpers && !is_weighted,
            "The probabilities were left out, since NLTK needs each category's to sum to 1.",
        ),
        (
            has_unquotable_word,
            "NLTK cannot quote a word with both ' and \", so there \" became ''.",
        ),
    ];
    (
        text,
        changes
            .into_iter()
            .filter(|change| change.0)
            .map(|change| change.1)
            .collect(),
    )
}

/// NLTK wants `[\w/][\w/^<>-]*`, and Python's `\w` has no combining marks.
fn category_name(name: &str) -> String {
    let name = respell(name, |c| {
        (c.is_alphanumeric() && !is_combining_mark(c)) || "/^<>-".contains(c)
    });
    if name.is_empty() || name.starts_with(['^', '<', '>', '-']) {
        format!("_{name}")
    } else {
        name
    }
}
