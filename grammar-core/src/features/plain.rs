//! Turns a chart's links into a plain grammar, with one category for each phrase.
//!
//! Each path through the machine to a state that is done becomes a production. Phrases that lead from
//! one state to the same next state become one group, so agreement does not multiply the productions:
//!
//! ```text
//! NP[NUM=pl] -> {D, D[NUM=pl]} N[NUM=pl]
//! ```

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::chart::{Chart, Content, Link, Way};
use super::machine::{Machine, Phrase, PhraseId, State, StateId};
use super::print::{Printer, numbered_variables};
use crate::base::ids::{Id, Table};
use crate::model::features::{Cell, Compiled};
use crate::model::{
    CategoryId, Directives, Grammar, Group, Item, Items, Production, ProductionId, Symbol, WordId,
};
use crate::notation::SourceMap;

/// The daughters of all the productions together.
const MAX_DAUGHTERS: u64 = 600_000;

/// A plain grammar, and what its categories stand for.
#[derive(Debug)]
pub(crate) struct Plain {
    pub grammar: Grammar,
    pub labels: Table<CategoryId, PlainLabel>,
}

#[derive(Debug)]
pub(crate) struct PlainLabel {
    /// The backbone's category.
    pub bare: CategoryId,
    /// What tells it from the others of that name: `NUM=pl`, `+AUX`, `/NP`.
    pub items: Vec<String>,
    pub(super) cells: Box<[Cell]>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Over {
    Word(WordId),
    Phrase(PhraseId),
}

type Choices = IndexSet<Over, FxBuildHasher>;

/// The part of the machine that some links use.
#[derive(Default)]
pub(super) struct Paths {
    /// For each state, each state before it, with what leads from there.
    into: FxHashMap<StateId, IndexMap<StateId, Choices, FxBuildHasher>>,
    done: IndexSet<StateId, FxBuildHasher>,
}

impl Paths {
    pub fn new<'l>(chart: &Chart<'_, '_>, links: impl Iterator<Item = &'l Link>) -> Self {
        let mut paths = Self::default();
        let content = |entry| chart.entries[entry].content;
        for link in links {
            match (link.way, content(link.to)) {
                (Way::Step { state, over, .. }, Content::Item(next)) => {
                    let over = match (over.map(content), chart.machine.next_symbol(state)) {
                        (Some(Content::Phrase(phrase)), _) => Over::Phrase(phrase),
                        (_, Some(Symbol::Word(word))) => Over::Word(word),
                        _ => continue,
                    };
                    paths
                        .into
                        .entry(next)
                        .or_default()
                        .entry(state)
                        .or_default()
                        .insert(over);
                }
                (Way::Completion { item, .. }, _) => {
                    if let Content::Item(state) = content(item) {
                        paths.done.insert(state);
                    }
                }
                _ => {}
            }
        }
        paths
    }

    /// Whether the productions would be few enough to write out.
    pub fn fits(&self, machine: &Machine<'_>) -> bool {
        let dot = |state: StateId| match machine.states[state] {
            State::Open { dot, .. } => dot,
            State::Done(_) => usize::MAX,
        };
        let mut states: Vec<_> = self.into.keys().copied().collect();
        states.sort_unstable_by_key(|&state| dot(state));
        // For each state, the paths to it and the daughters on them.
        let mut sizes = FxHashMap::<StateId, (u64, u64)>::default();
        for state in states {
            let (mut paths, mut daughters) = (0_u64, 0_u64);
            for (before, choices) in &self.into[&state] {
                let (more, theirs) = sizes.get(before).copied().unwrap_or((1, 0));
                paths = paths.saturating_add(more);
                daughters = (daughters.saturating_add(theirs))
                    .saturating_add(more.saturating_mul(choices.len() as u64));
            }
            sizes.insert(state, (paths, daughters));
        }
        let size = |state: &StateId| {
            let daughters = sizes.get(state).map_or(1, |size| size.1);
            daughters.saturating_mul(made_by(machine, *state).len() as u64)
        };
        self.done.iter().map(size).fold(0, u64::saturating_add) <= MAX_DAUGHTERS
    }

