//! The threads that Argon2's lanes run on.
//!
//! The lanes are Rayon jobs. A worker of the caller's pool that waited for them would meanwhile
//! take up the caller's other jobs, and one of those could wait for the very run that it has
//! interrupted. So the caller only waits for a plain thread, which enters a pool of our own.

use std::cell::OnceCell;
use std::sync::MutexGuard;
use std::{panic, thread};

use rayon::{ThreadPool, ThreadPoolBuilder};

/// The sole right to run Argon2 for one passphrase.
pub struct Turn<'a>(Option<MutexGuard<'a, ()>>);

impl<'a> Turn<'a> {
    pub fn new(guard: MutexGuard<'a, ()>) -> Self {
        Self(Some(guard))
    }
}

pub fn on_threads<T: Send>(threads: usize, turn: &mut Turn, work: impl Fn() -> T + Sync) -> T {
    in_own_pool(threads, &work).unwrap_or_else(|| on_this_thread(turn, &work))
}

/// `None` if a thread cannot start.
fn in_own_pool<T: Send>(threads: usize, work: &(impl Fn() -> T + Sync)) -> Option<T> {
    let enter_pool =
        || Some(ThreadPoolBuilder::new().num_threads(threads).build().ok()?.install(work));
    thread::scope(|scope| {
        let plain_thread = thread::Builder::new().spawn_scoped(scope, enter_pool).ok()?;
        plain_thread.join().unwrap_or_else(|cause| panic::resume_unwind(cause))
    })
}

/// Makes this thread a pool of one, since Rayon's global pool panics when it cannot start.
#[allow(
    clippy::missing_const_for_thread_local,
    reason = "it is const, which Clippy misses for MinGW"
)]
fn on_this_thread<T>(turn: &mut Turn, work: impl Fn() -> T) -> T {
    thread_local! {
        /// A thread can be made into a pool only once, so that pool is kept.
        static POOL: OnceCell<Option<ThreadPool>> = const { OnceCell::new() };
    }
    // This fails only on a thread that is in a pool already.
    let adopt = || ThreadPoolBuilder::new().num_threads(1).use_current_thread().build().ok();
    POOL.with(|pool| {
        pool.get_or_init(adopt);
    });
    // There the lanes mix with the caller's jobs, which must then not wait for this run.
    if rayon::current_num_threads() > 1 {
        turn.0 = None;
    }
    work()
}
