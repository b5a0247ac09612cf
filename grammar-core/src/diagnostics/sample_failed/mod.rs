mod add_word;

use super::tree_room::TreeRoom;
use super::{Check, Code, Details, Findings, Related};
use crate::document::judge::Judge;

pub(super) const CHECK: Check = Check {
    code: Code::SampleFailed,
    documentation: "\
A sample does not do what it says: a `%ok` sentence has no reading or another number of them, a
`%bad` one parses, or no reading has a `%tree`. The message names the word at which the sentence
fails, or shows where two readings differ. The chart parser decides, so no bound plays a part.

```psg
S -> 'owls' 'hoot'
%ok owls sleep
```

Mend the grammar or the sample:

```psg
S -> 'owls' {'hoot', 'sleep'}
%ok owls sleep
```

**Fix:** add the sample's first unknown word to a category that fits its place, also in an imported file.",
    run,
};

fn run(findings: &mut Findings<'_>) {
    let samples = findings.samples();
    if samples.is_empty() {
        return;
    }
    let mut judge = Judge::new(findings.document, false);
    let mut room = TreeRoom::default();
    for (sample, span) in samples {
        let ran = judge.run(&sample.sentence, &sample.expectation, findings.cancel);
        let Ok(mut outcome) = ran else {
            return;
        };
        if let Some(message) = outcome.fault {
            // Only a limit keeps a sample from being counted.
            let advice = match outcome.count {
                Some(_) => " Mend the grammar or the sample.",
                None => " Shorten the sample, or simplify the grammar.",
            };
            let phrases = outcome.trees.iter().map(|tree| tree.matches('(').count());
            if !room.take(phrases.sum()) {
                outcome.trees.clear();
            }
            let related = outcome.rule.map(|span| Related {
                span,
                message: "The features clash here".to_owned(),
            });
            findings.at(span, || Details {
                related: Vec::from_iter(related),
                message: message + advice,
                sentence: Some(sample.sentence.clone()),
                trees: outcome.trees,
            });
            findings.with_fixes(|fixes| {
                add_word::offer(fixes, sample);
            });
        }
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::base::cancel::Cancel;
    use crate::diagnostics::fixture::diagnostics;
    use crate::diagnostics::{CheckOptions, Code};
    use crate::testing::read;

    #[test]
    fn a_broken_or_missing_rule_is_named_only_where_readings_are_missing() {
        for (rest, ending) in [
            ("%ok b", "The cause may be that B has no rule."),
            ("%ok 2 : a", "not 2. The cause may be that B has no rule."),
            ("B -> 'b\n%ok b", "text which could define B was not read."),
            ("%extern B\n%ok b", "B is external, and matches nothing."),
            ("%bad a", "but it has 1 reading."),
            (
                "B -> 'b'\nUnused -> C\n%ok b b",
                "Expected the end of the sentence.",
            ),
        ] {
            let found = diagnostics(
                "g.psg",
                Code::SampleFailed,
                &format!("S -> 'a' | B\n{rest}"),
            );
            let ending = format!("{ending} Mend the grammar or the sample.");
            assert!(found[0].message.ends_with(&ending), "{found:?}");
        }
    }

    #[test]
    fn each_kind_of_sample_says_why_it_failed() {
        let document = read(
            "E -> E '+' E | 'n'
            %ok N + n.
            %ok 2 : n + n + n
            %bad n n
            %tree (E (E n) + (E n))
            %ok n + + m
            %ok 1 : n + n + n
            %ok 2 : n
            %bad n
            %tree (E n + n)
            %tree (F n)",
        );
        let report = document.check(&CheckOptions::default(), &Cancel::default());
        let failed = report.unwrap().diagnostics.into_iter();
        let messages = failed
            .filter(|d| d.code == Code::SampleFailed)
            .map(|d| d.message + "\n");
        expect![[r#"
            This sample has no reading. Word 3, “+”, cannot follow “+” here. Expected “n”. The grammar also lacks “m”. Mend the grammar or the sample.
            This sample has 2 readings, not 1. One has “[n + n] + n” where another has “n + [n + n]”. Mend the grammar or the sample.
            This sample has 1 reading, not 2. Mend the grammar or the sample.
            This sample should not parse, but it has 1 reading. Mend the grammar or the sample.
            No reading has this tree: no production allows E → 'n' '+' 'n'. Mend the grammar or the sample.
            No reading has this tree: the grammar has no category F. Mend the grammar or the sample.
        "#]].assert_eq(&messages.collect::<String>());
    }
}
