//! Categories that have no rule, and imports that have no file.

mod advice;
pub(super) mod bare_words;
mod fixes;

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::allowances::is_allowed;
use super::{Check, Code, Details, Findings, Related};
use crate::base::source::{FileId, Span};
use crate::document::Document;
use crate::model::{CategoryId, Grammar, ProductionId, Symbol};
use crate::notation::ReadErrorKind;
use advice::Adviser;

pub(super) const CHECK: Check = Check {
    code: Code::Undefined,
    documentation: r"
A category has no rule, so it matches nothing. It is reported at its first use in a file, with the others as related
places. Often it is misspelt, or a word without its quotes.

```psg
S -> 'owls' hoot
```

Add a rule, mend the name or quote the word. `%extern` declares a category that is defined elsewhere.

```psg
%extern City
S -> 'to' City
```

An `%import` that cannot be read is reported here too, and then no category is: that file may define it.
So is a JSGF name that is private to another grammar, not imported, or imported from two.

**Fixes:** change the name to the nearest one, or to the empty alternative; quote it, or all bare words in the file;
create its rule.
",
    run,
};

/// How many further uses are given as related places.
const MAX_RELATED: usize = 20;

/// A place that names a category, in a production or else in a directive.
type Use = (Span, Option<ProductionId>);

fn run(findings: &mut Findings<'_>) {
    for fault in &findings.map.errors {
        if let ReadErrorKind::Unresolved(message) = &fault.kind {
            findings.at(fault.span, || message.clone());
        } else if let ReadErrorKind::MissingImport { path, reason } = &fault.kind {
            let reason = reason.trim_end_matches('.');
            findings.at(fault.span, move || {
                format!("\"{path}\" cannot be imported: {reason}. Mend the import, or remove it.")
            });
        }
    }
    let &mut Findings {
        document,
        grammar,
        map,
        ..
    } = findings;
    let adviser = Rc::new(Adviser::new(document));
    for ((category, _), mut uses) in uses_of_undefined(document) {
        uses.sort_unstable();
        let (span, production) = uses[0];
        let to_fix = findings
            .wants_fixes(span)
            .then(|| (Rc::clone(&adviser), uses.clone()));
        let adviser = Rc::clone(&adviser);
        findings.add(span, production, move || {
            let conventions = map.conventions(span.file);
            let name = conventions.name(&grammar.names[category]);
            let count = match uses.len() {
                1 => String::new(),
                count => format!(" It is used {count} times in this file."),
            };
            let advice = adviser.advice(category, production, conventions);
            let related = uses[1..]
                .iter()
                .take(MAX_RELATED)
                .map(|&(span, _)| Related {
                    span,
                    message: format!("{name} is also used here"),
                });
            Details {
                message: format!("{name} has no rule, so it matches nothing.{count} {advice}"),
                related: related.collect(),
                ..Details::default()
            }
        });
        if let Some((adviser, uses)) = to_fix {
            findings.with_fixes(move |offered| fixes::offer(offered, &adviser, category, &uses));
        }
    }
}

fn is_undefined(grammar: &Grammar, id: CategoryId) -> bool {
    let category = &grammar.categories[id];
    category.productions.is_empty() && !category.is_external && !category.is_incomplete
}

fn uses_of_undefined(
    document: &Document,
) -> IndexMap<(CategoryId, FileId), Vec<Use>, FxBuildHasher> {
    let grammar = document.grammar();
    let map = &document.map;
    let mut uses: IndexMap<_, Vec<Use>, _> = IndexMap::default();
    let mut note = |id: CategoryId, span: Span, production| {
        if is_undefined(grammar, id) {
            uses.entry((id, span.file))
                .or_default()
                .push((span, production));
        }
    };
    for id in grammar.productions.ids() {
        if !is_allowed(map, id, Code::Undefined) {
            map.visit_daughters(grammar, id, |daughter, span| {
                if let Symbol::Category(category) = daughter.symbol {
                    note(category, span, Some(id));
                }
            });
        }
    }
    for &(category, span) in &map.mentions {
        note(category, span, None);
    }
    uses
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diagnostics::fixture::{check, check_file, diagnostics};

    #[test]
    fn advice() {
        check(
            Code::Undefined,
            "
%start Sentense
       ^^^^^^^^ Did you mean Sentence?
Sentence -> np VP
            ^^ Did you mean NP?
               ^^ Add a rule
NP -> 'the' boy | Nuon
            ^^^ put it in quotes: 'boy'
                  ^^^^ Did you mean Noun?
Noun -> 'Mary' | John | epsilon
                 ^^^^ put it in quotes: 'John'
                        ^^^^^^^ write ε or nothing
A -> a Mary
     ^ put it in quotes: 'a'
       ^^^^ put it in quotes: 'Mary'
",
        );
        check(
            Code::Undefined,
            "S -> Nuon\n     ^^^^ Did you mean Noun?\nNoun -> (",
        );
        check_file("g.cfg", Code::Undefined, "S -> ε\n     ^ write nothing");
    }

    #[test]
    fn a_category_is_reported_once() {
        let text = "S -> A @allow(undefined)\nS -> 'x' A | A A\n%extern B\nS -> B";
        let found = diagnostics("g.psg", Code::Undefined, text);
        assert_eq!(found.len(), 1);
        assert_eq!(found[0].production.as_deref(), Some("S -> 'x' A"));
        assert_eq!(found[0].related.len(), 2);
    }

    #[test]
    fn a_missing_import_stands_for_what_it_may_define() {
        check(
            Code::Undefined,
            "%import 'a.psg'\n        ^^^^^^^ cannot be imported\nS -> N V",
        );
    }
}
