//! No start category leads to a rule.

use super::fixes::Fixes;
use super::useless::{flag_cause, names};
use super::{Check, Code, Findings};
use crate::document::Document;
use crate::facts::usefulness::{self, Cause};
use crate::notation::syntax::Setting;

pub(super) const CHECK: Check = Check {
    code: Code::Unreachable,
    documentation: "
No sentence can use a category, since the start category does not lead to it. Only the topmost such category is
flagged; those that only it uses are related locations.

```psg
N -> 'owls'
S -> N 'hoot'
```

Use it in a rule, or remove it. The start category is the first rule's left side unless `%start` names another:

```psg
%start S
N -> 'owls'
S -> N 'hoot'
```

**Fix:** make it the start category, or in JSGF make it public.
",
    run,
};

fn run(findings: &mut Findings<'_>) {
    for cause in usefulness::unreachable(findings.analysis) {
        flag_cause(
            findings,
            Code::Unreachable,
            cause,
            "is unreachable too",
            message,
        );
    }
}

fn message(document: &Document, cause: &Cause) -> String {
    let grammar = document.grammar();
    let name = &grammar.names[cause.culprits[0]];
    let starts = names(grammar, &grammar.starts);
    let mut message = match grammar.starts[..] {
        [_] => {
            format!("No sentence can use {name}: the start category, {starts}, never leads to it.")
        }
        _ => {
            format!("No sentence can use {name}: the start categories, {starts}, never lead to it.")
        }
    };
    let others = [&cause.culprits[1..], &cause.affected].concat();
    if !others.is_empty() {
        message += &format!(" That also leaves {} unused.", names(grammar, &others));
    }
    let first = grammar.categories[cause.culprits[0]].productions[0];
    let conventions = document.map.conventions(document.map[first].span.file);
    let advice = (conventions.advice.reach)(name);
    format!("{message} {advice} if sentences begin there.")
}

pub(super) fn make_start(fixes: &mut Fixes<'_>) {
    let (file, name) = (fixes.here(), fixes.map.text(fixes.span));
    let declared = file
        .directives()
        .rev()
        .find_map(|directive| match directive.setting {
            Setting::Start(old) => Some(old),
            _ => None,
        });
    let edit = match (declared, file.conventions.public) {
        (Some(old), _) => file.replace(old.start..old.end, name),
        (None, Some(keyword)) => {
            let edit = file.insert(fixes.span.start, format!("{keyword} "));
            return fixes.offer(format!("Make {name} {keyword}"), vec![edit]);
        }
        (None, None) => {
            let sign = file.conventions.start_sign.unwrap_or(file.directive_sign());
            file.add_at_top(&format!("{sign}start {name}"))
        }
    };
    fixes.offer(format!("Make {name} the start category"), vec![edit]);
}

#[cfg(test)]
mod tests {
    use super::Code::Unreachable;
    use crate::diagnostics::fixture::check;

    #[test]
    fn flags_only_the_topmost_category() {
        let fixture = "
N  -> 'owls'
VP -> 'hoot' | VP 'loudly'
S  -> N VP Missing
^ No sentence can use S: the start category, N, never leads to it. That also leaves VP unused.";
        check(Unreachable, fixture);
    }

    #[test]
    fn flags_a_loop_once() {
        let fixture = "
S -> 'a'
A -> 'b' B | 'b'
^ That also leaves B unused.
B -> 'c' A";
        check(Unreachable, fixture);
    }

    #[test]
    fn is_not_caused_by_another_fault() {
        check(Unreachable, "S -> 'a' | A B\nA -> 'a' A\nB -> 'b'");
        check(Unreachable, "%start Typo\nS -> 'a'");
    }

    #[test]
    fn can_be_allowed_on_any_alternative() {
        check(Unreachable, "S -> 'a'\nB -> 'b' | 'c' @allow(unreachable)");
    }

    #[test]
    fn the_fix_sets_the_start() {
        use crate::diagnostics::fixes::fixture::{JSGF, check};
        let title = "Make S the start category";
        check(
            "g.cfg",
            title,
            "N -> 'a'\n$0S -> N",
            "%start S\nN -> 'a'\nS -> N",
        );
        check(
            "g.psg",
            title,
            "N -> 'a'\n$0S -> N\n%start N",
            "N -> 'a'\nS -> N\n%start S",
        );
        let after = "#%start <s>\n<n> ::= a\n<s> ::= <n>";
        check(
            "g.bnf",
            "Make <s> the start category",
            "<n> ::= a\n$0<s> ::= <n>",
            after,
        );
        let text = |lead: &str| format!("{JSGF}public <n> = a;\n{lead}<s> = b;");
        check("g.jsgf", "Make <s> public", &text("$0"), &text("public "));
    }
}
