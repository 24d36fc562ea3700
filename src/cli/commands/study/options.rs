//! The options that choose a table and a variant of the cipher.

use std::path::PathBuf;

use anyhow::Result;
use clap::{Args, ValueHint};
use tumbler_cipher::internal::bitstring::Variant;
use tumbler_cipher::internal::hex::Digits;
use tumbler_cipher::internal::ring::RingSize;
use tumbler_cipher::internal::table::{STANDARD_TABLE_SEED, Table};

use crate::cli::args::options::{STUDY, VariantOptions};
use crate::cli::files::in_use::{FilesInUse, Role};
use crate::cli::ui::failure::CliError;

pub fn variant(options: &VariantOptions) -> Variant {
    let VariantOptions { oscillator, extra_churn, .. } = *options;
    Variant { op: options.op.get(), oscillator, extra_churn }
}

#[derive(Args)]
pub struct TableOptions {
    /// Bits in the ring [default: 65536]
    ///
    /// A power of two from 32 to 65536.
    #[arg(long, value_name = "L", value_hint = ValueHint::Other, help_heading = STUDY)]
    table_size: Option<usize>,

    /// Shuffle the first ring by N [default: 20130107]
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

/// A table that is shuffled or read from a file.
#[derive(Args)]
pub struct TableSource {
    #[command(flatten)]
    shuffle: TableOptions,

    /// Start from the ring in FILE, as `table` writes it
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    #[arg(conflicts_with = "table_seed", help_heading = STUDY)]
    table: Option<PathBuf>,
}

impl TableSource {
    pub fn load(&self, in_use: &mut FilesInUse) -> Result<Table> {
        match &self.table {
            Some(path) => in_use.parse_side_input(path, Role::Table, |bytes| self.parse(bytes)),
            None => self.shuffle.generate(),
        }
    }

    /// Parses a table file: as the ring's raw bytes or, failing that, as the hex of `table --hex`.
    fn parse(&self, bytes: &[u8]) -> Result<Table> {
        let from_hex =
            || Digits::from_file(bytes).ok()?.whole_bytes().ok().filter(|hex| !hex.is_empty());
        let table = Table::from_bytes(bytes)
            .or_else(|error| from_hex().map_or(Err(error), |bytes| Table::from_bytes(&bytes)))?;
        let bits = table.ring().size().bits();
        match self.shuffle.table_size {
            Some(asked) if asked != bits => {
                Err(CliError::usage(format!("it has {bits} bits, and --table-size says {asked}"))
                    .into())
            }
            _ => Ok(table),
        }
    }
}
