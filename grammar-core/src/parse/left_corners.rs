//! One word of look-ahead for the parsers, from the left-corner relation.
//!
//! These are the textbook's FIRST and FOLLOW sets, inverted: for a word, the categories that can
//! start with it, and those that can end just before it. Each is worked out when first needed.

use std::sync::Arc;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::base::ids::Id;
use crate::model::dfas::{RhsDfas, RhsStateId};
use crate::model::{CategoryId, Symbol, WordId};

const MAX_CACHED_BITS: usize = 1 << 29;
/// What a cached set takes besides its members.
const ENTRY_BITS: usize = 1024;

/// The categories that a column's items wait for.
pub(crate) type Goals = SmallVec<[CategoryId; 8]>;

#[derive(Clone)]
pub(crate) struct Prediction {
    pub categories: Arc<CategorySet>,
    /// The steps that it takes to work out.
    pub work: usize,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct CategorySet(FixedBitSet);

impl CategorySet {
    pub fn empty(dfas: &RhsDfas) -> Self {
        Self(FixedBitSet::with_capacity(dfas.starts.len()))
    }

    pub fn full(dfas: &RhsDfas) -> Self {
        let mut set = Self::empty(dfas);
        set.0.insert_range(..);
        set
    }

    #[inline]
    pub fn contains(&self, category: CategoryId) -> bool {
        self.0.contains(category.index())
    }

    /// Where the first of its members stands among `categories`.
    #[inline]
    pub fn position(&self, categories: &[CategoryId]) -> Option<usize> {
        categories
            .iter()
            .position(|&category| self.contains(category))
    }

    /// Whether it was new.
    #[inline]
    pub fn insert(&mut self, category: CategoryId) -> bool {
        !self.0.put(category.index())
    }

    pub fn iter(&self) -> impl Iterator<Item = CategoryId> {
        self.0.ones().map(CategoryId::new)
    }

    /// `goals`, and the categories that can hold their first word, through `allowed` ones only.
    pub fn left_corners(
        dfas: &RhsDfas,
        goals: impl Iterator<Item = CategoryId>,
        allowed: impl Fn(CategoryId) -> bool,
    ) -> Self {
        let mut set = Self::empty(dfas);
        let mut is_new = |&category: &CategoryId| allowed(category) && set.insert(category);
        let mut pending: Vec<_> = goals.filter(&mut is_new).collect();
        while let Some(mother) = pending.pop() {
            let daughters = dfas.left_corner_daughters[mother].iter().copied();
            pending.extend(daughters.filter(&mut is_new));
        }
        set
    }
}

/// What comes next in the sentence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Next {
    Word(WordId),
    End,
    /// Any word, or the end.
    Anything,
}

#[derive(Clone)]
pub(crate) struct Lookahead {
    pub next: Next,
    /// The categories whose FIRST set has it.
    pub started: Arc<CategorySet>,
}

impl Lookahead {
    /// The transitions from `dot` that can read the next word themselves.
    #[inline]
    pub fn word_transitions<'a>(
        &self,
        dfas: &'a RhsDfas,
        dot: RhsStateId,
    ) -> impl Iterator<Item = (WordId, RhsStateId)> + use<'a> {
        let transitions = &dfas.transitions[dot];
        let fitting = match self.next {
            Next::Anything => transitions,
            Next::End => &[],
            // Words are sorted last, and most states have none.
            Next::Word(_)
                if !matches!(
                    transitions.last().map(|it| it.symbol),
                    Some(Symbol::Word(_))
                ) =>
            {
                &[]
            }
            Next::Word(word) => transitions
                .binary_search_by_key(&Symbol::Word(word), |transition| transition.symbol)
                .map_or(&[][..], |index| &transitions[index..=index]),
        };
        fitting
            .iter()
            .filter_map(|transition| match transition.symbol {
                Symbol::Word(word) => Some((word, transition.to)),
                Symbol::Category(_) => None,
            })
    }

    /// False only if the daughters after `dot` cannot start with the next word.
    #[inline]
    pub fn can_continue(&self, dfas: &RhsDfas, dot: RhsStateId) -> bool {
        !dfas.nullable_transitions[dot].is_empty()
            || (dfas.category_transitions(dot)).any(|(category, _)| self.started.contains(category))
            || self.word_transitions(dfas, dot).next().is_some()
    }
}

