//! Which names in a meaning stand for daughters: `NP`, or `NP1` and `NP2` where it occurs twice.

use rustc_hash::FxHashMap;

use super::mentions::{Mention, MentionKind};
use crate::base::source::{FileId, Span};
use crate::base::spelling;
use crate::model::{Grammar, Term};
use crate::notation::SourceMap;
use crate::notation::syntax::{Alternative, Item, Kind, Statement, Token, Tree};
use crate::tree::meaning::daughter_named;

/// A meaning beside the categories of its alternative.
#[derive(Clone)]
pub(crate) struct Meaning {
    daughters: Vec<String>,
    steps: Vec<Term<String>>,
}

/// The first daughter of the category that a name stands for, and how many digits follow.
type Reference = Option<(usize, usize)>;

pub(crate) fn alternatives(tree: &Tree) -> impl Iterator<Item = &Alternative> {
    let all = tree
        .statements
        .iter()
        .flat_map(|statement| match statement {
            Statement::Rule(rule) => &rule.alternatives[..],
            _ => &[],
        });
    all.filter(|alternative| !alternative.meaning.is_empty())
}

pub(crate) fn mentions(grammar: &Grammar, map: &SourceMap, file: FileId) -> Vec<Mention> {
    let mut mentions = Vec::new();
    for alternative in alternatives(map.tree(file)) {
        let meaning = Meaning::of(alternative, map.sources[file].text());
        for (step, reference) in alternative.meaning.iter().zip(meaning.references()) {
            if let (&Term::Name(token), Some((daughter, digits))) = (step, reference)
                && let Some(category) = grammar.names.find(&*meaning.daughters[daughter])
            {
                let (span, end) = (token.span(file), token.end - digits as u32);
                mentions.push(Mention {
                    category,
                    span,
                    name: Span { end, ..span },
                    kind: MentionKind::Meaning,
                });
            }
        }
    }
    mentions
}

impl Meaning {
    pub fn of(alternative: &Alternative, text: &str) -> Self {
        let name = |token: &Token| spelling::name(token.text(text)).into_owned();
        let mut daughters = Vec::new();
        add_categories(&alternative.items, &mut daughters);
        let steps = alternative.meaning.iter().map(|step| match step {
            Term::Name(token) => Term::Name(name(token)),
            Term::Apply => Term::Apply,
            Term::Lambda(token) => Term::Lambda(name(token)),
        });
        Self {
            daughters: daughters.iter().map(name).collect(),
            steps: steps.collect(),
        }
    }

    /// Whether each name would still stand for what it does now.
    pub fn survives(&self, old: &str, new: &str) -> bool {
        let (before, mut renamed) = (self.references(), self.clone());
        for (step, reference) in renamed.steps.iter_mut().zip(&before) {
            if let (Term::Name(name), &Some((daughter, digits))) = (step, reference)
                && self.daughters[daughter] == old
            {
                name.replace_range(..name.len() - digits, new);
            }
        }
        for daughter in renamed.daughters.iter_mut().filter(|name| *name == old) {
            new.clone_into(daughter);
        }
        renamed.references() == before
    }

    /// One for each step.
    fn references(&self) -> Vec<Reference> {
        let mut daughters = FxHashMap::default();
        for (index, name) in self.daughters.iter().enumerate() {
            daughters.entry(&**name).or_insert((index, 0)).1 += 1;
        }
        let refer = |name: &str| {
            let (category, _) = daughter_named(name, |it| daughters.get(it).map(|it| it.1))?;
            Some((daughters[category].0, name.len() - category.len()))
        };
        // `starts` holds the first step of each term that is not yet part of another.
        let (mut references, mut starts) = (vec![None; self.steps.len()], Vec::new());
        for (index, step) in self.steps.iter().enumerate() {
            match step {
                Term::Name(name) => {
                    references[index] = refer(name);
                    starts.push(index);
                }
                Term::Apply => drop(starts.pop()),
                Term::Lambda(variable) => {
                    let body = starts.last().map_or(index, |&start| start)..index;
                    for (step, reference) in
                        self.steps[body.clone()].iter().zip(&mut references[body])
                    {
                        reference.take_if(|_| matches!(step, Term::Name(name) if name == variable));
                    }
                }
            }
        }
        references
    }
}

fn add_categories(items: &[Item], names: &mut Vec<Token>) {
    for item in items {
        match item {
            Item::Symbol { token, .. } if token.kind == Kind::Name => names.push(*token),
            Item::Group { choices, .. } => {
                (choices.iter()).for_each(|choice| add_categories(choice, names));
            }
            _ => {}
        }
    }
}
