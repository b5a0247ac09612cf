//! Stops following labels that grow for ever, and says which rule is to blame.

use super::{Chart, Content, Entry, EntryId, Weight};
use crate::features::machine::Phrase;
use crate::model::ProductionId;

/// How often a label may grow without gaining a word, before it is taken to do so for ever.
const MAX_GROWTH: u32 = 12;
/// Growth can branch, so beyond this much of it only so many phrases are followed.
const FREE_GROWTH: u32 = 2;
const MAX_GROWN_PHRASES: usize = 300;

impl Chart<'_, '_> {
    /// Whether a phrase that has just been settled is to be followed no further.
    pub(super) fn cuts(&mut self, id: EntryId, phrase: Phrase, weight: Weight) -> bool {
        self.grown_phrases += usize::from(weight.growth > FREE_GROWTH);
        let grows_for_ever = weight.growth > MAX_GROWTH
            || (weight.growth > FREE_GROWTH
                && self.grown_phrases > MAX_GROWN_PHRASES * (1 + self.words.map_or(0, <[_]>::len)));
        let is_too_large = self.machine.labels[phrase.label].depth > self.limits.depth
            || self.machine.cells[phrase.label].len() > self.limits.cells;
        if grows_for_ever || is_too_large {
            self.cut_growth = self.cut_growth.min(if grows_for_ever {
                weight.growth
            } else {
                u32::MAX
            });
            if self
                .cut
                .is_none_or(|(_, is_wordless)| grows_for_ever && !is_wordless)
            {
                self.cut = self.rule_of(id).map(|rule| (rule, grows_for_ever));
            }
            return true;
        }
        false
    }

    /// The rule of the largest label, if that is far larger than any that is written.
    pub(super) fn blame_growth(&self) -> Option<(ProductionId, bool)> {
        let size = |entry: &Entry| match entry.content {
            Content::Phrase(phrase) => self.machine.cells[self.machine.phrases[phrase].label].len(),
            Content::Item(_) => 0,
        };
        let (id, largest) = self.entries.iter().max_by_key(|(_, entry)| size(entry))?;
        let is_grown = size(largest) > 2 * self.machine.rules.largest_category();
        is_grown.then_some((self.rule_of(id)?, largest.weight.growth > FREE_GROWTH))
    }

    /// Whether an entry is among the last that were followed of some that grow for ever.
    pub fn is_near_cut(&self, id: EntryId) -> bool {
        let growth = self.entries[id].weight.growth;
        self.cut_growth < u32::MAX && growth + 1 >= self.cut_growth.min(MAX_GROWTH / 2)
    }
}
