//! The fix for direct left and right recursion: the same sentences by repetition.
//!
//! `A -> before A | base | A after` has the sentences of `before* base after*`. With
//! `A -> A link A` as well, it has any number of those, joined by links.

use super::fixes::{File, Fixes};
use crate::model::{CategoryId, Group, Item, Production, ProductionId, Symbol};
use crate::notation::syntax::{Dialect, Kind};

type Choices = Vec<Vec<Item>>;

#[derive(Default)]
struct Parts {
    before: Choices,
    bases: Choices,
    after: Choices,
    links: Choices,
}

pub(super) fn offer(fixes: &mut Fixes<'_>, flagged: ProductionId) {
    let (grammar, file) = (fixes.grammar, fixes.here());
    let id = grammar.productions[flagged].category;
    let category = &grammar.categories[id];
    let productions: Vec<_> = category
        .productions
        .iter()
        .map(|&id| &grammar.productions[id])
        .collect();
    let has_repetition = match file.dialect {
        Dialect::Nltk => false,
        Dialect::Bnf => !file.has_bare_words,
        Dialect::Psg | Dialect::Jsgf => true,
    };
    if !has_repetition
        || category.is_incomplete
        || !productions
            .iter()
            .all(|production| is_plain(file, production))
        || !Parts::default().add(&grammar.productions[flagged].items, id)
    {
        return;
    }
    let mut parts = Parts::default();
    for production in &productions {
        parts.add(&production.items, id);
    }
    if parts.bases.is_empty() {
        return;
    }
    let marked: Vec<_> = (productions.iter().enumerate())
        .map(|(index, &one)| (one, index > 0))
        .collect();
    let mut edits = file.remove(&marked);
    edits.push(file.set_alternative(productions[0], &write(file, &parts.flatten(file))));
    let name = file.dialect.name(&grammar.names[id]);
    fixes.offer(
        format!("Rewrite {name} with repetition, for flat trees"),
        edits,
    );
}

/// Whether it holds nothing that the rewriting would lose.
fn is_plain(file: &File, production: &Production) -> bool {
    let inside = file.tokens_from(production.span.start).iter();
    let mut inside = inside.take_while(|token| token.start < production.span.end);
    production.span.file == file.id
        && production.probability.is_none()
        && production.affix_mark.is_none()
        && production.meaning.is_empty()
        && !inside.any(|token| {
            matches!(
                token.kind,
                Kind::Tag | Kind::Weight | Kind::Comment | Kind::Directive
            )
        })
}

impl Parts {
    /// Sorts one alternative, and says whether it is directly recursive.
    fn add(&mut self, items: &[Item], own: CategoryId) -> bool {
        let is_own = |item: &Item| matches!(item, Item::Daughter(one) if one.symbol == Symbol::Category(own));
        let mut is_recursive = false;
        for items in open_edge(items, &is_own) {
            let (list, part) = match &items[..] {
                [only] if is_own(only) => continue,
                [first, link @ .., last] if is_own(first) && is_own(last) => {
                    (&mut self.links, link)
                }
                [first, after @ ..] if is_own(first) => (&mut self.after, after),
                [before @ .., last] if is_own(last) => (&mut self.before, before),
                base => (&mut self.bases, base),
            };
            is_recursive |= part.len() < items.len();
            list.push(part.to_vec());
        }
        is_recursive
    }

    fn flatten(self, file: &File) -> Vec<Item> {
        let text = |choices: &Choices| {
            choices
                .iter()
                .map(|items| write(file, items))
                .collect::<Vec<_>>()
        };
        let bases = text(&self.bases);
        let unit = match (&self.before[..], &self.after[..]) {
            ([], _) if text(&self.after) == bases => group(self.bases, false, true),
            (_, []) if text(&self.before) == bases => group(self.bases, false, true),
            _ => {
                let base = group(self.bases, false, false);
                [
                    group(self.before, true, true),
                    base,
                    group(self.after, true, true),
                ]
                .concat()
            }
        };
        match &self.links[..] {
            [] => unit,
            [only] if only.is_empty() => group(vec![unit], false, true),
            _ => {
                let round = [group(self.links, false, false), unit.clone()].concat();
                [unit, group(vec![round], true, true)].concat()
            }
        }
    }
}

/// `x (y A)` as `x` and `x y A`, and likewise on the left.
fn open_edge(items: &[Item], is_own: &impl Fn(&Item) -> bool) -> Choices {
    fn optional(item: &Item) -> &[Item] {
        match item {
            Item::Group(group)
                if group.is_optional && !group.is_repeated && group.choices.len() == 1 =>
            {
                &group.choices[0]
            }
            _ => &[],
        }
    }
    match items {
        [rest @ .., last] if optional(last).last().is_some_and(is_own) => {
            vec![rest.to_vec(), [rest, optional(last)].concat()]
        }
        [first, rest @ ..] if optional(first).first().is_some_and(is_own) => {
            vec![rest.to_vec(), [optional(first), rest].concat()]
        }
        _ => vec![items.to_vec()],
    }
}

