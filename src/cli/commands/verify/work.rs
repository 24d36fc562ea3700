//! Verifying one file, and comparing it with its original if it has one.

use std::io;
use std::path::PathBuf;

use anyhow::{Context, Result};
use tumbler_cipher::{EncryptedFile, Reason, Secret};

use crate::cli::batch::{FileCommand, Plan, Worked};
use crate::cli::files::compare::{Comparer, Comparison};
use crate::cli::files::input::{Input, Source};
use crate::cli::job::{Job, Level, Outcome, Reporter, Task, report_lost_range, report_total_loss};
use crate::cli::mirror::Orphans;
use crate::cli::os::Durability;
use crate::cli::secrets::{SecretSource, secret_guard};
use crate::cli::ui::escape::shell_command;
use crate::cli::ui::failure::{self, CliError, ErrorHint, WRONG_SECRET};

pub struct Verification<'a> {
    pub secrets: SecretSource,
    /// Where `--against` compares a whole mirror.
    pub orphans: Option<Orphans<'a>>,
    pub outputs_of_secrets: Vec<PathBuf>,
}

impl FileCommand for Verification<'_> {
    /// The line to show.
    type Pending = String;

    const LABEL: &'static str = "verifying";

    fn work(&self, task: &mut Task) -> Result<Worked<String>> {
        let name = task.job.name();
        let original = task.job.compare_with.as_deref();
        let (file, gauge) = task.read_header(task.open()?)?;
        let secret = match self.secrets.open(&file, &name) {
            Err(error)
                if failure::exit_code(&error) == WRONG_SECRET
                    && self.orphans.is_some()
                    && let Some(skip) =
                        secret_guard::skip_verification(task.job, &self.secrets) =>
            {
                return Ok(Worked::Finished(Outcome::Skipped(skip)));
            }
            secret => secret?,
        };
        let _bar = gauge.show(Self::LABEL);
        if let Some(original) = original {
            let original = Source::new(original);
            compare(file, &secret, task.job, original)?;
            return Ok(Worked::Done(
                None,
                format!("{name}: OK, and the same as {}", original.name()),
            ));
        }
        if let Some(orphans) = &self.orphans {
            orphans.add(&task.job.path);
        }
        let survey = file.survey(&secret, |lost| report_lost_range(&name, lost))?;
        report_total_loss(&name, &survey);
        survey.into_result()?;
        Ok(Worked::Done(None, format!("{name}: OK")))
    }

    fn after_commit(&self, _: &mut Task, line: String, _: Result<Durability>) -> Result<Outcome> {
        Ok(Outcome::Done(Level::NoteUnlessRecursive, line))
    }

    fn finish(&self, _: &Plan, _: Durability, reporter: &mut Reporter) -> Result<()> {
        for output in &self.outputs_of_secrets {
            if let Some(warning) = secret_guard::warn_if_left_behind(output, &self.secrets) {
                reporter.warn(warning);
            }
        }
        self.orphans.as_ref().map_or(Ok(()), Orphans::list)
    }
}

fn compare(file: EncryptedFile<Input>, secret: &Secret, job: &Job, original: Source) -> Result<()> {
    let name = &job.name();
    let cannot_read = || format!("cannot read {}", original.name());
    let mut comparer = Comparer::new(original.open().with_context(cannot_read)?);
    let survey = match file.salvage(secret, &mut comparer, |lost| report_lost_range(name, lost)) {
        Err(error) if error.reason() == Some(Reason::Write) => {
            return Err(io::Error::from(error)).with_context(cannot_read);
        }
        survey => survey?,
    };
    report_total_loss(name, &survey);
    let hint = "if the original is sound, remove its output and run the backup again";
    survey.into_result().context(ErrorHint::new(hint))?;
    if comparer.finish().with_context(cannot_read)? == Comparison::Same {
        return Ok(());
    }
    let command = shell_command("tumbler decrypt", &job.path, "-o NEW_NAME");
    let hint = format!(
        "if the original is the good copy, remove its output and run the backup again; if not, get the backup's with: {command}"
    );
    let differs =
        anyhow::Error::new(CliError::failure("the original differs from its backup").hint(hint));
    Err(differs.context(format!("compared with {}", original.name())))
}