    /// Calls `visit` on each path to a state, with its last step first.
    fn each_path<'p>(&'p self, end: StateId, mut visit: impl FnMut(&[&'p Choices])) {
        let mut path = Vec::new();
        let mut pending = vec![(end, 0, None)];
        while let Some((state, depth, choices)) = pending.pop() {
            path.truncate(depth);
            path.extend(choices);
            match self.into.get(&state) {
                Some(before) => pending.extend(
                    before
                        .iter()
                        .rev()
                        .map(|(&it, over)| (it, path.len(), Some(over))),
                ),
                None => visit(&path),
            }
        }
    }

    /// `starts` are among the phrases that it makes.
    pub fn write(
        &self,
        machine: &Machine<'_>,
        backbone: &Grammar,
        map: &SourceMap,
        starts: &[PhraseId],
        unlisted: Option<String>,
    ) -> Plain {
        let mut made: Vec<_> = (self.done.iter())
            .flat_map(|&state| {
                made_by(machine, state)
                    .iter()
                    .map(move |&(rule, phrase)| (rule, phrase, state))
            })
            .collect();
        made.sort_by_key(|&(rule, ..)| rule);
        let phrases: IndexSet<PhraseId, FxBuildHasher> = made.iter().map(|it| it.1).collect();
        let category = |phrase: &PhraseId| phrases.get_index_of(phrase).map(CategoryId::new);
        let labels = describe(machine, &phrases, map);
        let mut grammar = Grammar {
            words: backbone.words.clone(),
            has_unread_text: backbone.has_unread_text,
            starts: starts.iter().filter_map(category).collect(),
            directives: directives(&backbone.directives, &labels),
            ..Grammar::default()
        };
        let mut compiled = Compiled {
            gap_names: backbone.gap_names(),
            unlisted,
            ..Compiled::default()
        };
        for label in labels.values() {
            let bare_name = &backbone.names[label.bare];
            grammar.new_category(label_text(bare_name, &label.items));
            compiled.bare_names.push(bare_name.clone());
        }
        let daughter = |over: &Over| {
            Some(Item::from(match over {
                &Over::Word(word) => Symbol::Word(word),
                Over::Phrase(phrase) => Symbol::Category(category(phrase)?),
            }))
        };
        let item = |choices: &&Choices| {
            let mut choices: Vec<_> = choices.iter().filter_map(daughter).collect();
            if choices.len() == 1 {
                return choices.remove(0);
            }
            let choices = choices.into_iter().map(|choice| vec![choice]).collect();
            Item::Group(Box::new(Group {
                choices,
                is_optional: false,
                is_repeated: false,
            }))
        };
        for (rule, phrase, state) in made {
            let Some(mother) = category(&phrase) else {
                continue;
            };
            self.each_path(state, |path| {
                grammar.add_production(Production::new(
                    mother,
                    path.iter().rev().map(item).collect::<Items>(),
                ));
                compiled.written.push(rule);
            });
        }
        // A start with no rule stands for a grammar with no sentence.
        if let (true, Some(&start)) = (grammar.starts.is_empty(), backbone.starts.first()) {
            let empty = grammar.new_category(backbone.names[start].to_string());
            grammar.starts.push(empty);
        }
        grammar.compiled = Some(Arc::new(compiled));
        Plain { grammar, labels }
    }
}

fn made_by<'m>(machine: &'m Machine<'_>, state: StateId) -> &'m [(ProductionId, PhraseId)] {
    match &machine.states[state] {
        State::Done(made) => made,
        State::Open { .. } => &[],
    }
}

fn describe(
    machine: &Machine<'_>,
    phrases: &IndexSet<PhraseId, FxBuildHasher>,
    map: &SourceMap,
) -> Table<CategoryId, PlainLabel> {
    let rules = machine.rules;
    let texts = &rules.features.texts;
    let label = |&phrase: &PhraseId| {
        let Phrase {
            category,
            label,
            rule,
        } = machine.phrases[phrase];
        let cells = &machine.cells[label];
        let mut items = Printer::new(cells, texts, &numbered_variables(cells))
            .brief()
            .items();
        if let Some(rule) = rule.map(|rule| &rules.rules[rule]) {
            let names: Vec<_> = rule
                .kept
                .variables
                .iter()
                .map(|&name| texts[name].to_string())
                .collect();
            items.extend(
                Printer::new(&rule.aside.mother, texts, &names)
                    .brief()
                    .items(),
            );
        }
        PlainLabel {
            bare: category,
            items,
            cells: cells.clone(),
        }
    };
    let mut labels: Table<CategoryId, _> = phrases.iter().map(label).collect();
    // Where the features are all the same, only the rule tells two phrases apart.
    let mut alike = FxHashMap::<_, Vec<_>>::default();
    for (id, label) in labels.iter() {
        if let Some(rule) = machine.phrases[phrases[id.index()]].rule {
            alike
                .entry((label.bare, label.items.clone()))
                .or_default()
                .push((id, rule));
        }
    }
    for (id, rule) in alike
        .into_values()
        .filter(|alike| alike.len() > 1)
        .flatten()
    {
        let span = map[rule].span;
        let place = map.sources[span.file].position(span.range().start);
        labels[id]
            .items
            .push(format!("rule@{}.{}", place.line, place.column));
    }
    labels
}

/// `VP[NUM=pl]/NP`
pub(crate) fn label_text(name: &str, items: &[String]) -> String {
    let (gaps, features): (Vec<_>, Vec<_>) = items
        .iter()
        .map(String::as_str)
        .partition(|item| item.starts_with('/'));
    if features.is_empty() {
        return format!("{name}{}", gaps.concat());
    }
    format!("{name}[{}]{}", features.join(", "), gaps.concat())
}

/// What is said of a bare name holds for each of its labels.
fn directives(backbone: &Directives, labels: &Table<CategoryId, PlainLabel>) -> Directives {
    let each = |names: &Vec<CategoryId>| {
        let with_name =
            |&name: &CategoryId| labels.ids().filter(move |&id| labels[id].bare == name);
        names.iter().flat_map(with_name).collect::<Vec<_>>()
    };
    Directives {
        bound: backbone.bound,
        specifiers: each(&backbone.specifiers),
        readjusted: backbone.readjusted.as_ref().map(each),
        carriers: backbone.carriers.as_ref().map(each),
        cleared: backbone.cleared.as_ref().map(each),
    }
}
