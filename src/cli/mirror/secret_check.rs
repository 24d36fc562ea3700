//! Checking an update's secret against the outputs that are there, and finding their Argon2 salt.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result};
use tumbler_cipher::{Argon2Cost, EncryptedFile, Error, ErrorKind, Header, Secret, SharedSalt};

use super::update::Update;
use crate::cli::batch::Draft;
use crate::cli::files::identity::is_same_directory;
use crate::cli::files::output::Existing;
use crate::cli::files::peek::{Peek, peek};
use crate::cli::secrets::{SecretSource, argon2};
use crate::cli::tree::{Excludes, Inputs, Walk};
use crate::cli::ui::escape::quote;
use crate::cli::ui::failure::Reported;

/// How many Argon2 salts are tried before a passphrase counts as mistyped. Each costs an Argon2
/// run, so all are tried only before a run is refused.
const QUICK_SALTS: usize = 3;

/// Whether the secret opens the outputs that are there. Each path is that of one such output, as an
/// example for a message.
pub enum SecretCheck {
    /// There is no output to check the secret against.
    NoOutputs,
    /// The secret opens the output that has this header.
    Opens(Arc<Secret>, Header),
    OpensNone(PathBuf, anyhow::Error),
    /// The secret cannot be tried, as when the outputs need a key file and none is given.
    CannotBeTried(PathBuf, anyhow::Error),
    /// The prompt or the protected key failed, and has said why.
    PromptOrUnlockFailed(anyhow::Error),
}

/// The outputs that earlier runs left, whether or not their originals are inputs of this run.
pub struct OldOutputs<'a> {
    pub draft: &'a Draft<'a>,
    pub secrets: &'a SecretSource,
    pub update: Update<'a>,
}

struct OldOutput {
    path: PathBuf,
    file: EncryptedFile<File>,
}

impl OldOutputs<'_> {
    pub fn check_secret(&self) -> SecretCheck {
        let Some(first) = self.one_to_ask_for() else { return SecretCheck::NoOutputs };
        match self.try_secret(&first, QUICK_SALTS) {
            SecretCheck::OpensNone(..) if self.update.refuses_other_secret() => {
                self.try_secret(&first, usize::MAX)
            }
            check => check,
        }
    }

    /// Whether there are no outputs, and so no decision that depends on the secret.
    pub fn is_empty(&self) -> bool {
        !self.draft.listing.has_outputs && self.all().next().is_none()
    }

    /// The salt that new outputs are to share: that of an output at `cost` which `secret` opens.
    /// `opens_one` says that the secret is known to open some output.
    pub fn salt(&self, secret: &Secret, cost: Argon2Cost, opens_one: bool) -> Option<SharedSalt> {
        if !secret.is_passphrase() {
            return None;
        }
        let can_be_joined = |output: &OldOutput| {
            let header = output.file.header();
            header.version() == 2 && header.argon2() == Some(cost)
        };
        let most_salts = if opens_one { usize::MAX } else { QUICK_SALTS };
        let output = first_opened(self.all().filter(can_be_joined), secret, most_salts).ok()?;
        output.file.shared_salt(secret).ok()?
    }

    /// Chooses the old output that a prompt for the secret names. For a typed passphrase it prefers
    /// an output under a passphrase, since the output's header says which kind of secret is needed.
    /// Returns `None` if there are no outputs, or if a passphrase is typed under `-f`.
    fn one_to_ask_for(&self) -> Option<OldOutput> {
        if !self.update.passphrase_is_typed {
            return self.all().next();
        }
        // Under -f no output can vouch for a typed passphrase, so it is asked for as a new one.
        if self.update.settings.force {
            return None;
        }
        let is_under_passphrase = |output: &OldOutput| output.file.header().argon2().is_some();
        self.all().find(is_under_passphrase).or_else(|| self.all().next())
    }

    fn try_secret(&self, first: &OldOutput, most_salts: usize) -> SecretCheck {
        let mut opened = first.file.header().clone();
        let found = self.secrets.find(opened.argon2(), &quote(&first.path), |secret| {
            opened = first_opened(self.all(), secret, most_salts)?.file.header().clone();
            Ok(())
        });
        let error = match found {
            Ok(secret) => return SecretCheck::Opens(secret, opened),
            Err(error) => error,
        };
        if error.is::<Reported>() {
            SecretCheck::PromptOrUnlockFailed(error)
        } else if error.downcast_ref().map(Error::kind) == Some(ErrorKind::WrongSecret) {
            SecretCheck::OpensNone(first.path.clone(), error)
        } else {
            SecretCheck::CannotBeTried(first.path.clone(), error)
        }
    }

    /// The outputs of the inputs, and then the others, whose originals may be gone or excluded.
    fn all(&self) -> impl Iterator<Item = OldOutput> {
        let Draft { request, jobs, listing, .. } = self.draft;
        let directories: Vec<&Path> = match request.layout.output_dir() {
            Some(mirror) => vec![mirror.root()],
            None if self.update.settings.remove => {
                listing.roots.iter().map(|root| &*root.path).collect()
            }
            None => Vec::new(),
        };
        let walk = |directory| {
            // The walk enters neither what is excluded of a source, nor a source inside its mirror.
            let sources = || listing.roots.iter().map(|root| &*root.path);
            let is_a_source = sources().any(|source| is_same_directory(source, directory));
            let walk = if is_a_source {
                Walk::new(directory, Inputs::Encrypted, request.excludes)
            } else {
                Walk::new(directory, Inputs::Encrypted, Excludes::NONE).staying_out_of(sources())
            };
            walk.recursive(request.recursive).files()
        };
        let with_output = jobs.iter().filter(|job| job.existing == Existing::File);
        let of_inputs = with_output.filter_map(|job| job.destination.path()).map(Path::to_owned);
        of_inputs.chain(directories.into_iter().flat_map(walk)).filter_map(|path| self.open(path))
    }

    fn open(&self, path: PathBuf) -> Option<OldOutput> {
        let Peek::Header(file) = peek(File::open(&path)) else { return None };
        let len = fs::metadata(&path).ok()?.len();
        // People keep the protected key beside what it opens.
        if self.secrets.is_key() && file.header().may_be_protected_key(len) {
            return None;
        }
        Some(OldOutput { path, file })
    }
}

/// The first of `outputs` that `secret` opens, or else the first error.
fn first_opened(
    outputs: impl Iterator<Item = OldOutput>,
    secret: &Secret,
    most_salts: usize,
) -> Result<OldOutput> {
    let mut first_error = None;
    let mut runs: Vec<Header> = Vec::new();
    for output in outputs {
        let header = output.file.header();
        let takes_argon2 = secret.is_passphrase() && header.argon2().is_some();
        if takes_argon2 && !runs.iter().any(|run| run.shares_argon2_run_with(header)) {
            runs.push(header.clone());
        }
        if runs.len() > most_salts {
            break;
        }
        match argon2::check(&output.file, secret) {
            Ok(()) => return Ok(output),
            Err(error) => first_error = first_error.or(Some(error)),
        }
    }
    Err(first_error.context("there are no outputs")?)
}
