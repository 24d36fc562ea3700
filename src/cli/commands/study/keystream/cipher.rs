//! The cipher that the arguments of `keystream` ask for, with all that is known before its IV.

use std::path::Path;
use std::sync::Arc;

use anyhow::Result;
use tumbler_cipher::Secret;
use tumbler_cipher::internal::bitstring::{Generator, Settings};
use tumbler_cipher::internal::churn::Kernel;
use tumbler_cipher::internal::keystream_seed;
use tumbler_cipher::internal::seed::Seed;
use tumbler_cipher::internal::table::Table;

use super::args::Args;
use crate::cli::commands::study::options::variant;
use crate::cli::files::in_use::FilesInUse;
use crate::cli::files::input::Source;
use crate::cli::secrets::{SecretFlags, SecretSource};
use crate::cli::ui::failure::{self, ErrorHint};

pub struct Cipher<'a> {
    args: &'a Args,
    origin: Origin,
    table: Table,
}

enum Origin {
    Seed(Seed),
    /// A key, which gives another seed for each IV.
    Key(Arc<Secret>),
}

impl<'a> Cipher<'a> {
    /// Reads the seed or the key, and the table. Any prompt for a protected key comes here.
    pub fn load(args: &'a Args, in_use: &mut FilesInUse) -> Result<Self> {
        let origin = match args.key_file.as_deref() {
            None => Origin::Seed(args.notation.parse_option("keystream", args.typed_seed())?),
            Some(path) => {
                let given = SecretFlags { key_file: Some(path), ..args.passphrase.flags() };
                let secrets = SecretSource::load(given, in_use, args.threads.count())
                    .map_err(|error| hint_at_seed(error, path))?;
                Origin::Key(secrets.find(None, "", |_| Ok(()))?)
            }
        };
        Ok(Self { args, origin, table: args.table.load(in_use)? })
    }

    pub fn start(&self, iv: &[u8]) -> Result<Generator> {
        match &self.origin {
            Origin::Seed(seed) => self.start_from(seed, iv),
            Origin::Key(key) => self.start_from(&keystream_seed(key, iv)?, iv),
        }
    }

    /// Fails if the cipher could not start, whatever its IV.
    pub fn check(&self) -> Result<()> {
        if let Origin::Seed(seed) = &self.origin {
            return self.start_from(seed, &[]).map(drop);
        }
        // A key's seed is shorter than this for only one IV in 2^64.
        let shortest = Seed::from_be_bytes(&[0xff; 24])?;
        if self.start_from(&shortest, &[]).is_ok() {
            return Ok(());
        }
        // The error then gives the figures for a seed of the usual length.
        self.start(&[]).map(drop)
    }

    fn start_from(&self, seed: &Seed, iv: &[u8]) -> Result<Generator> {
        let settings = Settings {
            variant: variant(&self.args.variant),
            initial_count: self.args.initial_tumblers,
            loop_count: self.args.tumblers,
        };
        self.args.notation.try_seed(seed, self.args.typed_seed(), |seed| {
            Generator::new(Kernel::chosen(), &self.table, seed, iv, settings)
        })
    }
}

/// A `key_file` that is not found may have been meant as the seed.
fn hint_at_seed(error: anyhow::Error, key_file: &Path) -> anyhow::Error {
    if Source::new(key_file).check().is_ok() {
        return error;
    }
    // A key that was typed in place of its file's name is a usage error, and keeps its own hint.
    let about_keys = match failure::hint(&error) {
        Some(hint) if failure::exit_code(&error) == failure::USAGE => hint,
        _ => "-k takes a key file, which `tumbler keygen -o FILE` makes",
    };
    let hint = format!("{about_keys}; a seed follows --seed");
    error.context(ErrorHint::new(hint))
}
