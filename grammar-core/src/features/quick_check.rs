//! Rules out most unifications with one test of bits (Kiefer and others 1999).
//!
//! Each pair of a feature and an atom gets a bit. A label has the bits of its own atoms, and a daughter
//! those of every other atom that its features can have. With NUM=sg as bit 0 and NUM=pl as bit 1, the
//! label `N[NUM=pl]` has bit 1, and so has the daughter `N[NUM=sg]`: they clash.

use rustc_hash::FxHashMap;

use super::rules::atoms;
use crate::model::features::{Cell, TextId};

const WORDS: usize = 6;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Bits([u64; WORDS]);

/// Only the first few hundred pairs get a bit. The others are left to unification.
#[derive(Debug, Default)]
pub(super) struct QuickCheck {
    bits: FxHashMap<(TextId, Cell), usize>,
    by_feature: FxHashMap<TextId, Bits>,
}

impl Bits {
    pub const ALL: Self = Self([u64::MAX; WORDS]);

    fn set(&mut self, bit: usize) {
        self.0[bit / 64] |= 1 << (bit % 64);
    }

    pub fn and(self, other: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] & other.0[word]))
    }

    /// How many bits the two share.
    #[inline]
    pub fn shared(&self, other: &Self) -> u32 {
        self.and(*other)
            .0
            .iter()
            .map(|word| word.count_ones())
            .sum()
    }

    #[inline]
    pub fn meets(&self, other: &Self) -> bool {
        self.and(*other).0 != [0; WORDS]
    }
}

impl QuickCheck {
    pub fn new<'c>(categories: impl Iterator<Item = &'c Vec<Cell>>) -> Self {
        let mut check = Self::default();
        for pair in categories.flat_map(|cells| atoms(cells)) {
            let bit = check.bits.len();
            if bit < 64 * WORDS && !check.bits.contains_key(&pair) {
                check.bits.insert(pair, bit);
                check.by_feature.entry(pair.0).or_default().set(bit);
            }
        }
        check
    }

    pub fn of_label(&self, cells: &[Cell]) -> Bits {
        let mut bits = Bits::default();
        atoms(cells)
            .filter_map(|pair| self.bits.get(&pair))
            .for_each(|&bit| bits.set(bit));
        bits
    }

    /// The atoms that a daughter cannot take.
    pub fn of_daughter(&self, cells: &[Cell]) -> Bits {
        let own = self.of_label(cells);
        let mut bits = Bits::default();
        for all in atoms(cells).filter_map(|(feature, _)| self.by_feature.get(&feature)) {
            (0..WORDS).for_each(|word| bits.0[word] |= all.0[word] & !own.0[word]);
        }
        bits
    }
}
