//! The tumbler sets that the cipher goes on to use, for `--blocks`.
//!
//! The sets are written as they are made, so memory does not grow with the count. If the ring
//! is exhausted, the sets before that point are written, and then the error is returned.

use std::sync::OnceLock;

use anyhow::Result;
use serde_json::{Value, json};
use tumbler_cipher::internal::CipherError;
use tumbler_cipher::internal::bitstring::{Generator, Settings};
use tumbler_cipher::internal::churn::Kernel;
use tumbler_cipher::internal::ring::RingSize;
use tumbler_cipher::internal::seed::Seed;
use tumbler_cipher::internal::table::{STANDARD_TABLE_SEED, Table};

use crate::cli::commands::study::json_list::JsonList;
use crate::cli::commands::study::trace::Trace;
use crate::cli::files::output::Output;

/// The generator that `keystream` would start with the standard table and no variant.
pub fn standard_generator(
    seed: &Seed,
    iv: &[u8],
    table_size: usize,
    initial_count: Option<usize>,
) -> Result<Generator, CipherError> {
    // The table is made once, since every seed of a run uses the same size.
    static TABLE: OnceLock<Table> = OnceLock::new();
    let ring_size = RingSize::new(table_size)?;
    let table = TABLE.get_or_init(|| Table::generate(ring_size, STANDARD_TABLE_SEED));
    let settings = Settings { initial_count, ..Settings::default() };
    Generator::new(Kernel::chosen(), table, seed, iv, settings)
}

/// Writes the lines that `keystream --trace` shows for the first `count` blocks.
pub fn write_lines(generator: &mut Generator, count: u64, output: &mut Output) -> Result<()> {
    output.put(Trace::Tumblers.opening_lines(generator))?;
    for _ in 0..count {
        output.put(Trace::Tumblers.refill(generator)?)?;
        // The generator makes no further block until the bytes of this one are taken.
        generator.take(generator.block_len())?;
    }
    Ok(())
}

/// Writes the JSON `object` with one more field, `blocks`, which lists `count` tumbler sets.
/// The object is closed even if the ring is exhausted.
pub fn write_json(
    object: &Value,
    generator: &mut Generator,
    count: u64,
    output: &mut Output,
) -> Result<()> {
    let mut list = JsonList::start(object, "blocks", output)?;
    let listed = (0..count).try_for_each(|_| {
        generator.next_block()?;
        list.push(&json!(generator.tumblers()))
    });
    let closed = list.finish();
    listed.and(closed)
}
