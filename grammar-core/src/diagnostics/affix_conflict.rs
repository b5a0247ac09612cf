//! `affix-conflict`: a mark that puts a label on the wrong side of a loop.

use super::{Check, Code, Findings};
use crate::facts::affix::{self, AffixChoice};
use crate::model::AffixMark;

pub(super) const CHECK: Check = Check {
    code: Code::AffixConflict,
    documentation: "\
A production is marked `@prefix` and is left-recursive, or is marked `@postfix` and is
right-recursive only. Its labels then pile up on one side of the loop and its words on the other, so
the [affixed strings](theory.md#affixes) are center-embedded although the sentences are not.

```psg
NP -> NP 'too' @prefix | 'cats'
```

Remove the mark, and the side is inferred:

```psg
NP -> NP 'too' | 'cats'
```
",
    run,
};

fn run(findings: &mut Findings<'_>) {
    let grammar = findings.grammar;
    for (id, production) in grammar.productions.iter() {
        let Some(mark) = production.affix_mark else {
            continue;
        };
        if !affix::of_production(findings.analysis, id)
            .iter()
            .any(AffixChoice::is_conflict)
        {
            continue;
        }
        let name = &grammar.names[production.category];
        let (mark, direction, labels, words, other) = match mark {
            AffixMark::Prefix => ("prefix", "left", "before", "after", "postfix"),
            AffixMark::Postfix => ("postfix", "right", "after", "before", "prefix"),
        };
        findings.on(id, move || {
            format!(
                "@{mark} works against this production's {direction} recursion: each time round, \
                 the label {name} goes {labels} the inner phrase and the new words go {words} it, \
                 so the affixed string is center-embedded although the sentence is not. \
                 Remove the mark, or write @{other}."
            )
        });
    }
}

#[cfg(test)]
mod tests {
    use crate::diagnostics::Code::AffixConflict;
    use crate::diagnostics::fixture::check;

    #[test]
    fn flags_a_mark_against_the_loop() {
        check(
            AffixConflict,
            "
S -> S 'a' @prefix | T
     ^^^^^ @prefix works against this production's left recursion
T -> 'b' (T) @postfix
     ^^^^^^^ Remove the mark, or write @prefix",
        );
    }

    #[test]
    fn accepts_a_mark_with_the_loop_or_off_it() {
        check(
            AffixConflict,
            "S -> S 'a' @postfix | T @prefix\nT -> 'b' T @prefix | 'c' @postfix",
        );
    }

    #[test]
    fn a_shape_that_recurs_both_ways_may_keep_its_postfix() {
        check(
            AffixConflict,
            "
S -> S 'and' S @postfix | S 'or' S @prefix | 'a'
                          ^^^^^^^^ left recursion",
        );
    }
}
