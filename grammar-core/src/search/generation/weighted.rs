//! The productions as written, as a binary grammar with a weight on each rule.
//!
//! A rule's parts are a daughter, or nothing, and the rest of the production.

use super::binary::{BinaryGrammar, BinaryRuleId, EMPTY, NonterminalId, ShortestYield, sum};
use crate::base::ids::{Id, Lists, Table};
use crate::facts::usefulness::Usefulness;
use crate::model::{CategoryId, Grammar, Item, Symbol};
use crate::search::Analysis;

#[derive(Clone, Copy)]
pub(super) struct WeightedRule {
    pub rule: BinaryRuleId,
    /// The fewest words that it can give.
    pub words: u32,
    /// Its weight with those of the choices before it.
    pub threshold: f64,
}

pub(super) struct WeightedGrammar {
    pub binary: BinaryGrammar,
    /// Chooses a start category.
    pub root: NonterminalId,
    pub yields: Table<NonterminalId, Option<ShortestYield>>,
    /// Only those that can be finished.
    pub choices: Lists<NonterminalId, WeightedRule>,
    categories: usize,
}

impl WeightedGrammar {
    pub fn new(analysis: &Analysis, starts: &[CategoryId]) -> Self {
        let grammar = &analysis.grammar;
        let mut binary = BinaryGrammar::new(grammar.words.len());
        let root = binary.add_nonterminal();
        let categories = grammar.categories.ids().map(|_| binary.add_nonterminal());
        let mut builder = Binarizer {
            grammar,
            usefulness: analysis.usefulness(),
            categories: categories.collect(),
            binary,
            weights: Table::default(),
        };
        for &start in starts {
            builder.add(root, [builder.categories[start], EMPTY], 1.0);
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
                builder.sequence(head, &production.items, EMPTY, weight);
            }
        }
        let Binarizer {
            binary, weights, ..
        } = builder;
        let yields = binary.shortest_yields();
        let mut totals = Table::filled(binary.len(), 0.0);
        let mut choices = Vec::new();
        for (id, rule) in binary.rules.iter() {
            if let [Some(one), Some(other)] = rule.parts.map(|part| yields[part]) {
                totals[rule.head] += weights[id];
                let choice = WeightedRule {
                    rule: id,
                    words: sum(one.words, other.words),
                    threshold: totals[rule.head],
                };
                choices.push((rule.head, choice));
            }
        }
        Self {
            choices: Lists::group(binary.len(), &choices),
            categories: grammar.categories.len(),
            binary,
            root,
            yields,
        }
    }

    /// The daughter that a rule's first part stands for, if any.
    pub fn symbol(&self, nonterminal: NonterminalId) -> Option<Symbol> {
        match nonterminal.index().checked_sub(self.root.index() + 1) {
            Some(index) if index < self.categories => {
                Some(Symbol::Category(CategoryId::new(index)))
            }
            _ => self.binary.word(nonterminal).map(Symbol::Word),
        }
    }

    pub fn min_yield(&self, nonterminal: NonterminalId) -> u32 {
        self.yields[nonterminal].map_or(0, |shortest| shortest.words)
    }
}

struct Binarizer<'a> {
    grammar: &'a Grammar,
    usefulness: &'a Usefulness,
    categories: Table<CategoryId, NonterminalId>,
    binary: BinaryGrammar,
    weights: Table<BinaryRuleId, f64>,
}

impl Binarizer<'_> {
    fn add(&mut self, head: NonterminalId, parts: [NonterminalId; 2], weight: f64) {
        if weight > 0.0 {
            self.binary.add_rule(head, parts);
            self.weights.push(weight);
        }
    }

    fn sequence(&mut self, head: NonterminalId, items: &[Item], exit: NonterminalId, weight: f64) {
        let mut parts = [EMPTY, exit];
        for item in items.iter().rev() {
            let mut next = parts[1];
            if parts[0] != EMPTY {
                next = self.binary.add_nonterminal();
                self.add(next, parts, 1.0);
            }
            parts = self.item(item, next);
        }
        self.add(head, parts, weight);
    }

    fn item(&mut self, item: &Item, exit: NonterminalId) -> [NonterminalId; 2] {
        let group = match item {
            Item::Daughter(daughter) => return [self.daughter(daughter.symbol), exit],
            Item::Group(group) => group,
        };
        let entry = self.binary.add_nonterminal();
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
        [EMPTY, first]
    }

    fn daughter(&mut self, symbol: Symbol) -> NonterminalId {
        match symbol {
            Symbol::Category(category) if self.is_always_empty(category) => EMPTY,
            Symbol::Category(category) => self.categories[category],
            // Nothing matches the empty word, so its nonterminal has no rule.
            Symbol::Word(word) if self.grammar.words[word].is_empty() => {
                self.binary.add_nonterminal()
            }
            Symbol::Word(word) => BinaryGrammar::leaf(word),
        }
    }

    /// Such a category adds no word and no turn, however large its trees.
    fn is_always_empty(&self, category: CategoryId) -> bool {
        let yields = self.usefulness.yields(Symbol::Category(category));
        yields.empty && !yields.words
    }

    /// A nonterminal that goes on to either, at even odds.
    fn toss(&mut self, heads: NonterminalId, tails: NonterminalId) -> NonterminalId {
        let nonterminal = self.binary.add_nonterminal();
        for next in [heads, tails] {
            self.add(nonterminal, [EMPTY, next], 1.0);
        }
        nonterminal
    }
}
