//! A rule whose daughters' features can never all be met.

use super::findings::Findings;
use super::{Check, Code};
use crate::base::ids::Table;
use crate::base::prose;
use crate::features::obstacle::{self, Obstacle};
use crate::model::{Grammar, Symbol};

pub(super) const CHECK: Check = Check {
    code: Code::NeverApplies,
    documentation: "
The bare names would let a rule apply, but its features never do: no phrase fits one of its daughters, or none agrees with
the daughters before it. A rule that only needs what a flagged one would make is not flagged.
```fcfg
S -> N[NUM=dual] 'hoot' | N 'sleep'
N[NUM=pl] -> 'owls'
```
Mend the value, or add what is missing:
```fcfg
S -> N[NUM=pl] 'hoot' | N 'sleep'
N[NUM=pl] -> 'owls'
```
Where a grammar's labels [cannot all be listed](features.md#when-the-labels-have-no-end), a daughter is only compared with the
left sides as they are written.
",
    run,
};

const MAX_NAMED_VALUES: usize = 5;

fn run(findings: &mut Findings<'_>) {
    let &mut Findings {
        document,
        grammar,
        map,
        cancel,
        ..
    } = findings;
    let Some((rules, plain)) = document.feature_rules().zip(findings.plain()) else {
        return;
    };
    let compiled = plain.grammar();
    let mut applies = Table::filled(grammar.productions.len(), false);
    compiled
        .productions
        .ids()
        .for_each(|id| applies[compiled.written(id)] = true);
    let labels = plain
        .compilation()
        .filter(|_| compiled.unlisted().is_none())
        .map(|it| &it.labels);
    for obstacle in obstacle::find(rules, grammar, labels, &applies, cancel) {
        let mut names = Vec::new();
        map.visit_daughters(grammar, obstacle.rule, |daughter, span| {
            names.extend(matches!(daughter.symbol, Symbol::Category(_)).then_some(span));
        });
        let span = map.with_features(names[obstacle.daughter]);
        findings.add(span, Some(obstacle.rule), move || {
            message(grammar, &obstacle)
        });
    }
}

fn message(grammar: &Grammar, obstacle: &Obstacle) -> String {
    let name = &grammar.names[obstacle.category];
    let [wanted, found] = [0, 1].map(|side| {
        let items: indexmap::IndexSet<_> =
            obstacle.mismatches.iter().map(|it| it.item(side)).collect();
        prose::list(items.into_iter(), MAX_NAMED_VALUES, "or")
    });
    let need = if obstacle.is_agreement {
        format!("to agree with what comes before it, {name} needs {wanted}")
    } else {
        format!("it needs {name} with {wanted}")
    };
    let lack = if obstacle.is_always {
        format!("every {name} has {found}")
    } else {
        format!("the {name} that comes nearest in its other features has {found}")
    };
    format!("This rule never applies: {need}, but {lack}. Mend the feature, or add such a phrase.")
}

#[cfg(test)]
mod tests {
    use super::super::fixture::check_file;
    use super::*;

    fn check(text: &str) {
        check_file("g.fcfg", Code::NeverApplies, text);
    }

    #[test]
    fn a_value_that_nothing_has() {
        check(
            "S -> N[NUM=dual] | N\n     ^^^^^^^^^^^ it needs N with NUM=dual, but every N has NUM=sg or NUM=pl\n\
             N[NUM=sg] -> 'owl'\nN[NUM=pl] -> 'owls'",
        );
    }

    #[test]
    fn daughters_that_never_agree() {
        check(
            "S -> N[n=?n] V[n=?n]\n             ^^^^^^^ V needs n=1, but every V has n=2\n\
             N[n=1] -> 'a'\nV[n=2] -> 'b'",
        );
    }

    #[test]
    fn a_gap_that_nothing_has() {
        check(
            "S -> V/N | V N\n     ^^^ needs V with the gap /N, but every V has no gap\nV -> 'v'\nN -> 'n'",
        );
    }

    #[test]
    fn only_the_first_cause_is_flagged() {
        check("S -> A[+x] | A\nA[+x] -> B[n=1]\n         ^^^^^^ n=1\nA[-x] -> B\nB[n=2] -> 'b'");
    }
}
