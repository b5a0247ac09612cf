//! Text that is left unread, and categories that cannot be parsed with.

use super::{Check, Code, Findings};
use crate::base::source::MAX_GRAMMAR_BYTES;
use crate::notation::foreign::Foreign;
use crate::notation::{ReadErrorKind, Unsupported};

pub(super) const CHECK: Check = Check {
    code: Code::Unsupported,
    documentation: r"
A whole file is left unread: it is in a notation that Paratax does not read or import (`.pidgin`), it is not text, or
it would take the grammar past 64 MiB. Or a part of one cannot be read with certainty: an unknown JSGF version or
encoding, or in [BNF](language.md#bnf-files) a range, or a sign that could be either a word or notation. Or one
category's optional and repeated items combine in so many ways that nothing can be parsed: its automaton would pass
1,000,000 states, or 10,000,000 arcs in the whole grammar.

```y
sum : sum PLUS NUMBER ;
```

| Notation that is not read | Told by |
|---|---|
| SRGS | The ending `.grxml`, the header `#ABNF`, or its XML namespace |
| yacc and bison | Rules with a colon, and `%%`, a declaration such as `%token`, an action that sets `$$`, or the ending `.y` |
| ANTLR | Rules with a colon, and `grammar Name;` or the ending `.g4` |
| Lark | Rules with a colon, and `start:`, `?rule:`, a declaration such as `%ignore`, or the ending `.lark` |
| Grammar-Kit | Rules such as `name ::=`, and an attribute such as `pin=1` or a modifier such as `private` |
| A weight-first table | Rows such as `1 S NP VP` |
| ABNF, EBNF, GBNF | The ending `.abnf`, `.ebnf` or `.gbnf` |

Short of SRGS, a file whose rules are mostly Paratax's own is read, whatever its ending.
",
    run,
};

fn run(findings: &mut Findings<'_>) {
    for fault in &findings.map.errors {
        match &fault.kind {
            &ReadErrorKind::Unsupported(why) => findings.at(fault.span, move || message(why)),
            ReadErrorKind::UnsupportedPart(message) => findings.at(fault.span, || message.clone()),
            _ => {}
        }
    }
    if let Some(limit) = findings.options.too_many_shapes(findings.analysis) {
        let first = findings.grammar.categories[limit.category].productions[0];
        let span = findings.map[first].category_span;
        findings.at(span, move || {
            format!("No sentence can be parsed, since {limit}. Move some items to a category of their own.")
        });
    }
}

fn message(why: Unsupported) -> String {
    let instead = "Use a .psg, .cfg, .pcfg, .fcfg, JSGF, .bnf or .pidgin file.";
    match why {
        Unsupported::Srgs => format!("SRGS grammars are not read yet. {instead}"),
        Unsupported::Foreign(notation) => foreign_message(notation),
        Unsupported::Pidgin => "A .pidgin file has no productions, so it cannot be imported. \
            Remove the import."
            .to_owned(),
        Unsupported::NotText => "This is not plain text, or it is UTF-16 without a byte-order \
            mark. Save the grammar as plain text in UTF-8."
            .to_owned(),
        Unsupported::TooLarge => format!(
            "This file is not read: the limit for a grammar with its imports is {} MiB. \
             Check a smaller part of it.",
            MAX_GRAMMAR_BYTES >> 20
        ),
    }
}

fn foreign_message(notation: Foreign) -> String {
    let as_psg = "Write its rules as `S -> NP 'word'` in a .psg file.";
    let as_bnf = "Write its rules as `<s> ::= <np> \"word\"` in a .bnf file.";
    let (name, advice) = match notation {
        Foreign::Yacc => ("a yacc or bison grammar", as_psg),
        Foreign::Antlr => ("an ANTLR grammar", as_psg),
        Foreign::Lark => ("a Lark grammar", as_psg),
        Foreign::GrammarKit => ("a Grammar-Kit grammar", as_bnf),
        Foreign::WeightFirst => (
            "a weight-first table of rules",
            "Write each row as `S -> NP 'word' [0.5]` in a .pcfg file.",
        ),
        Foreign::Srgs => (
            "an SRGS grammar",
            "Write its rules as `<s> = <np> word;` in JSGF.",
        ),
        Foreign::Abnf => ("ABNF", as_bnf),
        Foreign::Ebnf => ("EBNF", as_bnf),
        Foreign::Gbnf => ("GBNF", as_bnf),
    };
    format!("This looks like {name}, which Paratax does not read. {advice}")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diagnostics::fixture::check_file;

    #[test]
    fn too_many_shapes_are_flagged_on_their_category() {
        let fixture = format!(
            "S -> A\nA -> {}\n^ the shapes of A pass the limit",
            "'a'? ".repeat(5000)
        );
        check_file("g.psg", Code::Unsupported, &fixture);
    }

    #[test]
    fn the_ending_and_the_text_decide() {
        let code = Code::Unsupported;
        check_file("G.FCFG", code, "S -> A[B=c]\nA -> 'a'");
        check_file("g.gram", code, "#JSGF V2.0;\n^^^^^^^^^^ only JSGF V1.0");
        check_file("g.gram", code, "S -> 'a'");
        check_file("g.gram", code, "#ABNF 1.0;\n^^^^^^^^^^ SRGS");
        check_file("g.psg", code, "S\0 \0-\0>\0\n^^^^^^^^ UTF-16");
    }
}
