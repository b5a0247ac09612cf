//! The fix for direct left and right recursion: the same sentences by repetition.
//!
//! `A -> before A | base | A after` has the sentences of `before* base after*`. With
//! `A -> A link A` as well, it has any number of those, joined by links.

use super::fixes::{File, Fixes};
use crate::base::source::Span;
use crate::model::{self, CategoryId, Daughter, Group, Production, ProductionId, Symbol};
use crate::notation::syntax::Kind;

/// Each daughter has its place, so that it can be written as it was.
type Item = model::Item<(Daughter, Span)>;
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
    let productions = &category.productions;
    let items = |production| {
        let mut spans = fixes.map.daughters_from(production).iter().copied();
        let mut place = |daughter| (daughter, spans.next().unwrap_or(fixes.span));
        let items = grammar.productions[production].items.iter();
        items.map(|item| item.map(&mut place)).collect::<Vec<_>>()
    };
    let is_plain =
        |&id: &ProductionId| is_plain(file, &grammar.productions[id], fixes.map[id].span);
    if !file.notation.has_groups(file.has_bare_words)
        || category.is_incomplete
        || !productions.iter().all(is_plain)
        || !Parts::default().add(&items(flagged), id)
    {
        return;
    }
    let mut parts = Parts::default();
    for &production in productions {
        parts.add(&items(production), id);
    }
    if parts.bases.is_empty() {
        return;
    }
    let marked: Vec<_> = (productions.iter().enumerate())
        .map(|(index, &one)| (&fixes.map[one], index > 0))
        .collect();
    let mut edits = file.remove(&marked);
    edits.push(file.set_alternative(marked[0].0, &write(file, &parts.flatten(file))));
    let name = file.conventions.name(&grammar.names[id]);
    fixes.offer(
        format!("Rewrite {name} with repetition, for flat trees"),
        edits,
    );
}

/// Whether it holds nothing that the rewriting would lose.
fn is_plain(file: &File<'_>, production: &Production, span: Span) -> bool {
    let inside = file.tokens_from(span.start).iter();
    let mut inside = inside.take_while(|token| token.start < span.end);
    span.file == file.id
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
        let is_own = |item: &Item| matches!(item, Item::Daughter((one, _)) if one.symbol == Symbol::Category(own));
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

    fn flatten(self, file: &File<'_>) -> Vec<Item> {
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
    vec![Item::Group(Box::new(Group {
        choices,
        is_optional,
        is_repeated,
    }))]
}

fn write(file: &File<'_>, items: &[Item]) -> String {
    let pieces = pieces(file, items);
    if pieces.is_empty() {
        return file.conventions.empty.to_owned();
    }
    pieces.join(" ")
}

fn pieces(file: &File<'_>, items: &[Item]) -> Vec<String> {
    let mut previous = None;
    let piece = |item: &Item| match item {
        // The words between one pair of quotes share their place.
        &Item::Daughter((daughter, span)) => (previous.replace(span) != Some(span)
            || !file
                .slice(span.start..span.end)
                .contains(char::is_whitespace)
            || matches!(daughter.symbol, Symbol::Category(_)))
        .then(|| {
            let head = if daughter.is_marked_head { "^" } else { "" };
            format!("{head}{}", file.slice(span.start..span.end))
        }),
        Item::Group(group) => {
            previous = None;
            Some(write_group(file, group))
        }
    };
    items.iter().filter_map(piece).collect()
}

fn write_group(file: &File<'_>, group: &Group<(Daughter, Span)>) -> String {
    let choices: Vec<_> = group
        .choices
        .iter()
        .map(|items| write(file, items))
        .collect();
    let is_single = matches!(&group.choices[..], [only] if matches!(only[..], [Item::Daughter(_)]));
    let sign = match (group.is_optional, group.is_repeated) {
        (true, true) => "*",
        (false, true) => "+",
        (true, false) => "?",
        (false, false) => "",
    };
    file.notation.group(&choices, sign, is_single)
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
    fn in_angled_notations() {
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
