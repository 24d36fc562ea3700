//! The steps of `--update`, from the list of inputs to the files that are to be written.

use std::fs::{self, File};
use std::io::ErrorKind;

use anyhow::Result;
use tumbler_cipher::{Argon2Cost, Header, SharedSalt};

use super::mirror_secret::MirrorSecret;
use super::old_output::{Contents, Pair};
use super::update::{Mode, Update};
use crate::cli::files::batch::{Action, Decision, Draft, Job, Skip};
use crate::cli::files::output::Existing;
use crate::cli::files::paths::directory_of;
use crate::cli::files::times::FileState;
use crate::cli::os;
use crate::cli::secrets::SecretSource;
use crate::cli::ui::escape::quote;
use crate::cli::ui::failure::{self, CliError};
use crate::cli::ui::report::Warning;

fn check_regular_file(job: &Job) -> Result<()> {
    if job.file().is_none() {
        let message = "--update needs a regular file, whose time it can compare";
        return Err(CliError::usage(message).into());
    }
    Ok(())
}

/// `changed` fails on each of these, and `-u` warns.
fn check_mirror(draft: &mut Draft, update: Update) -> Result<()> {
    let mut faults = if update.remove { Vec::new() } else { draft.empty_sources() };
    faults.extend(draft.stale_outputs());
    if let Some(mirror) = draft.request.layout.mirror()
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
            Mode::Changed => draft.notices.fail(fault),
            Mode::Older => {
                draft.notices.warn(Warning::of_run(format!("{fault}; --update=changed would fail")))
            }
        }
    }
    Ok(())
}

/// Looks at each input and its output, with the secret once there is one.
pub struct UpdateCheck<'a> {
    update: Update,
    secrets: &'a SecretSource,
    secret: Option<MirrorSecret>,
}

impl<'a> UpdateCheck<'a> {
    /// Checks the mirror as a whole, and gets the secret. `cost` is the one that new outputs get.
    pub fn prepare(
        draft: &mut Draft,
        secrets: &'a SecretSource,
        update: Update,
        cost: Argon2Cost,
    ) -> Result<Self> {
        draft.require(check_regular_file);
        check_mirror(draft, update)?;

        let mut check = Self { update, secrets, secret: None };
        let always = update.mode == Mode::Changed || secrets.is_plain_key();
        if draft.jobs.iter().any(|job| always || check.needs_secret(job)) {
            check.secret = match MirrorSecret::find(draft, secrets, update, cost) {
                Ok(secret) => Some(secret),
                // Under -u, only the files that are due fail for want of a secret.
                Err(error) if update.mode == Mode::Older && !failure::needs_message(&error) => None,
                Err(error) => return Err(error),
            };
        }
        Ok(check)
    }

    /// The mirror's salt, if it has one at the cost that new outputs get.
    pub fn salt(&self) -> Option<SharedSalt> {
        self.secret.as_ref()?.salt
    }

    /// `-u` asks for nothing unless there may be something to write.
    fn needs_secret(&self, job: &Job) -> bool {
        matches!(
            self.decide(job),
            Ok(Decision::Do(Action::Create | Action::Update(..))
                | Decision::Skip(Skip::OutputHasOtherLength))
        )
    }

    pub fn decide(&self, job: &Job) -> Result<Decision> {
        match self.look(job)? {
            Some(pair) => Ok(self.update.decide(&pair, || job.destination.name())?),
            None => Ok(Decision::Do(Action::Create)),
        }
    }

    /// `None` if there is no output yet.
    fn look(&self, job: &Job) -> Result<Option<Pair>> {
        let (Existing::File, Some(path)) = (job.existing, job.destination.path()) else {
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
