//! `--update`: dating an output so that the next update judges it rightly.

use std::fs::{self, Metadata};
use std::time::Duration;

use anyhow::{Context, Result};

use super::times::wait_for_next_tick;
use super::update::Mode;
use crate::cli::files::output::{CommitOptions, Expected, could_not_keep};
use crate::cli::files::times;
use crate::cli::job::{Action, Level, Outcome, Skip, Task};
use crate::cli::os::{self, Access};

/// How far an output is dated back so that it is redone. No file system rounds by so much.
const BACKDATING: Duration = Duration::from_secs(10);

/// Has the `commit` give the output the time that the input was `opened` with. Call it before the
/// input is read.
pub fn stamp_with_input_time(
    task: &mut Task,
    mode: Mode,
    opened: &Metadata,
    commit: &mut CommitOptions,
) -> Result<()> {
    let modified = opened.modified()?;
    wait_for_next_tick(modified);
    // The output's change time must come out later than the input's.
    if let Some(changed) = os::status_change_time(opened) {
        wait_for_next_tick(changed);
    }
    if mode == Mode::Older && modified.elapsed().is_err() {
        task.warn(
            "is dated in the future, so -u will miss changes until then; --update=changed does not",
        );
    }
    commit.modified = Some(modified);
    commit.round_time_up = true;
    commit.expected = Expected::OutputSeen(match task.action {
        Action::Update(_, seen) => Some(*seen.clone()),
        _ => None,
    });
    Ok(())
}

/// If the input has changed since it was `opened`, warns and dates the output so that the next
/// update redoes it. Call it after the commit.
pub fn backdate_if_input_changed(task: &mut Task, opened: &Metadata) -> Result<()> {
    let (Ok(now), Some(output)) = (fs::metadata(&task.job.path), task.job.destination.path())
    else {
        return Ok(());
    };
    if os::is_unchanged(opened, &now) {
        return Ok(());
    }
    task.warn(
        "changed while it was read, so the output may mix old and new; the next update redoes it",
    );
    let modified = now.modified()?;
    if modified <= fs::metadata(output)?.modified()? {
        let earlier = modified.checked_sub(BACKDATING).unwrap_or(modified);
        let output = os::open_for_metadata(output)?;
        times::set_modified(&output, earlier).context("cannot mark its output to be redone")?;
    }
    Ok(())
}

/// Gives an up-to-date output its input's mode and group, for [`Action::CopyAccess`]. Where the
/// mirror cannot store the mode, this changes nothing.
pub fn copy_access(task: &mut Task) -> Result<Outcome> {
    let job = task.job;
    let path = job.destination.path().context("it has no output file")?;
    let output = os::open_for_metadata(path)?;
    let before = Access::of(path, &output.metadata()?);
    let missed = Access::of(&job.path, &job.metadata()?).for_copy(None).apply(&output)?;
    let is_unchanged = Access::of(path, &output.metadata()?) == before;
    let news = missed.into_iter().filter(|&what| !is_unchanged || what == os::MODE);
    task.warnings.extend(news.map(|what| could_not_keep(job.destination.name(), what)));
    if is_unchanged {
        return Ok(Outcome::Skipped(Skip::UpToDate));
    }
    let line = format!("gave {} the mode and group of {}", job.destination.name(), job.name());
    Ok(Outcome::Done(Level::NoteUnlessRecursive, line))
}
