//! Shares a list of jobs between two threads.

use std::panic::resume_unwind;
use std::sync::{Mutex, PoisonError};
use std::thread;

/// As much as a main thread usually has.
const STACK_BYTES: usize = 8 << 20;

/// The results of `work` on each job, in order. The caller takes jobs from the front. A helper
/// runs `warm_up`, and then takes them from the back.
/// If no thread can be started, the caller does them all.
pub(crate) fn map<J: Sync, R: Send>(
    jobs: &[J],
    warm_up: impl FnOnce() + Send,
    work: impl Fn(&J) -> R + Sync,
) -> Vec<R> {
    let queue = Mutex::new(jobs.iter());
    let queue = || queue.lock().unwrap_or_else(PoisonError::into_inner);
    let from_front = std::iter::from_fn(|| queue().next()).map(&work);
    let from_back = std::iter::from_fn(|| queue().next_back()).map(&work);
    thread::scope(|scope| {
        let builder = thread::Builder::new().stack_size(STACK_BYTES);
        let helper = builder.spawn_scoped(scope, || {
            warm_up();
            Vec::from_iter(from_back)
        });
        let mut results = Vec::from_iter(from_front);
        if let Ok(helper) = helper {
            let later = helper.join().unwrap_or_else(|panic| resume_unwind(panic));
            results.extend(later.into_iter().rev());
        }
        results
    })
}

#[cfg(test)]
mod tests {
    use std::sync::Barrier;

    #[test]
    fn results_keep_the_order_of_the_jobs_when_both_threads_work() {
        let both = Barrier::new(2);
        let squares = super::map(
            &[1, 2, 3, 4, 5, 6],
            || {},
            |&number| {
                if number == 2 || number == 5 {
                    both.wait();
                }
                number * number
            },
        );
        assert_eq!(squares, [1, 4, 9, 16, 25, 36]);
    }
}
