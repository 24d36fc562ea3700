//! `tumbler keygen`

use std::path::PathBuf;

use anyhow::Result;
use clap::ValueHint;
use tumbler_cipher::internal::FormatError;
use zeroize::Zeroizing;

use crate::cli::options::named;
use crate::cli::output::{Content, HexWriter, Output, Overwrite, Protected, Rules};
use crate::cli::report::{self, Refusal, quote};

const EXAMPLES: &str = "\
Examples:
  tumbler keygen -o my.key
  tumbler keygen --bits 384              # an IV for keystream";

/// Make a random key
///
/// Prints one line of hex from the operating system's generator. A key file is readable by its
/// owner alone, and an existing file is never replaced.
#[derive(clap::Args)]
#[command(after_long_help = EXAMPLES)]
pub struct Args {
    /// Write the key to FILE, which must not exist
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    output: Option<PathBuf>,

    /// Length: 128 to 512, in whole bytes
    #[arg(long, value_name = "N", default_value_t = 256, value_hint = ValueHint::Other)]
    bits: usize,
}

pub fn run(args: &Args) -> Result<()> {
    if !(128..=512).contains(&args.bits) || !args.bits.is_multiple_of(8) {
        let message = format!("--bits must be a multiple of 8 from 128 to 512, not {}", args.bits);
        return Err(Refusal::usage(message).into());
    }
    let mut key = Zeroizing::new(vec![0; args.bits / 8]);
    getrandom::fill(&mut key).map_err(FormatError::Random)?;

    let path = args.output.as_deref().and_then(named);
    let protected = &Protected::default();
    let rules =
        Rules { protected, overwrite: Overwrite::Never, private: true, content: Content::Text };
    let mut output = HexWriter::new(Output::open(path, &rules)?, true);
    output.put(&key)?;
    output.finish()?;
    if let Some(path) = path {
        report::note(format_args!(
            "wrote {}; keep a copy, as nothing else opens its files",
            quote(path)
        ));
    }
    Ok(())
}
