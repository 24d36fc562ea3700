//! The steps of `--update`, from the list of inputs to the files that are to be written.

use std::fs::{self, File};
use std::io::ErrorKind;

use anyhow::Result;
use tumbler_cipher::{Argon2Cost, Header, SharedSalt};

use super::mirror_secret::MirrorSecret;
use super::old_output::{Contents, Pair};
use super::update::{Mode, Update};
use crate::cli::files::batch::{Action, Decision, Job, Plan, Skip};
use crate::cli::files::paths::directory_of;
use crate::cli::files::times::FileState;
use crate::cli::os;
use crate::cli::secrets::SecretSource;
use crate::cli::ui::escape::quote;
use crate::cli::ui::failure::{self, CliError};
use crate::cli::ui::report;

/// Leaves in `plan` the files that are due, and returns the mirror's salt, if it has one at `cost`.
pub fn keep_due_files(
    plan: &mut Plan,
    secrets: &SecretSource,
    update: Update,
    cost: Argon2Cost,
) -> Result<Option<SharedSalt>> {
    plan.decide(decide_by_kind);
    check_mirror(plan, update)?;

    let mut check = UpdateCheck { update, secrets, secret: None };
    let needs_secret =
        |job| update.mode == Mode::Changed || secrets.is_plain_key() || check.needs_secret(job);
    if plan.jobs.iter().any(needs_secret) {
        check.secret = match MirrorSecret::find(plan, secrets, update, cost) {
            Ok(secret) => Some(secret),
            // Under -u, only the files that are due fail for want of a secret.
            Err(error) if update.mode == Mode::Older && !failure::needs_message(&error) => None,
            Err(error) => return Err(error),
        };
    }
    plan.decide_with_progress(|job| check.decide(job));
    Ok(check.secret.and_then(|secret| secret.salt))
}

fn decide_by_kind(job: &Job) -> Decision {
    if job.file().is_none() {
        return Decision::fail(CliError::usage(
            "--update needs a regular file, whose time it can compare",
        ));
    }
    Decision::Do(job.action.clone())
}

/// `changed` fails on each of these, and `-u` warns.
fn check_mirror(plan: &mut Plan, update: Update) -> Result<()> {
    let mut faults = if update.remove { Vec::new() } else { plan.empty_sources() };
    faults.extend(plan.stale_outputs());
    if let Some(mirror) = plan.request.layout.mirror()
        && !directory_of(mirror.root()).exists()
    {
        let message = format!("{} does not exist", quote(directory_of(mirror.root())));
        let error = CliError::failure(message).hint("mount the disk, or make that directory first");
        if update.mode == Mode::Changed {
            return Err(
                anyhow::Error::new(error).context(format!("cannot make {}", quote(mirror.root())))
            );
        }
        faults.push(error);
    }
    for fault in faults {
        match update.mode {
            Mode::Changed => plan.reporter.fail(&fault.into()),
            Mode::Older => report::warn(format_args!("{fault}; --update=changed would fail")),
        }
    }
    Ok(())
}

/// Looks at each input and its output, with the secret once there is one.
struct UpdateCheck<'a> {
    update: Update,
    secrets: &'a SecretSource,
    secret: Option<MirrorSecret>,
}

impl UpdateCheck<'_> {
    /// `-u` asks for nothing unless there may be something to write.
    fn needs_secret(&self, job: &Job) -> bool {
        matches!(
            self.decide(job),
            Decision::Do(Action::Process | Action::Update(..))
                | Decision::Skip(Skip::OutputHasOtherLength)
        )
    }

    fn decide(&self, job: &Job) -> Decision {
        match self.look(job) {
            Ok(Some(pair)) => self.update.decide(&pair, || job.destination.name()),
            Ok(None) => Decision::Do(Action::Process),
            Err(error) => Decision::Fail(error),
        }
    }

    /// `None` if there is no output yet.
    fn look(&self, job: &Job) -> Result<Option<Pair>> {
        let (Action::Overwrite, Some(path)) = (&job.action, job.destination.path()) else {
            return Ok(None);
        };
        let file = File::open(path);
        let output = match file.as_ref().map_or_else(|_| fs::metadata(path), File::metadata) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
            output => output?,
        };
        let input = job.metadata()?;
        let is_newer = input.modified()? > output.modified()?;
        let secret_for = |header: &Header, is_right_length: bool| {
            let mirror = self.secret.as_ref()?;
            // `-u` spends an Argon2 run only where the answer can change its decision.
            let could_matter = if is_newer { self.update.is_typed } else { !is_right_length };
            let is_checked = self.update.mode == Mode::Changed
                || could_matter
                || mirror.is_cheap_to_check(header);
            is_checked.then_some(&*mirror.secret)
        };
        let contents = match file {
            Ok(file) => Contents::read(&file, output.len(), input.len(), secret_for)?,
            Err(error) => Contents::Unreadable(error.kind()),
        };
        let mut pair = Pair {
            input: FileState::of(&job.path, &input)?,
            output: FileState::of(path, &output)?,
            contents,
            has_same_access: os::has_mode_and_group_of(&output, &input),
        };
        if pair.contents == Contents::OtherSecret && self.secrets.is_held_by(&job.open()?)? {
            pair.contents = Contents::ProtectedCopyOfInput;
        }
        Ok(Some(pair))
    }
}
