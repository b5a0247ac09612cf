//! Parsing by brute force, straight from the productions: the oracle for every engine.

use std::collections::{BTreeMap, BTreeSet};

use crate::base::ids::Id;
use crate::model::{CategoryId, Grammar, Item, ProductionId, Symbol, WordId};

type Extent = (CategoryId, usize, usize);
/// Each row of daughters in Penn brackets, with the position where it ends.
type Rows = BTreeSet<(String, usize)>;

const MAX_TREES: usize = 300;

/// Every sentence of up to `length` of the grammar's words, shortest first.
pub(crate) fn strings(grammar: &Grammar, length: usize) -> Vec<Vec<WordId>> {
    let mut all = vec![Vec::new()];
    let mut next = 0;
    while all.get(next).is_some_and(|shorter| shorter.len() < length) {
        for word in (0..grammar.words.len()).map(WordId::new) {
            all.push([&all[next][..], &[word]].concat());
        }
        next += 1;
    }
    all
}

/// The readings in Penn brackets, or `None` if some phrase has very many or infinitely many.
pub(crate) fn readings(grammar: &Grammar, words: &[WordId]) -> Option<BTreeSet<String>> {
    let mut search = BruteForce {
        grammar,
        words,
        trees: BTreeMap::new(),
    };
    for start in (0..=words.len()).rev() {
        while search.grow(start)? {}
    }
    let whole = |&start: &CategoryId| search.trees.get(&(start, 0, words.len()));
    Some(
        grammar
            .starts
            .iter()
            .filter_map(whole)
            .flatten()
            .cloned()
            .collect(),
    )
}

/// Whether the production allows these words as its daughters.
pub(crate) fn allows_words(grammar: &Grammar, id: ProductionId, words: &[WordId]) -> bool {
    ends(&grammar.productions[id].items, words, BTreeSet::from([0])).contains(&words.len())
}

/// The positions that `items` lead to from any of `positions`, matching words only.
fn ends(items: &[Item], words: &[WordId], positions: BTreeSet<usize>) -> BTreeSet<usize> {
    items.iter().fold(positions, |mut latest, item| match item {
        Item::Daughter(daughter) => {
            latest.retain(|&at| words.get(at).copied().map(Symbol::Word) == Some(daughter.symbol));
            latest.iter().map(|at| at + 1).collect()
        }
        Item::Group(group) => {
            let mut all = if group.is_optional {
                latest.clone()
            } else {
                BTreeSet::new()
            };
            for _ in 0..=if group.is_repeated { words.len() } else { 0 } {
                let choices = group.choices.iter();
                latest = choices
                    .flat_map(|choice| ends(choice, words, latest.clone()))
                    .collect();
                all.extend(&latest);
            }
            all
        }
    })
}

struct BruteForce<'a> {
    grammar: &'a Grammar,
    words: &'a [WordId],
    trees: BTreeMap<Extent, BTreeSet<String>>,
}

impl BruteForce<'_> {
    /// Applies every production at `start` once, and says whether that gave a new tree.
    fn grow(&mut self, start: usize) -> Option<bool> {
        let mut has_grown = false;
        for production in self.grammar.productions.values() {
            let nothing = Rows::from([(String::new(), start)]);
            for (daughters, end) in self.sequence(&production.items, nothing)? {
                let tree = format!("({}{daughters})", self.grammar.names[production.category]);
                let known = self.trees.entry((production.category, start, end));
                has_grown |= known.or_default().insert(tree);
            }
        }
        Some(has_grown)
    }

    fn sequence(&self, items: &[Item], rows: Rows) -> Option<Rows> {
        let is_small =
            |rows: &Rows| rows.len() <= MAX_TREES && rows.iter().all(|r| r.0.len() < 400);
        (items.iter()).try_fold(rows, |rows, item| self.item(item, rows).filter(is_small))
    }

    fn item(&self, item: &Item, rows: Rows) -> Option<Rows> {
        let group = match item {
            Item::Daughter(daughter) => return Some(self.daughter(daughter.symbol, &rows)),
            Item::Group(group) => group,
        };
        let mut all = if group.is_optional {
            rows.clone()
        } else {
            Rows::new()
        };
        let mut latest = rows;
        for _ in 0..30 {
            let choices = group
                .choices
                .iter()
                .map(|c| self.sequence(c, latest.clone()));
            latest = choices
                .collect::<Option<Vec<_>>>()?
                .into_iter()
                .flatten()
                .collect();
            all.extend(latest.iter().cloned());
            if !group.is_repeated || latest.is_empty() {
                return Some(all);
            }
        }
        None
    }

    fn daughter(&self, symbol: Symbol, rows: &Rows) -> Rows {
        let mut longer = Rows::new();
        for (row, at) in rows {
            match symbol {
                Symbol::Word(word) if self.words.get(*at) == Some(&word) => {
                    longer.insert((format!("{row} {}", self.grammar.words[word]), at + 1));
                }
                Symbol::Word(_) => {}
                Symbol::Category(category) => {
                    let spans = (category, *at, *at)..=(category, *at, usize::MAX);
                    for (&(_, _, end), trees) in self.trees.range(spans) {
                        longer.extend(trees.iter().map(|tree| (format!("{row} {tree}"), end)));
                    }
                }
            }
        }
        longer
    }
}
