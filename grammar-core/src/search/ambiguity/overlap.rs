//! The overlap test of Brabrand, Giegerich and Møller (2010), at one DFA state.
//!
//! Two trees of one sentence first differ at some state. Either they take different daughters there
//! (a vertical overlap), or one daughter with different extents (a horizontal one). The test runs
//! two tracks through an [`Approximation`] on the same words, shortest first, from each such
//! parting. If both can end together, those words are worth parsing. If on an over-approximation
//! they never can, no two trees first differ at this state.
//!
//! ```text
//! S -> A B    A -> 'a' | 'a' 'b'    B -> 'b' 'c' | 'c'       at S → · A B
//!
//! words   one track      the other
//! a       A has ended    A → a · b      a horizontal parting
//! a b     B → b · c      A has ended
//! a b c   can end        can end        so "a b c" is proposed
//! ```

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::approximation::{Approximation, ConfigId};
use super::reduced::ReducedGrammar;
use crate::base::budget::{Budget, Spent};
use crate::model::dfas::{RhsDfas, RhsStateId};
use crate::model::{CategoryId, Symbol, WordId};

const MAX_PAIRS: usize = 1_500_000;

/// Where one of the two readings stands.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Track {
    config: ConfigId,
    /// While it is inside the first daughter, where it goes on after that.
    then: Option<ConfigId>,
}

type TrackMoves = Vec<(WordId, Track)>;
/// The configurations that a category can be in after words that are also a whole phrase of it,
/// each with the shortest such words.
type Overhangs = Vec<(ConfigId, Vec<WordId>)>;

pub(super) struct Overlaps<'a> {
    dfas: &'a RhsDfas,
    reduced: &'a ReducedGrammar,
    approximation: Approximation<'a>,
    overhangs: FxHashMap<CategoryId, Rc<Overhangs>>,
}

/// A shortest-path search in the product of the approximation with itself.
#[derive(Default)]
struct PairSearch {
    /// The number of words read, the last of them in `trail`, and the two tracks.
    queue: BinaryHeap<Reverse<(usize, usize, [Track; 2])>>,
    /// A word, and the index of the one before it.
    trail: Vec<(WordId, usize)>,
    shortest: FxHashMap<[Track; 2], usize>,
}

const NO_WORD: usize = usize::MAX;

impl PairSearch {
    fn extend_trail(&mut self, before: usize, words: &[WordId]) -> usize {
        words.iter().fold(before, |before, &word| {
            self.trail.push((word, before));
            self.trail.len() - 1
        })
    }

    fn words(&self, last: usize) -> Vec<WordId> {
        let links = std::iter::successors(self.trail.get(last), |link| self.trail.get(link.1));
        let mut words: Vec<_> = links.map(|link| link.0).collect();
        words.reverse();
        words
    }

    fn add(&mut self, length: usize, before: usize, word: WordId, mut pair: [Track; 2]) {
        pair.sort_unstable();
        let shortest = self.shortest.entry(pair).or_insert(usize::MAX);
        if length < *shortest {
            *shortest = length;
            let last = self.extend_trail(before, &[word]);
            self.queue.push(Reverse((length, last, pair)));
        }
    }

    /// Adds each way for both readings to take one more word.
    fn advance(
        &mut self,
        length: usize,
        last: usize,
        reads: [&TrackMoves; 2],
        budget: &mut Budget<'_>,
    ) -> Result<(), Spent> {
        budget.spend(10 + reads[0].len() + reads[1].len())?;
        for &(word, one) in reads[0] {
            let others = &reads[1][reads[1].partition_point(|read| read.0 < word)..];
            for &(_, other) in others.iter().take_while(|read| read.0 == word) {
                budget.spend(7)?;
                self.add(length + 1, last, word, [one, other]);
            }
            if self.trail.len() > MAX_PAIRS {
                return Err(Spent);
            }
        }
        Ok(())
    }
}

impl<'a> Overlaps<'a> {
    pub fn new(
        dfas: &'a RhsDfas,
        reduced: &'a ReducedGrammar,
        approximation: Approximation<'a>,
    ) -> Self {
        Self {
            dfas,
            reduced,
            approximation,
            overhangs: FxHashMap::default(),
        }
    }

