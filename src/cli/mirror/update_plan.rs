//! Planning an update: checking the mirror, getting the secret, and looking at each old output.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::sync::Arc;

use anyhow::Result;
use tumbler_cipher::{Header, Secret, SharedSalt};

use super::faults::empty_sources;
use super::old_output::{Contents, Pair, read_contents};
use super::secret_check::{OldOutputs, SecretCheck};
use super::update::{Mode, OTHER_SECRET_HINT, Update};
use crate::cli::batch::Draft;
use crate::cli::files::output::Existing;
use crate::cli::files::paths::directory_of;
use crate::cli::files::times::FileState;
use crate::cli::job::{Action, Decision, Job, Jobs, Skip};
use crate::cli::os;
use crate::cli::secrets::SecretSource;
use crate::cli::ui::escape::quote;
use crate::cli::ui::failure::{CliError, ErrorHint, Reported};
use crate::cli::ui::report::Warning;

fn check_regular_file(job: &Job) -> Result<()> {
    if job.file().is_none() {
        let message = "--update needs a regular file, whose time it can compare";
        return Err(CliError::usage(message).into());
    }
    Ok(())
}

/// Checks the inputs, and that the sources and the mirror's disk are there. That takes no secret.
pub fn check_sources_and_mirror(draft: &mut Draft, update: Update) -> Result<()> {
    draft.require(check_regular_file);
    let mut faults = if update.settings.remove { Vec::new() } else { empty_sources(draft) };
    if let Some(mirror) = draft.request.layout.output_dir()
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
    note_faults(draft, faults, update.mode);
    Ok(())
}

/// Records what is wrong with the mirror as a whole. Each of the `faults` is a failure under
/// `--update=changed`, and only a warning under `-u`.
pub fn note_faults(draft: &mut Draft, faults: Vec<CliError>, mode: Mode) {
    for fault in faults {
        match mode {
            Mode::Changed => draft.notices.fail(fault),
            Mode::Older => {
                draft.notices.warn(Warning::of_run(format!("{fault}; --update=changed would fail")))
            }
        }
    }
}

/// How much an update needs the secret.
#[derive(Clone, Copy, PartialEq)]
enum SecretNeed {
    None,
    /// Nothing is due, but only the secret can tell whether an output of another length is ruined.
    ToCheckLength,
    Required,
}

/// Looks at each input and its output, with the secret once there is one.
pub struct UpdateCheck<'a> {
    update: Update<'a>,
    secrets: &'a SecretSource,
    pub secret: Option<Arc<Secret>>,
    /// The header of an output that the secret has opened.
    opened: Option<Header>,
    /// The mirror's salt, if it has one at the cost that new outputs get.
    pub salt: Option<SharedSalt>,
}

impl<'a> UpdateCheck<'a> {
    /// Gets the secret, if the update needs it.
    pub fn prepare(
        draft: &mut Draft,
        secrets: &'a SecretSource,
        update: Update<'a>,
    ) -> Result<Self> {
        let mut check = Self { update, secrets, secret: None, opened: None, salt: None };
        let need = check.need_for_secret(&draft.jobs);
        let cannot_ask = || secrets.will_ask_for_anything() && os::Terminal::open().is_err();
        if need == SecretNeed::None || need == SecretNeed::ToCheckLength && cannot_ask() {
            return Ok(check);
        }
        match check.get_secret(draft, need) {
            // Under -u, only the files that are due fail for want of a secret.
            Err(error) if update.mode == Mode::Older && error.is::<Reported>() => Ok(check),
            outcome => outcome.map(|()| check),
        }
    }

