//! The fewest phrases that cover a sentence's words, whether or not they fit together.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::columns::Wanted;
use super::{Chart, ChartParser, Constituent};
use crate::base::cancel::Cancel;
use crate::base::limits::Stop;
use crate::model::{CategoryId, WordId};
use crate::parse::left_corners::Next;

/// For all of one sentence's phrases. Right recursion alone makes their number quadratic.
const MAX_BYTES: usize = 64 << 20;

pub(crate) struct CoverSpan {
    pub words: Range<usize>,
    /// Each that spans them. Empty for a word that is no phrase by itself.
    pub categories: Vec<CategoryId>,
}

impl ChartParser<'_> {
    /// A word that the grammar lacks is `None`. Among equally few, the earlier pieces are longest.
    pub fn pieces(
        &mut self,
        words: &[Option<WordId>],
        cancel: &Cancel,
    ) -> Result<Vec<CoverSpan>, Stop> {
        let mut phrases = self.all_phrases(words, cancel)?;
        phrases.sort_unstable();
        // For each position, how few pieces cover the rest, and where the first of them ends.
        let mut best = vec![(0, 0); words.len() + 1];
        let mut later_first = phrases.iter().rev().peekable();
        for from in (0..words.len()).rev() {
            let here = std::iter::from_fn(|| later_first.next_if(|it| it.from as usize == from));
            let ends = here.map(|it| it.to as usize).chain([from + 1]);
            let to = ends.min_by_key(|&to| best[to].0).unwrap_or(from + 1);
            best[from] = (best[to].0 + 1, to);
        }
        let mut pieces = Vec::new();
        let mut numbers = FxHashMap::default();
        let mut from = 0;
        while from < words.len() {
            let to = best[from].1;
            numbers.insert((from as u32, to as u32), pieces.len());
            pieces.push(CoverSpan {
                words: from..to,
                categories: Vec::new(),
            });
            from = to;
        }
        for phrase in phrases {
            if let Some(&number) = numbers.get(&(phrase.from, phrase.to)) {
                pieces[number].categories.push(phrase.category);
            }
        }
        Ok(pieces)
    }

    fn all_phrases(
        &mut self,
        words: &[Option<WordId>],
        cancel: &Cancel,
    ) -> Result<Vec<Constituent>, Stop> {
        let mut phrases = Vec::new();
        let mut offset = 0;
        let mut room = MAX_BYTES;
        for stretch in words.split(Option::is_none) {
            let known: Vec<_> = stretch.iter().flatten().copied().collect();
            if !known.is_empty() {
                let chart = self.parse_anywhere(&known, room, cancel)?;
                room = (room.checked_sub(chart.forest.bytes())).ok_or(Stop::OutOfMemory)?;
                phrases.extend(chart.constituents().map(|(it, _)| Constituent {
                    from: offset + it.from,
                    to: offset + it.to,
                    ..it
                }));
            }
            offset += stretch.len() as u32 + 1;
        }
        Ok(phrases)
    }

    fn parse_anywhere(
        &mut self,
        words: &[WordId],
        max_bytes: usize,
        cancel: &Cancel,
    ) -> Result<Chart<'_>, Stop> {
        let usual = std::mem::replace(&mut self.max_bytes, max_bytes);
        let filled = self.fill(Wanted::AnyPhrase, words, Next::End, cancel);
        let finished = filled.map(|(columns, _)| columns.finish());
        self.max_bytes = usual;
        let (forest, phrases, buffers) = finished?;
        self.cache.buffers = buffers;
        Ok(Chart {
            dfas: self.dfas,
            forest,
            root: None,
            phrases,
            viable_words: words.len(),
            work: 0,
        })
    }
}
