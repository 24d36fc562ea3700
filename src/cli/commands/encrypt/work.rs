//! Encrypting one file.

use std::fs::Metadata;
use std::sync::Arc;

use anyhow::{Context, Result};
use tumbler_cipher::{EncryptOptions, EncryptedFile, Encryptor, Secret};

use super::remove::remove_original;
use super::stamp;
use super::update::Mode;
use crate::cli::commands::preserve;
use crate::cli::files::batch::{
    Action, Decision, FileCommand, Job, Outcome, Plan, Removal, Skip, Task, UpdateReason, Worked,
};
use crate::cli::files::hard_links::HardLinks;
use crate::cli::files::input::Input;
use crate::cli::files::output::{CommitOptions, Destination, Output, Rules, Superseded};
use crate::cli::os::Durability;
use crate::cli::secrets::{SecretSource, argon2};
use crate::cli::ui::escape::quote;
use crate::cli::ui::report::{self, Warning};

pub struct Encryption<'a> {
    pub rules: Rules<'a>,
    pub secrets: SecretSource,
    pub options: EncryptOptions,
    pub preserve: bool,
    pub update: Option<Mode>,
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

/// Whether the output would replace a file that the user did not name, and that may be of use.
fn could_replace_protected_key(job: &Job) -> bool {
    let may_be_of_use = match &job.action {
        Action::Process | Action::CopyAccess => false,
        Action::Overwrite => true,
        Action::Update(reason, _) => !reason.old_output_is_worthless(),
    };
    may_be_of_use && !matches!(job.destination, Destination::Named(_))
}

impl FileCommand for Encryption<'_> {
    type Pending = Encrypted;

    const LABEL: &'static str = "encrypting";

    fn work(&self, task: &mut Task) -> Result<Worked<Encrypted>> {
        let job = task.job;
        if job.action == Action::CopyAccess {
            return stamp::copy_access(task).map(Worked::Finished);
        }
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
        Ok(Worked::Done(written, Encrypted { opened, secret, removal }))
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
            stamp::check_input_unchanged(task, opened)?;
        }
        match file.removal {
            Removal::NotAsked => {}
            Removal::KeepSecret => task.warn("holds the secret in use, and is not removed"),
            Removal::Remove => {
                let opened = file.opened.context("it is no longer a regular file, and is kept")?;
                remove_original(task, &opened, durability, &file.secret)?;
                self.hard_links.record_unlink(&task.job.path, &opened);
                return Ok(task.job.wrote("removed"));
            }
        }
        Ok(task.job.wrote("kept"))
    }
}

impl Encryption<'_> {
    pub fn run(self, plan: Plan) -> Result<()> {
        if self.preserve {
            warn_if_root_is_wider(&plan);
        }
        let sources = plan.listing.roots.clone();
        let mut reporter = plan.run(&self)?;
        if self.update == Some(Mode::Changed) {
            for error in
                sources.iter().filter_map(|source| source.check_still_there(self.remove).err())
            {
                reporter.fail(&error.into());
            }
        }
        for name in self.hard_links.survivors() {
            reporter.warn(Warning::new(name, "had other hard links, which keep the plaintext"));
        }
        reporter.close()
    }

    fn holds_secret(&self, job: &Job, input: &Input) -> Result<bool> {
        // A stream is never removed, and has no output named after it.
        Ok(job.secret_role.is_some() || job.file().is_some() && self.secrets.is_held_by(input)?)
    }

    fn commit_options(&self, task: &mut Task, opened: Option<&Metadata>) -> Result<CommitOptions> {
        let mut options = if self.preserve {
            preserve::commit_options(task.job, opened)
        } else {
            CommitOptions::default()
        };
        if let (Some(mode), Some(opened)) = (self.update, opened) {
            stamp::prepare(task, mode, opened, &mut options)?;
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
    let text = match task.job.action {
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

/// A root that was there keeps its mode, and a restore takes that mode for the source's.
fn warn_if_root_is_wider(plan: &Plan) {
    let directories = plan.request.layout.directories();
    if let Some(root) =
        directories.iter().find(|directory| directory.is_root && directory.is_wider_than_source())
    {
        report::warn(format_args!(
            "{} lets in more people than its source does, and so would a restore of it; change that with chmod",
            quote(&root.path)
        ));
    }
}
