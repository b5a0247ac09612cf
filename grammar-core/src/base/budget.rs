//! Work counted in steps rather than seconds, so that results repeat.

use std::sync::LazyLock;

use super::cancel::Cancel;

/// Progress is reported each time that about 2²² steps have been spent.
const PROGRESS_BITS: u32 = 22;

static NEVER_CANCELLED: LazyLock<Cancel> = LazyLock::new(Cancel::default);

/// The budget ran out, or the work was cancelled.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Spent;

/// The steps that some work may still take. Its owner says what a step is.
pub(crate) struct Budget<'a> {
    left: usize,
    /// What is held back from the present [`Self::share`].
    reserved: usize,
    pub cancel: &'a Cancel,
    /// [`Self::spend`] tells it how many steps are left in all.
    pub progress: &'a dyn Fn(usize),
}

impl<'a> Budget<'a> {
    pub fn new(steps: usize) -> Self {
        Self {
            left: steps,
            reserved: 0,
            cancel: &NEVER_CANCELLED,
            progress: &|_| {},
        }
    }

    pub fn with_cancel(self, cancel: &'a Cancel) -> Self {
        Self { cancel, ..self }
    }

    pub fn left(&self) -> usize {
        self.left
    }

    /// Pays for work that may be done already: takes what it can, and fails once nothing is left.
    #[inline]
    pub fn spend(&mut self, steps: usize) -> Result<(), Spent> {
        let before = self.left;
        self.left = self.left.saturating_sub(steps);
        if (before ^ self.left) >> PROGRESS_BITS != 0 {
            (self.progress)(self.left + self.reserved);
        }
        if self.left == 0 || self.cancel.check().is_err() {
            return Err(Spent);
        }
        Ok(())
    }

    /// Pays in advance: takes all of `steps`, or fails and takes nothing.
    #[inline]
    pub fn try_spend(&mut self, steps: usize) -> Result<(), Spent> {
        self.cancel.check().map_err(|_| Spent)?;
        self.left = self.left.checked_sub(steps).ok_or(Spent)?;
        Ok(())
    }

    /// Runs `work` on at most `steps` of what is left. `None` if that was not enough.
    pub fn share<T>(
        &mut self,
        steps: usize,
        work: impl FnOnce(&mut Self) -> Result<T, Spent>,
    ) -> Option<T> {
        let reserved = self.left.saturating_sub(steps);
        self.left -= reserved;
        self.reserved += reserved;
        let result = self.spend(0).and_then(|()| work(self));
        self.left += reserved;
        self.reserved -= reserved;
        result.ok()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_refused_cost_takes_nothing_and_an_overrun_takes_only_its_share() {
        let mut budget = Budget::new(10);
        assert!(budget.try_spend(11).is_err());
        assert_eq!(budget.share(4, |share| share.spend(100)), None);
        assert_eq!(budget.left(), 6);
        assert!(budget.try_spend(6).is_ok());
    }
}
