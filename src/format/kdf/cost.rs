//! Argon2's costs, and one run at those costs.

use argon2::{Algorithm, Argon2, Params, Version};
use zeroize::Zeroizing;

use super::memory::Memory;
use super::threads::{Argon2Turn, on_threads};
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
        turn: &mut Argon2Turn,
    ) -> Result<Stretched, FormatError> {
        let failed = |_| FormatError::Primitive("Argon2");
        let params = Params::new(self.memory_kib, self.passes, self.lanes, None).map_err(failed)?;
        let (passphrase, salt) = (Zeroizing::new(passphrase.to_vec()), salt.to_vec());
        let kib = self.memory_kib;
        let run = move || {
            let mut memory =
                Memory::new(params.block_count()).map_err(|_| FormatError::NoMemory { kib })?;
            let mut secret = Stretched::default();
            Argon2::new(Algorithm::Argon2id, Version::V0x13, params.clone())
                .hash_password_into_with_memory(&passphrase, &salt, &mut *secret, memory.blocks())
                .map_err(failed)?;
            Ok(secret)
        };
        // The lanes keep in step, so a thread with no core would hold up the rest.
        let threads = threads.min(cores()).clamp(1, self.lanes as usize);
        on_threads(threads, turn, run).ok_or(FormatError::Primitive("Rayon"))?
    }
}
