//! Letting the outputs that are there check the secret, and give their salt.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result};
use tumbler_cipher::{Argon2Cost, EncryptedFile, Header, Secret, SharedSalt};

use super::update::{OTHER_SECRET_HINT, Update};
use crate::cli::files::batch::{Draft, Excludes, Inputs, Walk};
use crate::cli::files::output::Existing;
use crate::cli::secrets::{SecretSource, argon2};
use crate::cli::ui::escape::quote;
use crate::cli::ui::failure::{self, ErrorHint, WRONG_SECRET};
use crate::cli::ui::report;

/// Each salt costs an Argon2 run, so a typo is noticed after this many. Only a refusal waits for all.
const QUICK_SALTS: usize = 3;

/// The secret of an update, and what the mirror makes of it.
pub struct MirrorSecret {
    pub secret: Arc<Secret>,
    /// The salt that new outputs are to join.
    pub salt: Option<SharedSalt>,
    /// Of an output that the secret has opened.
    opened: Option<Header>,
}

struct OldOutput {
    path: PathBuf,
    file: EncryptedFile<File>,
}

impl MirrorSecret {
    /// `cost` is the one that new outputs get. It fails with code 3 if the secret opens no output,
    /// unless the update is one that only warns of that.
    pub fn find(
        draft: &Draft,
        secrets: &SecretSource,
        update: Update,
        cost: Argon2Cost,
    ) -> Result<Self> {
        let outputs = || old_outputs(draft, update, secrets.is_key());
        let is_passphrase_file = |output: &OldOutput| output.file.header().argon2().is_some();
        let mut first = if update.is_typed { outputs().find(is_passphrase_file) } else { None };
        first = first.or_else(|| outputs().next());
        // Under -f no output can vouch for a typed passphrase, so it is asked for as a new one.
        if update.is_typed && update.force {
            first = None;
        }
        let Some(first) = first else {
            let secret = secrets.for_new(cost)?;
            let salt = salt_to_join(outputs(), &secret, cost, QUICK_SALTS);
            return Ok(Self { secret, salt, opened: None });
        };

        let mut opened = None;
        let mut find = |most_salts| {
            secrets.find(first.file.header().argon2(), &quote(&first.path), |secret| {
                opened = Some(first_opened(outputs(), secret, most_salts)?.file.header().clone());
                Ok(())
            })
        };
        let is_wrong = |error: &anyhow::Error| {
            failure::exit_code(error) == WRONG_SECRET && failure::needs_message(error)
        };
        let mut found = find(QUICK_SALTS);
        if update.refuses_other_secret() && found.as_ref().is_err_and(is_wrong) {
            found = find(usize::MAX);
        }
        match found {
            Ok(secret) => {
                let salt = salt_to_join(outputs(), &secret, cost, usize::MAX);
                Ok(Self { secret, salt, opened })
            }
            Err(error) if !failure::needs_message(&error) => Err(error),
            Err(error) if update.refuses_other_secret() && !is_wrong(&error) => Err(error),
            Err(error) if update.refuses_other_secret() => {
                let context = format!(
                    "nothing is written, as the secret opens none of the outputs, such as {}",
                    quote(&first.path)
                );
                Err(error.context(context).context(ErrorHint::new(OTHER_SECRET_HINT)))
            }
            Err(_) => {
                if !update.force {
                    report::warn(format_args!(
                        "the secret does not open {}, so the mirror may end up under two; --update=changed would stop here",
                        quote(&first.path)
                    ));
                }
                Ok(Self { secret: secrets.for_new(cost)?, salt: None, opened: None })
            }
        }
    }

    /// Whether checking the secret against `header` takes no further Argon2 run.
    pub fn is_cheap_to_check(&self, header: &Header) -> bool {
        let shares_run = |opened: &Header| opened.shares_argon2_run_with(header);
        !self.secret.is_passphrase()
            || header.argon2().is_none()
            || self.opened.as_ref().is_some_and(shares_run)
    }
}

/// The outputs of the inputs, and then the others in the mirror, whose originals may be gone or excluded.
fn old_outputs<'p>(
    draft: &'p Draft,
    update: Update,
    is_key: bool,
) -> impl Iterator<Item = OldOutput> + 'p {
    let request = &draft.request;
    let directories: Vec<&Path> = match request.layout.mirror() {
        Some(mirror) => vec![mirror.root()],
        None if update.remove => draft.listing.roots.iter().map(|root| &*root.path).collect(),
        None => Vec::new(),
    };
    let walk = |directory| {
        Walk::new(directory, Inputs::Encrypted, Excludes::NONE).recursive(request.recursive).files()
    };
    let with_output = draft.jobs.iter().filter(|job| job.existing == Existing::File);
    let of_inputs = with_output.filter_map(|job| job.destination.path()).map(Path::to_owned);
    of_inputs.chain(directories.into_iter().flat_map(walk)).filter_map(move |path| {
        let file = File::open(&path).ok()?;
        let len = file.metadata().ok()?.len();
        let file = EncryptedFile::open(file).ok()?;
        // People keep the protected key beside what it opens.
        let may_be_protected_key = is_key && file.header().may_be_protected_key(len);
        (!may_be_protected_key).then_some(OldOutput { path, file })
    })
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

fn salt_to_join(
    outputs: impl Iterator<Item = OldOutput>,
    secret: &Secret,
    cost: Argon2Cost,
    most_salts: usize,
) -> Option<SharedSalt> {
    if !secret.is_passphrase() {
        return None;
    }
    let can_be_joined = |output: &OldOutput| {
        let header = output.file.header();
        header.version() == 2 && header.argon2() == Some(cost)
    };
    let output = first_opened(outputs.filter(can_be_joined), secret, most_salts).ok()?;
    output.file.shared_salt(secret).ok()?
}
