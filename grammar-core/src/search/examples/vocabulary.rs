//! Keeps an example from using one word twice where the grammar offers another.

use rustc_hash::FxHashMap;

use super::tables::Tables;
use crate::facts::Facts;
use crate::model::{CategoryId, Item, ProductionId, Symbol, WordId};

/// How many items are looked at to see whether a production leads to an unused word.
const LOOK_AHEAD: usize = 64;

/// How often one example has used each word.
#[derive(Default)]
pub(super) struct Vocabulary {
    uses: FxHashMap<WordId, usize>,
    /// How many words the example may still add for the sake of variety.
    pub spare_words: u32,
}

impl Vocabulary {
    pub fn note(&mut self, symbol: Symbol) {
        if let Symbol::Word(word) = symbol {
            *self.uses.entry(word).or_default() += 1;
        }
    }

    /// How often the words that stand directly among these items have been used.
    pub fn repeats(&self, items: &[Item]) -> usize {
        let uses = items.iter().take(LOOK_AHEAD).map(|item| match item {
            Item::Daughter(daughter) => match daughter.symbol {
                Symbol::Word(word) => self.uses.get(&word).copied().unwrap_or(0),
                Symbol::Category(_) => 0,
            },
            Item::Group(_) => 0,
        });
        uses.sum()
    }

    /// A production for a short phrase of the category that has words, new ones if it can.
    pub fn choose(
        &mut self,
        facts: &Facts,
        tables: &Tables,
        category: CategoryId,
    ) -> Option<ProductionId> {
        let candidates = &tables.short_phrases(facts, category).candidates;
        let fewest = candidates.first()?.0.words;
        let mut best = None;
        for &(length, production) in candidates {
            let extra_words = length.words - fewest;
            if extra_words > self.spare_words {
                break;
            }
            let items = &facts.grammar.productions[production].items;
            let is_stale = !self.has_unused(facts, tables, items, &mut { LOOK_AHEAD });
            let rank = (is_stale, extra_words, self.repeats(items));
            if best.is_none_or(|(known, _)| rank < known) {
                best = Some((rank, production));
            }
            if rank == (false, 0, 0) {
                break;
            }
        }
        let ((_, extra_words, _), production) = best?;
        self.spare_words -= extra_words;
        Some(production)
    }

    /// `looks` also bounds the depth of the recursion.
    fn has_unused(
        &self,
        facts: &Facts,
        tables: &Tables,
        items: &[Item],
        looks: &mut usize,
    ) -> bool {
        for item in items {
            if *looks == 0 {
                return false;
            }
            *looks -= 1;
            let mut search =
                |items: &[Item]| (*looks > 0).then(|| self.has_unused(facts, tables, items, looks));
            let is_found = match item {
                Item::Group(group) if group.is_optional => false,
                Item::Group(group) => (group.choices.iter())
                    .map_while(|choice| search(choice))
                    .any(|is_found| is_found),
                Item::Daughter(daughter) => match daughter.symbol {
                    Symbol::Word(word) => !self.uses.contains_key(&word),
                    Symbol::Category(category) => {
                        (tables.short_phrases(facts, category).candidates.iter())
                            .map_while(|&(_, id)| search(&facts.grammar.productions[id].items))
                            .any(|is_found| is_found)
                    }
                },
            };
            if is_found {
                return true;
            }
        }
        false
    }
}
