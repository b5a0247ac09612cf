//! What a chart parser keeps from one sentence to the next, and hands on to the next parser.

use std::fmt;
use std::sync::{Arc, Mutex};

use super::columns::Buffers;
use super::empty_forest::EmptyForest;
use crate::base::ids::Table;
use crate::model::CategoryId;
use crate::model::dfas::{RhsDfas, RhsState, RhsStateId};
use crate::parse::left_corners::LeftCornerCache;

pub(super) type CompletedCategories = Table<RhsStateId, Option<CategoryId>>;

/// It borrows nothing, since a destructor that did would make callers keep their document longer.
#[derive(Default)]
pub(super) struct ChartCache {
    pub empties: EmptyForest,
    /// The category of each accepting state. Far smaller than the states, so quicker to read.
    pub ends: CompletedCategories,
    pub left_corners: LeftCornerCache,
    pub buffers: Buffers,
    /// Where it goes when the parser is dropped.
    lender: Option<CachePool>,
}

/// Holds the cache of one grammar's last parser, until the next borrows it.
#[derive(Clone, Default)]
pub(crate) struct CachePool(Arc<Mutex<Option<ChartCache>>>);

impl ChartCache {
    pub fn new(dfas: &RhsDfas) -> Self {
        let mut cache = Self::default();
        cache.empties = EmptyForest::new(dfas);
        let end = |dot: &RhsState| dot.accepting.map(|_| dot.category);
        cache.ends = dfas.states.values().map(end).collect();
        cache
    }
}

impl CachePool {
    pub(super) fn lend(&self, dfas: &RhsDfas) -> ChartCache {
        let kept = self.0.lock().ok().and_then(|mut kept| kept.take());
        let mut cache = kept.unwrap_or_else(|| ChartCache::new(dfas));
        cache.lender = Some(self.clone());
        cache
    }
}

impl Drop for ChartCache {
    fn drop(&mut self) {
        if let Some(lender) = self.lender.take()
            && let Ok(mut kept) = lender.0.lock()
        {
            *kept = Some(std::mem::take(self));
        }
    }
}

impl fmt::Debug for CachePool {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("CachePool").finish_non_exhaustive()
    }
}
