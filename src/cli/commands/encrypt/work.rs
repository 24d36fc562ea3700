//! Encrypting one file.
//!
//! `work` writes the output with no name, `batch/run.rs` commits it, and `after_commit` removes
//! the original under `--rm`.

use std::fs::Metadata;
use std::sync::Arc;

use anyhow::{Context, Result};
use tumbler_cipher::{CHUNK_LEN, EncryptedFile, Encryptor, Secret, SharedSalt};

use super::remove::{HAS_OTHER_LINKS, remove_original};
use crate::cli::batch::{FileCommand, Plan, Preview, Worked};
use crate::cli::commands::preserve;
use crate::cli::files::hard_links::HardLinks;
use crate::cli::files::input::Input;
use crate::cli::files::output::{CommitOptions, Output, Rules};
use crate::cli::job::{Action, EncryptSettings, Job, Outcome, Removal, Reporter, Task};
use crate::cli::mirror::{Backup, copy_access};
use crate::cli::os::Durability;
use crate::cli::secrets::{SecretSource, argon2};
use crate::cli::ui::report::{self, Warning, counted};
use crate::cli::ui::work::Counter;

/// What `encrypt` does with each file of its plan.
pub struct Encryption<'a> {
    settings: &'a EncryptSettings,
    rules: Rules<'a>,
    secrets: SecretSource,
    /// The Argon2 salt that the outputs share, so that one run of Argon2 serves them all.
    salt: Option<SharedSalt>,
    /// The backup that `--update` maintains, or `None` without that flag.
    backup: Option<Backup<'a>>,
    hard_links: HardLinks,
    /// How many originals `--rm` has removed.
    removed: Counter,
}

/// A file whose output is written, and not yet committed.
pub struct Encrypted {
    /// The state of the input before it was read, if it is a regular file.
    opened: Option<Metadata>,
    secret: Arc<Secret>,
}

impl FileCommand for Encryption<'_> {
    type Pending = Encrypted;

    const LABEL: &'static str = "encrypting";

    fn has_settled_secret(&self) -> bool {
        self.secrets.is_settled()
    }

    fn work(&self, task: &mut Task) -> Result<Worked<Encrypted>> {
        let job = task.job;
        if *task.action == Action::CopyAccess {
            return copy_access(task).map(Worked::Finished);
        }
        let mut input = job.open()?;
        let mut output = Output::open(&job.destination, &self.rules)?;
        let secret = self.secrets.for_new(self.settings.options.argon2())?;
        let opened = input.opened().cloned();
        let mut commit = self.commit_options(task, opened.as_ref())?;

        self.encrypt(&mut input, &mut output, &secret, task)?;
        let change = input.check_changes()?;
        // `--update` looks at the input again after the commit, and warns of a change then.
        if self.backup.is_none() {
            task.warnings.extend(change);
        }
        if EncryptedFile::open(input.start()).is_ok() {
            task.warn("is a tumbler file already, and is now encrypted twice");
        }
        commit.keep_replaced = input.was_empty_stream();
        let written = output.close(commit, &mut task.warnings)?;
        Ok(Worked::AwaitsCommit(written, Encrypted { opened, secret }))
    }

    fn after_commit(
        &self,
        task: &mut Task,
        file: Encrypted,
        commit: Result<Durability>,
    ) -> Result<Outcome> {
        if let (Some(backup), Err(error)) = (&self.backup, &commit)
            && let Some(skip) = backup.skip_for(error)
        {
            return Ok(Outcome::Skipped(skip));
        }
        let durability = commit?;
        if let Some(backup) = &self.backup {
            backup.after_commit(task, file.opened.as_ref())?;
        }
        if let Some(text) = task.removal.warning() {
            task.warn(text);
        }
        if task.removal == Removal::Remove {
            let opened = file.opened.context("it is no longer a regular file, and is kept")?;
            remove_original(task, &opened, durability, &file.secret)?;
            self.removed.add(1);
            self.hard_links.record_unlink(&task.job.path, &opened);
        }
        Ok(task.wrote())
    }

    fn finish(&self, plan: &Plan, durability: Durability, reporter: &mut Reporter) -> Result<()> {
        if let Some(backup) = &self.backup {
            backup.finish(plan, durability, reporter);
        }
        for name in self.hard_links.unforeseen_survivors() {
            reporter.warn(Warning::new(name, HAS_OTHER_LINKS));
        }
        // Without `-r`, each file's own line says that it was removed.
        if plan.request.recursive && self.removed.get() > 0 {
            report::note(format_args!("--rm removed {}", counted(self.removed.get(), "original")));
        }
        Ok(())
    }
}

