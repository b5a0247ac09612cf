//! Filling the chart: Earley's scan, complete and predict, for each position between words.

use std::collections::hash_map::Entry;
use std::ops::Range;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::cache::CompletedCategories;
use super::empty_forest::EmptyForest;
use super::{ChartLabel, FoundPhrase, NONE};
use crate::base::cancel::Cancel;
use crate::base::limits::Stop;
use crate::model::dfas::{RhsDfas, RhsStateId};
use crate::model::{CategoryId, Symbol, WordId};
use crate::parse::forest::{Forest, VertexId};
use crate::parse::left_corners::{CategorySet, Goals, LeftCorners, Lookahead, Next, Prediction};

/// Larger tables would be slow to clear for each word of a later sentence.
const MAX_KEPT_ITEMS: usize = 2048;

/// The daughters so far of a phrase that began in column `origin`.
#[derive(Clone, Copy)]
struct EarleyItem {
    dot: RhsStateId,
    origin: u32,
    vertex: VertexId,
}

/// An item that waits for `symbol`, with its dot already moved over it.
#[derive(Clone, Copy)]
struct WaitingItem {
    symbol: Symbol,
    item: EarleyItem,
}

struct Column {
    /// Sorted by symbol.
    waiting: Range<usize>,
    predicted: Arc<CategorySet>,
}

/// Emptied and kept from one sentence to the next, since a short one would spend its time growing
/// them.
#[derive(Default)]
pub(super) struct Buffers {
    waiting: Vec<WaitingItem>,
    items: FxHashMap<(RhsStateId, u32), VertexId>,
    phrases: FxHashMap<(CategoryId, u32), VertexId>,
    new_items: Vec<EarleyItem>,
}

/// What a chart is filled for.
#[derive(Clone, Copy)]
pub(super) enum Wanted<'a> {
    /// A phrase of one of these categories, from the first word on.
    Sentence(&'a [CategoryId]),
    /// Every phrase, wherever it starts and whatever follows it.
    AnyPhrase,
}

pub(super) struct Columns<'a> {
    dfas: &'a RhsDfas,
    empties: &'a EmptyForest,
    ends: &'a CompletedCategories,
    wanted: Wanted<'a>,
    max_bytes: usize,
    long_sentence: usize,
    transitions_tried: usize,
    forest: Forest<ChartLabel>,
    found: Vec<FoundPhrase>,
    columns: Vec<Column>,
    waiting: Vec<WaitingItem>,
    /// The distinct sets that the later columns hold.
    predictions: FxHashSet<Arc<CategorySet>>,
    // These describe the column that is being filled.
    items: FxHashMap<(RhsStateId, u32), VertexId>,
    phrases: FxHashMap<(CategoryId, u32), VertexId>,
    new_items: Vec<EarleyItem>,
}

/// What the next word allows in a column.
struct ColumnFilter {
    lookahead: Lookahead,
    /// The categories that it can follow. Looked up only in a long sentence.
    can_end: Option<Arc<CategorySet>>,
}

impl ColumnFilter {
    fn can_end(&self, category: CategoryId) -> bool {
        (self.can_end.as_ref()).is_none_or(|set| set.contains(category))
    }
}

impl<'a> Columns<'a> {
    pub fn new(
        dfas: &'a RhsDfas,
        empties: &'a EmptyForest,
        ends: &'a CompletedCategories,
        wanted: Wanted<'a>,
        max_bytes: usize,
        long_sentence: usize,
        buffers: Buffers,
    ) -> Self {
        Self {
            dfas,
            empties,
            ends,
            wanted,
            max_bytes,
            long_sentence,
            transitions_tried: 0,
            found: Vec::with_capacity(256),
            forest: empties.forest.with_room(1024),
            columns: Vec::with_capacity(16),
            waiting: buffers.waiting,
            predictions: FxHashSet::default(),
            items: buffers.items,
            phrases: buffers.phrases,
            new_items: buffers.new_items,
        }
    }

    /// Reads `words` until one fits no sentence, and says how many fitted.
    pub fn fill(
        &mut self,
        corners: &mut LeftCorners<'_>,
        words: &[WordId],
        after: Next,
        cancel: &Cancel,
    ) -> Result<usize, Stop> {
        for column in 0..=words.len() {
            let next = words.get(column).map_or(after, |&word| Next::Word(word));
            let filter = ColumnFilter {
                lookahead: corners.lookahead(next),
                can_end: match (next, self.wanted) {
                    (Next::Word(word), Wanted::Sentence(_)) if column >= self.long_sentence => {
                        Some(corners.preceding(word))
                    }
                    _ => None,
                },
            };
            self.transitions_tried += std::mem::take(&mut corners.work);
            let first_waiting = self.waiting.len();
            if column > 0 {
                self.scan(words[column - 1], &filter, cancel)?;
            }
            if !self.close_column(first_waiting, corners, &filter.lookahead) {
                return Ok(column);
            }
        }
        Ok(words.len())
    }

