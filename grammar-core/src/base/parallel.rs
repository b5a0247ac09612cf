//! Shares a list of jobs between two threads.

use std::sync::{LazyLock, Mutex, PoisonError, TryLockError};

use rayon_core::{ThreadPool, ThreadPoolBuilder};

/// Kept, since a new thread often waits for its parent's core. It serves one caller at a time.
static HELPER: LazyLock<Mutex<Option<ThreadPool>>> = LazyLock::new(|| {
    let builder = ThreadPoolBuilder::new().num_threads(1);
    Mutex::new(builder.stack_size(STACK_BYTES).build().ok())
});

/// As much as a main thread usually has.
const STACK_BYTES: usize = 8 << 20;

/// The results of `work` on each job, in order. The caller takes jobs from the front. A helper
/// runs `warm_up`, and then takes them from the back.
/// If it is busy, or cannot be started, the caller does them all.
pub(crate) fn map<J: Sync, R: Send>(
    jobs: &[J],
    warm_up: impl FnOnce() + Send,
    work: impl Fn(&J) -> R + Sync,
) -> Vec<R> {
    let queue = Mutex::new(jobs.iter());
    let queue = || queue.lock().unwrap_or_else(PoisonError::into_inner);
    let from_front = std::iter::from_fn(|| queue().next()).map(&work);
    let from_back = std::iter::from_fn(|| queue().next_back()).map(&work);
    let helper = HELPER.try_lock().or_else(|error| match error {
        TryLockError::Poisoned(poisoned) => Ok(poisoned.into_inner()),
        TryLockError::WouldBlock => Err(()),
    });
    let Ok(Some(helper)) = helper.as_deref() else {
        return from_front.collect();
    };
    let mut later = Vec::new();
    let mut results: Vec<_> = helper.in_place_scope(|scope| {
        scope.spawn(|_| {
            warm_up();
            later.extend(from_back);
        });
        from_front.collect()
    });
    results.extend(later.into_iter().rev());
    results
}

#[cfg(test)]
mod tests {
    #[test]
    fn results_keep_the_order_of_the_jobs() {
        let numbers: Vec<u64> = (0..100_000).collect();
        for _ in 0..10 {
            let squares = super::map(&numbers, || {}, |number| number * number);
            assert!(
                squares
                    .into_iter()
                    .eq(numbers.iter().map(|number| number * number))
            );
        }
    }
}
