//! `tumbler keygen`

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::ValueHint;
use tumbler_cipher::{EncryptOptions, Encryptor, Secret};
use zeroize::Zeroizing;

use crate::cli::args::help;
use crate::cli::args::secret::{KdfOptions, PassphraseOptions};
use crate::cli::files::in_use::FilesInUse;
use crate::cli::files::output::{Content, Destination, Output, Overwrite, Rules};
use crate::cli::files::paths::named;
use crate::cli::secrets::{SecretSource, argon2};
use crate::cli::ui::failure::CliError;
use crate::cli::ui::report;

/// The number of words in a `--words` passphrase. Each is one of 2048, so together they hold 99
/// bits.
const WORDS: usize = 9;

const EXAMPLES: &str = "\
Examples:
  tumbler keygen -o my.key
  # This asks for a passphrase:
  tumbler keygen --protect -o my.key
  tumbler keygen --words
  # An IV for keystream:
  tumbler keygen --bits 384
  # Protect a key that exists:
  tumbler encrypt -a old.key -o new.key";

/// Make a random key or passphrase
///
/// Prints one line of hex from the operating system's generator. A key file is readable by its
/// owner alone, and an existing file is never replaced.
#[derive(clap::Args)]
#[command(after_long_help = help::closing(EXAMPLES, help::NO_FILES))]
#[command(mut_group("KdfOptions", |group| group.requires("protect").conflicts_with("words")))]
#[command(mut_group("PassphraseOptions", |group| group.requires("protect").conflicts_with("words")))]
pub struct Args {
    /// Write the key to FILE, which must not exist
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    output: Option<PathBuf>,

    /// Bits in the key, 128 to 512
    ///
    /// It must be a multiple of 8.
    #[arg(long, value_name = "N", default_value_t = 256, value_hint = ValueHint::Other)]
    bits: usize,

    /// Make a passphrase of nine words instead
    ///
    /// They hold 99 bits, and come from the English word list of BIP 39, by Marek Palatinus, Pavol
    /// Rusnak, Aaron Voisine and Sean Bowe.
    #[arg(long, conflicts_with_all = ["bits", "protect"])]
    words: bool,

    /// Encrypt the key under a passphrase
    ///
    /// -k then asks for that passphrase, and `tumbler rekey KEYFILE` changes it.
    #[arg(long)]
    protect: bool,

    #[command(flatten)]
    passphrase: PassphraseOptions,

    #[command(flatten)]
    kdf: KdfOptions,
}

pub fn run(args: &Args) -> Result<()> {
    let line = if args.words { words()? } else { key(args.bits)? };
    let options = args.kdf.apply(EncryptOptions::default()).armor(true);
    options.check()?;
    let mut in_use = FilesInUse::default();
    let secrets = SecretSource::load(args.passphrase.flags(), &mut in_use, 0)?
        .with_flags("--passphrase-file FILE or --passphrase-env VAR");

    let destination = Destination::named(args.output.as_deref().and_then(named));
    let rules = Rules::new(&in_use, Overwrite::NeverForKey, Content::Text);
    let mut output = Output::open(&destination, &rules.private())?;
    if args.protect {
        let passphrase = secrets.for_new(options.argon2())?;
        let start = || Encryptor::new(Vec::new(), &passphrase, &options);
        let mut file = argon2::run(Some(options.argon2()), start)??;
        file.write_all(line.as_bytes())?;
        output.put(file.finish()?)?;
    } else {
        output.put(line.as_bytes())?;
        if output.is_exposed() {
            report::warn(
                "others can read the file that this went to; use -o FILE, or `chmod 600` it",
            );
        }
    }
    output.finish()?;
    if destination.path().is_some() {
        let name = destination.name();
        report::note(format_args!(
            "wrote {name}; keep a copy: without it, your files cannot be decrypted"
        ));
    }
    Ok(())
}

fn key(bits: usize) -> Result<Zeroizing<String>> {
    if !(128..=512).contains(&bits) || !bits.is_multiple_of(8) {
        let message = format!("--bits must be a multiple of 8 from 128 to 512, not {bits}");
        let mut error = CliError::usage(message);
        if bits > 512 {
            error = error.hint(
                "for a longer IV, join two outputs: iv=$(tumbler keygen --bits 384)$(tumbler keygen --bits 384)",
            );
        }
        return Err(error.into());
    }
    Secret::random_key(bits / 8)?.to_key_file().context("the new key has no file")
}

fn words() -> Result<Zeroizing<String>> {
    let list: &[_; 2048] = bip39::Language::English.word_list();
    // 2048 divides 65536, so every word is equally likely.
    let word = |&pair| list[usize::from(u16::from_le_bytes(pair)) % list.len()];
    let mut random = Zeroizing::new([0; 2 * WORDS]);
    getrandom::fill(&mut *random).context("the operating system gave no random bytes")?;
    let words: Vec<_> = random.as_chunks().0.iter().map(word).collect();
    Ok(Zeroizing::new(words.join(" ") + "\n"))
}