    /// The shortest words after `dot` that might be read in two ways. On an over-approximation,
    /// `None` proves it harmless.
    pub fn find(
        &mut self,
        dot: RhsStateId,
        budget: &mut Budget<'_>,
    ) -> Result<Option<Vec<WordId>>, Spent> {
        let mut pairs = PairSearch::default();
        let mut ends = usize::from(self.dfas.is_accepting(dot));
        let mut firsts: Vec<(WordId, usize, Track)> = Vec::new();
        let transitions = &self.reduced.transitions[dot];
        for (index, transition) in transitions.iter().enumerate() {
            budget.spend(5)?;
            let after = self.approximation.config(transition.to);
            let later = Track {
                config: after,
                then: None,
            };
            let daughter = match transition.symbol {
                Symbol::Word(word) => {
                    firsts.push((word, index, later));
                    continue;
                }
                Symbol::Category(daughter) => daughter,
            };
            if ends + transitions.len() > 1 {
                let config = self.approximation.config(self.dfas.starts[daughter]);
                let (reads, can_end) = self.reads(
                    Track {
                        config,
                        then: Some(after),
                    },
                    budget,
                )?;
                budget.spend(4 * reads.len())?;
                firsts.extend(reads.into_iter().map(|(word, track)| (word, index, track)));
                ends += usize::from(can_end);
            }
            if self.dfas.states[transition.to].can_have_words {
                self.start_horizontal(daughter, after, &mut pairs, budget)?;
            }
        }
        if ends > 1 {
            return Ok(Some(Vec::new()));
        }
        firsts.sort_unstable();
        for same_word in firsts.chunk_by(|a, b| a.0 == b.0) {
            for &(word, index, one) in same_word {
                let rivals = &same_word[same_word.partition_point(|first| first.1 <= index)..];
                budget.spend(5 * rivals.len())?;
                rivals
                    .iter()
                    .for_each(|rival| pairs.add(1, NO_WORD, word, [one, rival.2]));
                if pairs.trail.len() > MAX_PAIRS {
                    return Err(Spent);
                }
            }
        }
        let mut overlap = None;
        self.explore(&mut pairs, budget, |pairs, last, _, can_end| {
            overlap = (can_end == [true; 2]).then(|| pairs.words(last));
            overlap.is_some()
        })?;
        Ok(overlap)
    }

    /// Pairs a reading whose `daughter` has ended with one in which it takes another word.
    fn start_horizontal(
        &mut self,
        daughter: CategoryId,
        after: ConfigId,
        pairs: &mut PairSearch,
        budget: &mut Budget<'_>,
    ) -> Result<(), Spent> {
        let (ended, _) = self.reads(
            Track {
                config: after,
                then: None,
            },
            budget,
        )?;
        for (config, words) in self.overhangs(daughter, budget)?.iter() {
            let (mut going_on, _) = self.reads(
                Track {
                    config: *config,
                    then: None,
                },
                budget,
            )?;
            going_on
                .iter_mut()
                .for_each(|read| read.1.then = Some(after));
            budget.spend(words.len())?;
            let last = pairs.extend_trail(NO_WORD, words);
            pairs.advance(words.len(), last, [&ended, &going_on], budget)?;
        }
        Ok(())
    }

    fn overhangs(
        &mut self,
        category: CategoryId,
        budget: &mut Budget<'_>,
    ) -> Result<Rc<Overhangs>, Spent> {
        if let Some(known) = self.overhangs.get(&category) {
            return Ok(Rc::clone(known));
        }
        let config = self.approximation.config(self.dfas.starts[category]);
        let start = [Track { config, then: None }; 2];
        let mut pairs = PairSearch::default();
        pairs.shortest.insert(start, 0);
        pairs.queue.push(Reverse((0, NO_WORD, start)));
        let mut found = Vec::new();
        let mut seen = FxHashSet::default();
        self.explore(&mut pairs, budget, |pairs, last, pair, can_end| {
            for track in [0, 1] {
                if can_end[1 - track] && seen.insert(pair[track].config) {
                    found.push((pair[track].config, pairs.words(last)));
                }
            }
            false
        })?;
        Ok(Rc::clone(
            self.overhangs.entry(category).or_insert(Rc::new(found)),
        ))
    }

    /// Visits the pairs, with whether each track can end, until `visit` returns true.
    fn explore(
        &mut self,
        pairs: &mut PairSearch,
        budget: &mut Budget<'_>,
        mut visit: impl FnMut(&PairSearch, usize, [Track; 2], [bool; 2]) -> bool,
    ) -> Result<(), Spent> {
        while let Some(Reverse((length, last, pair))) = pairs.queue.pop() {
            budget.spend(30)?;
            if pairs.shortest[&pair] < length {
                continue;
            }
            let one = self.reads(pair[0], budget)?;
            let other = self.reads(pair[1], budget)?;
            if visit(pairs, last, pair, [one.1, other.1]) {
                break;
            }
            pairs.advance(length, last, [&one.0, &other.0], budget)?;
        }
        Ok(())
    }

    /// The next words of a reading, sorted, and whether it can end instead.
    fn reads(
        &mut self,
        track: Track,
        budget: &mut Budget<'_>,
    ) -> Result<(TrackMoves, bool), Spent> {
        let successors = self.approximation.successors(track.config, budget)?;
        let staying = successors
            .reads
            .iter()
            .map(|&(word, config)| (word, Track { config, ..track }));
        let mut reads: TrackMoves = staying.collect();
        let (true, Some(then)) = (successors.can_end, track.then) else {
            return Ok((reads, successors.can_end));
        };
        let later = self.approximation.successors(then, budget)?;
        reads.extend(
            later
                .reads
                .iter()
                .map(|&(word, config)| (word, Track { config, then: None })),
        );
        reads.sort_by_key(|read| read.0);
        Ok((reads, later.can_end))
    }
}
