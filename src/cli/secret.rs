//! Where a file's secret comes from: a key file, a passphrase file, a variable or the prompt.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use clap::{Args, ValueHint};
use tumbler_cipher::internal::FormatError;
use tumbler_cipher::internal::engine::Engine;
use tumbler_cipher::internal::header::Header;
use tumbler_cipher::internal::hex::Digits;
use tumbler_cipher::internal::keys::FileKeys;
use tumbler_cipher::internal::reader::FileReader;
use tumbler_cipher::internal::secret::{Credential, Key, Passphrase};
use tumbler_cipher::internal::text::decode_text;

use super::input::{Input, Source};
use super::output::Protected;
use super::progress::Progress;
use super::report::{self, Refusal, Reported};
use super::{os, prompt};

#[derive(Args)]
#[group(multiple = false)]
pub struct SecretOptions {
    /// Use the key in FILE, in place of a passphrase
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    key_file: Option<PathBuf>,

    /// Read the passphrase from FILE, and do not ask
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    passphrase_file: Option<PathBuf>,

    /// Read the passphrase from the variable VAR
    #[arg(long, value_name = "VAR", value_hint = ValueHint::Other)]
    passphrase_env: Option<OsString>,
}

impl SecretOptions {
    /// Reads the secret if a flag gives one, and protects its file. The prompt comes later,
    /// once there is a file worth asking for.
    pub fn load(&self, protected: &mut Protected) -> Result<Secret> {
        let credential = if let Some(path) = &self.key_file {
            Some(Credential::Key(read_key(path, protected)?))
        } else if let Some(path) = &self.passphrase_file {
            Some(Credential::Passphrase(read_passphrase(path, protected)?))
        } else if let Some(variable) = &self.passphrase_env {
            Some(Credential::Passphrase(passphrase_from_env(variable)?))
        } else {
            None
        };
        Ok(Secret { credential, prompt_failed: None })
    }
}

/// The one secret of a run, for however many files.
pub struct Secret {
    credential: Option<Credential>,
    /// The exit code of a prompt that failed. It is not tried again for the next file.
    prompt_failed: Option<u8>,
}

impl Secret {
    pub fn is_key(&self) -> bool {
        matches!(self.credential, Some(Credential::Key(_)))
    }

    /// The keys for a new file.
    pub fn keys_for(&mut self, header: &Header, engine: Engine) -> Result<FileKeys> {
        check_memory(header)?;
        let credential = self.get_or_ask(prompt::ask_new)?;
        let _spinner = header.kdf.map(|_| Progress::argon2());
        Ok(FileKeys::derive(header, credential, engine.threads)?)
    }

    /// The keys of an existing file.
    pub fn unlock(
        &mut self,
        file: &FileReader<Input>,
        source: Source,
        engine: Engine,
    ) -> Result<FileKeys> {
        if self.credential.is_none() && file.header().kdf.is_none() {
            return Err(Refusal::usage("it needs a key file")
                .hint("give it with -k/--key-file FILE")
                .into());
        }
        if !self.is_key() {
            check_memory(file.header())?;
        }
        let credential = self.get_or_ask(|| prompt::ask(&source.name()))?;
        let _spinner = file.header().kdf.map(|_| Progress::argon2());
        Ok(file.unlock(credential, engine)?)
    }

    fn get_or_ask(&mut self, ask: impl FnOnce() -> Result<Passphrase>) -> Result<&Credential> {
        if let Some(code) = self.prompt_failed {
            return Err(Reported(code).into());
        }
        let credential =
            match self.credential.take() {
                Some(credential) => credential,
                None => Credential::Passphrase(ask().map_err(|error| {
                    Reported(*self.prompt_failed.insert(report::failure(&error)))
                })?),
            };
        Ok(self.credential.insert(credential))
    }
}

fn check_memory(header: &Header) -> Result<(), FormatError> {
    match header.kdf.map(|kdf| kdf.memory_kib) {
        Some(kib) if os::memory_limit().is_some_and(|limit| limit / 1024 <= kib.into()) => {
            Err(FormatError::NoMemory { kib })
        }
        _ => Ok(()),
    }
}

pub fn read_key(path: &Path, protected: &mut Protected) -> Result<Key> {
    let typed_key = path.to_str().and_then(|text| Digits::parse(text).ok());
    if typed_key.is_some_and(|digits| digits.count() >= 32) && !path.exists() {
        return Err(Refusal::usage(
            "-k takes the name of a key file, and this looks like the key itself",
        )
        .hint("save the key in a file, since other users can see a command's arguments")
        .into());
    }
    protected.read_side_input(path, "the key file", |bytes| {
        Ok(Key::from_digits(&Digits::from_file(bytes)?)?)
    })
}

fn read_passphrase(path: &Path, protected: &mut Protected) -> Result<Passphrase> {
    protected.read_side_input(path, "the passphrase file", |bytes| {
        Ok(Passphrase::new(&decode_text(bytes)?)?)
    })
}

fn passphrase_from_env(variable: &OsStr) -> Result<Passphrase> {
    let value = std::env::var_os(variable);
    // `--passphrase-env "$PASS"` is an easy slip, so a name is repeated only if it looks like one.
    let looks_like_a_name = |name: &&str| {
        name.starts_with(|c: char| c.is_ascii_uppercase())
            && name.chars().all(|c| matches!(c, 'A'..='Z' | '0'..='9' | '_'))
    };
    let name = variable.to_str().filter(|name| value.is_some() || looks_like_a_name(name));
    let read = || -> Result<Passphrase> {
        let value = value.as_ref().ok_or_else(|| {
            Refusal::usage("it is not set").hint("export the variable, and give its name with no $")
        })?;
        let text = value.to_str().ok_or_else(|| Refusal::usage("it is not Unicode text"))?;
        Ok(Passphrase::new(text)?)
    };
    read().with_context(|| match name {
        Some(name) => format!("cannot use the passphrase variable {name}"),
        None => "cannot use the variable that --passphrase-env names".into(),
    })
}
