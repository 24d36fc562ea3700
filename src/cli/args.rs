//! The top of the command line. Each command's own arguments are beside its code.

use anyhow::{Context, Result};
use clap::error::{ContextKind, ContextValue, ErrorKind};
use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};
use tumbler_cipher::internal::churn::Kernel;

use super::commands::*;
use super::report::{self, Reported, USAGE};

const EXIT_CODES: &str = "\
Exit codes:
  0  done
  1  I/O or other failure
  2  wrong usage or a bad value
  3  wrong key or passphrase, or an altered header
  4  not a tumbler file, damaged or truncated";

const MORE_HELP: &str = "\
Environment:
  TUMBLER_KERNEL  force a churn kernel: portable, avx2 or avx512
  NO_COLOR        turn colour off

Examples:
  tumbler encrypt report.pdf             # asks for a passphrase
  tumbler decrypt report.pdf.tmb
  tumbler keygen -o my.key
  tar c photos | tumbler encrypt -k my.key -o photos.tar.tmb";

/// Encrypt files, and study the tumbler stream cipher
///
/// The cipher, by Christmas and Leidich (2013), is a research design with known weaknesses, so
/// files are also sealed with AES-256-GCM. Nothing here has been audited.
#[derive(Parser)]
#[command(name = "tumbler", bin_name = "tumbler", version, max_term_width = 100)]
#[command(after_long_help = MORE_HELP)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,

    /// Show no progress, notes or warnings
    #[arg(short, long, global = true, display_order = 900)]
    pub quiet: bool,
}

#[derive(Subcommand)]
pub enum Command {
    Keygen(keygen::Args),
    Encrypt(encrypt::Args),
    Decrypt(decrypt::Args),
    Verify(verify::Args),
    Inspect(inspect::Args),
    Keystream(keystream::Args),
    Decompose(decompose::Args),
    Compose(compose::Args),
    Table(table::Args),
    Cycles(cycles::Args),
    Completions(completions::Args),
}

/// The whole definition, from which help, completions and man pages are made.
pub fn definition() -> clap::Command {
    fn add_exit_codes(command: clap::Command) -> clap::Command {
        let examples = command.get_after_long_help().map(ToString::to_string).unwrap_or_default();
        command.after_long_help(format!("{examples}\n\n{EXIT_CODES}"))
    }
    add_exit_codes(Cli::command()).mut_subcommands(add_exit_codes)
}

/// `None` means that help or the version was asked for, and has been printed.
pub fn parse(kernel: Kernel) -> Result<Option<Cli>> {
    let version = format!("{} (kernel: {})", env!("CARGO_PKG_VERSION"), kernel.name());
    let matches = definition().version(version).try_get_matches();
    match matches.and_then(|matches| Cli::from_arg_matches(&matches)) {
        Ok(cli) => Ok(Some(cli)),
        Err(error) if !error.use_stderr() => {
            error.print().context("cannot write standard output")?;
            Ok(None)
        }
        Err(error) => {
            let text = make_printable(error).render().to_string();
            match text.strip_prefix("error: ") {
                Some(message) => report::say(message.trim_end()),
                None => report::raw(&text),
            }
            Err(Reported(USAGE).into())
        }
    }
}

/// Clap quotes what it could not parse. That may hold control characters, and a stray word may
/// be part of an unquoted seed or passphrase.
fn make_printable(mut error: clap::Error) -> clap::Error {
    for kind in [ContextKind::InvalidArg, ContextKind::InvalidValue, ContextKind::InvalidSubcommand]
    {
        let Some(ContextValue::String(text)) = error.get(kind).cloned() else { continue };
        let mut shown = report::escape(text.as_ref());
        if shown != text {
            error.remove(ContextKind::Suggested);
        }
        let stray = error.kind() == ErrorKind::UnknownArgument && !text.starts_with('-');
        if stray || (kind == ContextKind::InvalidValue && error.kind() == ErrorKind::TooManyValues)
        {
            shown = "...".into();
            suggest(
                &mut error,
                "it is not shown in case it is secret; a value with spaces needs quotes",
            );
        } else if ["-p", "--passphrase", "--password"].contains(&text.as_str()) {
            suggest(&mut error, "with no other secret given, the passphrase is asked for");
        }
        error.insert(kind, ContextValue::String(shown));
    }
    error
}

fn suggest(error: &mut clap::Error, tip: &'static str) {
    error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip.into()]));
}
