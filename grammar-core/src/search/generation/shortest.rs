//! Every sentence once, shortest first.

use rustc_hash::FxHashSet;

use super::Halt;
use super::bound::BoundKeeper;
use super::k_best::KBest;
use super::strings::{StringId, Strings};
use super::unfolding::Unfolding;
use crate::base::cancel::Cancel;
use crate::base::limits::MAX_BYTES;
use crate::model::dfas::RhsDfas;
use crate::model::{CategoryId, WordId};
use crate::search::Analysis;

pub(crate) struct Shortest<'a> {
    unfolding: Unfolding<'a>,
    /// The strings of the binary grammar as it stands, until it must grow.
    k_best: Option<KBest>,
    strings: Strings,
    given: FxHashSet<StringId>,
    owes_empty_sentence: bool,
    /// How many rules to unfold before the first search.
    pub(super) first_rules: usize,
}

impl<'a> Shortest<'a> {
    pub fn new(
        analysis: &'a Analysis,
        dfas: &'a RhsDfas,
        starts: &[CategoryId],
        bound: Option<u32>,
    ) -> Self {
        let keeper = BoundKeeper::new(analysis, dfas, bound);
        Self {
            unfolding: Unfolding::new(dfas, keeper, analysis.grammar.words.len(), starts),
            k_best: None,
            strings: Strings::default(),
            given: FxHashSet::default(),
            owes_empty_sentence: starts.iter().any(|&s| dfas.start(s).has_nullable_suffix()),
            first_rules: 10_000,
        }
    }

    /// Whether the bound has ruled out any tree.
    pub fn is_cut(&self) -> bool {
        self.unfolding.is_cut
    }

    pub fn next(&mut self, cancel: &Cancel) -> Result<Option<Vec<WordId>>, Halt> {
        if std::mem::take(&mut self.owes_empty_sentence) {
            return Ok(Some(Vec::new()));
        }
        let (unfolding, strings) = (&mut self.unfolding, &mut self.strings);
        loop {
            if self.k_best.is_none() {
                // Doubling keeps the searches that start again to a fixed share of the work.
                let rules = 2 * unfolding.binary.rules.len() + self.first_rules;
                unfolding.grow(rules, cancel)?;
            }
            let new = || KBest::new(&unfolding.binary, unfolding.root, strings);
            let k_best = self.k_best.get_or_insert_with(new);
            let spare_bytes = MAX_BYTES.saturating_sub(unfolding.bytes());
            match (
                k_best.next(strings, spare_bytes, cancel)?,
                unfolding.horizon(),
            ) {
                (None, None) if k_best.has_overflowed => return Err(Halt::TooManyWords),
                (None, None) => return Ok(None),
                (Some(next), horizon) if horizon.is_none_or(|words| strings.len(next) <= words) => {
                    if self.given.insert(next) {
                        return Ok(Some(strings.words(next)));
                    }
                }
                _ => self.k_best = None,
            }
        }
    }
}
