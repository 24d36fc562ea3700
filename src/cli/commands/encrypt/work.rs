//! Encrypting one file.

use std::fs::Metadata;
use std::sync::Arc;

use anyhow::{Context, Result};
use tumbler_cipher::{EncryptOptions, EncryptedFile, Encryptor, Secret};

use super::remove::remove_original;
use super::update::wait_for_next_tick;
use crate::cli::commands::placed;
use crate::cli::files::batch::{
    Action, Decision, FileCommand, Job, Outcome, Removal, Skip, Task, Worked,
};
use crate::cli::files::hard_links::HardLinks;
use crate::cli::files::input::Input;
use crate::cli::files::output::{CommitOptions, Destination, Output, Rules};
use crate::cli::os::Durability;
use crate::cli::secrets::{SecretSource, argon2};

pub struct Encryption<'a> {
    pub rules: Rules<'a>,
    pub secrets: SecretSource,
    pub options: EncryptOptions,
    pub preserve: bool,
    pub update: bool,
    pub remove: bool,
    pub hard_links: HardLinks,
}

/// A file whose output is written, and not yet committed.
pub struct Encrypted {
    opened: Option<Metadata>,
    secret: Arc<Secret>,
    removal: Removal,
}

/// The files in use are known before any prompt. Their copies are known only after it.
pub fn decide_by_secret_role(job: &Job) -> Decision {
    match job.secret_role {
        Some(role) if could_replace_protected_key(job) => {
            Decision::Skip(Skip::InUseWithOutput(role))
        }
        _ => Decision::Do(job.action.clone()),
    }
}

/// Whether the output would replace a file that the user did not name.
fn could_replace_protected_key(job: &Job) -> bool {
    job.action != Action::Process && !matches!(job.destination, Destination::Named(_))
}

impl FileCommand for Encryption<'_> {
    type Pending = Encrypted;

    const LABEL: &'static str = "encrypting";

    fn work(&self, task: &mut Task) -> Result<Worked<Encrypted>> {
        let job = task.job;
        let mut input = task.open()?;
        let mut output = Output::open(&job.destination, &self.rules)?;
        let secret = self.secrets.for_new(self.options.argon2())?;
        if could_replace_protected_key(job) && self.holds_secret(job, &input)? {
            return Ok(Worked::Finished(Outcome::Skipped(Skip::HoldsSecretWithOutput)));
        }
        let removal = if !self.remove {
            Removal::NotAsked
        } else if self.holds_secret(job, &input)? {
            Removal::KeepSecret
        } else {
            Removal::Remove
        };
        let opened = input.opened().cloned();
        let mut commit = self.commit_options(task, opened.as_ref())?;

        self.encrypt(&mut input, &mut output, &secret, task.threads)?;
        task.warnings.extend(input.check_changes()?);
        if EncryptedFile::open(input.start()).is_ok() {
            task.warn("is a tumbler file already, and is now encrypted twice");
        }
        commit.keep_replaced = input.was_empty_stream();
        let written = output.close(commit, &mut task.warnings)?;
        Ok(Worked::Done(written, Encrypted { opened, secret, removal }))
    }

    fn after_commit(
        &self,
        task: &mut Task,
        file: Encrypted,
        commit: Result<Durability>,
    ) -> Result<Outcome> {
        let durability = commit?;
        match file.removal {
            Removal::NotAsked => {}
            Removal::KeepSecret => task.warn("holds the secret in use, and is not removed"),
            Removal::Remove => {
                let opened = file.opened.context("it is no longer a regular file, and is kept")?;
                remove_original(task, &opened, durability, &file.secret)?;
                self.hard_links.record_unlink(&task.job.path, &opened);
                return Ok(placed::wrote(task.job, "removed"));
            }
        }
        Ok(placed::wrote(task.job, "kept"))
    }
}

impl Encryption<'_> {
    fn holds_secret(&self, job: &Job, input: &Input) -> Result<bool> {
        // A stream is never removed, and has no output named after it.
        Ok(job.secret_role.is_some() || job.file().is_some() && self.secrets.is_held_by(input)?)
    }

    fn commit_options(&self, task: &mut Task, opened: Option<&Metadata>) -> Result<CommitOptions> {
        let mut options = if self.preserve {
            placed::preserving(task.job, opened)
        } else {
            CommitOptions::default()
        };
        if self.update
            && let Some(opened) = opened
        {
            let modified = opened.modified()?;
            options.modified = Some(modified);
            options.round_time_up = true;
            wait_for_next_tick(modified, task);
        }
        Ok(options)
    }

    fn encrypt(
        &self,
        input: &mut Input,
        output: &mut Output,
        secret: &Secret,
        threads: usize,
    ) -> Result<()> {
        let to_terminal = output.is_terminal();
        if to_terminal {
            input.buffer_terminal_input()?;
        }
        let options = self.options.threads(threads);
        let cost = secret.is_passphrase().then(|| options.argon2());
        let started = argon2::run(cost, || Encryptor::new(&mut *output, secret, &options))?;
        let written = started.and_then(|encryptor| {
            if !to_terminal {
                input.announce_if_terminal();
            }
            input.watch();
            let _bar = input.gauge().hide_if(to_terminal).show(Self::LABEL);
            encryptor.finish_with(input).map(drop)
        });
        written.map_err(|error| output.name_in_error(error))
    }
}
