//! Argon2's costs, and one run at those costs.

use std::cell::OnceCell;

use argon2::{Algorithm, Argon2, Params, Version};
use rayon::{ThreadPool, ThreadPoolBuilder};
use zeroize::Zeroizing;

use super::memory::Memory;
use crate::format::engine::cores;
use crate::format::error::{FormatError, OutOfRange};

/// What Argon2 makes of a passphrase.
pub type Stretched = Zeroizing<[u8; 32]>;

/// Argon2's costs.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Kdf {
    pub lanes: u32,
    pub passes: u32,
    pub memory_kib: u32,
}

impl Default for Kdf {
    fn default() -> Self {
        Self { lanes: 4, passes: 3, memory_kib: 256 * 1024 }
    }
}

impl Kdf {
    /// The upper limits bound the work that a hostile header can ask for.
    pub fn check(&self) -> Result<(), OutOfRange> {
        let lanes = u64::from(self.lanes);
        OutOfRange::check("Argon2's lanes", lanes, 1, 16)?;
        OutOfRange::check("Argon2's passes", self.passes.into(), 1, 16)?;
        OutOfRange::check("Argon2's memory in KiB", self.memory_kib.into(), 8 * lanes, 2 << 20)
    }

    pub(in crate::format) fn stretch(
        &self,
        passphrase: &[u8],
        salt: &[u8],
        threads: usize,
    ) -> Result<Stretched, FormatError> {
        let failed = |_| FormatError::Primitive("Argon2");
        let params = Params::new(self.memory_kib, self.passes, self.lanes, None).map_err(failed)?;
        // The lanes keep in step, so a thread with no core would hold up the rest.
        on_threads(threads.min(cores()).clamp(1, self.lanes as usize), || {
            let mut memory = Memory::new(params.block_count())
                .map_err(|_| FormatError::NoMemory { kib: self.memory_kib })?;
            let mut secret = Stretched::default();
            Argon2::new(Algorithm::Argon2id, Version::V0x13, params)
                .hash_password_into_with_memory(passphrase, salt, &mut *secret, memory.blocks())
                .map_err(failed)?;
            Ok(secret)
        })
    }
}

/// Runs `work` in a pool of our own, since Rayon's global pool panics when it cannot start.
fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    thread_local! {
        /// A thread can be made into a pool only once, so that pool is kept.
        static THIS_THREAD: OnceCell<Option<ThreadPool>> = const { OnceCell::new() };
    }
    if let Ok(pool) = ThreadPoolBuilder::new().num_threads(threads).build() {
        return pool.install(work);
    }
    // This fails only on a thread that is in a pool already, which serves as well.
    let adopt = || ThreadPoolBuilder::new().num_threads(1).use_current_thread().build().ok();
    THIS_THREAD.with(|pool| {
        pool.get_or_init(adopt);
    });
    work()
}