/// One of `choices`, with no more brackets than it needs.
fn group(mut choices: Choices, mut is_optional: bool, is_repeated: bool) -> Vec<Item> {
    is_optional |= choices.iter().any(Vec::is_empty);
    choices.retain(|items| !items.is_empty());
    if choices.is_empty() || (choices.len() == 1 && !is_optional && !is_repeated) {
        return choices.concat();
    }
    vec![Item::Group(Group {
        choices,
        is_optional,
        is_repeated,
    })]
}

fn write(file: &File, items: &[Item]) -> String {
    let pieces = pieces(file, items);
    match (pieces.is_empty(), file.dialect) {
        (false, _) => pieces.join(" "),
        (true, Dialect::Jsgf) => "<NULL>".to_owned(),
        (true, Dialect::Bnf) => "\"\"".to_owned(),
        (true, _) => "ε".to_owned(),
    }
}

fn pieces(file: &File, items: &[Item]) -> Vec<String> {
    let mut previous = None;
    let piece = |item: &Item| match item {
        // The words between one pair of quotes share their place.
        Item::Daughter(daughter) => (previous.replace(daughter.span) != Some(daughter.span)
            || !file
                .slice(daughter.span.start..daughter.span.end)
                .contains(char::is_whitespace)
            || matches!(daughter.symbol, Symbol::Category(_)))
        .then(|| {
            let head = if daughter.is_marked_head { "^" } else { "" };
            format!(
                "{head}{}",
                file.slice(daughter.span.start..daughter.span.end)
            )
        }),
        Item::Group(group) => {
            previous = None;
            Some(write_group(file, group))
        }
    };
    items.iter().filter_map(piece).collect()
}

fn write_group(file: &File, group: &Group) -> String {
    let choices: Vec<_> = group
        .choices
        .iter()
        .map(|items| write(file, items))
        .collect();
    let is_psg = file.dialect == Dialect::Psg;
    let inside = choices.join(if is_psg { ", " } else { " | " });
    let is_single = matches!(&group.choices[..], [only] if matches!(only[..], [Item::Daughter(_)]));
    let sign = match (group.is_optional, group.is_repeated) {
        (true, true) => "*",
        (false, true) => "+",
        (true, false) => "?",
        (false, false) => "",
    };
    match (file.dialect, sign) {
        (Dialect::Jsgf | Dialect::Bnf, "?") => format!("[{inside}]"),
        (Dialect::Bnf, "*") => format!("{{ {inside} }}"),
        (_, "*" | "+") if is_single => format!("{inside}{sign}"),
        _ if is_psg && (choices.len() > 1 || sign.is_empty()) => format!("{{{inside}}}{sign}"),
        (_, "?") => format!("({inside})"),
        _ => format!("({inside}){sign}"),
    }
}

#[cfg(test)]
mod tests {
    use crate::diagnostics::fixes::fixture::{JSGF, check, titles};

    #[test]
    fn each_kind_of_direct_recursion() {
        for (before, after) in [
            ("A -> $0A 'x y' | 'a'", "A -> 'a' ('x y')*"),
            (
                "A -> 'a'\nA -> $0'x' A\n   | A 'y' # why\n   | 'b'\n",
                "A -> 'x'* {'a', 'b'} 'y'*\n# why\n",
            ),
            ("A -> $0A 'and' A | 'a'", "A -> 'a' ('and' 'a')*"),
            ("A -> $0'a' (A)", "A -> 'a'+"),
            ("A -> | $0'a' A", "A -> 'a'*"),
        ] {
            check(
                "g.psg",
                "Rewrite A with repetition, for flat trees",
                before,
                after,
            );
        }
    }

    #[test]
    fn in_angled_dialects() {
        let title = "Rewrite <a> with repetition, for flat trees";
        let before = format!("{JSGF}public <a> = $0<a> and x\n  | x\n  | y;\n");
        check(
            "g.jsgf",
            title,
            &before,
            &format!("{JSGF}public <a> = (x | y) (and x)*;\n"),
        );
        check(
            "g.bnf",
            title,
            "<a> ::= $0'x' ',' <a> | 'x'",
            "<a> ::= { 'x' ',' } 'x'",
        );
    }

    #[test]
    fn is_not_offered_where_something_would_be_lost_or_misread() {
        for (name, text) in [
            ("g.psg", "A -> $0A 'x' ; f | 'a'"),
            ("g.psg", "A -> $0A 'x' [0.5] | 'a' [0.5]"),
            ("g.psg", "A -> $0B 'x' | 'a'\nB -> A"),
            ("g.bnf", "<a> ::= $0<a> x | y"),
            ("g.jsgf", &format!("{JSGF}<a> = $0<a> x {{tag}} | y;")),
        ] {
            let titles = titles(name, text);
            assert!(
                !titles.is_empty() && titles.iter().all(|title| title.starts_with("Allow")),
                "{text}"
            );
        }
    }
}
