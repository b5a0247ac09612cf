//! What sentences are made of, and so how they are split and printed.

mod split;

use std::ops::Index;

use super::WordId;
use crate::base::ids::Interner;

/// A grammar's words: in NFC, without white space. Nothing matches the empty word.
#[derive(Clone, Debug, Default)]
pub(crate) struct Alphabet(Interner<WordId, Box<str>>);

impl Alphabet {
    pub fn intern(&mut self, word: &str) -> WordId {
        (self.find(word)).unwrap_or_else(|| self.0.intern(word.into()))
    }

    pub fn find(&self, word: &str) -> Option<WordId> {
        self.0.find(word)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = (WordId, &str)> {
        self.0.iter().map(|(id, word)| (id, &**word))
    }

    /// What stands between two words of a printed sentence.
    pub fn separator(&self) -> &'static str {
        " "
    }

    /// A sentence as it is printed.
    pub fn join<'w>(&self, words: impl IntoIterator<Item = &'w str>) -> String {
        Vec::from_iter(words).join(self.separator())
    }
}

impl Index<WordId> for Alphabet {
    type Output = Box<str>;

    fn index(&self, word: WordId) -> &Box<str> {
        &self.0[word]
    }
}