    /// Moves items over `word`, and then follows up each new item until none is left.
    fn scan(&mut self, word: WordId, filter: &ColumnFilter, cancel: &Cancel) -> Result<(), Stop> {
        self.items.clear();
        self.phrases.clear();
        let previous = self.columns.len() as u32 - 1;
        self.advance(Symbol::Word(word), previous, NONE, filter);
        while let Some(item) = self.new_items.pop() {
            cancel.check()?;
            if self.bytes() > self.max_bytes {
                return Err(Stop::OutOfMemory);
            }
            self.await_next(item, filter);
            self.complete(item, filter);
        }
        Ok(())
    }

    pub fn work(&self) -> usize {
        let per_column = 40 + self.dfas.starts.len() / 128;
        self.transitions_tried + 8 * self.forest.packed_count() + per_column * self.columns.len()
    }

    fn bytes(&self) -> usize {
        self.forest.bytes()
            + self.waiting.len() * size_of::<WaitingItem>()
            + self.predictions.len() * self.dfas.starts.len() / 8
    }

    /// For a `symbol` found from column `origin` on: moves the items that waited for it there, and
    /// starts an item of each predicted category that has it as a left corner.
    fn advance(&mut self, symbol: Symbol, origin: u32, daughter: VertexId, filter: &ColumnFilter) {
        let label = match symbol {
            Symbol::Word(word) => ChartLabel::Word(word),
            Symbol::Category(_) => ChartLabel::Join,
        };
        let waiting = self.columns[origin as usize].waiting.clone();
        let skipped = self.waiting[waiting.clone()].partition_point(|w| w.symbol < symbol);
        for index in waiting.start + skipped..waiting.end {
            let WaitingItem { symbol: s, item } = self.waiting[index];
            if s != symbol {
                break;
            }
            self.add(item, label, daughter, filter);
        }
        let dfas = self.dfas;
        let transitions = &dfas.left_corner_uses[symbol];
        let mothers = &dfas.left_corner_parents[symbol];
        self.transitions_tried += transitions.len();
        let mut done = 0;
        while let Some(skipped) = self.columns[origin as usize]
            .predicted
            .position(&mothers[done..])
        {
            let transition = &transitions[done + skipped];
            done += skipped + 1;
            let item = EarleyItem {
                dot: transition.to,
                origin,
                vertex: self.empties.nullable_prefix(transition.from),
            };
            self.add(item, label, daughter, filter);
        }
    }

