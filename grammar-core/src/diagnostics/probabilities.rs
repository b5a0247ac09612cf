//! Categories whose probabilities do not sum to 1.

use super::fixes::Fixes;
use super::{Check, Code, Findings};
use crate::model::{Grammar, Item, ProductionId};
use crate::notation::{TOLERANCE, Weights};

pub(super) const CHECK: Check = Check {
    code: Code::Probabilities,
    documentation: r"
In a grammar with probabilities, one is more than 1, or a category's do not sum to 1 within 0.01. Sums are checked only
in a grammar with no optional, chosen or repeated items, since each shape of a production gets its whole probability.

```pcfg
N -> 'owl' [0.5] | 'cat' [0.3]
```

**Fix:** scale them to sum to 1. Alternatives with none share what is left, or get the mean if nothing is.
",
    run,
};

/// The significant digits of a new probability. A sum of such is well within the tolerance.
pub(super) const DIGITS: usize = 4;

fn run(findings: &mut Findings<'_>) {
    let grammar = findings.grammar;
    if !grammar.is_weighted {
        return;
    }
    let mut items = grammar
        .productions
        .values()
        .flat_map(|production| &production.items);
    let checks_sums = !items.any(|item| matches!(item, Item::Group(_)));
    let probability = |id: &ProductionId| grammar.productions[*id].probability.unwrap_or(0.0);
    for category in grammar.categories.values() {
        let Some(&first) = category.productions.first() else {
            continue;
        };
        let span = findings.map[first].category_span;
        let sum: f64 = category.productions.iter().map(probability).sum();
        if checks_sums
            && !category.is_incomplete
            && !findings.map.notation(span.file).sums_to_one(sum)
        {
            findings.add(span, Some(first), move || {
                message(grammar, &category.productions, sum)
            });
        } else if let Some(id) = category.productions.iter().find(|id| probability(id) > 1.0) {
            let value = probability(id);
            findings.on(*id, move || {
                format!("A probability is at most 1, but this is {value}. Lower it.")
            });
        } else {
            continue;
        }
        findings.with_fixes(|fixes| normalise(fixes, &category.productions));
    }
}

fn normalise(fixes: &mut Fixes<'_>, ids: &[ProductionId]) {
    let grammar = fixes.grammar;
    let origins: Vec<_> = ids.iter().map(|&id| &fixes.map[id]).collect();
    let written: Vec<_> = (origins.iter().zip(ids))
        .map(|(one, &id)| {
            fixes
                .file(one.span.file)
                .weight(one)
                .and(grammar.productions[id].probability)
        })
        .collect();
    let (given, sum) = (
        written.iter().flatten().count(),
        written.iter().flatten().sum::<f64>(),
    );
    let missing = (written.len() - given) as f64;
    let filler = match sum < 1.0 - TOLERANCE {
        true => (1.0 - sum) / missing.max(1.0),
        false => sum / given as f64,
    };
    let total = sum + filler * missing;
    if !total.is_finite()
        || origins
            .iter()
            .any(|one| fixes.map.conventions(one.span.file).weights != Weights::Probabilities)
    {
        return;
    }
    let edits = origins.iter().zip(&written).map(|(one, old)| {
        let new = match total > 0.0 {
            true => old.unwrap_or(filler) / total,
            false => 1.0 / ids.len() as f64,
        };
        fixes.file(one.span.file).set_weight(one, new, DIGITS)
    });
    let (name, edits) = (
        &grammar.names[grammar.productions[ids[0]].category],
        edits.collect(),
    );
    fixes.add(
        format!("Make the probabilities of {name} sum to 1"),
        edits,
        true,
    );
}

fn message(grammar: &Grammar, productions: &[ProductionId], sum: f64) -> String {
    let name = &grammar.names[grammar.productions[productions[0]].category];
    let lacks_one = |id: &&ProductionId| grammar.productions[**id].probability.is_none();
    let missing = productions.iter().filter(lacks_one).count();
    if missing == productions.len() {
        return format!(
            "{name} has no probabilities, though other categories have them. \
             Give each of its alternatives one, so that they sum to 1."
        );
    }
    let sum = format!("{sum:.6}");
    let sum = sum.trim_end_matches('0').trim_end_matches('.');
    let note = match missing {
        0 => String::new(),
        1 => " One of its alternatives has none.".to_owned(),
        _ => format!(" {missing} of its alternatives have none."),
    };
    format!("The probabilities of {name} sum to {sum}, not 1.{note} Make them sum to 1.")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diagnostics::fixture::{check, check_file};

    #[test]
    fn sums() {
        check(
            Code::Probabilities,
            "
S -> A [0.5] | B [0.3]
^ sum to 0.8, not 1.
A -> 'a' [0.5]
B -> 'b'
^ B has no probabilities
A -> 'b' [0.505]
C -> 'a' [4] | 'b' [6] | 'c'
^ sum to 10, not 1. One of its
",
        );
    }

    #[test]
    fn the_edge_is_nltks_in_its_files() {
        let thirds = "S -> 'a' [0.33] | 'b' [0.33] | 'c' [0.33]";
        check(Code::Probabilities, thirds);
        check_file("g.pcfg", Code::Probabilities, &format!("{thirds}\n^ 0.99"));
    }

    #[test]
    fn with_groups_only_single_values_are_checked() {
        check(
            Code::Probabilities,
            "S -> (A) [0.2]\nA -> 'a' [1.5]\n     ^^^ at most 1",
        );
    }

    #[test]
    fn the_fix_normalises() {
        use crate::diagnostics::fixes::fixture::check;
        for (before, after) in [
            ("'a' [4]\nS -> 'b' [12]", "'a' [0.25]\nS -> 'b' [0.75]"),
            ("'a' [0.5] | 'b' |", "'a' [0.5] | 'b' [0.25] | [0.25]"),
            ("'a' [1.5] | 'b'", "'a' [0.5] | 'b' [0.5]"),
            (
                "'a' [0] | 'b' [0] | 'c' [0]",
                "'a' [0.3333] | 'b' [0.3333] | 'c' [0.3333]",
            ),
            ("'a' [1] | 'b' [9999999]", "'a' [0.0000001] | 'b' [1.0]"),
        ] {
            for name in ["g.psg", "g.pcfg"] {
                let title = "Make the probabilities of S sum to 1";
                check(
                    name,
                    title,
                    &format!("$0S -> {before}"),
                    &format!("S -> {after}"),
                );
            }
        }
    }
}
