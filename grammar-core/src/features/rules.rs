//! A feature grammar's rules, made ready for parsing.

use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::quick_check::{Bits, QuickCheck};
use super::set_aside::SetAside;
use crate::base::ids::Table;
use crate::facts::Facts;
use crate::model::features::{Cell, FeatureRule, Features, NAME, TextId, pairs, variables};
use crate::model::{CategoryId, Item, ProductionId, Symbol};

/// A rule's bare names and words.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Skeleton {
    pub mother: CategoryId,
    pub daughters: Vec<Symbol>,
}

/// One rule, without the features that are set aside.
#[derive(Debug)]
pub(super) struct Rule {
    pub kept: FeatureRule,
    pub family: usize,
    /// For each of `kept.daughters`, the atoms that it cannot take.
    pub refused: Vec<Bits>,
    /// For each variable, the last daughter that has it. The mother counts as one past the last.
    pub last_uses: Vec<usize>,
    /// Whether its left side is reduced even where nothing in it is replaced.
    pub binds: bool,
    pub aside: Aside,
    /// Whether the backbone lets it go round and round without a word.
    pub may_cycle: bool,
}

/// What is set aside of a rule. Two rules that differ in this give different trees.
#[derive(Debug, Default)]
pub(super) struct Aside {
    /// The mother's features as written.
    pub mother: Vec<Cell>,
    /// All of it, with variables numbered as they come, and the names of those that stay unbound.
    pub signature: (Vec<Cell>, Vec<TextId>),
    /// The variables that it shares with what is kept.
    pub linked: Vec<usize>,
}

/// The rules with one skeleton. They are followed together, to see which give the same tree.
#[derive(Debug)]
pub(super) struct Family {
    pub skeleton: Skeleton,
    pub rules: Vec<ProductionId>,
}

#[derive(Debug)]
pub(crate) struct Rules {
    pub(super) features: Arc<Features>,
    pub(super) rules: Table<ProductionId, Rule>,
    pub(super) families: Vec<Family>,
    /// The families by their first daughter, if they have one.
    pub(super) by_first: FxHashMap<Option<Symbol>, Vec<usize>>,
    pub(super) quick_check: QuickCheck,
    pub(super) starts: Vec<CategoryId>,
}

impl Skeleton {
    pub fn categories(&self) -> impl Iterator<Item = CategoryId> {
        self.daughters.iter().filter_map(|symbol| symbol.category())
    }
}

/// The atoms that a category has directly, in order of feature.
pub(super) fn atoms(cells: &[Cell]) -> impl Iterator<Item = (TextId, Cell)> + Clone {
    let values = pairs(cells, 0).map(|(feature, value)| (feature, cells[value.start]));
    values.filter(|&(feature, cell)| feature != NAME && cell.is_atom())
}

/// Whether any daughter has a variable.
pub(super) fn binds(rule: &FeatureRule) -> bool {
    rule.daughters
        .iter()
        .any(|cells| variables(cells).next().is_some())
}

