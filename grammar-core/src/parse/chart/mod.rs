//! The chart parser: exact for every grammar.
//!
//! It is Earley's (1970) parser, with a state of a right-hand-side DFA as the dot of each item. As
//! in Moore's (2000) left-corner parser, a prediction is a category and not an item: an item is
//! made only once its first daughter is found. The next word filters both.
//!
//! ```text
//! S -> NP VP    NP -> 'the' N    N -> 'owl'    VP -> 'slept'
//!
//! column  scans  items, with their origins  completes  predicts
//! 0                                                    S, NP
//! 1       the    NP → the · N, 0                       N
//! 2       owl    N → owl ·, 1               N 1..2
//!                NP → the N ·, 0            NP 0..2
//!                S → NP · VP, 0                        VP
//! 3       slept  VP → slept ·, 2            VP 2..3
//!                S → NP VP ·, 0             S 0..3
//! ```
//!
//! Each item and each phrase is a vertex of the [`Forest`], which is all that is kept. Empty
//! phrases are the same everywhere, so their forest is built once, and an item steps over them.
//!
//! `columns` fills the chart. The other modules ask questions of its forest, or filter it.

mod ambiguity_nodes;
mod cache;
mod columns;
mod discriminants;
mod empty_forest;
mod narrowing;
mod pieces;
mod tree_automaton;
mod trimmed;

pub(crate) use ambiguity_nodes::AmbiguityNode;
pub(crate) use cache::CachePool;
pub(crate) use narrowing::{Constituent, Constraints, Narrowed, PhraseClass};
pub(crate) use tree_automaton::TreeAutomaton;
pub(crate) use trimmed::{LastDaughter, TrimmedForest};

use std::mem::take;
use std::ops::Range;

use super::forest::{Count, Forest, PackedId, VertexId, WalkEvent, cost_of};
use super::left_corners::{LeftCorners, Next};
use crate::base::cancel::Cancel;
use crate::base::ids::Table;
use crate::base::limits::{MAX_BYTES, Stop};
use crate::model::dfas::{RhsDfas, RhsStateId};
use crate::model::{CategoryId, ProductionId, WordId};
use crate::tree::{Tree, TreeBuilder};
use cache::ChartCache;
use columns::{Columns, Wanted};

const NONE: VertexId = VertexId::NONE;
/// From this column on, a phrase ends only where the next word can follow it. That keeps plain
/// right recursion linear, but costs a short sentence more than it saves.
pub(crate) const LONG_SENTENCE: usize = 64;

/// What a packed node of the chart makes of its children.
#[derive(Clone, Copy, Debug)]
enum ChartLabel {
    /// A phrase, from an item in this accepting state.
    Phrase(RhsStateId),
    /// An item, from a shorter one (if any) and this word.
    Word(WordId),
    /// An item, from a shorter one (if any) and a phrase. The root is one too.
    Join,
}

pub(crate) struct ChartParser<'a> {
    pub dfas: &'a RhsDfas,
    cache: ChartCache,
    /// For one sentence.
    pub max_bytes: usize,
    /// [`LONG_SENTENCE`], unless a test wants short sentences treated as long ones are.
    pub long_sentence: usize,
}

/// A phrase, with its extent.
type FoundPhrase = (VertexId, Range<u32>);

/// All the readings of one sentence.
pub(crate) struct Chart<'a> {
    dfas: &'a RhsDfas,
    forest: Forest<ChartLabel>,
    root: Option<VertexId>,
    /// Every phrase that was found, whether or not a reading has it.
    phrases: Vec<FoundPhrase>,
    /// How many of the words, from the first, can start a sentence.
    pub viable_words: usize,
    /// What filling it took, in steps of about ten nanoseconds.
    pub work: usize,
}

impl<'a> ChartParser<'a> {
    pub fn new(dfas: &'a RhsDfas) -> Self {
        Self::with(dfas, ChartCache::new(dfas))
    }

    /// Starts with the cache of the last parser of these DFAs. Its `work` depends on that.
    pub fn reusing(dfas: &'a RhsDfas, pool: &CachePool) -> Self {
        Self::with(dfas, pool.lend(dfas))
    }

    fn with(dfas: &'a RhsDfas, cache: ChartCache) -> Self {
        Self {
            dfas,
            cache,
            max_bytes: MAX_BYTES,
            long_sentence: LONG_SENTENCE,
        }
    }

