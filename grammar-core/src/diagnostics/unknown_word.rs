//! A sample that should fail, and does so only for a word that the grammar lacks.

use super::{Check, Code, Details, Findings};
use crate::document::judge::Judge;

pub(super) const CHECK: Check = Check {
    code: Code::UnknownWord,
    documentation: "
A `%bad` or `%ok 0` sample goes well until a word that the grammar lacks. It passes, but would pass whatever the rules
said of that place. Often the word is misspelt. `paratax test` gives the same note.

```psg
S -> 'owls' 'hoot' | 'owl' 'hoots'
%bad owls hotos
```

Mend the word, or add it to the grammar. A sample that goes wrong before its unknown word gets no note.

```psg
S -> 'owls' 'hoot' | 'owl' 'hoots'
%bad owls hoots
```
",
    run,
};

fn run(findings: &mut Findings<'_>) {
    let mut judge = None;
    for (sample, span) in findings.samples() {
        let judge = judge.get_or_insert_with(|| Judge::new(findings.document, false));
        let note = judge.unknown_word_note(&sample.sentence, &sample.expectation, findings.cancel);
        if let Some(message) = note {
            findings.at(span, || Details {
                message,
                sentence: Some(sample.sentence.clone()),
                ..Details::default()
            });
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::diagnostics::Code::UnknownWord;
    use crate::diagnostics::fixture::check;

    #[test]
    fn only_a_sample_that_stops_at_the_word_is_noted() {
        let fixture = "
S -> 'owls' 'hoot'
%bad Owls hoto.
^^^^^^^^^^^^^^^ “hoto
%ok 0 : bats hoot
^^^^^^^^^^^^^^^^^ “bats”
%bad Hoot owls.
%bad hoot bats
%ok owls sleep";
        check(UnknownWord, fixture);
    }

    #[test]
    fn a_broken_rule_may_hold_the_word() {
        check(UnknownWord, "S -> 'owls' V\nV -> 'hoot' ]\n%bad owls hoot");
    }
}
