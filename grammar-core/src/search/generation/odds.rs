//! The productions as written, as a network with a weight on each rule.
//!
//! A rule's parts are a daughter, or nothing, and the rest of the production.

use super::network::{Least, Network, NodeId, RuleId, sum};
use crate::base::ids::{Id, Lists, Table};
use crate::facts::usefulness::Usefulness;
use crate::model::{CategoryId, Grammar, Item, Symbol};
use crate::search::Analysis;

#[derive(Clone, Copy)]
pub(super) struct Choice {
    pub rule: RuleId,
    /// The fewest words that it can give.
    pub words: u32,
    /// Its weight with those of the choices before it.
    pub threshold: f64,
}

pub(super) struct Odds {
    pub network: Network,
    /// Chooses a start category.
    pub root: NodeId,
    pub least: Table<NodeId, Option<Least>>,
    /// Only those that can be finished.
    pub choices: Lists<NodeId, Choice>,
    categories: usize,
}

impl Odds {
    pub fn new(analysis: &Analysis, starts: &[CategoryId]) -> Self {
        let grammar = &analysis.grammar;
        let mut network = Network::new(grammar.words.len());
        let root = network.add_node();
        let categories = grammar.categories.ids().map(|_| network.add_node());
        let mut builder = Builder {
            grammar,
            usefulness: analysis.usefulness(),
            categories: categories.collect(),
            network,
            weights: Table::default(),
        };
        for &start in starts {
            builder.add(root, [builder.categories[start], Network::empty()], 1.0);
        }
        for (id, category) in grammar.categories.iter() {
            let productions = || {
                category
                    .productions
                    .iter()
                    .map(|&p| &grammar.productions[p])
            };
            let unwritten = f64::from(productions().all(|p| p.probability.is_none()));
            for production in productions() {
                let weight = production.probability.unwrap_or(unwritten);
                let head = builder.categories[id];
                builder.sequence(head, &production.items, Network::empty(), weight);
            }
        }
        let Builder {
            network, weights, ..
        } = builder;
        let least = network.least();
        let mut totals = Table::filled(network.len(), 0.0);
        let mut choices = Vec::new();
        for (id, rule) in network.rules.iter() {
            if let [Some(one), Some(other)] = rule.parts.map(|part| least[part]) {
                totals[rule.head] += weights[id];
                let choice = Choice {
                    rule: id,
                    words: sum(one.words, other.words),
                    threshold: totals[rule.head],
                };
                choices.push((rule.head, choice));
            }
        }
        Self {
            choices: Lists::group(network.len(), &choices),
            categories: grammar.categories.len(),
            network,
            root,
            least,
        }
    }

    /// The daughter that a rule's first part stands for, if any.
    pub fn symbol(&self, node: NodeId) -> Option<Symbol> {
        match node.index().checked_sub(self.root.index() + 1) {
            Some(index) if index < self.categories => {
                Some(Symbol::Category(CategoryId::new(index)))
            }
            _ => self.network.word(node).map(Symbol::Word),
        }
    }

    pub fn min_yield(&self, node: NodeId) -> u32 {
        self.least[node].map_or(0, |least| least.words)
    }
}

struct Builder<'a> {
    grammar: &'a Grammar,
    usefulness: &'a Usefulness,
    categories: Table<CategoryId, NodeId>,
    network: Network,
    weights: Table<RuleId, f64>,
}

impl Builder<'_> {
    fn add(&mut self, head: NodeId, parts: [NodeId; 2], weight: f64) {
        if weight > 0.0 {
            self.network.add_rule(head, parts);
            self.weights.push(weight);
        }
    }

    fn sequence(&mut self, head: NodeId, items: &[Item], exit: NodeId, weight: f64) {
        let mut parts = [Network::empty(), exit];
        for item in items.iter().rev() {
            let mut next = parts[1];
            if parts[0] != Network::empty() {
                next = self.network.add_node();
                self.add(next, parts, 1.0);
            }
            parts = self.item(item, next);
        }
        self.add(head, parts, weight);
    }

    fn item(&mut self, item: &Item, exit: NodeId) -> [NodeId; 2] {
        let group = match item {
            Item::Daughter(daughter) => return [self.daughter(daughter.symbol), exit],
            Item::Group(group) => group,
        };
        let entry = self.network.add_node();
        let after = if group.is_repeated {
            self.toss(entry, exit)
        } else {
            exit
        };
        for choice in &group.choices {
            self.sequence(entry, choice, after, 1.0);
        }
        let first = if group.is_optional {
            self.toss(entry, exit)
        } else {
            entry
        };
        [Network::empty(), first]
    }

    fn daughter(&mut self, symbol: Symbol) -> NodeId {
        match symbol {
            Symbol::Category(category) if self.is_always_empty(category) => Network::empty(),
            Symbol::Category(category) => self.categories[category],
            // Nothing matches the empty word, so its node has no rule.
            Symbol::Word(word) if self.grammar.words[word].is_empty() => self.network.add_node(),
            Symbol::Word(word) => Network::node_of(word),
        }
    }

    /// Such a category adds no word and no turn, however large its trees.
    fn is_always_empty(&self, category: CategoryId) -> bool {
        let yields = self.usefulness.yields(Symbol::Category(category));
        yields.empty && !yields.words
    }

    fn toss(&mut self, heads: NodeId, tails: NodeId) -> NodeId {
        let node = self.network.add_node();
        for next in [heads, tails] {
            self.add(node, [Network::empty(), next], 1.0);
        }
        node
    }
}
