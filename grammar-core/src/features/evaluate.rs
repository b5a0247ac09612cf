//! Works out the labels of one tree, from the bottom up, with the names of their variables.

use rustc_hash::{FxHashMap, FxHashSet};

use super::heap::{Heap, Meeting, Scope, ValueId};
use super::print::Printer;
use super::rules::binds;
use super::store::{Fault, Store};
use crate::base::ids::Table;
use crate::model::features::{Cell, FeatureRule, Features, Texts, pairs};
use crate::model::{Grammar, ProductionId, Symbol};
use crate::tree::drawing::Matrix;
use crate::tree::{NodeId, Tree, Visit};

/// For the labels of one tree together. Each repeats much of its daughters'.
const MAX_TREE_CELLS: usize = 5_000_000;

#[derive(Clone, Default)]
pub(super) struct Label {
    pub cells: Vec<Cell>,
    pub variables: Vec<String>,
    /// For each cell, the origin of the rule that wrote it.
    origins: Vec<u32>,
}

/// Applies one rule after another.
pub(super) struct Evaluator<'a> {
    texts: &'a Texts,
    pub heap: Heap,
    /// With the daughter at which each arose, since the last rule began.
    pub clashes: Vec<(usize, Meeting)>,
    /// The last rule's own variables.
    pub names: Vec<(ValueId, &'a str)>,
}

impl<'a> Evaluator<'a> {
    pub fn new(texts: &'a Texts) -> Self {
        Self {
            texts,
            heap: Heap::default(),
            clashes: Vec::new(),
            names: Vec::new(),
        }
    }

    /// The rule's left side over these daughters. What the rule itself writes gets the `origin`.
    pub fn apply(
        &mut self,
        rule: &FeatureRule,
        daughters: &[&Label],
        origin: u32,
    ) -> Result<Label, Fault> {
        let heap = &mut self.heap;
        heap.clear();
        self.clashes.clear();
        let mut scope = Scope::new();
        let mut from_below = Vec::new();
        for (index, (wanted, found)) in rule.daughters.iter().zip(daughters).enumerate() {
            let wanted = heap.load(wanted, &mut scope, &|_| origin);
            let mut inner = Scope::new();
            let value = heap.load(&found.cells, &mut inner, &|at| {
                found.origins.get(at).copied().unwrap_or(0)
            });
            heap.unify(wanted, value, |clash| {
                self.clashes.push((index, clash));
                true
            });
            from_below.extend(inner.into_iter().zip(&found.variables));
        }
        let texts = self.texts;
        let named = scope.iter().zip(&rule.variables);
        self.names = named
            .filter_map(|(&value, &name)| Some((heap.resolve(value?), &*texts[name])))
            .collect();
        if rule.mother.is_empty() {
            return Ok(Label::default());
        }
        let mother = heap.load(&rule.mother, &mut scope, &|_| origin);
        let mut store = Store::new(heap);
        store.reduces = binds(rule);
        store.origins = Some(Vec::new());
        store.add(mother)?;
        let own = scope
            .into_iter()
            .zip(rule.variables.iter().map(|&name| &*self.texts[name]));
        let from_below = from_below
            .into_iter()
            .map(|(value, name)| (value, name.as_str()));
        Ok(Label {
            variables: name_variables(heap, &store.variables, own, from_below),
            cells: store.cells,
            origins: store.origins.unwrap_or_default(),
        })
    }
}

/// A rule's own variable keeps its name. One from below gets the least number from 2 that is free.
fn name_variables<'n>(
    heap: &Heap,
    variables: &[Option<ValueId>],
    own: impl Iterator<Item = (Option<ValueId>, &'n str)>,
    from_below: impl Iterator<Item = (Option<ValueId>, &'n str)>,
) -> Vec<String> {
    let mut names = FxHashMap::default();
    let mut taken = FxHashSet::default();
    let all = own
        .map(|it| (it, true))
        .chain(from_below.map(|it| (it, false)));
    for ((value, name), is_own) in all {
        names
            .entry(value.map(|it| heap.resolve(it)))
            .or_insert((name, is_own));
        taken.extend(is_own.then_some(name));
    }
    let mut last_numbers = FxHashMap::default();
    let name = |value: &Option<ValueId>| {
        let (name, is_own) = names.get(value).copied().unwrap_or(("?", false));
        if is_own {
            return name.to_owned();
        }
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
        let number = last_numbers.entry(stem).or_insert(1);
        loop {
            *number += 1;
            let name = format!("{stem}{number}");
            if !taken.contains(&*name) {
                return name;
            }
        }
    };
    variables.iter().map(name).collect()
}

/// A tree's labels with all their features.
pub(crate) struct Featured<'a> {
    features: &'a Features,
    /// Empty for a word.
    labels: Table<NodeId, Label>,
}

impl<'a> Featured<'a> {
    /// `rules` has the rule of each phrase.
    pub fn new(
        features: &'a Features,
        tree: &Tree,
        rules: &Table<NodeId, Option<ProductionId>>,
    ) -> Result<Self, (ProductionId, Fault)> {
        let mut labels = Table::filled(tree.len(), Label::default());
        let mut evaluator = Evaluator::new(&features.texts);
        let mut cells = 0;
        for node in tree.nodes().rev() {
            let Some(rule) = rules[node] else { continue };
            let phrases = tree
                .daughters(node)
                .filter(|&it| tree.category(it).is_some());
            let daughters: Vec<_> = phrases.map(|it| &labels[it]).collect();
            let label = evaluator
                .apply(&features.rules[rule], &daughters, 0)
                .map_err(|fault| (rule, fault))?;
            cells += label.cells.len();
            if cells > MAX_TREE_CELLS {
                return Err((rule, Fault::TooLarge));
            }
            labels[node] = label;
        }
        Ok(Self { features, labels })
    }

    fn printer(&self, node: NodeId) -> Printer<'_> {
        let label = &self.labels[node];
        Printer::new(&label.cells, &self.features.texts, &label.variables)
    }

    /// On one line, as NLTK prints it.
    pub fn text(&self, grammar: &Grammar, tree: &Tree) -> String {
        let mut text = String::new();
        for visit in tree.walk() {
            match visit {
                Visit::Enter(node) => {
                    text += if node == Tree::ROOT { "" } else { " " };
                    if let Symbol::Word(word) = tree.symbol(node) {
                        text += &grammar.words[word];
                    } else {
                        text.push('(');
                        self.printer(node).value(0, &mut text);
                    }
                }
                Visit::Leave(node) if tree.category(node).is_some() => text.push(')'),
                Visit::Leave(_) => {}
            }
        }
        text
    }

    /// The root's `SEM`, or else its `sem`.
    pub fn meaning(&self) -> Option<String> {
        let texts = &self.features.texts;
        let cells = &self.labels[Tree::ROOT].cells;
        let named = |name| pairs(cells, 0).find(|&(feature, _)| &*texts[feature] == name);
        let (_, value) = named("SEM")
            .or_else(|| named("sem"))
            .filter(|_| !self.features.has_drs)?;
        Some(self.printer(Tree::ROOT).bare(value.start))
    }

    /// `None` if the phrase has no feature.
    pub fn matrix(&self, node: NodeId) -> Option<Matrix> {
        self.labels[node].cells.first()?;
        Some(self.printer(node).matrix(0)).filter(|matrix| !matrix.rows.is_empty())
    }
}
