//! Text that cannot be read, and codes that do not exist.

mod fixes;

use super::{Check, Code, Findings};
use crate::notation::ReadErrorKind;

pub(super) const CHECK: Check = Check {
    code: Code::Syntax,
    documentation: r"
A line cannot be read, and the message says what was expected. The broken alternative is left out, and everything else
is analysed. What it seems to define or use is not called undefined, unproductive or unreachable.

```psg
NP -> 'the' ('old' 'owl'
```

Here the parenthesis is never closed. A misspelt code in `%allow` or `@allow` is reported here too.

**Fixes:** straighten curly quotes; write a list such as `N -> boy, girl` as quoted words, on one line or in the whole
file; quote a sign such as `+`; mend a misspelt directive or code.
",
    run,
};

fn run(findings: &mut Findings<'_>) {
    for fault in &findings.map.errors {
        if let ReadErrorKind::Syntax(message) | ReadErrorKind::TooDeep(message) = &fault.kind {
            findings.at(fault.span, || with_advice(message));
            findings.with_fixes(fixes::offer);
        }
    }
    let map = findings.map;
    let marked = map.allowed_on_production.iter().map(|&(_, span)| span);
    for span in marked.chain(map.allowed_in_file.iter().copied()) {
        let name = map.text(span);
        if Code::from_name(name).is_none() {
            findings.at(span, || unknown_code(name));
            findings.with_fixes(move |fixes| {
                if let Some(code) = nearest_code(name) {
                    let edit = fixes.here().replace(span.start..span.end, code);
                    fixes.add(format!("Change to {code}"), vec![edit], true);
                }
            });
        }
    }
}

/// Where the reader could only say what it expected, adds what to do.
fn with_advice(message: &str) -> String {
    let starts_sentence = |&(at, _): &(usize, &str)| {
        message[at + ". ".len()..].starts_with(|c: char| c.is_uppercase() || c == '`')
    };
    let has_advice = message
        .match_indices(". ")
        .any(|stop| starts_sentence(&stop));
    if has_advice {
        message.to_owned()
    } else {
        format!("{message} Mend the line, or comment it out.")
    }
}

fn codes() -> impl Iterator<Item = &'static str> {
    Code::ALL.iter().map(|code| code.name())
}

fn nearest_code(name: &str) -> Option<&'static str> {
    let distance = |code: &&str| strsim::osa_distance(name, code);
    codes()
        .min_by_key(distance)
        .filter(|code| distance(code) <= code.len() / 3)
}

fn unknown_code(name: &str) -> String {
    let advice = match nearest_code(name) {
        Some(code) => format!("Did you mean `{code}`?"),
        None => format!("Use one of {}.", codes().collect::<Vec<_>>().join(", ")),
    };
    format!("Expected a diagnostic code, but found `{name}`. {advice}")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::cancel::Cancel;
    use crate::diagnostics::CheckOptions;
    use crate::diagnostics::fixture::{check, check_file};
    use crate::testing;

    #[test]
    fn rules() {
        check(
            Code::Syntax,
            r"
| 'a'
^ No rule stands above
S NP VP
  ^^ Expected an arrow `->` after `S`
S –> A
  ^ a long dash
1. S -> A
 ^ not numbered
S => A
  ^ found `=`
Noun Phrase -> 'a'
     ^^^^^^ one category
-> A
^^ Expected a category to start a rule
A -> 'x' (
         ^ Expected `)` to close `(`
A -> (B | C)
        ^ written `{A, B}`
A -> {B, C)
          ^ Expected `}`
A -> ()
      ^ Expected a category or a quoted word
N -> boy, girl, dog
        ^ separated by `|`
N -> 'boy
     ^^^^ closing quote
N -> ‘o’clock’ | “cat”
     ^^^^^^^^^ straight quotes
E -> E + T
       ^ put it in quotes: '+'
S -> A .
       ^ put it in quotes: '.'
S -> A B -> C
         ^^ a line of its own
S -> ^(A)
      ^ head daughter
S -> NP[NUM=sg]
       ^^^^^^^^ in .fcfg
S -> A [-0.5]
       ^^^^^^ a probability such as
S -> A [0.5] B [0.5]
               ^^^^^ another probability
S -> A @infix
       ^^^^^^ `@prefix`, `@postfix`
S -> A @allow(ambigous)
              ^^^^^^^^ Did you mean `ambiguous`?
",
        );
        for (text, code) in [
            (
                "g = CFG.fromstring(\"\"\"\n  ^ looks like Python",
                Code::Syntax,
            ),
            (
                "grammar orders;\n        ^^^^^^ must start with `#JSGF",
                Code::Syntax,
            ),
            ("S -> A (0.7)\n         ^ square brackets", Code::Syntax),
            ("S -> 'don't'\n          ^^ double quotes", Code::Undefined),
        ] {
            check(code, text);
        }
        check(Code::Syntax, "S -> A\u{200b}\n      ^ U+200B");
        check_file(
            "g.cfg",
            Code::Syntax,
            "N' -> 'x'\n ^^^^^^ cannot have a prime",
        );
    }

    #[test]
    fn meanings_and_directives() {
        check(
            Code::Syntax,
            r"
S -> A;
      ^ does not end in a semicolon
S -> A ; f(x, y)
            ^ f(x)(y)
S -> A ; \x f(x)
            ^ `.` after the variable
S -> A ; f [0.5]
           ^^^^^ before the `;`
%strat S
^^^^^^ Did you mean `%start`?
%start S A
         ^ the line to end
%bound many
       ^^^^ a number
%import lexicon.psg
        ^^^^^^^ a path in quotes
%tree (S (A a)
^^^^^^^^^^^^^^ Expected `)`
#%tree (S a) b
^^^^^^^^^^^^^^ after the tree
#%strat S
",
        );
    }

    #[test]
    fn a_broken_line_is_the_only_complaint() {
        for text in [
            "S -> A B\nA -> C (\nB -> 'b'\nC -> 'c'",
            "S -> A\nA -> 'a' A 'b' @allow(center-embedding) | 'c' )",
            "S A B\nA -> 'a'\nB -> 'b'",
            "My first grammar\nS -> A\nA -> 'a'",
            "S -> 'a B\nB -> 'b'",
            "S -> A A -> 'a'",
            "S -> A\nA = B\n  | C\nB -> 'b'\nC -> 'c'",
            "S -> A B\n%extern A B )",
            "%import lexicon\nS -> N\nV -> 'v'",
            "S -> 'a' [0.5] | 'b' [0,5]",
            "S -> N\nN -> boy, girl",
        ] {
            let report = testing::read(text).check(&CheckOptions::default(), &Cancel::default());
            let codes: Vec<_> = report.unwrap().diagnostics.iter().map(|d| d.code).collect();
            assert_eq!(codes, [Code::Syntax], "{text}");
        }
    }
}
