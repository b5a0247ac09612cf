//! The starred grammar as `.psg`.

use super::spelling::{Names, psg_name, psg_word};
use crate::base::cancel::Cancel;
use crate::base::ids::Table;
use crate::base::limits::{RequestError, Stop};
use crate::base::prose::counted;
use crate::export::{Export, ExportOptions};
use crate::facts::starred::{Star, StarId, StarItem, StarRule, StarSymbol, StarYield, Starred};
use crate::model::Grammar;
use crate::search::Analysis;

const HEADING: &str = "\
# The starred grammar: its sentences are the affixed strings of the original's trees.
# A label is a quoted word here, and a bare name is a phrase with its affixes.
";

pub(crate) fn export(
    analysis: &Analysis,
    options: &ExportOptions,
    cancel: &Cancel,
) -> Result<Export, RequestError> {
    let grammar = &analysis.grammar;
    let starred = Starred::new(analysis, &grammar.starts, options.max_states, cancel)?;
    let mut taken = Names::default();
    let names = name_stars(grammar, &starred, &mut taken);
    let mut text = HEADING.to_owned();
    match starred.roots[..] {
        [] => {
            let why = "the grammar has no sentence at all, so it has no affixed string";
            return Err(RequestError::Usage(why.to_owned()));
        }
        [root] => text += &format!("%start {}\n", names[root]),
        ref roots => {
            let start = taken.claim("Start");
            let roots: Vec<_> = roots.iter().map(|&root| &*names[root]).collect();
            text += &format!("%start {start}\n\n{start} -> {}\n", roots.join(" | "));
        }
    }
    for rules in starred.rules.chunk_by(|a, b| a.star == b.star) {
        cancel.check().map_err(Stop::from)?;
        text.push('\n');
        for rule in rules {
            text += &write_rule(grammar, &names, rule);
        }
    }
    let count = starred.rules.len() + Some(starred.roots.len()).filter(|&n| n > 1).unwrap_or(0);
    Ok(Export {
        text,
        exact: true,
        note: counted(count, "production") + ". It generates exactly the affixed strings.",
        ..Export::default()
    })
}

fn name_stars(grammar: &Grammar, starred: &Starred, taken: &mut Names) -> Table<StarId, String> {
    let mut names: Table<StarId, String> = Table::default();
    for (_, star) in starred.stars.iter() {
        let (base, suffixes) = match *star {
            Star::Lead(phrase, _) => (names[phrase].clone(), ["_lead", ""]),
            Star::Phrase(variant) => {
                let place = if variant.is_initial { "_initial" } else { "" };
                let words = match variant.words {
                    StarYield::Any => "",
                    StarYield::Some => "_nonempty",
                    StarYield::None => "_empty",
                };
                (psg_name(&grammar.names[variant.category]), [place, words])
            }
        };
        let (stem, primes) = base.split_at(base.trim_end_matches('\'').len());
        names.push(taken.claim(&format!("{stem}{}{primes}", suffixes.concat())));
    }
    names
}

fn write_rule(grammar: &Grammar, names: &Table<StarId, String>, rule: &StarRule) -> String {
    let spell = |part: &StarSymbol| match *part {
        StarSymbol::Word(word) => psg_word(&grammar.words[word]),
        StarSymbol::Star(star) => names[star].clone(),
    };
    let mut items: Vec<String> = Vec::new();
    for run in &rule.items {
        let item = match run {
            StarItem::One(part) => spell(part),
            StarItem::Loop(parts) => match &parts.iter().map(spell).collect::<Vec<_>>()[..] {
                [only] if items.pop_if(|last| last == only).is_some() => format!("{only}+"),
                [only] => format!("{only}*"),
                several => format!("{{{}}}*", several.join(", ")),
            },
        };
        items.push(item);
    }
    match rule.label {
        Some(label) => {
            let place = if label.is_prefix { 0 } else { items.len() };
            items.insert(place, psg_word(grammar.bare_name(label.category)));
        }
        None if items.is_empty() => items.push("ε".to_owned()),
        None => {}
    }
    format!("{} -> {}\n", names[rule.star], items.join(" "))
}
