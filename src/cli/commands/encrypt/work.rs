//! Encrypting one file.

use std::fs::Metadata;
use std::sync::Arc;

use anyhow::{Context, Result};
use tumbler_cipher::{EncryptOptions, EncryptedFile, Encryptor, Secret};

use super::remove::remove_original;
use crate::cli::batch::{FileCommand, Plan, Preview, Worked};
use crate::cli::commands::preserve;
use crate::cli::files::hard_links::HardLinks;
use crate::cli::files::input::Input;
use crate::cli::files::output::{CommitOptions, Output, Rules, Superseded};
use crate::cli::job::{Action, Job, Outcome, Removal, Reporter, Skip, Task, UpdateReason};
use crate::cli::mirror::{
    Mode, Prunable, check_input_unchanged, check_still_there, copy_access, prune, pruning_lines,
    stamp_with_input_time,
};
use crate::cli::os::Durability;
use crate::cli::secrets::{SecretSource, argon2};
use crate::cli::ui::report::Warning;

pub struct Encryption<'a> {
    pub rules: Rules<'a>,
    pub secrets: SecretSource,
    pub options: EncryptOptions,
    pub preserve: bool,
    pub update: Option<Mode>,
    pub remove: bool,
    pub removals: Option<Vec<Prunable>>,
    pub hard_links: HardLinks,
}

/// A file whose output is written, and not yet committed.
pub struct Encrypted {
    opened: Option<Metadata>,
    secret: Arc<Secret>,
}

impl FileCommand for Encryption<'_> {
    type Pending = Encrypted;

    const LABEL: &'static str = "encrypting";

    fn work(&self, task: &mut Task) -> Result<Worked<Encrypted>> {
        let job = task.job;
        if *task.action == Action::CopyAccess {
            return copy_access(task).map(Worked::Finished);
        }
        let mut input = task.open()?;
        let mut output = Output::open(&job.destination, &self.rules)?;
        let secret = self.secrets.for_new(self.options.argon2())?;
        let opened = input.opened().cloned();
        let mut commit = self.commit_options(task, opened.as_ref())?;

        self.encrypt(&mut input, &mut output, &secret, task.threads)?;
        let change = input.check_changes()?;
        // An update looks again after the commit.
        if self.update.is_none() {
            task.warnings.extend(change);
        }
        if EncryptedFile::open(input.start()).is_ok() {
            task.warn("is a tumbler file already, and is now encrypted twice");
        }
        commit.keep_replaced = input.was_empty_stream();
        let written = output.close(commit, &mut task.warnings)?;
        Ok(Worked::Done(written, Encrypted { opened, secret }))
    }

    fn after_commit(
        &self,
        task: &mut Task,
        file: Encrypted,
        commit: Result<Durability>,
    ) -> Result<Outcome> {
        let durability = match commit {
            Err(error) if self.update == Some(Mode::Older) && Superseded::is_cause_of(&error) => {
                return Ok(Outcome::Skipped(Skip::OutputChangedMeanwhile));
            }
            commit => commit?,
        };
        warn_of_old_output(task);
        if let (Some(_), Some(opened)) = (self.update, &file.opened) {
            check_input_unchanged(task, opened)?;
        }
        if let Some(text) = task.removal.warning() {
            task.warn(text);
        }
        if task.removal == Removal::Remove {
            let opened = file.opened.context("it is no longer a regular file, and is kept")?;
            remove_original(task, &opened, durability, &file.secret)?;
            self.hard_links.record_unlink(&task.job.path, &opened);
        }
        Ok(task.wrote())
    }

    fn finish(&self, plan: &Plan, durability: Durability, reporter: &mut Reporter) -> Result<()> {
        if self.update == Some(Mode::Changed) {
            for source in &plan.listing.roots {
                if let Err(error) = check_still_there(source, self.remove, plan.request.excludes) {
                    reporter.fail(&error.into());
                }
            }
        }
        if let Some(removals) = &self.removals {
            prune(removals, plan, durability, reporter);
        }
        for name in self.hard_links.survivors() {
            reporter.warn(Warning::new(name, "had other hard links, which keep the plaintext"));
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
        if !self.secrets.needs_prompt() {
            self.secrets.for_new(self.options.argon2())?;
        }
        Ok(())
    }

    fn finishing_lines(&self, plan: &Plan, reporter: &mut Reporter) -> Vec<String> {
        let Some(removals) = &self.removals else { return Vec::new() };
        pruning_lines(removals, plan, reporter)
    }
}

impl Encryption<'_> {
    fn commit_options(&self, task: &mut Task, opened: Option<&Metadata>) -> Result<CommitOptions> {
        let mut options = if self.preserve {
            preserve::commit_options(task.job, opened)
        } else {
            CommitOptions::default()
        };
        if let (Some(mode), Some(opened)) = (self.update, opened) {
            stamp_with_input_time(task, mode, opened, &mut options)?;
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

fn warn_of_old_output(task: &mut Task) {
    let text = match task.action {
        Action::Update(UpdateReason::Ruined, _) => {
            "was empty, cut short or damaged at its end, and is written again"
        }
        Action::Update(UpdateReason::NewerUnderOtherSecret, _) => {
            "had another secret, and is replaced; --update=changed would have kept it"
        }
        Action::Update(UpdateReason::Forced, _) => "did not open with this secret, and is replaced",
        _ => return,
    };
    task.warnings.push(Warning::new(task.job.destination.name(), text));
}
