//! The options that give a secret, and those for Argon2's cost.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Args, ValueHint};
use tumbler_cipher::EncryptOptions;

use super::size;
use crate::cli::secrets::SecretFlags;

#[derive(Args)]
pub struct SecretOptions {
    /// Use the key in FILE, in place of a passphrase
    ///
    /// If the key is protected, its passphrase is asked for once, or taken from
    /// --passphrase-file or --passphrase-env.
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    key_file: Option<PathBuf>,

    #[command(flatten)]
    passphrase: PassphraseOptions,
}

impl SecretOptions {
    pub fn flags(&self) -> SecretFlags<'_> {
        SecretFlags { key_file: self.key_file.as_deref(), ..self.passphrase.flags() }
    }
}

#[derive(Args)]
#[group(multiple = false)]
pub struct PassphraseOptions {
    /// Read the passphrase from FILE, and do not ask
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    passphrase_file: Option<PathBuf>,

    /// Read the passphrase from the variable VAR
    #[arg(long, value_name = "VAR", value_hint = ValueHint::Other)]
    passphrase_env: Option<OsString>,
}

impl PassphraseOptions {
    pub fn flags(&self) -> SecretFlags<'_> {
        SecretFlags {
            passphrase_file: self.passphrase_file.as_deref(),
            passphrase_env: self.passphrase_env.as_deref(),
            ..SecretFlags::default()
        }
    }
}

#[derive(Args)]
pub struct KdfOptions {
    /// Memory per passphrase guess [default: 256M]
    ///
    /// Argon2 turns a passphrase into a key, slowly, so that guessing is costly. This is its
    /// memory, from 32K to 2G. Opening the file takes as much.
    #[arg(long, value_name = "SIZE", value_hint = ValueHint::Other, value_parser = parse_memory)]
    kdf_memory: Option<u32>,

    /// Passes over that memory, 1 to 16 [default: 3]
    #[arg(long, value_name = "N", value_hint = ValueHint::Other, hide_short_help = true)]
    kdf_passes: Option<u32>,
}

impl KdfOptions {
    /// Returns `options` with the Argon2 memory and passes that these flags give, if they give any.
    pub fn apply(&self, options: EncryptOptions) -> EncryptOptions {
        let cost = options.argon2();
        options
            .kdf_memory_kib(self.kdf_memory.unwrap_or(cost.memory_kib))
            .kdf_passes(self.kdf_passes.unwrap_or(cost.passes))
    }
}

/// Parses the value of `--kdf-memory` into KiB, the unit in which the header holds it.
fn parse_memory(text: &str) -> Result<u32, &'static str> {
    let bytes = size::parse(text)?;
    let kib = u32::try_from(bytes / 1024).unwrap_or(u32::MAX);
    let is_in_range = EncryptOptions::default().kdf_memory_kib(kib).check().is_ok();
    if !is_in_range || !bytes.is_multiple_of(1024) {
        return Err("it must be a whole number of KiB from 32K to 2G, such as 256M");
    }
    Ok(kib)
}
