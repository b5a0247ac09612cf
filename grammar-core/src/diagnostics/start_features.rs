//! The start category has features that no phrase can meet.

use super::findings::Findings;
use super::{Check, Code};
use crate::model::features::{Cell, pairs, variables};

pub(super) const CHECK: Check = Check {
    code: Code::StartFeatures,
    documentation: "
A feature grammar has no sentence, since no phrase fits the features of its start category. With no `% start`, NLTK starts
from the first rule's whole left side, features included, and then fails in silence.
```fcfg
S[SEM=<?v(kim)>] -> 'Kim' V[SEM=?v]
V[SEM=<\\x.sleep(x)>] -> 'sleeps'
```
**Fix:** add `% start` with the bare name.
```fcfg
% start S
S[SEM=<?v(kim)>] -> 'Kim' V[SEM=?v]
V[SEM=<\\x.sleep(x)>] -> 'sleeps'
```
",
    run,
};

fn run(findings: &mut Findings<'_>) {
    let &mut Findings { grammar, map, .. } = findings;
    let (Some(features), Some(span)) = (&grammar.features, map.start_span()) else {
        return;
    };
    let (Some(plain), Some(&start)) = (findings.plain(), grammar.starts.first()) else {
        return;
    };
    let compiled = plain.grammar();
    let has_sentence = compiled
        .starts
        .iter()
        .any(|&it| !compiled.categories[it].productions.is_empty());
    // Logic or a tuple with a variable in it equals nothing, however many labels are unlisted.
    let is_unmatchable = |cells: &Vec<Cell>| {
        let is_whole = |cell: &Cell| matches!(cell, Cell::Logic(_) | Cell::Sequence(..));
        pairs(cells, 0).any(|(_, at)| {
            cells[at.clone()].iter().any(is_whole) && variables(&cells[at]).next().is_some()
        })
    };
    let is_sure =
        compiled.unlisted().is_none() || features.start.daughters.iter().any(is_unmatchable);
    if has_sentence || !is_sure || plain.labels_of(start).is_empty() || grammar.has_unread_text {
        return;
    }
    let name = &*grammar.names[start];
    let is_implied = !map.declares_start;
    findings.at(span, move || {
        if is_implied {
            format!(
                "No sentence can parse: with no `% start`, the start is this whole left side, and no {name} has \
                 its features. Add `% start {name}`."
            )
        } else {
            format!("No sentence can parse, since no {name} has these features. Remove them, or add such a phrase.")
        }
    });
    findings.with_fixes(move |fixes| {
        if is_implied {
            let edit = fixes.here().add_at_top(&format!("% start {name}"));
            fixes.offer(format!("Add % start {name}"), vec![edit]);
        }
    });
}

#[cfg(test)]
mod tests {
    use super::super::fixture::check_file;
    use super::*;

    #[test]
    fn an_implied_start_keeps_its_features() {
        let rules = "S[s=<?v(k)>] -> V[s=?v]\n^^^^^^^^^^^^ Add `% start S`\nV[s=<run>] -> 'v'";
        check_file("g.fcfg", Code::StartFeatures, rules);
        check_file(
            "g.fcfg",
            Code::StartFeatures,
            "S[n=?n] -> V[n=?n]\nV[n=1] -> 'v'",
        );
    }

    #[test]
    fn a_declared_start_that_nothing_fits() {
        check_file(
            "g.fcfg",
            Code::StartFeatures,
            "%start S[+q]\n       ^^^^^ no S has\nS[-q] -> 'v'",
        );
    }
}
