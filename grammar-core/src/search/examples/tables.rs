//! What is worked out once for all the examples of a grammar. What concerns one category waits
//! until an example needs it, since a check shows only a few.

use std::cell::Cell;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::OnceLock;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::lengths::{self, Length, Lengths};
use crate::base::ids::Table;
use crate::facts::Facts;
use crate::facts::occurrences::{Measured, Occurrence, list_occurrences, measure, measure_whole};
use crate::facts::recursion::{Sides, Step};
use crate::model::{CategoryId, Daughter, Grammar, Item, Production, ProductionId, Symbol};

/// How many productions of a category are kept for variety.
const MAX_CANDIDATES: usize = 24;
/// How much longer than the shortest a production may be, and still be kept.
const MAX_EXTRA_WORDS: u32 = 2;
const MAX_EXTRA_PHRASES: u32 = 16;

#[derive(Debug)]
pub(crate) struct Tables {
    pub(super) lengths: Table<CategoryId, Lengths>,
    /// How many daughters are written in each production.
    pub(super) sizes: Table<ProductionId, usize>,
    /// The last step of a shortest way down from a start category.
    pub(super) entries: Table<CategoryId, Entry>,
    short_phrases: Table<CategoryId, OnceLock<ShortPhrases>>,
    links: Table<CategoryId, OnceLock<Vec<Link>>>,
}

#[derive(Debug, Default)]
pub(super) struct ShortPhrases {
    /// The production of the smallest empty tree.
    pub emptiest: Option<ProductionId>,
    /// The productions of short phrases with words, the shortest first. Any choice among them ends.
    pub candidates: Vec<(Length, ProductionId)>,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Entry {
    Unreached,
    Start,
    By(Step),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Link {
    pub step: Step,
    /// What the step adds around its daughter.
    pub length: Length,
}

impl Tables {
    pub fn new(facts: &Facts) -> Self {
        let grammar = &facts.grammar;
        let size = |production: &Production| {
            let mut daughters = 0;
            production.visit_daughters(&mut |_| daughters += 1);
            daughters
        };
        let mut tables = Self {
            lengths: lengths::of_categories(grammar, facts.required()),
            sizes: grammar.productions.values().map(size).collect(),
            entries: Table::default(),
            short_phrases: grammar.categories.ids().map(|_| OnceLock::new()).collect(),
            links: grammar.categories.ids().map(|_| OnceLock::new()).collect(),
        };
        tables.entries = tables.find_entries(grammar);
        tables
    }

    pub(super) fn measure<'g>(
        &self,
        grammar: &'g Grammar,
        id: ProductionId,
    ) -> Vec<Measured<'g, Lengths>> {
        let of_symbol = |symbol| Lengths::of(grammar, &self.lengths, symbol);
        measure(&grammar.productions[id].items, &of_symbol)
    }

    /// Calls `visit` on every step of these productions whose daughter `is_wanted`.
    pub(super) fn visit_links(
        &self,
        grammar: &Grammar,
        productions: &[ProductionId],
        is_wanted: impl Fn(CategoryId) -> bool,
        mut visit: impl FnMut(Link),
    ) {
        let of_symbol = |symbol| Lengths::of(grammar, &self.lengths, symbol);
        let wanted = |symbol| match symbol {
            Symbol::Category(daughter) if is_wanted(daughter) => Some(daughter),
            _ => None,
        };
        let mut occurrences: Vec<Occurrence<Lengths>> = Vec::new();
        for &id in productions {
            let production = &grammar.productions[id];
            let mut has_any = false;
            production.visit_daughters(&mut |it| has_any |= wanted(it.symbol).is_some());
            if !has_any {
                continue;
            }
            if self.visit_plain_links(grammar, id, &wanted, &mut visit) {
                continue;
            }
            list_occurrences(&production.items, &of_symbol, &mut occurrences);
            for (occurrence, place) in occurrences.iter().zip(0..) {
                let Some(daughter) = wanted(occurrence.symbol) else {
                    continue;
                };
                for sides in Sides::ALL {
                    if let Some(length) = occurrence.surroundings(sides) {
                        let step = Step {
                            production: id,
                            mother: production.category,
                            daughter,
                            place,
                            sides,
                        };
                        visit(Link { step, length });
                    }
                }
            }
        }
    }

