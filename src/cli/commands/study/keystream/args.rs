//! The arguments and the help of `tumbler keystream`.

use std::ffi::{OsStr, OsString};
use std::path::PathBuf;

use clap::{ArgGroup, ValueHint};

use crate::cli::args::options::{OutputOptions, STUDY, ThreadOptions, VariantOptions};
use crate::cli::args::secret::PassphraseOptions;
use crate::cli::args::{help, size};
use crate::cli::commands::study::data::HexInOption;
use crate::cli::commands::study::options::TableSource;
use crate::cli::commands::study::seed::SeedNotation;

const EXAMPLES: &str = "\
Examples:
  # Mask a file under a fresh IV, and unmask it:
  tumbler keystream --seed c0ffee --xor --write-iv -o masked < plain
  tumbler keystream --seed c0ffee --xor --read-iv < masked
  tumbler keystream --seed c0ffee -n 32 --hex
  tumbler keystream --seed c0ffee -n 8K --trace -o /dev/null
  echo 48656c6c6f | tumbler keystream -k my.key --xor --write-iv --hex-in --hex";

const LAST_EXIT_CODE: &str = "\n  4  the data of --read-iv is too short, or is an encrypted file";

/// Write the cipher's raw output, or XOR it with data
///
/// This is the weak cipher alone. It is unauthenticated, so a change to the data or a wrong seed goes
/// unnoticed. Each use needs a fresh random IV, which --write-iv draws and stores,
/// since related IVs give away a raw --seed. With -k the seed is derived from the key and the IV, so
/// the key itself never reaches the cipher. To protect files, use encrypt.
#[derive(clap::Args)]
#[command(after_long_help = help::closing(EXAMPLES, help::TAKES_SECRET) + LAST_EXIT_CODE)]
#[command(override_usage = "tumbler keystream [OPTIONS] <--seed <SEED>|-k <KEYFILE>>")]
#[command(group(ArgGroup::new("origin").args(["seed", "key_file"]).required(true)))]
#[command(mut_group("PassphraseOptions", |group| group.conflicts_with("seed")))]
#[command(mut_arg("hex_in", |arg| arg.requires("xor").help("The data of --xor is hex, not raw bytes")))]
#[command(mut_args(help::only_in_long_help(&[
    "decimal", "text", "initial_tumblers", "table_seed", "table", "passphrase_file", "passphrase_env", "trace_rings",
    "oscillator", "extra_churn",
])))]
pub struct Args {
    /// Start from this seed, which is in hex
    #[arg(long, value_hint = ValueHint::Other, allow_negative_numbers = true)]
    pub(super) seed: Option<OsString>,

    #[command(flatten)]
    pub(super) notation: SeedNotation,

    /// Derive the seed from this key and the IV
    #[arg(short, long, value_name = "KEYFILE", value_hint = ValueHint::FilePath)]
    #[arg(conflicts_with_all = ["decimal", "text"])]
    pub(super) key_file: Option<PathBuf>,

    #[command(flatten)]
    pub(super) passphrase: PassphraseOptions,

    /// Vary the output by this IV, which is in hex
    ///
    /// Use a fresh random one each time. Zero bytes at its end change nothing, so 01 and 0100 are one
    /// IV, and 00 is none. With -k, that holds for an IV of up to 64 bytes.
    #[arg(long, value_name = "HEX", value_hint = ValueHint::Other)]
    pub(super) iv: Option<String>,

    /// Stop after SIZE bytes, such as 4096 or 1M
    #[arg(short = 'n', long, value_name = "SIZE", value_hint = ValueHint::Other, value_parser = size::parse)]
    pub(super) length: Option<u64>,

    /// XOR the output with FILE or standard input
    ///
    /// Doing so again, with the same seed and IV, gives the data back.
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    #[arg(num_args = 0..=1, default_missing_value = "-")]
    pub(super) xor: Option<PathBuf>,

    /// Draw a random IV, and write it before the XOR
    ///
    /// The IV has 48 bytes, which -n does not count. With --iv, that IV is written, and must have 48
    /// bytes too. Nothing else is recorded, so unmasking needs the same seed and cipher options.
    #[arg(long, requires = "xor")]
    pub(super) write_iv: bool,

    /// Take the IV from the data's first 48 bytes
    ///
    /// This unmasks what --write-iv wrote. A wrong seed gives wrong bytes, and no error.
    #[arg(long, requires = "xor", conflicts_with_all = ["iv", "write_iv"])]
    pub(super) read_iv: bool,

    #[command(flatten)]
    pub(super) data: HexInOption,

    #[command(flatten)]
    pub(super) output: OutputOptions,

    /// Write one line of hex
    ///
    /// This is for the output only. --hex-in reads it back.
    #[arg(long)]
    pub(super) hex: bool,

    #[command(flatten)]
    pub(super) threads: ThreadOptions,

    /// Print every tumbler set on standard error
    #[arg(long, help_heading = STUDY)]
    pub(super) trace: bool,

    /// Print every ring too, in hex
    ///
    /// The rings are the Constant Bit Mask, and each Intermediate Block and Final Block. With
    /// --extra-churn, the ring after that churn follows.
    #[arg(long, help_heading = STUDY)]
    pub(super) trace_rings: bool,

    /// Tumblers in each block [default: 48 or more]
    ///
    /// This is the loop count. What `decompose --tumblers` sets is --initial-tumblers here.
    #[arg(long, value_name = "T", value_hint = ValueHint::Other, help_heading = STUDY)]
    pub(super) tumblers: Option<usize>,

    /// Tumblers from the seed [default: 10 or more]
    ///
    /// This is the initial count, which `decompose` calls --tumblers.
    #[arg(long, value_name = "M", value_hint = ValueHint::Other, help_heading = STUDY)]
    pub(super) initial_tumblers: Option<usize>,

    #[command(flatten)]
    pub(super) variant: VariantOptions,

    #[command(flatten)]
    pub(super) table: TableSource,
}

impl Args {
    /// The value of `--seed`, which is empty under `-k`.
    pub(super) fn typed_seed(&self) -> &OsStr {
        self.seed.as_deref().unwrap_or_default()
    }
}
