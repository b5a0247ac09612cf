//! What a chart parser keeps from one sentence to the next, and hands on to the next parser.

use std::fmt;
use std::sync::{Arc, Mutex};

use super::columns::Buffers;
use super::empties::Empties;
use crate::base::ids::Table;
use crate::model::CategoryId;
use crate::model::dfas::{RhsDfas, RhsState, RhsStateId};
use crate::parse::left_corners::Sets;

pub(super) type Ends = Table<RhsStateId, Option<CategoryId>>;

/// It borrows nothing, since a destructor that did would make callers keep their document longer.
#[derive(Default)]
pub(super) struct Tables {
    pub empties: Empties,
    /// The category of each dot that ends a shape. Far smaller than the dots, so quicker to read.
    pub ends: Ends,
    pub sets: Sets,
    pub buffers: Buffers,
    /// Where they go when the parser is dropped.
    lender: Option<CachePool>,
}

/// The tables of the last parser of one grammar's shapes.
#[derive(Clone, Default)]
pub(crate) struct CachePool(Arc<Mutex<Option<Tables>>>);

impl Tables {
    pub fn new(dfas: &RhsDfas) -> Self {
        let mut tables = Self::default();
        tables.empties = Empties::new(dfas);
        let end = |dot: &RhsState| dot.shape.map(|_| dot.category);
        tables.ends = dfas.states.values().map(end).collect();
        tables
    }
}

impl CachePool {
    pub(super) fn lend(&self, dfas: &RhsDfas) -> Tables {
        let kept = self.0.lock().ok().and_then(|mut kept| kept.take());
        let mut tables = kept.unwrap_or_else(|| Tables::new(dfas));
        tables.lender = Some(self.clone());
        tables
    }
}

impl Drop for Tables {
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
        f.debug_struct("Spare").finish_non_exhaustive()
    }
}
