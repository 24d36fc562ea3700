//! The list of commands, the top-level help, and the call into the command that was chosen.

use anyhow::Result;
use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use super::study::{self, attack, churn, compose, cycles, decompose, keystream, table};
use super::{completions, decrypt, encrypt, inspect, keygen, rekey, verify};
use crate::cli::args::{self, help};
use crate::cli::ui::screen;

const MORE_HELP: &str = "\
Environment:
  TUMBLER_KERNEL  force a churn kernel: portable, avx2, avx512 or neon
  NO_COLOR        turn colour off

Examples:
  # This asks for a passphrase:
  tumbler encrypt report.pdf
  tumbler decrypt report.pdf.tmb
  # The weak cipher alone, with no check:
  tumbler keystream --seed c0ffee --xor --write-iv -o masked < plain
  tumbler keystream --seed c0ffee --xor --read-iv < masked
  # The tumbler sets of a seed:
  tumbler decompose c0ffee --blocks 3
  # A key file, a backup and an archive:
  tumbler keygen -o my.key
  tumbler encrypt -k my.key -r --update=changed photos -o backup
  tumbler verify -k my.key -r backup --against photos
  tar cf - photos | tumbler encrypt -k my.key -o photos.tar.tmb
  # Every option of one command:
  tumbler encrypt --help";

const GROUPS: [(&str, &[&str]); 3] = [
    ("Files", &["encrypt", "decrypt", "verify", "inspect"]),
    ("Keys", &["keygen", "rekey"]),
    (
        "The paper's cipher",
        &["decompose", "compose", "churn", "keystream", "table", "cycles", "attack"],
    ),
];

/// Encrypt files, and study the tumbler stream cipher
///
/// The cipher, by Christmas and Leidich (2013), is a research design with known weaknesses, so
/// files are also sealed with AES-256-GCM. Nothing here has been audited.
///
/// A file is encrypted under a secret, which is either a passphrase or a key file.
#[derive(Parser)]
#[command(name = "tumbler", bin_name = "tumbler", version, max_term_width = 100)]
#[command(after_long_help = help::closing(MORE_HELP, help::OPENS_FILES))]
struct Cli {
    #[command(subcommand)]
    command: Command,

    /// Show no progress, notes or warnings
    #[arg(short, long, global = true, display_order = 900)]
    quiet: bool,
}

#[derive(Subcommand)]
enum Command {
    Keygen(keygen::Args),
    #[command(alias = "enc")]
    Encrypt(encrypt::Args),
    #[command(alias = "dec")]
    Decrypt(decrypt::Args),
    Verify(verify::Args),
    Inspect(inspect::Args),
    Rekey(rekey::Args),
    Keystream(keystream::Args),
    Decompose(decompose::Args),
    Compose(compose::Args),
    Churn(churn::Args),
    Table(table::Args),
    Cycles(cycles::Args),
    Attack(attack::Args),
    Completions(completions::Args),
}

/// Clap's definition of the whole command line. Help, completions and man pages are made from it.
pub fn definition() -> clap::Command {
    help::with_command_groups(Cli::command(), &GROUPS)
}

pub fn dispatch() -> Result<()> {
    let forced_kernel = study::force_kernel();
    let version = format!("{} (kernel: {})", env!("CARGO_PKG_VERSION"), study::kernel_name());
    let Some(matches) = args::parse(definition().version(version))? else { return Ok(()) };
    // The help and the version are shown even if `TUMBLER_KERNEL` is wrong.
    forced_kernel?;
    let cli = Cli::from_arg_matches(&matches)?;
    screen::set_quiet(cli.quiet);
    match cli.command {
        Command::Keygen(args) => keygen::run(&args),
        Command::Encrypt(args) => encrypt::run(&args),
        Command::Decrypt(args) => decrypt::run(&args),
        Command::Verify(args) => verify::run(&args),
        Command::Inspect(args) => inspect::run(&args),
        Command::Rekey(args) => rekey::run(&args),
        Command::Keystream(args) => keystream::run(&args).map_err(study::classify),
        Command::Decompose(args) => decompose::run(&args).map_err(study::classify),
        Command::Compose(args) => compose::run(&args).map_err(study::classify),
        Command::Churn(args) => churn::run(&args).map_err(study::classify),
        Command::Table(args) => table::run(&args).map_err(study::classify),
        Command::Cycles(args) => cycles::run(&args).map_err(study::classify),
        Command::Attack(args) => attack::run(&args).map_err(study::classify),
        Command::Completions(args) => completions::run(&args),
    }
}
