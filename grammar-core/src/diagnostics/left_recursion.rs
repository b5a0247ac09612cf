//! A phrase can begin with another of its own category.

use super::loops::{Flag, flag_productions};
use super::{Check, Code, Details};
use crate::facts::recursion::Sides;
use crate::search::examples::LoopKind;

pub(super) const CHECK: Check = Check {
    code: Code::LeftRecursion,
    documentation: "
A phrase can begin with another of its own category, directly or by way of other rules. Each production on such a
loop is flagged, with a shortest loop and an example. Daughters that can be empty or left out do not hide it.

```psg
NP -> NP PP | 'cats'
PP -> 'on' 'mats'
```

Paratax parses it to any depth, but a simple top-down parser loops forever on it, and in JSGF it is an error.
Repetition gives the same sentences with flat trees:

```psg
NP -> 'cats' PP*
PP -> 'on' 'mats'
```

**Fix:** rewrite direct recursion as repetition. It is not offered where the rule's probabilities, meanings, affix marks
or tags would be lost, nor in NLTK files or BNF with unquoted words, which have no repetition.
",
    run: |findings| flag_productions(findings, Sides::Left, describe),
};

fn describe(flag: &Flag<'_>) -> Details {
    let shown = flag.show_loop(LoopKind::Left);
    let (category, productions, ending) = (flag.category, &shown.productions, &shown.ending);
    let others = flag.others();
    let conventions = flag.conventions();
    let advice = match &conventions.forbidden {
        Some(forbidden) => forbidden.left_recursion.to_owned(),
        None => format!(
            "Paratax can parse this, but a simple top-down parser would loop forever. For such a \
             parser, use {}; otherwise add {}.",
            conventions.advice.instead_of_left_recursion,
            flag.allow_line(Code::LeftRecursion)
        ),
    };
    let message = format!(
        "{category} is left-recursive here: {productions} lets one {category} begin with \
         another{ending}{others} {advice}"
    );
    shown.with_message(message)
}

#[cfg(test)]
mod tests {
    use super::Code::LeftRecursion;
    use super::{Flag, describe};
    use crate::base::ids::Id;
    use crate::diagnostics::fixture::{check, diagnostics};
    use crate::model::ProductionId;
    use crate::testing::read;

    #[test]
    fn flags_each_production_of_the_loop() {
        let fixture = "
S  -> NP 'left'
NP -> D N
      ^^^ NP → D N, D → NP 's' lets one NP begin with another, as in: [[the boy] s girl] left.
D  -> NP 's' | 'the'
      ^^^^^^ D → NP 's', NP → D N lets one D begin with another
N  -> 'boy' | 'girl'";
        check(LeftRecursion, fixture);
    }

    #[test]
    fn sees_past_what_can_be_empty() {
        let fixture = "
NP  -> Mod ('old') NP 'too' | 'big' NP 'too' | 'cats'
       ^^^^^^^^^^^^^^^^^^^^ as in: [cats] too.
Mod -> 'big' | ε";
        check(LeftRecursion, fixture);
    }

    #[test]
    fn shows_a_phrase_where_no_sentence_uses_the_loop() {
        let fixture = "
S -> 'a'
B -> B 'c' | 'b'
     ^^^^^ as in this B: [b] c.";
        check(LeftRecursion, fixture);
    }

    #[test]
    fn shows_twenty_productions_of_a_long_loop() {
        let ring: String = (0..30).map(|i| format!("A{i} -> A{}\n", i + 1)).collect();
        let found = diagnostics("g.psg", LeftRecursion, &(ring + "A30 -> A0 'x' | 'y'"));
        assert_eq!(found.len(), 31);
        assert!(found[0].message.contains("A19 → A20, … (11 more) lets"));
        assert_eq!(found[0].related.len(), 19);
        assert_eq!(found[0].sentence.as_deref(), Some("y x"));
    }

    #[test]
    fn past_the_budget_only_short_loops_are_shown() {
        let ring: String = (0..3_000)
            .map(|i| format!("A{i} -> A{}\n", i + 1))
            .collect();
        let document = read(&format!("S -> S A0 | 's'\n{ring}A3000 -> A0 'x' | 'y'"));
        let examples = document.analysis.examples();
        let message =
            |index| describe(&Flag::new(&document, &examples, ProductionId::new(index))).message;
        assert!(message(2).contains("as in: s [[y] x]."));
        examples.use_up_budget();
        assert!(message(2).contains("too long to show"));
        assert!(message(0).contains("S → S A0 lets one S begin with another"));
    }
}
