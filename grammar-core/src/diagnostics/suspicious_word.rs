//! Quotes that probably do not mean what their writer meant.

use super::{Check, Code, Findings};
use crate::notation::ReadErrorKind;

pub(super) const CHECK: Check = Check {
    code: Code::SuspiciousWord,
    documentation: r#"
A word starts or ends with a space, which usually means that its quotes pair up wrongly. In an NLTK file a quote always
opens a word, so this is the category `N` and the word `" V"`:

```cfg
S -> N' V'
```

Use names such as `Nbar`, or rename the file to `.psg`, where a name may have primes.

```psg
S -> N' V'
```

A word is also suspicious if it holds a control character, a soft hyphen or a space of no width, as pasted text may.
"#,
    run,
};

fn run(findings: &mut Findings<'_>) {
    let map = findings.map;
    for fault in &findings.map.errors {
        if let ReadErrorKind::SuspiciousWord { may_be_primes } = fault.kind {
            findings.at(fault.span, move || {
                message(map.text(fault.span), may_be_primes)
            });
        } else if let ReadErrorKind::HiddenCharacter(hidden) = fault.kind {
            findings.at(fault.span, move || {
                format!(
                    "This word holds the invisible character U+{:04X}, so it does not match what \
                     people type. Type the word again.",
                    u32::from(hidden)
                )
            });
        }
    }
}

fn message(quoted: &str, may_be_primes: bool) -> String {
    if may_be_primes {
        format!(
            "{quoted} is read as a quoted word, since in an NLTK file a quote always opens a word. \
             If these are primes, use names such as Nbar, or rename the file to .psg."
        )
    } else {
        format!(
            "{quoted} has a space just inside a quote. Check that the quotes pair up as you meant, \
             or remove the space: Paratax ignores it, and NLTK would never match the word."
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diagnostics::fixture::{check, check_file};

    #[test]
    fn primes_in_nltk_files() {
        check_file(
            "g.cfg",
            Code::SuspiciousWord,
            "
S -> N' V'
      ^^^^ primes
S -> N'|V'
      ^^^^ primes
E -> E'+'T | E'|'T | 'New York'
",
        );
    }

    #[test]
    fn invisible_characters() {
        check(
            Code::SuspiciousWord,
            "N -> 'a\0' | 'b\u{ad}c' | 'd\u{200c}e'\n     ^^^^ U+0000\n            ^^^^^ U+00AD",
        );
    }

    #[test]
    fn spaces_inside_quotes() {
        check(
            Code::SuspiciousWord,
            "N -> N' V' 'cat '\n           ^^^^^^ a space just inside",
        );
    }
}
