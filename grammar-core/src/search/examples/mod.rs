//! Short example sentences in the grammar's own words.

mod example;
mod lengths;
mod loops;
mod shapes;
mod tables;
#[cfg(test)]
mod tests;
mod vocabulary;
mod writer;

use std::cell::Cell;

pub(crate) use example::Example;
pub(crate) use loops::{Loop, LoopKind};
pub(super) use tables::Tables;

use super::Analysis;
use crate::base::budget::Budget;
use crate::facts::recursion::Step;
use crate::model::{CategoryId, ProductionId};
use writer::Plan;

/// An example with more words than this shows categories in their place.
pub(crate) const MAX_EXAMPLE_WORDS: usize = 200;

/// The work that all the requests to one [`Examples`] share, in edges searched.
const SHARED_WORK: usize = 10_000_000;
/// What one request may use, however much or little of the shared work is left.
const MIN_WORK: usize = 1_000;
const MAX_WORK: usize = 4_000_000;

/// Makes examples. Its requests share one budget, so that showing every production of a huge loop
/// is not quadratic. A request gives `None` if there is no such example, or it passes the budget.
pub(crate) struct Examples<'a> {
    analysis: &'a Analysis,
    tables: &'a Tables,
    work_left: Cell<usize>,
}

impl<'a> Examples<'a> {
    pub(super) fn new(analysis: &'a Analysis, tables: &'a Tables) -> Self {
        Self {
            analysis,
            tables,
            work_left: Cell::new(SHARED_WORK),
        }
    }

    /// A shortest phrase of the category, which may have no word.
    pub fn shortest(&self, category: CategoryId) -> Option<Example> {
        let has_words = self.tables.lengths[category].needs_words()?;
        self.write(Plan {
            steps: &[],
            core: (category, has_words),
            is_in_sentence: false,
            is_shortest: true,
        })
    }

    /// A loop of this kind that starts with the production: of the fewest productions, and then
    /// of the fewest words.
    pub fn shortest_loop(&self, production: ProductionId, kind: LoopKind) -> Option<Loop> {
        self.shortest_loop_of_any(&[production], kind)
    }

    /// The same, starting with any of these productions, which are of one category and in order.
    pub fn shortest_loop_of_any(
        &self,
        productions: &[ProductionId],
        kind: LoopKind,
    ) -> Option<Loop> {
        self.budgeted(|budget| {
            loops::shortest(self.analysis, self.tables, productions, kind, budget)
        })
    }

    /// A sentence that goes round the loop so many times. Its marks are the `times + 1` phrases of
    /// the loop's category.
    pub fn round_loop(&self, path: &Loop, times: usize) -> Option<Example> {
        self.through(&vec![&path.steps[..]; times])
    }

    /// A sentence that takes each run of steps, the next inside the last. Its marks are the phrases
    /// where each run starts, and the one where the last ends.
    pub fn through(&self, runs: &[&[Step]]) -> Option<Example> {
        let innermost = runs.last()?.last()?.daughter;
        let has_words = self.tables.lengths[innermost].worded.is_some();
        self.write(Plan {
            steps: runs,
            core: (innermost, has_words),
            is_in_sentence: true,
            is_shortest: false,
        })
    }

    #[cfg(test)]
    pub fn use_up_budget(&self) {
        self.work_left.set(0);
    }

    fn write(&self, plan: Plan<'_>) -> Option<Example> {
        self.budgeted(|budget| writer::write(self.analysis, self.tables, &plan, budget))
    }

    fn budgeted<T>(&self, request: impl FnOnce(&mut Budget<'static>) -> T) -> T {
        let allowed = self.work_left.get().clamp(MIN_WORK, MAX_WORK);
        let mut budget = Budget::new(allowed);
        let result = request(&mut budget);
        let spent = allowed - budget.left();
        self.work_left
            .set(self.work_left.get().saturating_sub(spent));
        result
    }
}
