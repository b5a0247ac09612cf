//! The definitions followed literally, by multiplying out shapes, for tests to compare with.

use std::collections::{BTreeMap, BTreeSet};

use super::recursion::{Center, Class, Kinds, Sides};
use crate::base::ids::Table;
use crate::model::{CategoryId, Grammar, Item, ProductionId, Symbol};
use crate::search::Analysis;
use crate::testing::random_grammar;

/// A random grammar, some with nested groups, an undefined category or a second start.
pub(crate) fn varied_grammar(seed: u64) -> crate::document::Document {
    let mut text = String::new();
    for (index, line) in random_grammar(seed).lines().enumerate() {
        let (left, right) = line.split_once(" ->").expect("each line is a rule");
        let is_nested =
            seed.is_multiple_of(5) && index % 3 == 1 && right.split_whitespace().count() == 1;
        if is_nested {
            text += &format!("{left} -> {{{right}, ('a') S}}+\n");
        } else if !seed.is_multiple_of(7) || left != "B" {
            text += &format!("{line}\n");
        }
    }
    let mut document = crate::testing::read(&text);
    let mut grammar = document.analysis.grammar.clone();
    if seed.is_multiple_of(4) {
        grammar.starts.extend(grammar.names.find("A"));
    }
    document.analysis = Analysis::new(grammar).into();
    document
}

/// Each daughter sequence, with up to `rounds` of each repetition.
fn shapes(items: &[Item], rounds: usize) -> BTreeSet<Vec<Symbol>> {
    let product = |a: &BTreeSet<Vec<Symbol>>, b: &BTreeSet<Vec<Symbol>>| -> BTreeSet<_> {
        let pairs = a
            .iter()
            .flat_map(|x| b.iter().map(move |y| [&x[..], y].concat()));
        pairs.collect()
    };
    items.iter().fold(BTreeSet::from([vec![]]), |before, item| {
        let own = match item {
            Item::Daughter(daughter) => BTreeSet::from([vec![daughter.symbol]]),
            Item::Group(group) => {
                let once = group
                    .choices
                    .iter()
                    .flat_map(|c| shapes(c, rounds))
                    .collect();
                let mut all = BTreeSet::clone(&once);
                for _ in 1..if group.is_repeated { rounds } else { 1 } {
                    all.extend(product(&all, &once));
                }
                all.extend(group.is_optional.then(Vec::new));
                all
            }
        };
        product(&before, &own)
    })
}

fn join(one: Sides, other: Sides) -> Sides {
    Sides::new(
        one.has_words_before() || other.has_words_before(),
        one.has_words_after() || other.has_words_after(),
    )
}

pub(crate) struct Oracle<'a> {
    grammar: &'a Grammar,
    /// Three rounds put a daughter between two others.
    pub shapes: Table<ProductionId, BTreeSet<Vec<Symbol>>>,
    /// The fewest words of a yield with none, and of one with some.
    pub yields: BTreeMap<(Symbol, bool), usize>,
    pub steps: BTreeSet<(ProductionId, CategoryId, Sides)>,
    /// The fewest steps from one category down to another, with words on just these sides.
    pub paths: BTreeMap<(CategoryId, CategoryId, Sides), usize>,
}

/// Whether the value was new or lower.
fn lower<K: Ord>(map: &mut BTreeMap<K, usize>, key: K, value: usize) -> bool {
    let known = map.entry(key).or_insert(usize::MAX);
    let is_lower = value < *known;
    *known = value.min(*known);
    is_lower
}

