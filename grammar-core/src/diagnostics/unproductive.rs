//! A category can never be finished.

use super::useless::{flag_cause, names};
use super::{Check, Code, Findings};
use crate::document::Document;
use crate::facts::usefulness::Cause;

pub(super) const CHECK: Check = Check {
    code: Code::Unproductive,
    documentation: "
A category can never be finished, since each of its alternatives leads back to it. The loop is flagged once; the
categories that fail for want of it are related locations. An undefined category makes nothing unproductive.

```psg
List -> 'item' List
```

Add an alternative that ends the loop:

```psg
List -> 'item' List | 'item'
```
",
    run,
};

fn run(findings: &mut Findings<'_>) {
    for cause in findings
        .analysis
        .usefulness()
        .unproductive(findings.grammar)
    {
        flag_cause(
            findings,
            Code::Unproductive,
            cause,
            "can never be finished either",
            message,
        );
    }
}

fn message(document: &Document, cause: &Cause) -> String {
    let grammar = document.grammar();
    let culprits = names(grammar, &cause.culprits);
    let mut message = match cause.culprits[..] {
        [_] => format!(
            "{culprits} can never be finished: each of its alternatives needs another {culprits}."
        ),
        _ => format!(
            "{culprits} can never be finished: each of their alternatives needs one of them again."
        ),
    };
    if !cause.affected.is_empty() {
        let affected = names(grammar, &cause.affected);
        message += &format!(" So {affected} cannot be finished either.");
    }
    message + " Add an alternative that ends the loop, such as a word."
}

#[cfg(test)]
mod tests {
    use super::Code::Unproductive;
    use crate::diagnostics::fixture::check;

    #[test]
    fn flags_the_loop_and_not_its_users() {
        let fixture = "
S -> 'a' A
A -> 'b' B
^ A and B can never be finished
B -> A+ | 'c' {A, B}";
        check(Unproductive, fixture);
    }

    #[test]
    fn flags_a_user_that_has_no_way_out_of_its_own() {
        let fixture = "
S -> A
A -> A B
^ So S cannot be finished either.
B -> 'b' B
^ each of its alternatives needs another B";
        check(Unproductive, fixture);
    }

    #[test]
    fn spares_a_loop_whose_way_out_is_stuck_elsewhere() {
        let fixture = "
S -> 'a' S | B
B -> 'b' B
^";
        check(Unproductive, fixture);
    }

    #[test]
    fn is_not_caused_by_an_undefined_or_optional_category() {
        check(Unproductive, "%extern X\nS -> X Missing (S)");
    }
}
