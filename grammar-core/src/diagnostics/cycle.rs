//! A tree can grow without gaining a word.

use super::findings::Findings;
use super::loops::{Flag, flag_productions};
use super::{Check, Code, Details, quote};
use crate::facts::recursion::{Sides, Step};
use crate::search::examples::LoopKind;

pub(super) const CHECK: Check = Check {
    code: Code::Cycle,
    documentation: "
A tree can grow without gaining a word, so some sentences have infinitely many readings. Either a category can consist
of nothing but itself, or a production repeats a category that can be empty. In a feature grammar, a rule may also build
ever larger values over the same words.

```psg
S   -> Adv* 'go'
Adv -> 'now' | ε
```

Take a production off the loop, or make the repeated category need a word:

```psg
S   -> Adv* 'go'
Adv -> 'now'
```
",
    run,
};

fn run(findings: &mut Findings<'_>) {
    flag_productions(findings, Sides::Empty, describe);
    let document = findings.document;
    let growing = document.compilation().and_then(|it| it.growing);
    if let Some(&id) = growing
        .map(|rule| document.copies(rule))
        .unwrap_or_default()
        .first()
    {
        findings.on(id, || {
            "This rule can be used over and over without adding a word, and builds a larger value each \
             time. NLTK would never finish, and Paratax follows it only a few rounds. Make it need a word, \
             or a feature that it then changes."
                .to_owned()
        });
    }
}

fn describe(flag: &Flag<'_>) -> Details {
    if let Some(step) = flag.analysis.recursion().empty_repetition(flag.production) {
        return describe_repetition(flag, step);
    }
    let shown = flag.show_loop(LoopKind::Cycle);
    let (category, productions, ending) = (flag.category, &shown.productions, &shown.ending);
    let message = format!(
        "{category} can consist of nothing but another {category}: {productions} can be used over \
         and over without adding a word. That gives infinitely many readings{ending}{} Take a \
         production off the loop, or make it need a word.",
        flag.others()
    );
    shown.with_message(message)
}

fn describe_repetition(flag: &Flag<'_>, step: Step) -> Details {
    let grammar = &flag.analysis.grammar;
    let example = flag.examples.through(&[&[step]]).map(|mut example| {
        example.marks.truncate(1);
        example
    });
    let shown = flag.show(quote(flag.document, flag.production), example);
    let (daughter, production, ending) = (
        &grammar.names[step.daughter],
        &shown.productions,
        &shown.ending,
    );
    let message = format!(
        "{daughter} can be empty, so {production} can repeat it over and over without adding a \
         word. That gives infinitely many readings{ending}{} Make {daughter} need a word, or do \
         not repeat it.",
        flag.others()
    );
    shown.with_message(message)
}

#[cfg(test)]
mod tests {
    use super::Code::Cycle;
    use crate::diagnostics::fixture::check;

    #[test]
    fn flags_each_production_of_a_loop_that_adds_no_word() {
        let fixture = "
S -> T ('x') | 'hi'
     ^^^^^^^ S → T ('x'), T → S can be used over and over
T -> S
     ^ infinitely many readings, as in: [hi].";
        check(Cycle, fixture);
    }

    #[test]
    fn flags_a_repetition_only_if_a_whole_round_can_be_empty() {
        let fixture = "
S -> (E E)+ 'a' | (E 'b')* | (('c') (F))* 'd'
     ^^^^^^^^^^ E can be empty
E -> ε
F -> 'f'";
        check(Cycle, fixture);
    }

    #[test]
    fn names_the_empty_sentence() {
        let fixture = "
S -> S S | ε
     ^^^ as in the sentence with no words.";
        check(Cycle, fixture);
    }
}
