//! A phrase can hold another of its own category, with words on both sides.

use super::loops::{Flag, flag_productions};
use super::{Check, Code, Details, quote};
use crate::facts::recursion::{Center, Sides};
use crate::search::examples::LoopKind;

pub(super) const CHECK: Check = Check {
    code: Code::CenterEmbedding,
    documentation: "
A phrase can hold another of its own category with words on both sides, as in *the rat [the cat] chased*. Each level
leaves something to be remembered, so people and finite-state parsers can follow only a few. The transducer goes as
deep as `%bound` says, and the chart parser finds the readings beyond that. In JSGF it is an error.

```psg
NP -> 'the' N | 'the' N NP V
N  -> 'rat' | 'cat'
V  -> 'chased'
```

| Kind | The flagged production |
|---|---|
| Direct | Has a daughter through which every loop puts words on both sides |
| Zigzag | Is left-recursive, and can take turns with a right-recursive one, to which the diagnostic points |

A grammar with no center-embedding has a regular language. One with it may have a regular language too.
",
    run: |findings| flag_productions(findings, Sides::Center, describe),
};

fn describe(flag: &Flag<'_>) -> Details {
    let center = flag.kinds.center.unwrap_or(Center::Direct);
    let shown = flag.show_loop(LoopKind::Center(center));
    let (category, productions, ending) = (flag.category, &shown.productions, &shown.ending);
    let cause = match (center, shown.partner) {
        (Center::Direct, _) => format!(": {productions}"),
        (Center::Zigzag, Some(partner)) if partner == flag.production => format!(
            ", since this production is both left- and right-recursive. Going each way in turn \
             ({productions})"
        ),
        (Center::Zigzag, partner) => format!(
            ", since this production is left-recursive and {} is right-recursive. Using them in \
             turn ({})",
            partner.map_or("another".to_owned(), |id| quote(flag.document, id)),
            productions.trim_end_matches(','),
        ),
    };
    let others = flag.others();
    let advice = match &flag.conventions().forbidden {
        Some(forbidden) => forbidden.center_embedding.to_owned(),
        None => format!(
            "A finite-state parser can follow this only to a fixed depth. Write out the levels \
             that you need, or add {} if it is meant.",
            flag.allow_line(Code::CenterEmbedding)
        ),
    };
    let message = format!(
        "{category} is center-embedded here{cause} puts words on both sides of the inner \
         {category}{ending}{others} {advice}"
    );
    shown.with_message(message)
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::Code::CenterEmbedding;
    use crate::diagnostics::fixture::{check, diagnostics};

    #[test]
    fn explains_with_varied_words() {
        let text = "
S  -> CP VP | NP VP
VP -> V CP | V NP
CP -> 'that' S
NP -> 'the' N
N  -> 'boy' | 'girl' | 'man'
V  -> 'knows' | 'bothers'";
        let found = diagnostics("g.psg", CenterEmbedding, text);
        assert_eq!(found.len(), 1);
        expect!["S is center-embedded here: the loop S → CP VP, CP → 'that' S puts words on both sides of the inner S, as in: that [the boy knows the girl] bothers the man. A finite-state parser can follow this only to a fixed depth. Write out the levels that you need, or add `%allow center-embedding` if it is meant."].assert_eq(&found[0].message);
        let sentence = "that the boy knows the girl bothers the man";
        assert_eq!(found[0].sentence.as_deref(), Some(sentence));
    }

    #[test]
    fn a_zigzag_points_to_its_partner() {
        let text = "A -> A 'x' | 'y' A | 'z'";
        let found = diagnostics("g.psg", CenterEmbedding, text);
        assert_eq!(found.len(), 1);
        expect!["A is center-embedded here, since this production is left-recursive and A → 'y' A is right-recursive. Using them in turn (the loop A → A 'x', A → 'y' A) puts words on both sides of the inner A, as in: y [z] x. A finite-state parser can follow this only to a fixed depth. Write out the levels that you need, or add `%allow center-embedding` if it is meant."].assert_eq(&found[0].message);
        assert_eq!(&text[found[0].related[0].span.range()], "'y' A");
    }

    #[test]
    fn a_production_can_be_its_own_partner() {
        let fixture = "
N -> N 'and' N | 'a' | 'b' | 'c'
     ^^^^^^^^^ both left- and right-recursive";
        check(CenterEmbedding, fixture);
    }

    #[test]
    fn undefined_categories_count_as_words() {
        let fixture = "
S -> Open S Close | 'x'
     ^^^^^^^^^^^^ as in (with categories in place of words): Open [x] Close.";
        check(CenterEmbedding, fixture);
    }

    #[test]
    fn an_exponentially_long_example_shows_categories() {
        let doubling: String = (0..80)
            .map(|i| format!("A{i} -> A{0} A{0}\n", i + 1))
            .collect();
        let text = format!("S -> A0 S 'b' | 'c'\n{doubling}A80 -> 'a'");
        let found = diagnostics("g.psg", CenterEmbedding, &text);
        assert_eq!(found[0].sentence.as_deref(), Some("A0 c b"));
    }
}
