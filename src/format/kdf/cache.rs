//! One passphrase's Argon2 results, so that the files of one run cost a single one.

use std::collections::VecDeque;
use std::fmt;
use std::sync::{Mutex, PoisonError};

use super::cost::{Kdf, Stretched};
use crate::format::error::FormatError;

/// A mirror that version 0.1.0 updated has a salt for each night. This holds ten years' in 400 KiB.
const CAPACITY: usize = 4096;

struct Entry {
    kdf: Kdf,
    salt: Box<[u8]>,
    /// Boxed, so that moving an entry leaves no copy behind.
    result: Box<Stretched>,
}

/// The most recently used results, the latest first.
#[derive(Default)]
pub struct Cache(Mutex<VecDeque<Entry>>);

impl Cache {
    /// The lock is held during `run`, so that threads which need one result wait for one run.
    pub fn get_or_run(
        &self,
        kdf: Kdf,
        salt: &[u8],
        run: impl FnOnce() -> Result<Stretched, FormatError>,
    ) -> Result<Stretched, FormatError> {
        let mut entries = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let place = entries.iter().position(|entry| entry.kdf == kdf && *entry.salt == *salt);
        let entry = match place.and_then(|place| entries.remove(place)) {
            Some(entry) => entry,
            None => Entry { kdf, salt: salt.into(), result: Box::new(run()?) },
        };
        let result = (*entry.result).clone();
        entries.truncate(CAPACITY - 1);
        entries.push_front(entry);
        Ok(result)
    }
}

impl fmt::Debug for Cache {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Cache").finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_result_is_kept_by_salt_and_cost_until_it_is_the_least_used() {
        let cache = Cache::default();
        let runs = |passes, salt: usize| {
            let mut ran = false;
            let run = || {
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
