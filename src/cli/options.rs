//! Options that several commands share.

use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::{Args, ValueEnum, ValueHint};
use tumbler_cipher::Op;
use tumbler_cipher::internal::bitstring::Variant;
use tumbler_cipher::internal::churn::Kernel;
use tumbler_cipher::internal::engine::Engine;
use tumbler_cipher::internal::ring::RingSize;
use tumbler_cipher::internal::table::{STANDARD_TABLE_SEED, Table};

use super::output::Overwrite;

/// The help heading of options that change the cipher.
pub const STUDY: &str = "Cipher options, for study";

/// The path that an argument names: `None` for `-`, which is a standard stream.
pub fn named(path: &Path) -> Option<&Path> {
    (path.as_os_str() != "-").then_some(path)
}

#[derive(Args)]
pub struct OutputOptions {
    /// Write to OUT; - is standard output
    #[arg(short, long, value_name = "OUT", value_hint = ValueHint::FilePath)]
    pub output: Option<PathBuf>,

    /// Replace an existing output file
    #[arg(short, long)]
    force: bool,
}

impl OutputOptions {
    /// The file to write; `None` is standard output.
    pub fn path(&self) -> Option<&Path> {
        self.output.as_deref().and_then(named)
    }

    pub fn overwrite(&self) -> Overwrite {
        if self.force { Overwrite::Forced } else { Overwrite::NotForced }
    }
}

#[derive(Args)]
pub struct ThreadOptions {
    /// Threads to use [default: all cores]
    #[arg(long, value_name = "N", value_hint = ValueHint::Other)]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=1024))]
    #[arg(hide_short_help = true)]
    threads: Option<u16>,
}

impl ThreadOptions {
    pub fn engine(&self, kernel: Kernel) -> Engine {
        Engine { kernel, ..Engine::new(self.threads.map_or(0, usize::from)) }
    }
}

#[derive(Clone, Copy, ValueEnum)]
enum OpName {
    Xor,
    Adc,
}

pub fn op_name(op: Op) -> &'static str {
    if op == Op::Adc { "adc" } else { "xor" }
}

#[derive(Args)]
pub struct VariantOptions {
    /// xor, or adc: add with carry
    #[arg(long, value_enum, default_value = "xor", ignore_case = true)]
    #[arg(hide_possible_values = true, help_heading = STUDY)]
    op: OpName,

    /// Salt with the paper's oscillator too
    #[arg(long, help_heading = STUDY)]
    oscillator: bool,

    /// Churn each block twice
    #[arg(long, help_heading = STUDY)]
    extra_churn: bool,
}

impl VariantOptions {
    pub fn variant(&self) -> Variant {
        let op = match self.op {
            OpName::Xor => Op::Xor,
            OpName::Adc => Op::Adc,
        };
        Variant { op, oscillator: self.oscillator, extra_churn: self.extra_churn }
    }
}

#[derive(Args)]
pub struct TableOptions {
    /// Bits, a power of two from 32 [default: 65536]
    #[arg(long, value_name = "L", value_hint = ValueHint::Other, help_heading = STUDY)]
    pub table_size: Option<usize>,

    /// Seed of the table's shuffle [default: 20130107]
    #[arg(long, value_name = "N", value_hint = ValueHint::Other, help_heading = STUDY)]
    table_seed: Option<u32>,
}

impl TableOptions {
    pub fn seed(&self) -> u32 {
        self.table_seed.unwrap_or(STANDARD_TABLE_SEED)
    }

    pub fn generate(&self) -> Result<Table> {
        let size = self.table_size.map_or(Ok(RingSize::STANDARD), RingSize::new)?;
        Ok(Table::generate(size, self.seed()))
    }
}
