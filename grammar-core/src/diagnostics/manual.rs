//! Keeps `docs/diagnostics.md` in step with the checks, and tries its examples.

use super::{CHECKS, fixture};

const INTRODUCTION: &str = "\
# Diagnostics

`paratax check` and the editors report the codes below.

| To | Write |
|---|---|
| Silence a code on one alternative | `NP -> NP PP @allow(left-recursion, ambiguous)` |
| Silence a code in one file | `%allow left-recursion`, or `#%allow left-recursion` in a file that NLTK must load |
| Silence a code for one run | `paratax check --allow right-recursion` |
| Make a code an error | `paratax check --deny center-embedding` |

In an editor, a quick fix writes either kind of `allow` for any code but `syntax` and `unsupported`. Other fixes are
named under their codes. Each is written in the file's own notation.

## Findings

One loop or one ambiguity can flag many productions. A few of the flags *lead*, and those are the *findings*. Each
ends with what to do next.

| Flags | Which lead |
|---|---|
| Errors, those made by `--deny` too | All |
| `left-recursion`, `right-recursion`, `center-embedding`, `cycle` | One in each of a few categories that every loop of the kind passes through, those nearest the start by preference. It is on the production with the shortest loop, names up to three of the category's other flagged productions, and counts the rest |
| `ambiguous` | At most three in a category, those with the shortest sentences. Of two rivals only one leads |
| Any of those five in a rule that nothing reaches | None: `unreachable` is the finding |
| Other codes | All |

Allowing a lead promotes the next flag of its category, or else of its loop. The choice of categories is greedy, so it
may not be the smallest, and in a tangle of many hundreds it gets coarser. It always covers every loop.

| Where | Shows |
|---|---|
| `paratax check` | Findings: errors, then warnings, then notes, at most ten of a code. Then the totals. `--all` shows every flag |
| JSON | Every flag, with `lead` |
| Editors | At most 100 of a code for each file, findings first. The other flags are hints, unless `showAll` is set. Each production's inlay hint names its kinds of recursion |

## Examples

Examples are made from the grammar's own words. One that would pass 200 words shows categories in their place, as
does one that needs an undefined category. At most 20 productions of a loop are shown. The work on examples has a
budget, which loops of about a thousand productions or more can use up. Later flags then show only short loops. A quoted
production is cut at 160 characters, and only the first few trees of over 1,000 nodes are given.
";

#[test]
fn the_manual_is_in_step() {
    let mut checks: Vec<_> = CHECKS.iter().collect();
    checks.sort_by_key(|check| check.code.name());
    let mut manual = INTRODUCTION.to_owned();
    for check in checks {
        let (name, severity) = (check.code.name(), check.code.default_severity());
        let documentation = check.documentation.trim();
        manual += &format!("\n## {name}\n\n*{severity:?}.* {documentation}\n");
    }
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/diagnostics.md");
    expect_test::expect_file![path].assert_eq(&manual);
}

#[test]
fn the_first_example_gets_the_diagnostic_and_the_others_do_not() {
    for check in CHECKS {
        let blocks = check.documentation.split("```").skip(1).step_by(2);
        for (index, block) in blocks.enumerate() {
            let (ending, text) = block.split_once('\n').expect("a block has lines");
            let found = fixture::diagnostics(&format!("example.{ending}"), check.code, text);
            assert_eq!(!found.is_empty(), index == 0, "{:?}:\n{text}", check.code);
        }
    }
}
