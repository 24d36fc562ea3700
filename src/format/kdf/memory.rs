//! Argon2's working memory.
//!
//! It is mapped rather than allocated. It then starts as zeros with no pass to fill it, and can
//! use huge pages, which spare a page fault for every 4 KiB and most misses in the TLB.

use std::io;

use argon2::Block;
use memmap2::MmapMut;
use rayon::prelude::*;
use zeroize::Zeroize;

/// Wiped when dropped, on the threads of the current pool.
pub struct Memory(MmapMut);

impl Memory {
    pub fn new(blocks: usize) -> io::Result<Self> {
        let map = MmapMut::map_anon(blocks * size_of::<Block>())?;
        #[cfg(target_os = "linux")]
        let _ = map.advise(memmap2::Advice::HugePage);
        Ok(Self(map))
    }

    #[allow(unsafe_code, reason = "argon2 has no safe way to take bytes as blocks")]
    pub fn blocks(&mut self) -> &mut [Block] {
        // SAFETY: a block is an array of integers, for which any bytes are valid.
        unsafe { self.0.align_to_mut().1 }
    }
}

impl Drop for Memory {
    fn drop(&mut self) {
        self.blocks().par_iter_mut().for_each(Zeroize::zeroize);
    }
}
