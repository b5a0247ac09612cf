//! The fixes that silence a diagnostic.

use super::Fixes;
use crate::diagnostics::Code;
use crate::model::ProductionId;
use crate::notation::syntax::{Kind, Setting};

pub(in crate::diagnostics) fn allow(fixes: &mut Fixes<'_>, production: Option<ProductionId>) {
    // Text that was not read stays unread, however quiet.
    if matches!(fixes.code, Code::Syntax | Code::Unsupported) {
        return;
    }
    let (file, code) = (fixes.here(), fixes.code.name());
    // Other tools have no marks, and `undefined` would only move to the name's next use.
    let can_mark = file.conventions.has_marks && fixes.code != Code::Undefined;
    let production = production.map(|id| &fixes.map[id]);
    if let Some(production) = production.filter(|one| can_mark && one.span.file == file.id) {
        let mut tokens = file
            .alternative(production)
            .split(|token| token.kind == Kind::Semicolon);
        let tokens = tokens.next().unwrap_or_default();
        let marked = tokens
            .windows(2)
            .find(|pair| pair[0].text(file.text) == "@allow");
        let end = tokens.last().map_or(production.opener.end, |last| last.end);
        let edit = match marked {
            Some(pair) => file.insert(pair[1].end, format!("{code}, ")),
            None => file.insert(end, format!(" @allow({code})")),
        };
        fixes.offer(format!("Allow {code} on this alternative"), vec![edit]);
    }
    let mut directives = file.directives();
    let edit = match directives.find(|directive| matches!(directive.setting, Setting::Allow(_))) {
        Some(directive) => file.insert(directive.written.end, format!(" {code}")),
        None => file.add_at_top(&format!("{}allow {code}", file.directive_sign())),
    };
    fixes.offer(format!("Allow {code} in this file"), vec![edit]);
}

#[cfg(test)]
mod tests {
    use crate::diagnostics::fixes::fixture::{JSGF, check, titles};

    #[test]
    fn on_one_alternative() {
        let title = "Allow left-recursion on this alternative";
        check(
            "g.psg",
            title,
            "S -> $0S 'a' ; f | 'b'",
            "S -> S 'a' @allow(left-recursion) ; f | 'b'",
        );
        check(
            "g.psg",
            title,
            "S -> $0S 'a' @allow(cycle) | 'b'",
            "S -> S 'a' @allow(left-recursion, cycle) | 'b'",
        );
        assert_eq!(
            titles("g.cfg", "S -> $0S 'a' | 'b'"),
            ["Allow left-recursion in this file"]
        );
        assert!(titles("g.psg", "S -> $0(").is_empty());
    }

    #[test]
    fn in_the_file() {
        let title = "Allow right-recursion in this file";
        let (rule, bnf, jsgf) = (
            "S -> 'a' S | 'b'\n",
            "<s> ::= a <s> | b\n",
            "public <s> = a <s> | b;\n",
        );
        for (name, top, rule, added) in [
            ("g.psg", "\u{feff}", rule, "%allow right-recursion\n"),
            ("g.cfg", "# Title\n", rule, "#%allow right-recursion\n"),
            ("g.bnf", "", bnf, "#%allow right-recursion\n"),
            ("g.jsgf", JSGF, jsgf, "//%allow right-recursion\n"),
        ] {
            check(
                name,
                title,
                &format!("{top}$0{rule}"),
                &format!("{top}{added}{rule}"),
            );
        }
        let after = format!("%allow cycle right-recursion # why\n{rule}");
        check(
            "g.psg",
            title,
            &format!("%allow cycle # why\n$0{rule}"),
            &after,
        );
    }
}
