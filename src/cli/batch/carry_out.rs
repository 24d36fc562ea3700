//! Carrying out a plan.

use anyhow::Result;

use super::layout::Layout;
use super::plan::Plan;
use super::run::{FileCommand, take_steps};
use crate::cli::os::Durability;
use crate::cli::tree::{finish_directories, make_directories, undo_directories};

/// Makes the directories, runs `command` on each file, and reports how it all went.
pub fn carry_out<C: FileCommand>(mut plan: Plan, command: &C) -> Result<()> {
    let mut reporter = std::mem::take(&mut plan.notices).into_reporter();
    if let Some(refusal) = plan.refusal {
        return Err(refusal);
    }
    let mut directories = Durability::Synced;
    if plan.makes_directories(&reporter)
        && let Layout::Into(output_dir) = &mut plan.request.layout
    {
        let made = make_directories(output_dir, plan.syncs_directories, &mut reporter);
        directories = made.inspect_err(|_| undo_directories(output_dir))?;
    }
    let durability = take_steps(&plan, command, directories, &mut reporter);
    command.finish(&plan, durability, &mut reporter)?;
    if let Some(output_dir) = plan.request.layout.output_dir() {
        if plan.needs_no_directories(&reporter) {
            undo_directories(output_dir);
        } else {
            finish_directories(output_dir, &mut reporter);
        }
    }
    reporter.close()
}
