//! How a production recurs, in plain words.

use super::Explainer;
use super::page::quote_example;
use crate::base::prose::list;
use crate::facts::recursion::{Center, Kinds};
use crate::model::ProductionId;
use crate::search::examples::LoopKind;

/// How many other productions of a loop are named.
const MAX_PARTNERS: usize = 3;

/// The names of the ways in which something recurs.
pub(super) fn adjectives(kinds: Kinds) -> Vec<&'static str> {
    let all = [
        (kinds.left, "left-recursive"),
        (kinds.right, "right-recursive"),
        (kinds.cycle, "cyclic"),
        (kinds.center.is_some(), "center-embedding"),
    ];
    all.into_iter()
        .filter_map(|(is, name)| is.then_some(name))
        .collect()
}

impl Explainer<'_> {
    /// `is left-recursive and center-embedding`
    pub(super) fn predicate(&self, kinds: Kinds) -> String {
        let adjectives = adjectives(kinds)
            .into_iter()
            .map(|adjective| format!("**{adjective}**"));
        match adjectives.len() {
            0 if self.plain.grammar().unlisted().is_some() => {
                "was not seen to recur with the same features".to_owned()
            }
            0 => "is not recursive".to_owned(),
            count => format!("is {}", list(adjectives, count, "and")),
        }
    }

    pub(super) fn recursion(&mut self, id: ProductionId) {
        let kinds = self.analysis.recursion().of_production(id);
        let mut prose = format!("{} {}.", self.quote_production(id), self.predicate(kinds));
        let name = self.quote_name(self.grammar.productions[id].category);
        let edge = match (kinds.left, kinds.right) {
            (true, true) => Some((LoopKind::Left, "begin or end")),
            (true, false) => Some((LoopKind::Left, "begin")),
            (false, true) => Some((LoopKind::Right, "end")),
            (false, false) => None,
        };
        if let Some((kind, verb)) = edge {
            // One example is enough, and center-embedding has the greater need of it.
            let how = if kinds.center.is_none() {
                self.show_loop(id, kind)
            } else {
                String::new()
            };
            prose += &format!(" One {name} can {verb} with another{how}.");
        }
        if let Some(center) = kinds.center {
            let also = if edge.is_some() { " also" } else { "" };
            let lead = match center {
                Center::Direct => "One",
                Center::Zigzag => "When left and right recursion take turns (a zigzag), one",
            };
            prose += &format!(
                " {lead} {name} can{also} lie in the middle of another{}. A finite-state parser can \
                 follow that only to a fixed depth.",
                self.show_loop(id, LoopKind::Center(center))
            );
        }
        if kinds.cycle {
            prose += " It can repeat without adding a word, so some sentences have infinitely many readings.";
        }
        self.page.paragraph(prose);
    }

    /// `, by way of …, as in …`
    fn show_loop(&self, id: ProductionId, kind: LoopKind) -> String {
        let Some(path) = self.examples.shortest_loop(id, kind) else {
            return String::new();
        };
        let mut prose = String::new();
        let mut others: indexmap::IndexSet<_> =
            path.steps.iter().map(|step| step.production).collect();
        others.shift_remove(&id);
        if !others.is_empty() {
            let others = others.iter().map(|&other| self.quote_production(other));
            prose += &format!(", by way of {}", list(others, MAX_PARTNERS, "and"));
        }
        if let Some(example) = self.examples.round_loop(&path, 1) {
            prose += &format!(
                ", as in {}",
                quote_example(&example.bracketed(self.grammar))
            );
        }
        prose
    }
}
