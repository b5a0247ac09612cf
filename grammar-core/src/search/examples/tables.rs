//! What is worked out once for all the examples of a grammar.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::lengths::{self, Length, Lengths};
use crate::base::ids::{Lists, Table};
use crate::facts::occurrences::{Measured, measure, occurrences, total};
use crate::facts::recursion::{Sides, Step};
use crate::model::{CategoryId, Grammar, ProductionId, Symbol};
use crate::search::Analysis;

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
    /// The production of each category's smallest empty tree.
    pub(super) emptiest: Table<CategoryId, Option<ProductionId>>,
    /// The productions of short phrases with words, the shortest first. Any choice among them ends.
    pub(super) candidates: Lists<CategoryId, (Length, ProductionId)>,
    /// The last step of a shortest way down from a start category.
    pub(super) entries: Table<CategoryId, Entry>,
    /// The cheapest step of each kind to each daughter in the same component, in order of daughter.
    pub(super) links: Lists<CategoryId, Link>,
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
    pub fn new(analysis: &Analysis) -> Self {
        let grammar = &analysis.grammar;
        let count = grammar.categories.len();
        let mut tables = Self {
            lengths: lengths::of_categories(grammar),
            sizes: Table::filled(grammar.productions.len(), 0),
            emptiest: Table::filled(count, None),
            candidates: Lists::group(0, &[]),
            entries: Table::filled(count, Entry::Unreached),
            links: Lists::group(0, &[]),
        };
        tables.choose_productions(analysis);

        let mut links = tables.cheapest_links(grammar);
        tables.find_entries(&grammar.starts, &Lists::group(count, &links));

        let component = |category| analysis.recursion().component(category);
        links.retain(|(mother, link)| component(*mother) == component(link.step.daughter));
        tables.links = Lists::group(count, &links);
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

    /// Every step of one production.
    pub(super) fn links_of(&self, grammar: &Grammar, id: ProductionId) -> Vec<Link> {
        let production = &grammar.productions[id];
        let of_symbol = |symbol| Lengths::of(grammar, &self.lengths, symbol);
        let mut links = Vec::new();
        for (index, place) in occurrences(&production.items, &of_symbol)
            .iter()
            .enumerate()
        {
            let Symbol::Category(daughter) = place.symbol else {
                continue;
            };
            links.extend(Sides::ALL.into_iter().filter_map(|sides| {
                let step = Step {
                    production: id,
                    mother: production.category,
                    daughter,
                    place: index as u32,
                    sides,
                };
                place
                    .surroundings(sides)
                    .map(|length| Link { step, length })
            }));
        }
        links
    }

    /// The first of the shortest steps of each kind from each mother to each daughter, in order.
    fn cheapest_links(&self, grammar: &Grammar) -> Vec<(CategoryId, Link)> {
        let mut links: Vec<(CategoryId, Link)> = Vec::new();
        let mut latest = Table::filled(grammar.categories.len(), [0; Sides::ALL.len()]);
        let ends = |link: &Link| (link.step.daughter, link.step.sides);
        for (mother, category) in grammar.categories.iter() {
            let first = links.len();
            for link in (category.productions.iter()).flat_map(|&id| self.links_of(grammar, id)) {
                let index = &mut latest[link.step.daughter][link.step.sides as usize];
                match links.get_mut(*index) {
                    Some((_, known)) if *index >= first && ends(known) == ends(&link) => {
                        if link.length < known.length {
                            *known = link;
                        }
                    }
                    _ => {
                        *index = links.len();
                        links.push((mother, link));
                    }
                }
            }
            links[first..].sort_unstable_by_key(|(_, link)| ends(link));
        }
        links
    }

    fn choose_productions(&mut self, analysis: &Analysis) {
        let grammar = &analysis.grammar;
        let mut candidates = Vec::new();
        for (id, category) in grammar.categories.iter() {
            let best = self.lengths[id];
            let mut worded = Vec::new();
            for &production in &category.productions {
                let items = self.measure(grammar, production);
                self.sizes[production] = items.iter().map(|item| item.occurrences).sum();
                let lengths = total(&items);
                if lengths
                    .empty
                    .is_some_and(|own| Some(own + Length::PHRASE) == best.empty)
                {
                    self.emptiest[id].get_or_insert(production);
                }
                if let (Some(own), Some(best)) = (lengths.worded, best.worded) {
                    let own = own + Length::PHRASE;
                    if own == best || (is_near(own, best) && !can_recur(analysis, production)) {
                        worded.push((own, production));
                    }
                }
            }
            worded.sort_unstable();
            candidates.extend(worded.into_iter().take(MAX_CANDIDATES).map(|one| (id, one)));
        }
        self.candidates = Lists::group(grammar.categories.len(), &candidates);
    }

    fn find_entries(&mut self, starts: &[CategoryId], links: &Lists<CategoryId, Link>) {
        let mut best = Table::filled(self.entries.len(), None);
        let mut pending = BinaryHeap::new();
        for &start in starts {
            best[start] = Some(Length::ZERO);
            self.entries[start] = Entry::Start;
            pending.push(Reverse((Length::ZERO, start)));
        }
        while let Some(Reverse((length, category))) = pending.pop() {
            if best[category] != Some(length) {
                continue;
            }
            for link in &links[category] {
                let (daughter, length) = (link.step.daughter, length + link.length);
                if best[daughter].is_none_or(|known| length < known) {
                    best[daughter] = Some(length);
                    self.entries[daughter] = Entry::By(link.step);
                    pending.push(Reverse((length, daughter)));
                }
            }
        }
    }
}

fn is_near(length: Length, best: Length) -> bool {
    length.stand_ins == best.stand_ins
        && length.words <= best.words.saturating_add(MAX_EXTRA_WORDS)
        && length.phrases <= best.phrases.saturating_add(MAX_EXTRA_PHRASES)
}

fn can_recur(analysis: &Analysis, production: ProductionId) -> bool {
    let kinds = analysis.recursion().of_production(production);
    kinds.left || kinds.right || kinds.cycle || kinds.center.is_some()
}
