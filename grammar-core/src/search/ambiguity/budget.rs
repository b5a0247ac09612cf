//! Work counted in steps rather than seconds, so that results repeat.

use crate::base::cancel::Cancel;

/// The budget ran out, or the work was cancelled.
#[derive(Clone, Copy, Debug)]
pub(super) struct Spent;

/// A step is about ten nanoseconds of work.
pub(super) struct Budget<'a> {
    left: usize,
    /// What is held back from the present share.
    kept: usize,
    pub cancel: &'a Cancel,
    /// Told how many steps are left in all, every few million.
    pub progress: &'a dyn Fn(usize),
}

impl<'a> Budget<'a> {
    pub fn new(steps: usize, cancel: &'a Cancel) -> Self {
        Self {
            left: steps,
            kept: 0,
            cancel,
            progress: &|_| {},
        }
    }

    pub fn left(&self) -> usize {
        self.left
    }

    #[inline]
    pub fn spend(&mut self, steps: usize) -> Result<(), Spent> {
        let before = self.left;
        self.left = self.left.saturating_sub(steps);
        if (before ^ self.left) >> 22 != 0 {
            (self.progress)(self.left + self.kept);
        }
        if self.left == 0 || self.cancel.check().is_err() {
            return Err(Spent);
        }
        Ok(())
    }

    /// Runs `work` on at most `steps` of what is left. `None` if that was not enough.
    pub fn share<T>(
        &mut self,
        steps: usize,
        work: impl FnOnce(&mut Self) -> Result<T, Spent>,
    ) -> Option<T> {
        let kept = self.left.saturating_sub(steps);
        (self.left, self.kept) = (self.left - kept, self.kept + kept);
        let result = self.spend(0).and_then(|()| work(self));
        (self.left, self.kept) = (self.left + kept, self.kept - kept);
        result.ok()
    }
}
