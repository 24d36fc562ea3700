//! What `--against` adds to the work of `verify`.

use std::io;
use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Result};
use tumbler_cipher::{EncryptedFile, Reason, Secret};

use super::orphans::Orphans;
use super::secret_outputs::{is_protected_copy, skip_output_of_secret};
use crate::cli::files::compare::{Comparer, Comparison};
use crate::cli::files::in_use::FilesInUse;
use crate::cli::files::input::{Input, Source};
use crate::cli::job::{Job, Skip, Task, report_lost_range, report_total_loss, verify_every_chunk};
use crate::cli::secrets::SecretSource;
use crate::cli::ui::escape::shell_command;
use crate::cli::ui::failure::{self, CliError, ErrorHint, WRONG_SECRET};
use crate::cli::ui::work::ResultMeter;

pub struct Against {
    /// The original of each job, by the job's number.
    pub(super) originals: Vec<Original>,
    /// `None` if one named file is compared, and not a whole mirror.
    pub(super) orphans: Option<Orphans>,
}

/// What the source has for an output. Every output is verified, as it is without `--against`.
pub enum Original {
    /// The output is compared with this file.
    At(Arc<Path>),
    /// The output is listed as an orphan.
    Gone,
    /// The original is a key or passphrase file of this run, which `-r` skips.
    SecretInUse,
    /// The original is there, but is skipped for another reason or cannot be read.
    NotTaken,
}

impl Against {
    /// Turns a wrong-secret `error` into a skip, if the output's original holds the secret in use.
    pub fn skip_for(
        &self,
        job: &Job,
        error: &anyhow::Error,
        secrets: &SecretSource,
    ) -> Option<Skip> {
        if self.orphans.is_none() || failure::exit_code(error) != WRONG_SECRET {
            return None;
        }
        match &self.originals[job.number] {
            Original::At(original) => is_protected_copy(&job.path, original, secrets)
                .then_some(Skip::ProtectedCopyOfOriginal),
            Original::SecretInUse => Some(skip_output_of_secret(&job.path)),
            Original::Gone | Original::NotTaken => None,
        }
    }

    /// Verifies `file`, and compares it with its original or notes that it has none. It returns
    /// the line to show.
    pub fn check(
        &self,
        task: &mut Task,
        file: EncryptedFile<Input>,
        secret: &Secret,
        meter: ResultMeter,
    ) -> Result<String> {
        let job = task.job;
        match (&self.originals[job.number], &self.orphans) {
            (Original::At(original), _) => {
                let original = Source::new(original);
                compare(file, secret, task, original, meter)?;
                return Ok(format!("{}: OK, and the same as {}", job.name(), original.name()));
            }
            (Original::Gone, Some(orphans)) => orphans.add(&job.path),
            _ => {}
        }
        verify_every_chunk(file, secret, task, meter)
    }

    /// Once every file has had its turn, lists the orphans.
    pub fn finish(&self, in_use: &FilesInUse) -> Result<()> {
        self.orphans.as_ref().map_or(Ok(()), |orphans| orphans.list(in_use))
    }
}

fn compare(
    file: EncryptedFile<Input>,
    secret: &Secret,
    task: &mut Task,
    original: Source,
    meter: ResultMeter,
) -> Result<()> {
    let cannot_read = || format!("cannot read {}", original.name());
    let mut comparer = Comparer::new(original.open().with_context(cannot_read)?);
    let metered = meter.watch(&mut comparer);
    let survey = match file.salvage(secret, metered, |lost| report_lost_range(task, lost)) {
        Err(error) if error.reason() == Some(Reason::Write) => {
            return Err(io::Error::from(error)).with_context(cannot_read);
        }
        survey => survey?,
    };
    report_total_loss(task, &survey);
    let hint = "if the original is sound, remove its output and run the backup again";
    survey.into_result().context(ErrorHint::new(hint))?;
    if comparer.finish().with_context(cannot_read)? == Comparison::Same {
        return Ok(());
    }
    let command = shell_command("tumbler decrypt", &task.job.path, "-o NEW_NAME");
    let hint = format!(
        "if the original is the good copy, remove its output and run the backup again; if not, get the backup's with: {command}"
    );
    let differs =
        anyhow::Error::new(CliError::failure("the original differs from its backup").hint(hint));
    Err(differs.context(format!("compared with {}", original.name())))
}
