//! Productions that are written twice.

use std::hash::{Hash, Hasher};

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::fixes::Fixes;
use super::quote::quote_with_arrow;
use super::{Check, Code, Details, Findings, Related};
use crate::document::Document;
use crate::model::{Item, ProductionId};
use crate::notation::Weights;

pub(super) const CHECK: Check = Check {
    code: Code::Duplicate,
    documentation: r"
A category has the same alternative twice. The second adds no reading: the first one's affix and meaning are used, and
their probabilities are added. In a feature grammar the features must be the same too, in any order.

```psg
N -> 'owl' | 'cat' | 'owl'
```

**Fix:** remove the second, and add its probability or weight to the first.
",
    run,
};

fn run(findings: &mut Findings<'_>) {
    let &mut Findings {
        document, grammar, ..
    } = findings;
    for category in grammar.categories.values() {
        let productions = &category.productions;
        if productions.len() < 2 {
            continue;
        }
        let mut firsts = FxHashMap::with_capacity_and_hasher(productions.len(), FxBuildHasher);
        for &id in productions {
            let items = Items(&grammar.productions[id].items);
            let features = grammar
                .features
                .as_ref()
                .map(|features| &features.rules[id]);
            let first = *firsts.entry((items, features)).or_insert(id);
            if first != id {
                findings.on(id, move || describe(document, first, id));
                findings.with_fixes(move |fixes| remove(fixes, first, id));
            }
        }
    }
}

fn describe(document: &Document, first: ProductionId, second: ProductionId) -> Details {
    let grammar = document.grammar();
    let text = quote_with_arrow(document, second, "->");
    let span = document.map[first].span;
    let is_elsewhere = span.file != document.map[second].span.file;
    let (first, second) = (&grammar.productions[first], &grammar.productions[second]);
    let source = document.source(span.file);
    let mut place = format!("line {}", source.position(span.range().start).line);
    if is_elsewhere {
        place += " of ";
        place += source.file_name();
    }
    let effect = if !second.meaning.is_empty() && first.meaning != second.meaning {
        "Only the first one's meaning is used. Remove the one that is not meant."
    } else if first.has_tag || second.has_tag {
        "A recogniser could give the tags of either. Keep only one."
    } else if second.probability.is_some() {
        "Their probabilities are added. Keep one, with the sum."
    } else {
        "This one adds no reading, so remove it."
    };
    let subject = if second.items.is_empty() {
        format!(
            "The empty alternative of {}",
            grammar.names[second.category]
        )
    } else {
        text
    };
    Details {
        message: format!("{subject} is already given on {place}. {effect}"),
        related: vec![Related {
            span,
            message: "First given here".to_owned(),
        }],
        ..Details::default()
    }
}

/// Enough for any sum of written numbers, and too few to show the error of adding them.
const SUM_DIGITS: usize = 12;

fn remove(fixes: &mut Fixes<'_>, original: ProductionId, duplicate: ProductionId) {
    let &mut Fixes { grammar, map, .. } = fixes;
    let file = fixes.here();
    let second = &grammar.productions[duplicate];
    let category = &grammar.categories[second.category];
    let is_in_rule = |id: ProductionId| map[id].category_span == map[duplicate].category_span;
    let rule = category.productions.iter().filter(|&&id| is_in_rule(id));
    let rule: Vec<_> = rule.map(|&id| (&map[id], id == duplicate)).collect();
    // A broken alternative may need the rule's left side.
    if category.is_incomplete && rule[0].1 {
        return;
    }
    let mut edits = file.remove(&rule);
    let first_file = fixes.file(map[original].span.file);
    if let Some(weight) = file.weight(&map[duplicate]) {
        let is_relative = file.conventions.weights == Weights::Relative;
        let sum = match (
            grammar.productions[original].probability,
            second.probability,
        ) {
            (Some(one), Some(other)) if is_relative && is_in_rule(original) => {
                let written = weight
                    .text(file.text)
                    .trim_matches(['/', ' ', '\t', 'f', 'F', 'd', 'D']);
                written
                    .parse()
                    .ok()
                    .map(|written: f64| written * (one + other) / other)
            }
            _ if is_relative || first_file.conventions.weights != Weights::Probabilities => None,
            (one, other) => Some(one.unwrap_or(0.0) + other.unwrap_or(0.0)),
        };
        let Some(sum) = sum.filter(|sum| sum.is_finite()) else {
            return;
        };
        edits.push(first_file.set_weight(&map[original], sum, SUM_DIGITS));
    }
    fixes.add(
        "Remove this duplicate",
        edits,
        second.meaning.is_empty() && !second.has_tag,
    );
}

