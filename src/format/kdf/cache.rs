//! One passphrase's Argon2 results, so that the files of one run cost a single one.

use std::collections::VecDeque;
use std::fmt;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::cost::{Kdf, Stretched};
use super::threads::Argon2Turn;
use crate::format::error::FormatError;

/// An old mirror may have a salt for each night. This holds ten years' in 400 KiB.
const CAPACITY: usize = 4096;

struct Entry {
    kdf: Kdf,
    salt: Box<[u8]>,
    /// Boxed, so that moving an entry leaves no copy behind.
    result: Box<Stretched>,
}

#[derive(Default)]
pub struct Cache {
    /// The most recently used results, the latest first.
    entries: Mutex<VecDeque<Entry>>,
    /// Held during a run, since each may take gigabytes.
    running: Mutex<()>,
}

impl Cache {
    /// Threads that need one result wait for one run. A thread whose result is here waits for none.
    pub fn get_or_run(
        &self,
        kdf: Kdf,
        salt: &[u8],
        run: impl FnOnce(&mut Argon2Turn) -> Result<Stretched, FormatError>,
    ) -> Result<Stretched, FormatError> {
        if let Some(result) = self.get(kdf, salt) {
            return Ok(result);
        }
        let mut turn = Argon2Turn::new(lock(&self.running));
        if let Some(result) = self.get(kdf, salt) {
            return Ok(result);
        }
        let result = run(&mut turn)?;
        let mut entries = lock(&self.entries);
        entries.truncate(CAPACITY - 1);
        entries.push_front(Entry { kdf, salt: salt.into(), result: Box::new(result.clone()) });
        Ok(result)
    }

    fn get(&self, kdf: Kdf, salt: &[u8]) -> Option<Stretched> {
        let mut entries = lock(&self.entries);
        let place = entries.iter().position(|entry| entry.kdf == kdf && *entry.salt == *salt)?;
        let entry = entries.remove(place)?;
        let result = (*entry.result).clone();
        entries.push_front(entry);
        Some(result)
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl fmt::Debug for Cache {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Cache").finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
    use std::sync::{Barrier, mpsc};
    use std::thread;
    use std::time::Duration;

    use super::*;

    #[test]
    fn threads_run_one_at_a_time_and_once_for_each_salt() {
        let cache = Cache::default();
        let (runs, running, start) = (AtomicUsize::new(0), AtomicUsize::new(0), Barrier::new(8));
        let run = |_: &mut Argon2Turn| {
            assert_eq!(running.fetch_add(1, SeqCst), 0);
            runs.fetch_add(1, SeqCst);
            thread::sleep(Duration::from_millis(10));
            running.fetch_sub(1, SeqCst);
            Ok(Stretched::default())
        };
        thread::scope(|scope| {
            for i in 0..8 {
                let (cache, start) = (&cache, &start);
                scope.spawn(move || {
                    start.wait();
                    cache.get_or_run(Kdf::default(), &[i % 2], run).unwrap();
                });
            }
        });
        assert_eq!(runs.into_inner(), 2);
    }

    #[test]
    fn a_cached_result_does_not_wait_for_another_run() {
        let cache = Cache::default();
        let get_old = || cache.get_or_run(Kdf::default(), b"old", |_| Ok(Stretched::default()));
        get_old().unwrap();
        thread::scope(|scope| {
            let run_until_the_other_has_its_result = |_: &mut Argon2Turn| {
                let (sender, receiver) = mpsc::channel();
                scope.spawn(move || sender.send(get_old()));
                receiver.recv_timeout(Duration::from_secs(30)).expect("it waited")
            };
            cache.get_or_run(Kdf::default(), b"new", run_until_the_other_has_its_result).unwrap();
        });
    }

    #[test]
    fn a_result_is_kept_by_salt_and_cost_until_it_is_the_least_used() {
        let cache = Cache::default();
        let runs = |passes, salt: usize| {
            let mut ran = false;
            let run = |_: &mut Argon2Turn| {
                ran = true;
                Ok(Stretched::new([salt as u8; 32]))
            };
            let result =
                cache.get_or_run(Kdf { passes, ..Kdf::default() }, &salt.to_le_bytes(), run);
            assert_eq!(*result.unwrap(), [salt as u8; 32]);
            ran
        };
        assert_eq!([runs(1, 0), runs(1, 0), runs(2, 0), runs(1, 0)], [true, false, true, false]);
        assert!((1..CAPACITY).all(|salt| runs(1, salt)));
        assert_eq!([runs(1, 0), runs(2, 0)], [false, true]);
    }
}