    /// Gets the secret and the mirror's salt. It fails if the secret opens no output, unless the
    /// update is one that only warns of that.
    fn get_secret(&mut self, draft: &mut Draft, need: SecretNeed) -> Result<()> {
        let Self { update, secrets, .. } = *self;
        let cost = update.settings.options.argon2();
        let outputs = OldOutputs { draft, secrets, update };
        if update.settings.dry_run && outputs.is_empty() {
            return Ok(());
        }
        let secret = match outputs.check_secret() {
            SecretCheck::NoOutputs => secrets.for_new(cost)?,
            SecretCheck::Opens(secret, opened) => {
                self.opened = Some(opened);
                secret
            }
            SecretCheck::PromptOrUnlockFailed(error) => return Err(error),
            SecretCheck::CannotBeTried(..) if need == SecretNeed::ToCheckLength => return Ok(()),
            SecretCheck::CannotBeTried(_, error) if update.refuses_other_secret() => {
                return Err(error);
            }
            SecretCheck::OpensNone(example, error) if update.refuses_other_secret() => {
                let context = format!(
                    "nothing is written, as the secret opens none of the outputs, such as {}",
                    quote(&example)
                );
                return Err(error.context(context).context(ErrorHint::new(OTHER_SECRET_HINT)));
            }
            SecretCheck::OpensNone(example, _) | SecretCheck::CannotBeTried(example, _) => {
                if !update.settings.force {
                    draft.notices.warn(Warning::of_run(format!(
                        "the secret does not open {}, so the mirror may end up under two; --update=changed would stop here",
                        quote(&example)
                    )));
                }
                self.secret = Some(secrets.for_new(cost)?);
                return Ok(());
            }
        };
        self.salt = outputs.salt(&secret, cost, self.opened.is_some());
        self.secret = Some(secret);
        Ok(())
    }

    /// How much this update needs the secret. `-u` asks for none unless there may be something to
    /// write.
    fn need_for_secret(&self, jobs: &Jobs) -> SecretNeed {
        let is_always_needed = self.update.mode == Mode::Changed || self.secrets.is_plain_key();
        let mut need = SecretNeed::None;
        for job in jobs {
            if is_always_needed {
                return SecretNeed::Required;
            }
            match self.decide(job) {
                Ok(Decision::Do(Action::Create | Action::Update(..), _)) => {
                    return SecretNeed::Required;
                }
                Ok(Decision::Skip(Skip::OutputHasOtherLength)) => need = SecretNeed::ToCheckLength,
                _ => {}
            }
        }
        need
    }

    pub fn decide(&self, job: &Job) -> Result<Decision> {
        let Some(pair) = self.look(job)? else { return Ok(Action::Create.into()) };
        // The output of a copy of the secret may be the protected key, so this is no failure.
        if pair.contents == Contents::OtherSecret && self.secrets.is_held_by(&job.open()?)? {
            return Ok(Decision::Skip(Skip::HoldsSecretWithOutput));
        }
        Ok(self.update.decide(&pair, || job.destination.name())?)
    }

    /// Looks at the input of `job` and at its output. It returns `None` if there is no output yet.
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
            let secret = self.secret.as_deref()?;
            // `-u` spends an Argon2 run only where the answer can change its decision.
            let could_matter =
                if is_newer { self.update.passphrase_is_typed } else { !is_right_length };
            let takes_argon2 = secret.is_passphrase()
                && header.argon2().is_some()
                && !self
                    .opened
                    .as_ref()
                    .is_some_and(|opened| opened.shares_argon2_run_with(header));
            (self.update.mode == Mode::Changed || could_matter || !takes_argon2).then_some(secret)
        };
        let contents = match file {
            Ok(file) => read_contents(&file, output.len(), input.len(), secret_for),
            Err(error) => Err(error.into()),
        };
        let contents = match contents {
            Ok(contents) => contents,
            Err(error) => Contents::Unreadable(error.downcast::<io::Error>()?.kind()),
        };
        Ok(Some(Pair {
            input: FileState::of(&job.path, &input)?,
            output: FileState::of(path, &output)?,
            contents,
            has_same_access: os::has_mode_and_group_of(&output, &input),
        }))
    }
}
