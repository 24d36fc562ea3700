//! The options that choose a table and a variant of the cipher.

use std::path::PathBuf;

use anyhow::Result;
use clap::{Args, ValueHint};
use tumbler_cipher::internal::CipherError;
use tumbler_cipher::internal::bitstring::Variant;
use tumbler_cipher::internal::hex::Digits;
use tumbler_cipher::internal::ring::{Ring, RingSize};
use tumbler_cipher::internal::table::{STANDARD_TABLE_SEED, Table};
use zeroize::Zeroizing;

use crate::cli::args::options::{STUDY, VariantOptions};
use crate::cli::files::in_use::{FilesInUse, Role};
use crate::cli::ui::failure::CliError;
use crate::cli::ui::report;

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
    /// Loads a table for the cipher, which has as many ones as zeros.
    pub fn load(&self, in_use: &mut FilesInUse) -> Result<Table> {
        let Some(path) = &self.table else { return self.shuffle.generate() };
        in_use.parse_side_input(path, Role::Table, |bytes| {
            let table = Table::from_bytes(bytes).or_else(|error| {
                from_hex(bytes).map_or(Err(error), |bytes| Table::from_bytes(&bytes))
            })?;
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

/// Reads a file as a raw table, else as a ring in hex, and else as any raw ring. In this order, a
/// file that the cipher takes for a table is the same ring here.
fn parse_any_ring(bytes: &[u8]) -> Result<Ring, CipherError> {
    if let Ok(table) = Table::from_bytes(bytes) {
        return Ok(table.ring().clone());
    }
    let as_hex = from_hex(bytes).map(|bytes| Ring::from_bytes(&bytes));
    if let Some(Ok(ring)) = as_hex {
        return Ok(ring);
    }
    let ring = Ring::from_bytes(bytes).or_else(|error| as_hex.unwrap_or(Err(error)))?;
    let is_text = |byte: &u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
    if bytes.len() >= 8 && bytes.iter().all(is_text) {
        report::warn(
            "the table is text, but not a ring in hex, so its bytes are taken as the ring",
        );
    }
    Ok(ring)
}

/// The bytes of a file that holds hex, as `table --hex` writes it.
fn from_hex(file: &[u8]) -> Option<Zeroizing<Vec<u8>>> {
    Digits::from_file(file).ok()?.whole_bytes().ok().filter(|bytes| !bytes.is_empty())
}