/// What has been worked out for each word so far.
#[derive(Default)]
pub(crate) struct LeftCornerCache {
    started: FxHashMap<Symbol, Arc<CategorySet>>,
    preceding: FxHashMap<WordId, Arc<CategorySet>>,
    predicted: FxHashMap<(Next, Goals), Prediction>,
    bits: usize,
}

pub(crate) struct LeftCorners<'a> {
    dfas: &'a RhsDfas,
    pub cache: LeftCornerCache,
    /// The steps spent on words that were not cached, until someone takes them.
    pub work: usize,
}

impl<'a> LeftCorners<'a> {
    pub fn new(dfas: &'a RhsDfas) -> Self {
        Self {
            dfas,
            cache: LeftCornerCache::default(),
            work: 0,
        }
    }

    pub fn lookahead(&mut self, next: Next) -> Lookahead {
        let started = match next {
            Next::Word(word) => self.started_by(Symbol::Word(word)),
            Next::End => Arc::new(CategorySet::empty(self.dfas)),
            Next::Anything => Arc::new(CategorySet::full(self.dfas)),
        };
        Lookahead { next, started }
    }

    /// The categories that can have `symbol` below them at their left edge.
    pub fn started_by(&mut self, symbol: Symbol) -> Arc<CategorySet> {
        let dfas = self.dfas;
        self.make_room();
        Arc::clone(self.cache.started.entry(symbol).or_insert_with(|| {
            self.cache.bits += dfas.starts.len() + ENTRY_BITS;
            let mut set = CategorySet::empty(dfas);
            let mut pending = vec![symbol];
            while let Some(daughter) = pending.pop() {
                let mothers = dfas.left_corner_parents[daughter].iter().copied();
                pending.extend(mothers.filter(|&m| set.insert(m)).map(Symbol::Category));
            }
            Arc::new(set)
        }))
    }

    /// The categories that can hold the next word at the left edge of one of `goals`.
    /// Sentences share them, as they would an LR parser's states.
    pub fn predicted(&mut self, goals: Goals, lookahead: &Lookahead) -> Prediction {
        let dfas = self.dfas;
        self.make_room();
        let key = (lookahead.next, goals);
        if let Some(known) = self.cache.predicted.get(&key) {
            return known.clone();
        }
        let can_start = |category| lookahead.started.contains(category);
        let set = CategorySet::left_corners(dfas, key.1.iter().copied(), can_start);
        let daughters = |mother| dfas.left_corner_daughters[mother].len();
        let prediction = Prediction {
            work: set.iter().map(daughters).sum(),
            categories: Arc::new(set),
        };
        self.cache.bits += dfas.starts.len() + 32 * key.1.len() + ENTRY_BITS;
        self.cache.predicted.insert(key, prediction.clone());
        prediction
    }

    fn make_room(&mut self) {
        if self.cache.bits > MAX_CACHED_BITS {
            self.cache = LeftCornerCache::default();
        }
    }

    /// The categories whose FOLLOW set has `word`.
    pub fn preceding(&mut self, word: WordId) -> Arc<CategorySet> {
        let dfas = self.dfas;
        let started = self.started_by(Symbol::Word(word));
        Arc::clone(self.cache.preceding.entry(word).or_insert_with(|| {
            self.cache.bits += dfas.starts.len() + ENTRY_BITS;
            let firsts = started.iter().map(Symbol::Category);
            let transitions = firsts.chain([Symbol::Word(word)]);
            let transitions = transitions.flat_map(|symbol| &dfas.uses[symbol]);
            let mut pending: Vec<RhsStateId> = transitions.map(|it| it.from).collect();
            let mut seen = FixedBitSet::with_capacity(dfas.states.len());
            let mut set = CategorySet::empty(dfas);
            while let Some(dot) = pending.pop() {
                self.work += 1;
                if seen.put(dot.index()) {
                    continue;
                }
                for transition in &dfas.incoming[dot] {
                    let Symbol::Category(before) = transition.symbol else {
                        continue;
                    };
                    if dfas.start(before).has_nullable_suffix() {
                        pending.push(transition.from);
                    }
                    if set.insert(before) {
                        let states = dfas.states_of(before);
                        pending.extend(states.filter(|&end| dfas.is_accepting(end)));
                    }
                }
            }
            Arc::new(set)
        }))
    }
}
