//! Argon2id: from a passphrase to 32 secret bytes.

use argon2::{Algorithm, Argon2, Block, Params, Version};
use rayon::ThreadPoolBuilder;
use zeroize::Zeroizing;

use super::error::{FormatError, OutOfRange};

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

    pub(super) fn stretch(
        &self,
        passphrase: &[u8],
        salt: &[u8],
        threads: usize,
    ) -> Result<Zeroizing<[u8; 32]>, FormatError> {
        let failed = |_| FormatError::Primitive("Argon2");
        let no_memory = || FormatError::NoMemory { kib: self.memory_kib };
        let params = Params::new(self.memory_kib, self.passes, self.lanes, None).map_err(failed)?;

        // Rayon's global pool panics when it cannot start; a pool of our own reports it.
        let pool = ThreadPoolBuilder::new()
            .num_threads(threads.clamp(1, self.lanes as usize))
            .build()
            .or_else(|_| ThreadPoolBuilder::new().num_threads(1).use_current_thread().build())
            .map_err(|_| no_memory())?;

        let mut memory = Zeroizing::new(Vec::new());
        memory.try_reserve_exact(params.block_count()).map_err(|_| no_memory())?;
        memory.resize(params.block_count(), Block::new());

        let argon2 = Argon2::new(Algorithm::Argon2id, Version::V0x13, params);
        let mut secret = Zeroizing::new([0; 32]);
        pool.install(|| {
            argon2.hash_password_into_with_memory(passphrase, salt, &mut *secret, &mut *memory)
        })
        .map_err(failed)?;
        Ok(secret)
    }
}
