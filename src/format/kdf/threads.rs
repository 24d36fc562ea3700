//! The threads that Argon2's lanes run on.
//!
//! The lanes are Rayon jobs. A worker of the caller's pool that waited for them would meanwhile
//! take up the caller's other jobs, and one of those could wait for the very run that it has
//! interrupted. So the caller only waits for a plain thread, which enters a pool of our own.

use std::sync::{MutexGuard, mpsc};
use std::{panic, thread};

use rayon::ThreadPoolBuilder;

/// The sole right to run Argon2 for one passphrase.
pub struct Argon2Turn<'a>(Option<MutexGuard<'a, ()>>);

impl<'a> Argon2Turn<'a> {
    pub fn new(guard: MutexGuard<'a, ()>) -> Self {
        Self(Some(guard))
    }
}

/// `None` if Rayon fails in a way that it does not document.
pub fn on_threads<T: Send + 'static>(
    threads: usize,
    turn: &mut Argon2Turn,
    work: impl Fn() -> T + Send + Sync + 'static,
) -> Option<T> {
    if let Some(result) = in_own_pool(threads, &work) {
        return Some(result);
    }
    if rayon::current_thread_index().is_none() {
        return in_pool_of_this_thread(work);
    }
    // The lanes mix with the jobs of the caller's pool, which must then not wait for this run.
    if rayon::current_num_threads() > 1 {
        turn.0 = None;
    }
    Some(work())
}

/// `None` if a thread cannot start. The pool's threads are gone when it returns.
fn in_own_pool<T: Send>(threads: usize, work: &(impl Fn() -> T + Sync)) -> Option<T> {
    thread::scope(|scope| {
        let mut workers = Vec::new();
        let builder = ThreadPoolBuilder::new().num_threads(threads).spawn_handler(|worker| {
            workers.push(thread::Builder::new().spawn_scoped(scope, || worker.run())?);
            Ok(())
        });
        let pool = builder.build().ok()?;
        let plain_thread = thread::Builder::new().spawn_scoped(scope, move || pool.install(work));
        let result = plain_thread.ok()?.join().unwrap_or_else(|cause| panic::resume_unwind(cause));
        // The scope alone would wait only for their work, and not for their exit.
        for worker in workers {
            let _ = worker.join();
        }
        Some(result)
    })
}

/// Rayon's global pool panics when it cannot start. So this thread is the one worker of a pool,
/// until that has done its one job.
fn in_pool_of_this_thread<T: Send + 'static>(
    work: impl FnOnce() -> T + Send + 'static,
) -> Option<T> {
    let mut worker = None;
    let builder = ThreadPoolBuilder::new().num_threads(1).spawn_handler(|unstarted| {
        worker = Some(unstarted);
        Ok(())
    });
    let pool = builder.build().ok()?;
    let (sender, receiver) = mpsc::channel();
    pool.spawn(move || drop(sender.send(work())));
    drop(pool);
    worker?.run();
    receiver.try_recv().ok()
}
