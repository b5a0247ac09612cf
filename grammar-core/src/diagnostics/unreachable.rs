//! No start category leads to a rule.

use super::fixes::Fixes;
use super::useless::{flag_cause, names};
use super::{Check, Code, Findings};
use crate::facts::usefulness::{self, Cause};
use crate::model::Grammar;
use crate::notation::syntax::{Dialect, Setting};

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
    for cause in usefulness::unreachable(findings.grammar) {
        flag_cause(
            findings,
            Code::Unreachable,
            cause,
            "is unreachable too",
            message,
        );
    }
}

fn message(grammar: &Grammar, cause: &Cause) -> String {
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
    let first = grammar.categories[cause.culprits[0]].productions.first();
    let dialect = first.map(|&id| grammar.dialect(grammar.productions[id].span.file));
    let advice = match dialect {
        Some(Dialect::Jsgf) => format!("Use <{name}> in a rule, or write `public` before it"),
        Some(Dialect::Bnf) => format!("Use <{name}> in a rule, or write `#%start <{name}>`"),
        _ => format!("Use {name} in a rule, or write %start {name}"),
    };
    format!("{message} {advice} if sentences begin there.")
}

pub(super) fn make_start(fixes: &mut Fixes<'_>) {
    let (file, name) = (fixes.here(), fixes.grammar.text(fixes.span));
    let declared = file
        .directives()
        .rev()
        .find_map(|directive| match directive.setting {
            Setting::Start(old) => Some(old),
            _ => None,
        });
    let edit = match (declared, file.dialect) {
        (Some(old), _) => file.replace(old.start..old.end, name),
        (None, Dialect::Jsgf) => {
            let edit = file.insert(fixes.span.start, "public ");
            return fixes.offer(format!("Make {name} public"), vec![edit]);
        }
        // NLTK has to obey this one directive.
        (None, Dialect::Nltk) => file.add_at_top(&format!("%start {name}")),
        (None, _) => file.add_at_top(&format!("{}start {name}", file.directive_sign())),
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