    /// A short cut for most of a large grammar. False, with nothing visited, unless each item is a
    /// daughter that always has words.
    fn visit_plain_links(
        &self,
        grammar: &Grammar,
        id: ProductionId,
        wanted: &impl Fn(Symbol) -> Option<CategoryId>,
        visit: &mut impl FnMut(Link),
    ) -> bool {
        let production = &grammar.productions[id];
        let mut daughters = SmallVec::<[(Symbol, Length); 16]>::new();
        for item in &production.items {
            let &Item::Daughter(Daughter { symbol, .. }) = item else {
                return false;
            };
            let Lengths {
                empty: None,
                worded: Some(length),
            } = Lengths::of(grammar, &self.lengths, symbol)
            else {
                return false;
            };
            daughters.push((symbol, length));
        }
        let total = (daughters.iter()).fold(Length::PHRASE, |sum, daughter| sum + daughter.1);
        if total.is_saturated() {
            return false;
        }
        for (place, &(symbol, own)) in daughters.iter().enumerate() {
            if let Some(daughter) = wanted(symbol) {
                let step = Step {
                    production: id,
                    mother: production.category,
                    daughter,
                    place: place as u32,
                    sides: Sides::new(place > 0, place + 1 < daughters.len()),
                };
                visit(Link {
                    step,
                    length: total.without(own),
                });
            }
        }
        true
    }

    /// The first of the shortest steps of each kind to each daughter in the same component, in
    /// order of daughter.
    pub(super) fn links(&self, facts: &Facts, mother: CategoryId) -> &[Link] {
        self.links[mother].get_or_init(|| {
            let recursion = facts.recursion();
            let is_joined = |daughter| recursion.component(daughter) == recursion.component(mother);
            let ends = |link: &Link| (link.step.daughter, link.step.sides);
            let mut cheapest = FxHashMap::default();
            let productions = &facts.grammar.categories[mother].productions;
            self.visit_links(&facts.grammar, productions, is_joined, |link| {
                let known = cheapest.entry(ends(&link)).or_insert(link);
                if link.length < known.length {
                    *known = link;
                }
            });
            let mut links: Vec<_> = cheapest.into_values().collect();
            links.sort_unstable_by_key(ends);
            links
        })
    }

    pub(super) fn short_phrases(&self, facts: &Facts, category: CategoryId) -> &ShortPhrases {
        self.short_phrases[category].get_or_init(|| {
            let grammar = &facts.grammar;
            let of_symbol = |symbol| Lengths::of(grammar, &self.lengths, symbol);
            let best = self.lengths[category];
            let mut found = ShortPhrases::default();
            for &id in &grammar.categories[category].productions {
                let lengths = measure_whole(&grammar.productions[id].items, &of_symbol);
                if (lengths.empty).is_some_and(|own| Some(own + Length::PHRASE) == best.empty) {
                    found.emptiest.get_or_insert(id);
                }
                if let (Some(own), Some(best)) = (lengths.worded, best.worded) {
                    let own = own + Length::PHRASE;
                    if own == best || (is_near(own, best) && !can_recur(facts, id)) {
                        found.candidates.push((own, id));
                    }
                }
            }
            found.candidates.sort_unstable();
            found.candidates.truncate(MAX_CANDIDATES);
            found
        })
    }

    /// Dijkstra's algorithm. Among a mother's equally short steps, the first kind wins.
    fn find_entries(&self, grammar: &Grammar) -> Table<CategoryId, Entry> {
        let mut entries = Table::filled(grammar.categories.len(), Entry::Unreached);
        let best = Table::filled(entries.len(), Cell::new(None));
        let mut pending = BinaryHeap::new();
        for &start in &grammar.starts {
            best[start].set(Some(Length::ZERO));
            entries[start] = Entry::Start;
            pending.push(Reverse((Length::ZERO, start)));
        }
        while let Some(Reverse((so_far, mother))) = pending.pop() {
            if best[mother].get() != Some(so_far) {
                continue;
            }
            let least = so_far + Length::PHRASE;
            let may_gain = |daughter| best[daughter].get().is_none_or(|known| least <= known);
            let productions = &grammar.categories[mother].productions;
            self.visit_links(grammar, productions, may_gain, |Link { step, length }| {
                let length = so_far + length;
                let known = best[step.daughter].get();
                if known.is_none_or(|known| length < known) {
                    best[step.daughter].set(Some(length));
                    entries[step.daughter] = Entry::By(step);
                    pending.push(Reverse((length, step.daughter)));
                } else if let Entry::By(rival) = &mut entries[step.daughter]
                    && known == Some(length)
                    && rival.mother == mother
                    && step.sides < rival.sides
                {
                    *rival = step;
                }
            });
        }
        entries
    }
}

fn is_near(length: Length, best: Length) -> bool {
    length.stand_ins == best.stand_ins
        && length.words <= best.words.saturating_add(MAX_EXTRA_WORDS)
        && length.phrases <= best.phrases.saturating_add(MAX_EXTRA_PHRASES)
}

fn can_recur(facts: &Facts, production: ProductionId) -> bool {
    let kinds = facts.recursion().of_production(production);
    kinds.left || kinds.right || kinds.cycle || kinds.center.is_some()
}