impl Rules {
    /// `None` if the grammar has no features.
    pub fn new(backbone: &Facts) -> Option<Self> {
        let grammar = &backbone.grammar;
        let features = Arc::clone(grammar.features.as_ref()?);
        let mut families: IndexMap<Skeleton, Vec<ProductionId>, FxBuildHasher> =
            IndexMap::default();
        let mut family_of = Table::default();
        for (id, production) in grammar.productions.iter() {
            let mut daughters = Vec::new();
            daughters.extend(production.items.iter().filter_map(|item| match item {
                Item::Daughter(daughter) => Some(daughter.symbol),
                Item::Group(_) => None,
            }));
            // The reader has refused a rule with a group.
            let is_plain = daughters.len() == production.items.len();
            let entry = families.entry(Skeleton {
                mother: production.category,
                daughters,
            });
            family_of.push(entry.index());
            entry.or_default().extend(is_plain.then_some(id));
        }
        let families = families
            .into_iter()
            .map(|(skeleton, rules)| Family { skeleton, rules });
        let families: Vec<_> = families.collect();
        let skeleton = |id: ProductionId| &families[family_of[id]].skeleton;
        let start = grammar.starts.first().map(|&start| Skeleton {
            mother: start,
            daughters: vec![Symbol::Category(start)],
        });
        let all = features.rules.iter().map(|(id, rule)| (skeleton(id), rule));
        let set_aside = SetAside::new(all.chain(start.iter().map(|it| (it, &features.start))));
        let rules = features.rules.iter().map(|(id, rule)| {
            let may_cycle = backbone.recursion().of_production(id).cycle;
            Rule {
                may_cycle,
                ..Rule::new(rule, family_of[id], skeleton(id), &set_aside)
            }
        });
        let mut rules: Table<ProductionId, Rule> = rules.collect();
        let quick_check = QuickCheck::new(rules.values().flat_map(|rule| &rule.kept.daughters));
        for id in rules.ids() {
            let daughters = rules[id].kept.daughters.iter();
            rules[id].refused = daughters
                .map(|cells| quick_check.of_daughter(cells))
                .collect();
        }
        let mut by_first: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for (index, family) in families
            .iter()
            .enumerate()
            .filter(|it| !it.1.rules.is_empty())
        {
            by_first
                .entry(family.skeleton.daughters.first().copied())
                .or_default()
                .push(index);
        }
        Some(Self {
            rules,
            families,
            by_first,
            quick_check,
            starts: grammar.starts.clone(),
            features,
        })
    }

    /// Each category of each rule, without what is set aside.
    pub(super) fn categories(&self) -> impl Iterator<Item = &Vec<Cell>> {
        (self.rules.values()).flat_map(|rule| rule.kept.daughters.iter().chain([&rule.kept.mother]))
    }

    /// In cells.
    pub(super) fn largest_category(&self) -> usize {
        self.categories().map(Vec::len).max().unwrap_or(0)
    }

    pub(super) fn skeleton(&self, rule: ProductionId) -> &Skeleton {
        &self.families[self.rules[rule].family].skeleton
    }
}

impl Rule {
    fn new(whole: &FeatureRule, family: usize, skeleton: &Skeleton, set_aside: &SetAside) -> Self {
        let categories = skeleton.categories().zip(&whole.daughters);
        let (daughters, others): (Vec<_>, Vec<_>) = categories
            .map(|(id, cells)| set_aside.split(id, cells))
            .unzip();
        let (mother, mother_aside) = set_aside.split(skeleton.mother, &whole.mother);
        let mut last_uses = vec![None; whole.variables.len()];
        for (index, cells) in daughters.iter().chain([&mother]).enumerate() {
            variables(cells).for_each(|variable| last_uses[variable] = Some(index));
        }
        let mut aside = Aside::default();
        let mut numbers = indexmap::IndexSet::<u32, FxBuildHasher>::default();
        let below: usize = others.iter().map(Vec::len).sum();
        for (place, &cell) in others.iter().flatten().chain(&mother_aside).enumerate() {
            let Cell::Variable(variable) = cell else {
                aside.signature.0.push(cell);
                continue;
            };
            let (number, is_new) = numbers.insert_full(variable);
            aside.signature.0.push(Cell::Variable(number as u32));
            if is_new && last_uses[variable as usize].is_some() {
                aside.linked.push(variable as usize);
            } else if is_new && place >= below {
                aside.signature.1.push(whole.variables[variable as usize]);
            }
        }
        aside.mother = mother_aside;
        Self {
            refused: Vec::new(),
            kept: FeatureRule {
                mother,
                daughters,
                variables: whole.variables.clone(),
            },
            family,
            last_uses: last_uses
                .into_iter()
                .map(Option::unwrap_or_default)
                .collect(),
            binds: binds(whole),
            aside,
            may_cycle: false,
        }
    }
}
