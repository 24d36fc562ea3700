//! Reading the key or passphrase that flags name: a key file, a passphrase file or a variable.

use std::ffi::OsStr;
use std::io::{self, ErrorKind};
use std::path::Path;

use anyhow::{Context, Result};
use tumbler_cipher::{Reason, Secret};
use zeroize::Zeroizing;

use super::doubts;
use crate::cli::files::in_use::{FilesInUse, Role};
use crate::cli::files::input::Source;
use crate::cli::ui::failure::{self, CliError, ErrorHint};
use crate::cli::ui::report;

const WHAT_A_KEY_FILE_IS: &str =
    "a key file is what `tumbler keygen -o FILE` makes; for a passphrase, give none and be asked";

/// The flags that give one secret. If there is a key file too, the passphrase is the one that
/// protects that file.
#[derive(Clone, Copy, Default)]
pub struct SecretFlags<'a> {
    pub key_file: Option<&'a Path>,
    pub passphrase_file: Option<&'a Path>,
    pub passphrase_env: Option<&'a OsStr>,
    /// Whether these are `rekey`'s `--new-` flags.
    pub new: bool,
}

pub enum KeyFile {
    Plain(Secret),
    Protected { contents: Zeroizing<Vec<u8>>, name: String },
}

impl SecretFlags<'_> {
    /// The flag `name` as the user types it: `key-file` gives `--key-file` or `--new-key-file`.
    pub(super) fn flag(self, name: &str) -> String {
        format!("--{}{name}", if self.new { "new-" } else { "" })
    }

    pub(super) fn key(self, in_use: &mut FilesInUse) -> Result<Option<KeyFile>> {
        let Some(path) = self.key_file else { return Ok(None) };
        let source = Source::new(path);
        if source.check().is_err_and(|error| is_not_found(&error)) {
            self.refuse_a_typed_secret(&path.to_string_lossy())?;
        }
        let read = in_use.read_side_input(source, Role::Key).and_then(|contents| {
            doubts::warn_of_doubtful_key_file(&contents, &source.name());
            match Secret::from_key_file(&contents) {
                Err(error) if error.reason() == Some(Reason::NeedsPassphrase) => {
                    Ok(KeyFile::Protected { contents, name: source.name() })
                }
                Err(error) if looks_like_words(&contents) => {
                    let flag = self.flag("passphrase-file");
                    Err(CliError::usage(error.to_string())
                        .hint(format!(
                            "it looks like a passphrase, which is given with {flag} FILE"
                        ))
                        .into())
                }
                Err(error) => Err(error.into()),
                Ok(key) => {
                    doubts::warn_if_several_keys(&key, &source.name());
                    Ok(KeyFile::Plain(key))
                }
            }
        });
        let add_hint = |error: anyhow::Error| {
            let is_unreadable = error.is::<io::Error>() && !is_not_found(&error);
            if is_unreadable || failure::hint(&error).is_some() {
                error
            } else {
                error.context(ErrorHint::new(WHAT_A_KEY_FILE_IS))
            }
        };
        read.map(Some).map_err(add_hint).with_context(|| cannot_use_key(&source.name()))
    }

    /// Fails, without showing `text`, if this name of a missing key file may be the secret itself.
    /// That is an easy slip, since OpenSSL's `-k` takes the passphrase itself.
    fn refuse_a_typed_secret(self, text: &str) -> Result<(), CliError> {
        let flag = if self.new { "--new-key-file" } else { "-k" };
        let is_digit = |c: &char| c.is_ascii_hexdigit();
        if text.chars().all(|c| is_digit(&c) || c.is_whitespace() || ":xX".contains(c))
            && text.chars().filter(is_digit).count() >= 32
        {
            let message =
                format!("{flag} takes the name of a key file, and this looks like the key itself");
            let hint = "save the key in a file, since other users can see a command's arguments";
            return Err(CliError::usage(message).hint(hint));
        }
        let looks_like_a_name = text.contains(['/', '\\', '.'])
            || text.to_lowercase().contains("key")
            || text.chars().all(|c| matches!(c, 'a'..='z' | '-' | '_'));
        if looks_like_a_name {
            return Ok(());
        }
        let message = format!(
            "there is no such key file; what follows {flag} is not shown in case it is secret"
        );
        Err(CliError::failure(message).hint(WHAT_A_KEY_FILE_IS))
    }

    pub(super) fn passphrase(self, in_use: &mut FilesInUse) -> Result<Option<Secret>> {
        if let Some(path) = self.passphrase_file {
            let parse = |contents: &[u8]| self.passphrase_from_file(path, contents);
            return in_use.parse_side_input(path, Role::Passphrase, parse).map(Some);
        }
        self.passphrase_env.map(|variable| self.passphrase_from_env(variable)).transpose()
    }

    fn passphrase_from_file(self, path: &Path, contents: &[u8]) -> Result<Secret> {
        let passphrase = Secret::from_passphrase_file(contents).map_err(anyhow::Error::from);
        match doubts::script_advice(&self.flag("passphrase-file"), path, contents) {
            Some(advice) if passphrase.is_err() => passphrase.context(ErrorHint::new(advice)),
            advice => {
                advice.into_iter().for_each(report::warn);
                passphrase
            }
        }
    }

    fn passphrase_from_env(self, variable: &OsStr) -> Result<Secret> {
        let value = std::env::var_os(variable);
        // `--passphrase-env "$PASS"` is an easy slip, so an error shows the variable's name only if
        // the variable is set or the name looks like one.
        let looks_like_a_name = |name: &&str| {
            name.starts_with(|c: char| c.is_ascii_uppercase())
                && name.chars().all(|c| matches!(c, 'A'..='Z' | '0'..='9' | '_'))
        };
        let name = variable.to_str().filter(|name| value.is_some() || looks_like_a_name(name));
        let read = || -> Result<Secret> {
            let value = value.as_ref().ok_or_else(|| {
                CliError::usage("it is not set")
                    .hint("export the variable, and give its name with no $")
            })?;
            let text = value.to_str().ok_or_else(|| CliError::usage("it is not Unicode text"))?;
            Ok(Secret::passphrase(text)?)
        };
        read().with_context(|| match name {
            Some(name) => format!("cannot use the passphrase variable {name}"),
            None => format!("cannot use the variable that {} names", self.flag("passphrase-env")),
        })
    }
}

pub(super) fn cannot_use_key(name: &str) -> String {
    format!("cannot use the key file {name}")
}

fn is_not_found(error: &anyhow::Error) -> bool {
    error.downcast_ref().map(io::Error::kind) == Some(ErrorKind::NotFound)
}

/// Whether `contents` looks like a passphrase of several words, such as `keygen --words` writes.
fn looks_like_words(contents: &[u8]) -> bool {
    let Ok(text) = str::from_utf8(contents) else { return false };
    let words: Vec<_> = text.trim_start_matches('\u{feff}').split_whitespace().collect();
    words.len() >= 3 && words.iter().all(|word| word.chars().all(char::is_alphabetic))
}