impl<'a> Oracle<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let mut oracle = Self {
            grammar,
            shapes: grammar
                .productions
                .values()
                .map(|p| shapes(&p.items, 3))
                .collect(),
            yields: BTreeMap::new(),
            steps: BTreeSet::new(),
            paths: BTreeMap::new(),
        };
        oracle.find_yields();
        oracle.find_steps();
        oracle.find_paths();
        oracle
    }

    fn find_yields(&mut self) {
        for (word, _) in self.grammar.words.iter() {
            self.yields.insert((Symbol::Word(word), true), 1);
        }
        for (id, category) in self.grammar.categories.iter() {
            if category.productions.is_empty() {
                self.yields.insert((Symbol::Category(id), true), 1);
            }
        }
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for (id, production) in self.grammar.productions.iter() {
                for shape in &self.shapes[id] {
                    for (has_words, words) in self.yields_of(shape) {
                        let key = (Symbol::Category(production.category), has_words);
                        has_changed |= lower(&mut self.yields, key, words);
                    }
                }
            }
        }
    }

    pub fn yields_of(&self, symbols: &[Symbol]) -> BTreeMap<bool, usize> {
        symbols
            .iter()
            .fold(BTreeMap::from([(false, 0)]), |before, &symbol| {
                let mut after = BTreeMap::new();
                for (&(_, own), &words) in self.yields.range((symbol, false)..=(symbol, true)) {
                    for (&earlier, &count) in &before {
                        lower(&mut after, earlier || own, count + words);
                    }
                }
                after
            })
    }

    fn usable_shapes(&self, id: ProductionId) -> impl Iterator<Item = &Vec<Symbol>> {
        self.shapes[id]
            .iter()
            .filter(|shape| !self.yields_of(shape).is_empty())
    }

    fn find_steps(&mut self) {
        let mut steps = BTreeSet::new();
        for id in self.grammar.productions.ids() {
            for shape in self.usable_shapes(id) {
                for (index, &symbol) in shape.iter().enumerate() {
                    let Symbol::Category(daughter) = symbol else {
                        continue;
                    };
                    for before in self.yields_of(&shape[..index]).into_keys() {
                        for after in self.yields_of(&shape[index + 1..]).into_keys() {
                            steps.insert((id, daughter, Sides::new(before, after)));
                        }
                    }
                }
            }
        }
        self.steps = steps;
    }

    fn find_paths(&mut self) {
        for category in self.grammar.categories.ids() {
            self.paths.insert((category, category, Sides::Empty), 0);
        }
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for ((from, to, sides), length) in self.paths.clone() {
                for &(id, daughter, own) in &self.steps {
                    if self.grammar.productions[id].category == to {
                        let key = (from, daughter, join(sides, own));
                        has_changed |= lower(&mut self.paths, key, length + 1);
                    }
                }
            }
        }
    }

    fn leads(&self, from: CategoryId, to: CategoryId) -> bool {
        Sides::ALL
            .iter()
            .any(|&sides| self.paths.contains_key(&(from, to, sides)))
    }

    /// For each step of the production, the fewest steps of each kind of loop that it lies on.
    pub fn loops(&self, id: ProductionId) -> Vec<BTreeMap<Sides, usize>> {
        let mother = self.grammar.productions[id].category;
        let steps = self.steps.iter().filter(|step| step.0 == id);
        let loops_of = |&(_, daughter, own): &(_, CategoryId, Sides)| {
            let mut loops = BTreeMap::new();
            for rest in Sides::ALL {
                if let Some(length) = self.paths.get(&(daughter, mother, rest)) {
                    lower(&mut loops, join(own, rest), length + 1);
                }
            }
            loops
        };
        steps.map(loops_of).collect()
    }

    fn has_loop(&self, id: ProductionId, sides: Sides) -> bool {
        self.loops(id)
            .iter()
            .any(|loops| loops.contains_key(&sides))
    }

    fn has_endless_shapes(&self, id: ProductionId) -> bool {
        let fewer_rounds = shapes(&self.grammar.productions[id].items, 2);
        self.usable_shapes(id)
            .any(|shape| !fewer_rounds.contains(shape))
    }

    /// Whether a repeated group of a usable shape has a round made only of daughters that can be empty.
    fn repeats_empty(&self, id: ProductionId) -> bool {
        let items = &self.grammar.productions[id].items;
        self.usable_shapes(id).next().is_some() && self.has_empty_round(items)
    }

    fn has_empty_round(&self, items: &[Item]) -> bool {
        items.iter().any(|item| {
            let Item::Group(group) = item else {
                return false;
            };
            group.choices.iter().any(|choice| {
                let rounds = shapes(choice, 1);
                let is_empty = |round: &Vec<_>| {
                    !round.is_empty() && self.yields_of(round).contains_key(&false)
                };
                let is_usable = rounds.iter().any(|round| !self.yields_of(round).is_empty());
                (group.is_repeated && rounds.iter().any(is_empty))
                    || (is_usable && self.has_empty_round(choice))
            })
        })
    }

    pub fn kinds(&self, id: ProductionId) -> Kinds {
        let mother = self.grammar.productions[id].category;
        let left = self.has_loop(id, Sides::Left);
        let is_direct = (self.loops(id).iter()).any(|loops| loops.keys().eq([&Sides::Center]));
        let has_partner = self.grammar.productions.iter().any(|(other, production)| {
            self.leads(mother, production.category)
                && self.leads(production.category, mother)
                && self.has_loop(other, Sides::Right)
        });
        Kinds {
            left,
            right: self.has_loop(id, Sides::Right),
            cycle: self.has_loop(id, Sides::Empty) || self.repeats_empty(id),
            center: match is_direct {
                true => Some(Center::Direct),
                false => (left && has_partner).then_some(Center::Zigzag),
            },
        }
    }

    pub fn class(&self) -> Class {
        let used: Vec<_> = (self.grammar.productions.iter())
            .filter(|(_, p)| {
                self.grammar
                    .starts
                    .iter()
                    .any(|&start| self.leads(start, p.category))
            })
            .map(|(id, _)| id)
            .collect();
        let recurs = |id| self.loops(id).iter().any(|loops| !loops.is_empty());
        if used.iter().any(|&id| self.has_loop(id, Sides::Center)) {
            Class::CenterEmbedding
        } else if used
            .iter()
            .any(|&id| recurs(id) || self.has_endless_shapes(id))
        {
            Class::FiniteState
        } else {
            Class::Finite
        }
    }
}
