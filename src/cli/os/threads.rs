//! Spreading work over several threads, or over fewer if the system will not start them.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::{panic, thread};

/// Runs `work` for each index in `0..count` on up to `threads` threads, and returns the results in
/// order. Indices are dealt out singly, since one may take far longer than the next. If no thread
/// can start, the calling thread does them all.
pub fn par_map<T: Send>(count: usize, threads: usize, work: impl Fn(usize) -> T + Sync) -> Vec<T> {
    let next = AtomicUsize::new(0);
    let share = || -> Vec<(usize, T)> {
        let take = || Some(next.fetch_add(1, Ordering::Relaxed)).filter(|&i| i < count);
        std::iter::from_fn(take).map(|i| (i, work(i))).collect()
    };
    let mut results = thread::scope(|scope| {
        let start = |_| thread::Builder::new().spawn_scoped(scope, share).ok();
        let helpers: Vec<_> = (1..threads.min(count)).map_while(start).collect();
        let mut results = share();
        for helper in helpers {
            results.extend(helper.join().unwrap_or_else(|cause| panic::resume_unwind(cause)));
        }
        results
    });
    results.sort_unstable_by_key(|&(i, _)| i);
    results.into_iter().map(|(_, result)| result).collect()
}
