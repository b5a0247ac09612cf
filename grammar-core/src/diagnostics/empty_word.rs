//! Quotes with no word in them.

use super::{Check, Code, Findings};
use crate::notation::ReadErrorKind;

pub(super) const CHECK: Check = Check {
    code: Code::EmptyWord,
    documentation: r"
`''` is a word that no sentence holds, so it never matches. It is not the empty alternative.

```cfg
Det -> 'the' | ''
```

For the empty alternative, write nothing. A `.psg` file may also have `ε`.

```cfg
Det -> 'the' |
```
",
    run,
};

fn run(findings: &mut Findings<'_>) {
    for fault in &findings.map.errors {
        if let ReadErrorKind::EmptyWord = fault.kind {
            let instead = findings
                .map
                .conventions(fault.span.file)
                .advice
                .empty_quotes;
            findings.at(fault.span, move || {
                format!(
                    "These quotes hold no word, so they never match. \
                     For an empty alternative, {instead}."
                )
            });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diagnostics::fixture::{check, check_file};

    #[test]
    fn the_advice_fits_the_notation() {
        check(Code::EmptyWord, "D -> ' ' | ε\n     ^^^ write ε");
        check_file(
            "g.cfg",
            Code::EmptyWord,
            "D -> 'a' | \"\"\n           ^^ remove the quotes",
        );
        check(Code::EmptyWord, "D -> '' @allow(empty-word)");
    }
}
