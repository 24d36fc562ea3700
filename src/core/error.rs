//! The cipher's errors. No message holds a seed.

/// A value that the cipher cannot work with, or a ring that ran out of words.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum CipherError {
    #[error("the table size must be a power of two from 32 to 65536 bits, not {0}")]
    RingSize(usize),
    #[error("the table size must be from 2 to 65536 bits, not {0}")]
    DecompositionSize(usize),
    #[error("a table is a power of two from 4 to 8192 bytes long, and this one has {0} bytes")]
    TableLength(usize),
    #[error("a table has as many ones as zeros, and this one has {ones} ones and {zeros} zeros")]
    UnbalancedTable { ones: usize, zeros: usize },
    #[error("the seed is longer than 4096 bits")]
    SeedTooLong,
    #[error("the seed is too large for a table of {size} bits, whatever the tumbler count")]
    SeedExceedsTable { size: usize },
    #[error(
        "the seed does not fit a count of {count} on a table of {size} bits: \
         the least count that holds it is {minimum}"
    )]
    SeedExceedsCount { count: usize, size: usize, minimum: usize },
    #[error("the initial tumbler count must be from 1 to {most} on this table, not {count}")]
    InitialCount { count: usize, most: usize },
    #[error("the tumbler count must be from 2 to {most} on this table, not {count}")]
    LoopCount { count: usize, most: usize },
    #[error("no default tumbler count fits a table of {size} bits, which takes 2 to {most}")]
    NoDefaultLoopCount { size: usize, most: usize },
    #[error("the IV has {0} bytes, and the most is 4096")]
    IvTooLong(usize),
    #[error("tumbler {0} is repeated, and a tumbler set has no repeats")]
    RepeatedTumbler(u16),
    #[error("there is no kernel of that name: choose portable, avx2 or avx512, or on ARM neon")]
    UnknownKernel,
    #[error("the {name} kernel needs {needs}, which this CPU lacks")]
    UnsupportedKernel { name: &'static str, needs: &'static str },
    #[error("ring exhausted at block {block}: too few distinct words are left for a tumbler set")]
    RingExhausted { block: u64 },
}
