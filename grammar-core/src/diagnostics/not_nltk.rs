//! Lines of an NLTK file that Paratax reads and NLTK refuses.

use super::{Check, Code, Findings};
use crate::notation::ReadErrorKind;

pub(super) const CHECK: Check = Check {
    code: Code::NotNltk,
    documentation: r"
A `.cfg`, `.pcfg` or `.fcfg` file uses notation that Paratax reads but NLTK refuses, so NLTK will not load the file.

```cfg
S -> 'owls' ('often') 'hoot'  # a comment
```

Write it NLTK's way, or, if it has no features, rename the file to `.psg`.

```cfg
# a comment
S -> 'owls' 'hoot' | 'owls' 'often' 'hoot'
```
",
    run,
};

fn run(findings: &mut Findings<'_>) {
    for error in &findings.map.errors {
        if let ReadErrorKind::Refused(message) = &error.kind {
            findings.at(error.span, || message.clone());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diagnostics::fixture::{check, check_file};

    #[test]
    fn each_line_names_its_first_refusal() {
        check_file(
            "g.cfg",
            Code::NotNltk,
            r"
S->'a'
 ^^ a space before the arrow
S->A B
 ^^ a space before the arrow
S → A (B)
  ^ its arrow is
S -> A (B)
       ^ optional
  | A
  ^ must end in
S -> A # why
       ^^^^^ a line of its own
S -> PRP$
     ^^^^ the name PRP$
S -> X₁
     ^^ the name X₁
S -> A [1e-3]
       ^^^^^^ only digits
%ok a
^^^ put `#` before
",
        );
    }

    #[test]
    fn what_nltk_loads_is_left_alone() {
        let text = "# c \\\n\n% start S\n#%ok a\nS ->A->B'a'|ε \\\n | S/NP^x<y> [.5]\nवाक्य ->";
        check_file("g.cfg", Code::NotNltk, text);
        check_file("g.cfg", Code::Syntax, text);
        check(Code::NotNltk, "S->(A) # fine");
    }

    #[test]
    fn a_byte_order_mark_is_refused_only_after_the_start() {
        let joined = "\u{feff}S -> A\n\u{feff}# the lexicon\n^ invisible";
        check_file("g.cfg", Code::NotNltk, joined);
    }

    #[test]
    fn a_broken_line_gets_only_its_syntax_error() {
        check_file("g.cfg", Code::NotNltk, "S → (A");
    }
}