/// Items compared by their symbols and groups, whatever their head marks.
struct Items<'a>(&'a [Item]);

impl Hash for Items<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.len().hash(state);
        for item in self.0 {
            match item {
                Item::Daughter(daughter) => daughter.symbol.hash(state),
                Item::Group(group) => {
                    (group.is_optional, group.is_repeated, group.choices.len()).hash(state);
                    group
                        .choices
                        .iter()
                        .for_each(|choice| Items(choice).hash(state));
                }
            }
        }
    }
}

impl PartialEq for Items<'_> {
    fn eq(&self, other: &Self) -> bool {
        let are_same = |pair: (&Item, &Item)| match pair {
            (&Item::Daughter(a), &Item::Daughter(b)) => a.symbol == b.symbol,
            (Item::Group(a), Item::Group(b)) => {
                (a.is_optional, a.is_repeated) == (b.is_optional, b.is_repeated)
                    && (a.choices.iter().map(|c| Items(c))).eq(b.choices.iter().map(|c| Items(c)))
            }
            _ => false,
        };
        self.0.len() == other.0.len() && self.0.iter().zip(other.0).all(are_same)
    }
}

impl Eq for Items<'_> {}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diagnostics::fixture::check;

    #[test]
    fn spelling_does_not_hide_a_duplicate() {
        check(
            Code::Duplicate,
            r#"
S -> 'New York' (A) | ε
S -> "New" 'York' A?
     ^^^^^^^^^^^^^^^ already given on line 2
S ->
  ^^ The empty alternative of S
A -> B ; f | B ; g
             ^ first one's meaning
B -> 'b' [0.5] | 'b' [0.5]
                 ^^^ probabilities are added
"#,
        );
    }

    #[test]
    fn a_duplicate_with_a_tag_is_not_called_removable() {
        let text = "#JSGF V1.0; grammar g; public <s> = on {1} |\non {2};\n^^^^^^ tags of either";
        crate::diagnostics::fixture::check_file("g.jsgf", Code::Duplicate, text);
    }

    #[test]
    fn different_productions_are_not_duplicates() {
        check(
            Code::Duplicate,
            "S -> A | 'A' | A* | A+ | (A) | {A, B} | {A B}\nB -> A",
        );
    }

    #[test]
    fn features_are_compared_in_any_order() {
        let text = "
N[a=1, b=x] -> 'n'
N[a=2, b=x] -> 'n'
N[a=1, b=x]/N -> 'n'
N[b='x', a=1] -> 'n'
                 ^^^ already given on line 2";
        crate::diagnostics::fixture::check_file("g.fcfg", Code::Duplicate, text);
    }

    #[test]
    fn the_fix_removes_the_second() {
        use crate::diagnostics::fixes::fixture::{JSGF, check};
        for (name, before, after) in [
            ("g.psg", "N -> 'a' | $0'a' | 'b'", "N -> 'a' | 'b'"),
            (
                "g.psg",
                "N -> 'a'\n   | $0'a' | 'b'\n",
                "N -> 'a'\n   | 'b'\n",
            ),
            ("g.psg", "N -> 'a'\nN -> $0'a'\n# c\n", "N -> 'a'\n# c\n"),
            (
                "g.psg",
                "N -> 'a'\nN -> $0'a' # c\n  | 'b'\n",
                "N -> 'a'\nN -> 'b' # c\n",
            ),
            (
                "g.pcfg",
                "N -> 'a' [0.1] | 'b' [0.7] \\\n | $0'a' [0.2]\n",
                "N -> 'a' [0.3] | 'b' [0.7]\n",
            ),
            (
                "g.bnf",
                "<n> ::= 'a' ;\n<n> ::= $0'a' ;\n",
                "<n> ::= 'a' ;\n",
            ),
            (
                "g.fcfg",
                "N[a=1] -> A[b=2]\nN[a=1] -> $0A[b=2]\nA -> 'a'",
                "N[a=1] -> A[b=2]\nA -> 'a'",
            ),
            (
                "g.fcfg",
                "N[a=1] -> A/A | $0A/A | A\nA -> 'a'",
                "N[a=1] -> A/A | A\nA -> 'a'",
            ),
            ("g.bnf", "<n> ::= a |\n  $0a |\n  b", "<n> ::= a |\n  b"),
            (
                "g.jsgf",
                &format!("{JSGF}<n> = /1/ a | /4/ b | /2/ $0a;"),
                &format!("{JSGF}<n> = /3/ a | /4/ b;"),
            ),
        ] {
            check(name, "Remove this duplicate", before, after);
        }
    }
}
