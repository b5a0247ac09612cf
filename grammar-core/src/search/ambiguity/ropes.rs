//! Strings of words that can be joined and compared in constant time.
//!
//! They are compared by a polynomial fingerprint (Karp and Rabin 1987). A clash, at about one pair
//! in 2⁶¹, could hide an ambiguity from the search, but no proof and no witness rests on one.

use crate::base::ids::{Id, Table, define_id};
use crate::model::WordId;

const MODULUS: u64 = (1 << 61) - 1;
const BASE: u64 = 0x0123_4567_89ab_cdef;

define_id!(pub(super) RopeId);

/// A string as the join of two others.
struct Rope {
    fingerprint: u64,
    /// `BASE` to the power of its length.
    scale: u64,
    parts: [RopeId; 2],
}

pub(super) struct Ropes {
    /// The empty string, each word, and then the joins.
    ropes: Table<RopeId, Rope>,
    words: usize,
}

fn multiply_add(a: u64, b: u64, c: u64) -> u64 {
    let wide = u128::from(a) * u128::from(b) + u128::from(c);
    let folded = (wide >> 61) as u64 + (wide as u64 & MODULUS);
    folded.checked_sub(MODULUS).unwrap_or(folded)
}

impl Ropes {
    pub const EMPTY: RopeId = RopeId(0);

    pub fn new(words: usize) -> Self {
        let leaf = |index| Rope {
            fingerprint: index as u64,
            scale: if index == 0 { 1 } else { BASE },
            parts: [Self::EMPTY; 2],
        };
        Self {
            ropes: (0..=words).map(leaf).collect(),
            words,
        }
    }

    pub fn word(word: WordId) -> RopeId {
        RopeId::new(word.index() + 1)
    }

    pub fn fingerprint(&self, string: RopeId) -> u64 {
        self.ropes[string].fingerprint
    }

    pub fn joint_fingerprint(&self, [first, second]: [RopeId; 2]) -> u64 {
        let second = &self.ropes[second];
        multiply_add(self.fingerprint(first), second.scale, second.fingerprint)
    }

    pub fn join(&mut self, parts: [RopeId; 2]) -> RopeId {
        match parts {
            [Self::EMPTY, only] | [only, Self::EMPTY] => only,
            [first, second] => self.ropes.push(Rope {
                fingerprint: self.joint_fingerprint(parts),
                scale: multiply_add(self.ropes[first].scale, self.ropes[second].scale, 0),
                parts,
            }),
        }
    }

    pub fn spell(&self, string: RopeId) -> Vec<WordId> {
        let mut words = Vec::new();
        let mut pending = vec![string];
        while let Some(next) = pending.pop() {
            match next.index() {
                0 => {}
                index if index <= self.words => words.push(WordId::new(index - 1)),
                _ => pending.extend(self.ropes[next].parts.into_iter().rev()),
            }
        }
        words
    }
}
