//! The options that choose a table and a variant of the cipher.

use std::path::PathBuf;

use anyhow::Result;
use clap::{Args, ValueHint};
use tumbler_cipher::internal::bitstring::Variant;
use tumbler_cipher::internal::ring::{Ring, RingSize};
use tumbler_cipher::internal::table::{STANDARD_TABLE_SEED, Table};

use super::table_file::{parse_any_ring, parse_table};
use crate::cli::args::options::{STUDY, VariantOptions};
use crate::cli::files::in_use::{FilesInUse, Role};
use crate::cli::files::input::Source;
use crate::cli::ui::escape::shell_command;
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
    fn seed(&self) -> u32 {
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
    /// The bits that `--table-size` asks for, if it was given.
    pub fn size(&self) -> Option<usize> {
        self.shuffle.table_size
    }

    /// The number that the table is shuffled by, or `None` for a table from a file.
    pub fn seed(&self) -> Option<u32> {
        self.table.is_none().then(|| self.shuffle.seed())
    }

    /// The option that gives another command this table, or `None` for the standard shuffle. It is
    /// safe to paste, and has `FILE` in place of a stream, which cannot be read again.
    pub fn option(&self) -> Option<String> {
        match self.table.as_deref() {
            Some(path) if Source::new(path).stream().is_some() => Some("--table FILE".into()),
            Some(path) => Some(shell_command("--table", path, "")),
            None => self.shuffle.table_seed.map(|seed| format!("--table-seed {seed}")),
        }
    }

    /// Loads a table for the cipher, which has as many ones as zeros.
    pub fn load(&self, in_use: &mut FilesInUse) -> Result<Table> {
        let Some(path) = &self.table else { return self.shuffle.generate() };
        in_use.parse_side_input(path, Role::Table, |bytes| {
            let table = parse_table(bytes)?;
            self.check_size(table.ring())?;
            Ok(table)
        })
    }

    /// Loads a ring to churn, which may have any number of ones.
    pub fn load_any_ring(&self, in_use: &mut FilesInUse) -> Result<Ring> {
        let Some(path) = &self.table else { return Ok(self.shuffle.generate()?.ring().clone()) };
        in_use.parse_side_input(path, Role::Table, |bytes| {
            let ring = parse_any_ring(bytes)?;
            self.check_size(&ring)?;
            Ok(ring)
        })
    }

    fn check_size(&self, ring: &Ring) -> Result<(), CliError> {
        let bits = ring.size().bits();
        match self.shuffle.table_size {
            Some(asked) if asked != bits => {
                Err(CliError::usage(format!("it has {bits} bits, and --table-size says {asked}")))
            }
            _ => Ok(()),
        }
    }
}
