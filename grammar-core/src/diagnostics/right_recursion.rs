//! A phrase can end with another of its own category.

use super::loops::{Flag, flag_productions};
use super::{Check, Code, Details};
use crate::facts::recursion::Sides;
use crate::search::examples::LoopKind;

pub(super) const CHECK: Check = Check {
    code: Code::RightRecursion,
    documentation: "
A phrase can end with another of its own category, directly or by way of other rules. Each production on such a loop
is flagged, with a shortest loop and an example.

```psg
AP -> 'very' AP | 'good'
```

This is no fault: a finite-state parser can follow it to any depth. Repetition gives the same sentences with flat
trees, and is not recursion:

```psg
AP -> 'very'* 'good'
```

**Fix:** rewrite direct recursion as repetition, as for [`left-recursion`](#left-recursion).
",
    run: |findings| flag_productions(findings, Sides::Right, describe),
};

fn describe(flag: &Flag<'_>) -> Details {
    let shown = flag.show_loop(LoopKind::Right);
    let (category, productions, ending) = (flag.category, &shown.productions, &shown.ending);
    let others = flag.others();
    let allow = flag.allow_line(Code::RightRecursion);
    let message = format!(
        "{category} is right-recursive here: {productions} lets one {category} end with \
         another{ending}{others} On its own this is harmless: a finite-state parser can follow it \
         to any depth. Leave it, or add {allow} to hide this."
    );
    shown.with_message(message)
}

#[cfg(test)]
mod tests {
    use super::Code::RightRecursion;
    use crate::diagnostics::fixture::{check, diagnostics};

    #[test]
    fn sees_past_a_sister_that_is_always_empty() {
        let fixture = "
A -> 'x' A E | 'y'
     ^^^^^^^ A → 'x' A E lets one A end with another, as in: x [y].
E -> ε";
        check(RightRecursion, fixture);
    }

    #[test]
    fn an_earlier_round_of_a_repetition_puts_words_before() {
        let fixture = "
A -> A+ | {'x', 'y'}
     ^^ as in: x [y].";
        check(RightRecursion, fixture);
    }

    #[test]
    fn a_loop_with_no_way_out_is_not_recursion() {
        check(RightRecursion, "S -> 'a' | A\nA -> 'b' A");
    }

    #[test]
    fn points_to_the_rest_of_the_loop() {
        let text = "S -> 'a' B | 'c'\nB -> 'b' S";
        let found = diagnostics("g.psg", RightRecursion, text);
        let [related] = &found[0].related[..] else {
            panic!("{found:?}");
        };
        assert_eq!(&text[related.span.range()], "'b' S");
        assert_eq!(found[0].sentence.as_deref(), Some("a b c"));
    }
}
