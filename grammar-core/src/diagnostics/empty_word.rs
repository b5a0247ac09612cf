//! Quotes with no word in them.

use super::{Check, Code, Findings};
use crate::notation::syntax::{Dialect, ReadErrorKind};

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
    for fault in &findings.document.errors {
        if let ReadErrorKind::EmptyWord = fault.kind {
            let instead = match findings.grammar.dialect(fault.span.file) {
                Dialect::Psg => "write ε or nothing",
                Dialect::Nltk => "remove the quotes and write nothing",
                Dialect::Jsgf => "write <NULL>",
                Dialect::Bnf => "write \"\", with no space: spaces between words need no rule",
            };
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
    fn the_advice_fits_the_dialect() {
        check(Code::EmptyWord, "D -> ' ' | ε\n     ^^^ write ε");
        check_file(
            "g.cfg",
            Code::EmptyWord,
            "D -> 'a' | \"\"\n           ^^ remove the quotes",
        );
        check(Code::EmptyWord, "D -> '' @allow(empty-word)");
    }
}