impl Preview for Encryption<'_> {
    /// Opens a regular file, and gets the secret if flags gave it. A stream is not opened.
    fn check_input(&self, job: &Job) -> Result<()> {
        if job.file().is_some() {
            job.open()?;
        }
        if !self.secrets.will_ask_for_anything() {
            self.secrets.for_new(self.settings.options.argon2())?;
        }
        Ok(())
    }

    fn finishing_lines(&self, plan: &Plan, reporter: &mut Reporter) -> Vec<String> {
        self.backup.as_ref().map_or_else(Vec::new, |backup| backup.finishing_lines(plan, reporter))
    }
}

impl<'a> Encryption<'a> {
    pub fn new(
        plan: &Plan,
        settings: &'a EncryptSettings,
        rules: Rules<'a>,
        secrets: SecretSource,
        backup: Option<Backup<'a>>,
        hard_links: HardLinks,
    ) -> Result<Self> {
        let mut salt = backup.as_ref().map_or(Ok(None), |backup| backup.salt(plan))?;
        if salt.is_none() && plan.steps.len() > 1 {
            salt = Some(SharedSalt::new()?);
        }
        Ok(Self { settings, rules, secrets, salt, backup, hard_links, removed: Counter::default() })
    }

    fn commit_options(&self, task: &mut Task, opened: Option<&Metadata>) -> Result<CommitOptions> {
        let mut options = if self.settings.preserve {
            preserve::commit_options(task.job, opened)
        } else {
            CommitOptions::default()
        };
        if let (Some(backup), Some(opened)) = (&self.backup, opened) {
            backup.prepare_commit(task, opened, &mut options)?;
        }
        Ok(options)
    }

    fn encrypt(
        &self,
        input: &mut Input,
        output: &mut Output,
        secret: &Secret,
        task: &Task,
    ) -> Result<()> {
        let to_terminal = output.is_terminal();
        if to_terminal {
            input.buffer_terminal_input()?;
        }
        let options = self.settings.options.threads(task.threads);
        let options = self.salt.map_or(options, |salt| options.shared_salt(salt));
        let cost = secret.is_passphrase().then(|| options.argon2());
        let gauge = task.gauge(input).hide_if(to_terminal);
        let is_armored = self.settings.armor;
        let metered = gauge.meter(move |len| plaintext_in(len, is_armored)).watch(&mut *output);
        let started = argon2::run(cost, || Encryptor::new(metered, secret, &options))?;
        let written = started.and_then(|encryptor| {
            if !to_terminal {
                input.announce_if_terminal();
            }
            input.watch();
            let _bar = gauge.show(Self::LABEL);
            encryptor.finish_with(input).map(drop)
        });
        written.map_err(|error| output.name_in_error(error))
    }
}

/// How many bytes of plaintext the first `written` bytes of an output hold, for the progress bar.
/// Only whole chunks count.
fn plaintext_in(written: u64, is_armored: bool) -> u64 {
    const TAG_LEN: u64 = 16;
    // A line of armor has 65 bytes, and encodes 48.
    let binary = if is_armored { written / 65 * 48 } else { written };
    // The header need not be subtracted, as it is shorter than a chunk.
    let chunks = binary / (CHUNK_LEN as u64 + TAG_LEN);
    chunks * CHUNK_LEN as u64
}

#[cfg(test)]
mod tests {
    use tumbler_cipher::{EncryptOptions, EncryptedFile, Secret, encrypt};

    use super::*;

    #[test]
    fn the_plaintext_in_an_output_follows_the_formats_lengths() {
        for is_armored in [false, true] {
            let (mut file, key) = (Vec::new(), Secret::key(&[0; 16]).unwrap());
            let options = EncryptOptions::default().armor(is_armored);
            encrypt(&[][..], &mut file, &key, &options).unwrap();
            let file = EncryptedFile::open(&file[..]).unwrap();
            // Over a million chunks, a length that is off by one byte adds up to many chunks.
            for chunks in [0, 1, 2, 1_000_000] {
                let len = chunks * CHUNK_LEN as u64;
                assert_eq!(plaintext_in(file.header().file_len(len), is_armored), len);
            }
        }
    }
}
