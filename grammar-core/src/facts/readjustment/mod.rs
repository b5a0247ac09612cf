//! Which categories readjustment raises, and which carry them (Langendoen 1975, schema 25).

mod ends;
mod raising;
mod route;

use rustc_hash::{FxHashMap, FxHashSet};

use super::bar_level::BarLevel;
use super::shape_summary::{Summary, summarize};
use crate::base::ids::{Lists, Table};
use crate::facts::Facts;
use crate::model::{CategoryId, Daughter, Grammar, Symbol};
pub(crate) use raising::{Obstacle, Raising, obstacle, raisings};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    Left,
    Right,
}

#[derive(Debug)]
pub(crate) struct Readjustment {
    /// The categories named S, in order.
    pub clauses: Vec<CategoryId>,
    /// In the order in which they are raised.
    pub raised: Vec<CategoryId>,
    turns: Table<CategoryId, Option<usize>>,
    carried: Lists<CategoryId, CategoryId>,
    /// The first raised category of each component of the recursion analysis.
    first_raised: FxHashMap<u32, CategoryId>,
}

impl Readjustment {
    pub fn new(facts: &Facts) -> Self {
        let grammar = &facts.grammar;
        let clauses = grammar.named("S");
        let declared = grammar.directives.readjusted.clone();
        let mut raised = declared.unwrap_or_else(|| infer_raised(facts));
        let mut seen = FxHashSet::default();
        raised.retain(|&category| seen.insert(category));
        let mut turns = Table::filled(grammar.categories.len(), None);
        for (turn, &category) in raised.iter().enumerate() {
            turns[category] = Some(turn);
        }
        let mut first_raised = FxHashMap::default();
        for &category in &raised {
            first_raised
                .entry(facts.recursion().component(category))
                .or_insert(category);
        }
        let mut pairs = match &grammar.directives.carriers {
            Some(declared) => declared
                .iter()
                .flat_map(|&mother| {
                    daughter_categories(grammar, mother)
                        .into_iter()
                        .map(move |daughter| (mother, daughter))
                })
                .collect(),
            None => infer_carriers(facts, &clauses),
        };
        pairs.retain(|&(mother, daughter)| mother != daughter && turns[daughter].is_some());
        pairs.sort_unstable();
        pairs.dedup();
        let carried = Lists::group(grammar.categories.len(), &pairs);
        Self {
            clauses,
            raised,
            turns,
            carried,
            first_raised,
        }
    }

    pub fn is_clause(&self, category: CategoryId) -> bool {
        self.clauses.binary_search(&category).is_ok()
    }

    /// Its place in `raised`.
    pub fn turn(&self, category: CategoryId) -> Option<usize> {
        self.turns[category]
    }

    /// The raised categories in whose place `mother` moves.
    pub fn carried_by(&self, mother: CategoryId) -> &[CategoryId] {
        &self.carried[mother]
    }

    pub fn carries(&self, mother: CategoryId, raised: CategoryId) -> bool {
        self.carried[mother].binary_search(&raised).is_ok()
    }
}

fn infer_raised(facts: &Facts) -> Vec<CategoryId> {
    let usual: Vec<CategoryId> = ["S", "NP", "DP"]
        .into_iter()
        .flat_map(|name| facts.grammar.named(name))
        .filter(|&category| facts.recursion().is_recursive(category))
        .collect();
    if usual.is_empty() {
        met_again(&facts.grammar)
    } else {
        usual
    }
}

/// Each category that a depth-first walk from the start meets while inside it.
fn met_again(grammar: &Grammar) -> Vec<CategoryId> {
    #[derive(Clone, Copy)]
    enum Mark {
        New,
        Inside,
        Done,
    }
    let mut marks = Table::filled(grammar.categories.len(), Mark::New);
    let mut met = Vec::new();
    let mut path = vec![(None, grammar.starts.clone().into_iter())];
    while let Some((mother, daughters)) = path.last_mut() {
        let Some(category) = daughters.next() else {
            if let Some(mother) = *mother {
                marks[mother] = Mark::Done;
            }
            path.pop();
            continue;
        };
        match marks[category] {
            Mark::New => {
                marks[category] = Mark::Inside;
                path.push((
                    Some(category),
                    daughter_categories(grammar, category).into_iter(),
                ));
            }
            Mark::Inside => met.push(category),
            Mark::Done => {}
        }
    }
    met
}

fn daughter_categories(grammar: &Grammar, mother: CategoryId) -> Vec<CategoryId> {
    let mut categories = Vec::new();
    for &production in &grammar.categories[mother].productions {
        grammar.productions[production].visit_daughters(&mut |daughter| {
            if let Symbol::Category(category) = daughter.symbol {
                categories.push(category);
            }
        });
    }
    categories
}

/// Pairs of a carrier and what it would carry, were it raised.
fn infer_carriers(facts: &Facts, clauses: &[CategoryId]) -> Vec<(CategoryId, CategoryId)> {
    let clause_carriers = ["CP", "C'", "S'"].map(BarLevel::of);
    let mut pairs = Vec::new();
    for mother in facts.grammar.categories.ids() {
        let name = facts.grammar.bare_name(mother);
        if clause_carriers.contains(&BarLevel::of(name)) {
            pairs.extend(clauses.iter().map(|&clause| (mother, clause)));
        }
        if name != "VP" {
            let carried = only_phrase(facts, mother).filter(|phrase| !clauses.contains(phrase));
            pairs.extend(carried.map(|phrase| (mother, phrase)));
        }
    }
    pairs
}

/// The A, if every shape of `mother` that holds a phrase is A with one word or lexical category.
fn only_phrase(facts: &Facts, mother: CategoryId) -> Option<CategoryId> {
    let grammar = &facts.grammar;
    let mut phrases = daughter_categories(grammar, mother);
    phrases.retain(|&category| !facts.is_lexical(category));
    phrases.dedup();
    let [phrase] = phrases[..] else { return None };
    let count = |daughter: &Daughter| {
        let phrases = u8::from(daughter.symbol == Symbol::Category(phrase));
        DaughterCounts {
            phrases,
            others: 1 - phrases,
        }
    };
    let mut productions = grammar.categories[mother].productions.iter();
    let fits = productions.all(|&production| {
        summarize(&grammar.productions[production].items, &count)
            .keys()
            .all(|count| matches!((count.phrases, count.others), (0, _) | (1, 1)))
    });
    fits.then_some(phrase)
}

/// How many daughters of each kind a shape has, counted up to two.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct DaughterCounts {
    phrases: u8,
    others: u8,
}

impl Summary for DaughterCounts {
    fn then(self, next: Self) -> Self {
        Self {
            phrases: (self.phrases + next.phrases).min(2),
            others: (self.others + next.others).min(2),
        }
    }
}
