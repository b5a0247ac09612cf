//! Strings of words that share their parts, so that joining and comparing take constant time.

use rustc_hash::FxHashMap;

use crate::base::ids::{Id, Table, define_id};
use crate::model::WordId;

define_id! {
    /// A string of one word or more. Equal strings have one id.
    pub(super) StringId
}

/// Two of Karp and Rabin's (1987) fingerprints. Unequal strings have both in common too seldom to
/// matter, and then one would be left out.
type Fingerprint = [u64; 2];

const PRIME: u64 = (1 << 61) - 1;
const BASES: Fingerprint = [0x0243_F6A8_885A_308D, 0x1319_8A2E_0370_7344];

#[derive(Clone, Copy)]
enum Content {
    Word(WordId),
    Join(StringId, StringId),
}

struct StringEntry {
    content: Content,
    words: u32,
    fingerprint: Fingerprint,
}

#[derive(Default)]
pub(super) struct Strings {
    entries: Table<StringId, StringEntry>,
    ids: FxHashMap<Fingerprint, StringId>,
    powers: Vec<Fingerprint>,
}

impl Strings {
    pub fn bytes(&self) -> usize {
        self.entries.len() * 80
    }

    pub fn len(&self, string: StringId) -> u32 {
        self.entries[string].words
    }

    pub fn word(&mut self, word: WordId) -> StringId {
        self.intern(StringEntry {
            content: Content::Word(word),
            words: 1,
            fingerprint: [word.index() as u64 + 1; 2],
        })
    }

    pub fn join(&mut self, first: StringId, second: StringId) -> StringId {
        let shift = self.power(self.len(second));
        let (one, other) = (&self.entries[first], &self.entries[second]);
        self.intern(StringEntry {
            content: Content::Join(first, second),
            words: one.words + other.words,
            fingerprint: multiply_add(one.fingerprint, shift, other.fingerprint),
        })
    }

    pub fn words(&self, string: StringId) -> Vec<WordId> {
        let mut words = Vec::with_capacity(self.len(string) as usize);
        let mut pending = vec![string];
        while let Some(string) = pending.pop() {
            match self.entries[string].content {
                Content::Word(word) => words.push(word),
                Content::Join(first, second) => pending.extend([second, first]),
            }
        }
        words
    }

    fn intern(&mut self, entry: StringEntry) -> StringId {
        let slot = self.ids.entry(entry.fingerprint);
        *slot.or_insert_with(|| self.entries.push(entry))
    }

    fn power(&mut self, exponent: u32) -> Fingerprint {
        while self.powers.len() <= exponent as usize {
            let next = |&last: &Fingerprint| multiply_add(last, BASES, [0; 2]);
            self.powers.push(self.powers.last().map_or([1; 2], next));
        }
        self.powers[exponent as usize]
    }
}

fn multiply_add(one: Fingerprint, other: Fingerprint, addend: Fingerprint) -> Fingerprint {
    [0, 1].map(|i| {
        let exact = u128::from(one[i]) * u128::from(other[i]) + u128::from(addend[i]);
        ((exact as u64 & PRIME) + (exact >> 61) as u64) % PRIME
    })
}
