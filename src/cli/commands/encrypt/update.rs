//! `-u`: which outputs are replaced.

use std::fs::{self, File};
use std::time::SystemTime;

use anyhow::Result;

use crate::cli::files::batch::{Action, Decision, Job, Skip, Task, UpdateReason};
use crate::cli::files::input::is_encrypted;
use crate::cli::files::output::Overwrite;
use crate::cli::ui::failure::CliError;

pub fn decide(job: &Job, overwrite: Overwrite) -> Decision {
    try_decide(job, overwrite).unwrap_or_else(Decision::fail)
}

fn try_decide(job: &Job, overwrite: Overwrite) -> Result<Decision> {
    let Some(input) = job.file() else {
        return Err(CliError::usage("-u needs a regular file, whose time it can compare").into());
    };
    let Some(output) = job.destination.path().filter(|output| output.exists()) else {
        return Ok(Decision::Do(Action::Process));
    };
    let is_newer = fs::metadata(input)?.modified()? > fs::metadata(output)?.modified()?;
    if is_newer && overwrite.allows(output) {
        return Ok(Decision::Do(Action::Update(UpdateReason::Newer)));
    }
    Ok(match File::open(output) {
        Err(error) if is_newer => Decision::fail(
            anyhow::Error::new(error).context(format!("cannot read {}", job.destination.name())),
        ),
        Err(error) => Decision::Skip(Skip::OutputIsUnreadable(error.kind())),
        Ok(_) if is_newer => {
            let message = format!("{} exists, and is not a tumbler file", job.destination.name());
            Decision::fail(CliError::failure(message).hint(overwrite.hint()))
        }
        Ok(_) if is_encrypted(output) => Decision::Skip(Skip::UpToDate),
        Ok(_) => Decision::Skip(Skip::OutputIsForeign),
    })
}

pub fn wait_for_next_tick(modified: SystemTime, task: &mut Task) {
    crate::cli::files::times::wait_for_next_tick(modified);
    if modified.elapsed().is_err() {
        task.warn("is dated in the future, so -u will miss changes until then");
    }
}