    /// Records that `daughter` follows the daughters in `item.vertex` and leads to `item.dot`.
    fn add(
        &mut self,
        item: EarleyItem,
        label: ChartLabel,
        daughter: VertexId,
        filter: &ColumnFilter,
    ) {
        let vertex = match self.items.entry((item.dot, item.origin)) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(slot) => {
                let is_useful = self.ends[item.dot].is_some_and(|ended| filter.can_end(ended))
                    || filter.lookahead.can_continue(self.dfas, item.dot);
                if !is_useful {
                    return;
                }
                let vertex = self.forest.add_vertex();
                self.new_items.push(EarleyItem { vertex, ..item });
                *slot.insert(vertex)
            }
        };
        self.forest
            .add_packed(vertex, label, [item.vertex, daughter]);
    }

    /// Makes `item` wait for each daughter that can start with the next word, and moves it over
    /// each that can be empty.
    fn await_next(&mut self, item: EarleyItem, filter: &ColumnFilter) {
        let dfas = self.dfas;
        if dfas.transitions[item.dot].is_empty() {
            return;
        }
        let phrases = (dfas.category_transitions(item.dot))
            .filter(|&(category, _)| filter.lookahead.started.contains(category))
            .map(|(category, dot)| (Symbol::Category(category), dot));
        let words = filter.lookahead.word_transitions(dfas, item.dot);
        for (symbol, dot) in phrases.chain(words.map(|(word, dot)| (Symbol::Word(word), dot))) {
            let item = EarleyItem { dot, ..item };
            self.waiting.push(WaitingItem { symbol, item });
        }
        for transition in &dfas.nullable_transitions[item.dot] {
            if let Symbol::Category(empty) = transition.symbol {
                let moved = EarleyItem {
                    dot: transition.to,
                    ..item
                };
                self.add(moved, ChartLabel::Join, self.empties.phrases[empty], filter);
            }
        }
    }

    /// If `item` is accepting, makes its phrase, and advances over that when it is new.
    fn complete(&mut self, item: EarleyItem, filter: &ColumnFilter) {
        let Some(category) = self.ends[item.dot].filter(|&ended| filter.can_end(ended)) else {
            return;
        };
        let (vertex, is_new) = match self.phrases.entry((category, item.origin)) {
            Entry::Occupied(known) => (*known.get(), false),
            Entry::Vacant(slot) => (*slot.insert(self.forest.add_vertex()), true),
        };
        (self.forest).add_packed(vertex, ChartLabel::Phrase(item.dot), [item.vertex, NONE]);
        if is_new {
            self.found
                .push((vertex, item.origin..self.columns.len() as u32));
            self.advance(Symbol::Category(category), item.origin, vertex, filter);
        }
    }

    /// Predicts the left corners of what the column's items wait for. Says whether anything in it
    /// can take the next word.
    fn close_column(
        &mut self,
        first_waiting: usize,
        corners: &mut LeftCorners<'_>,
        lookahead: &Lookahead,
    ) -> bool {
        let waiting = &mut self.waiting[first_waiting..];
        waiting.sort_by_key(|waiting| waiting.symbol);
        let awaited = waiting.iter().map_while(|waiting| match waiting.symbol {
            Symbol::Category(category) => Some(category),
            Symbol::Word(_) => None,
        });
        let starts = match self.wanted {
            Wanted::Sentence(starts) if self.columns.is_empty() => starts,
            Wanted::Sentence(_) => &[],
            Wanted::AnyPhrase => {
                self.columns.push(Column {
                    waiting: first_waiting..self.waiting.len(),
                    predicted: Arc::clone(&lookahead.started),
                });
                return true;
            }
        };
        let can_start = |category| lookahead.started.contains(category);
        let mut goals: Goals = awaited.chain(starts.iter().copied()).collect();
        goals.dedup();
        let Prediction {
            mut categories,
            work,
        } = corners.predicted(goals, lookahead);
        self.transitions_tried += work;
        // Only a long sentence could fill the memory with them.
        if self.columns.len() >= self.long_sentence {
            match self.predictions.get(&categories) {
                Some(same) => categories = Arc::clone(same),
                None => drop(self.predictions.insert(Arc::clone(&categories))),
            }
        }
        let is_alive = !waiting.is_empty() || starts.iter().copied().any(can_start);
        self.columns.push(Column {
            waiting: first_waiting..self.waiting.len(),
            predicted: categories,
        });
        is_alive
    }

    /// The phrases of a start category that span all that was read.
    pub fn whole_phrases(&self, starts: &[CategoryId]) -> Vec<VertexId> {
        let phrase = |&start: &CategoryId| match self.columns.len() {
            1 => Some(self.empties.phrases[start]).filter(|&vertex| vertex != NONE),
            _ => self.phrases.get(&(start, 0)).copied(),
        };
        starts.iter().filter_map(phrase).collect()
    }

    /// The words that the last column can take.
    pub fn awaited_words(&self) -> Vec<WordId> {
        let dfas = self.dfas;
        let mut symbols = Vec::new();
        if let Some(last) = self.columns.last() {
            symbols.extend(self.waiting[last.waiting.clone()].iter().map(|w| w.symbol));
            let predicted = last.predicted.iter();
            let states = predicted.flat_map(|category| dfas.states_of(category));
            let starting = states.filter(|&dot| dfas.states[dot].has_nullable_prefix);
            symbols.extend(
                starting
                    .flat_map(|dot| &dfas.transitions[dot])
                    .map(|a| a.symbol),
            );
        }
        symbols.sort_unstable();
        symbols.dedup();
        let words = symbols.into_iter().filter_map(|symbol| match symbol {
            Symbol::Word(word) => Some(word),
            Symbol::Category(_) => None,
        });
        words.collect()
    }

    pub fn finish(mut self) -> (Forest<ChartLabel>, Vec<FoundPhrase>, Buffers) {
        if self.items.capacity() > MAX_KEPT_ITEMS || self.waiting.len() > 16 * MAX_KEPT_ITEMS {
            return (self.forest, self.found, Buffers::default());
        }
        self.waiting.clear();
        let buffers = Buffers {
            waiting: self.waiting,
            items: self.items,
            phrases: self.phrases,
            new_items: self.new_items,
        };
        (self.forest, self.found, buffers)
    }
}