    /// Also says how many of the words fitted.
    fn fill<'c>(
        &'c mut self,
        wanted: Wanted<'c>,
        words: &[WordId],
        after: Next,
        cancel: &Cancel,
    ) -> Result<(Columns<'c>, usize), Stop> {
        let ChartCache {
            empties,
            ends,
            left_corners,
            buffers,
            ..
        } = &mut self.cache;
        let mut corners = LeftCorners::new(self.dfas);
        corners.cache = take(left_corners);
        let mut columns = Columns::new(
            self.dfas,
            empties,
            ends,
            wanted,
            self.max_bytes,
            self.long_sentence,
            take(buffers),
        );
        let fitted = columns.fill(&mut corners, words, after, cancel);
        *left_corners = corners.cache;
        Ok((columns, fitted?))
    }

    pub fn parse(
        &mut self,
        starts: &[CategoryId],
        words: &[WordId],
        cancel: &Cancel,
    ) -> Result<Chart<'a>, Stop> {
        let (columns, viable_words) =
            self.fill(Wanted::Sentence(starts), words, Next::End, cancel)?;
        let whole = if viable_words == words.len() {
            columns.whole_phrases(starts)
        } else {
            Vec::new()
        };
        let work = columns.work();
        let (mut forest, mut phrases, buffers) = columns.finish();
        self.cache.buffers = buffers;
        if words.is_empty() {
            phrases.extend(whole.iter().map(|&phrase| (phrase, 0..0)));
        }
        let root = (!whole.is_empty()).then(|| forest.add_vertex());
        for (root, phrase) in root
            .iter()
            .flat_map(|&r| whole.iter().map(move |&p| (r, p)))
        {
            forest.add_packed(root, ChartLabel::Join, [NONE, phrase]);
        }
        Ok(Chart {
            dfas: self.dfas,
            forest,
            root,
            phrases,
            viable_words,
            work,
        })
    }

    /// The words that can follow `words` in some sentence.
    pub fn expected(
        &mut self,
        starts: &[CategoryId],
        words: &[WordId],
        cancel: &Cancel,
    ) -> Result<Vec<WordId>, Stop> {
        let (columns, fitted) =
            self.fill(Wanted::Sentence(starts), words, Next::Anything, cancel)?;
        if fitted < words.len() {
            return Ok(Vec::new());
        }
        Ok(columns.awaited_words())
    }
}

impl Chart<'_> {
    pub fn has_reading(&self) -> bool {
        self.root.is_some()
    }

    pub fn count(&self, cancel: &Cancel) -> Result<Count, Stop> {
        (self.root).map_or(Ok(Count::ZERO), |root| self.forest.count(root, cancel))
    }

    /// Up to `wanted` readings: the most probable if `is_weighted`, else those with fewest nodes.
    pub fn readings(
        &self,
        wanted: usize,
        is_weighted: bool,
        cancel: &Cancel,
    ) -> Result<Vec<Tree>, Stop> {
        let Some(root) = self.root.filter(|_| wanted > 0) else {
            return Ok(Vec::new());
        };
        let cost = |label| match label {
            ChartLabel::Phrase(dot) if is_weighted => {
                (self.dfas.states[dot].accepting).map(|shape| cost_of(shape.probability))
            }
            ChartLabel::Phrase(_) => Some(1),
            ChartLabel::Word(_) | ChartLabel::Join => Some(0),
        };
        let order = self.forest.order(root, cancel)?;
        let derivations = self.forest.cheapest(&order, wanted, cost, cancel)?;
        Ok(derivations
            .iter()
            .map(|derivation| self.tree(derivation))
            .collect())
    }

    fn tree(&self, derivation: &[PackedId]) -> Tree {
        let mut tree = TreeBuilder::default();
        self.forest.walk(derivation, |event| match event {
            WalkEvent::Enter(ChartLabel::Phrase(dot)) => tree.open(self.dfas.states[dot].category),
            WalkEvent::Leave(ChartLabel::Phrase(_)) => tree.close(),
            WalkEvent::Leave(ChartLabel::Word(word)) => tree.word(word),
            _ => {}
        });
        tree.finish()
    }

    /// Each phrase, with its vertex.
    fn constituents(&self) -> impl Iterator<Item = (Constituent, VertexId)> {
        self.phrases.iter().filter_map(|(vertex, words)| {
            let constituent = Constituent {
                from: words.start,
                to: words.end,
                category: self.category_of(*vertex)?,
            };
            Some((constituent, *vertex))
        })
    }

    /// How many words each vertex has, if it is a phrase.
    fn widths(&self) -> Table<VertexId, u32> {
        let mut widths = self.forest.vertex_table(0);
        for (vertex, words) in &self.phrases {
            widths[*vertex] = words.end - words.start;
        }
        widths
    }

    /// `None` unless the vertex is a phrase.
    fn category_of(&self, vertex: VertexId) -> Option<CategoryId> {
        self.category(self.forest.packed_nodes(vertex).next()?.0)
    }

    fn category(&self, label: ChartLabel) -> Option<CategoryId> {
        match label {
            ChartLabel::Phrase(dot) => Some(self.dfas.states[dot].category),
            ChartLabel::Word(_) | ChartLabel::Join => None,
        }
    }

    /// The productions that some reading uses, with repeats.
    pub fn productions(&self, cancel: &Cancel) -> Result<Vec<ProductionId>, Stop> {
        let Some(root) = self.root else {
            return Ok(Vec::new());
        };
        let labels = self.forest.labels(root, cancel)?.into_iter();
        let accepted = labels.filter_map(|label| match label {
            ChartLabel::Phrase(dot) => self.dfas.states[dot].accepting,
            ChartLabel::Word(_) | ChartLabel::Join => None,
        });
        Ok(accepted.map(|shape| shape.production).collect())
    }
}
