//! Verifying one file.

use std::convert::Infallible;

use anyhow::Result;

use crate::cli::batch::{FileCommand, Plan, Worked};
use crate::cli::files::in_use::FilesInUse;
use crate::cli::job::{Level, Outcome, Reporter, Task, verify_every_chunk};
use crate::cli::mirror::Against;
use crate::cli::os::Durability;
use crate::cli::secrets::SecretSource;

pub struct Verification {
    pub secrets: SecretSource,
    pub in_use: FilesInUse,
    /// `None` without `--against`.
    pub against: Option<Against>,
}

impl FileCommand for Verification {
    /// Nothing is written, so no file awaits a commit.
    type Pending = Infallible;

    const LABEL: &'static str = "verifying";

    fn has_settled_secret(&self) -> bool {
        self.secrets.is_settled()
    }

    fn work(&self, task: &mut Task) -> Result<Worked<Infallible>> {
        let job = task.job;
        let (file, gauge) = task.read_header(job.open()?)?;
        let secret = self.secrets.open(&file, &job.name());
        if let (Some(against), Err(error)) = (&self.against, &secret)
            && let Some(skip) = against.skip_for(job, error, &self.secrets)
        {
            return Ok(Worked::Finished(Outcome::Skipped(skip)));
        }
        let secret = secret?;
        let meter = gauge.plaintext_meter(file.header());
        let _bar = gauge.show(Self::LABEL);
        let line = match &self.against {
            Some(against) => against.check(task, file, &secret, meter)?,
            None => verify_every_chunk(file, &secret, task, meter)?,
        };
        Ok(Worked::Finished(Outcome::Done(Level::NoteUnlessRecursive, line)))
    }

    fn after_commit(
        &self,
        _: &mut Task,
        never: Infallible,
        _: Result<Durability>,
    ) -> Result<Outcome> {
        match never {}
    }

    fn finish(&self, _: &Plan, _: Durability, _: &mut Reporter) -> Result<()> {
        let Some(against) = &self.against else { return Ok(()) };
        against.finish(&self.in_use)
    }
}
