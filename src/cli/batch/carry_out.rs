//! Carrying out a plan.

use anyhow::Result;

use super::layout::Layout;
use super::plan::Plan;
use super::run::{FileCommand, take_steps};
use crate::cli::os::Durability;
use crate::cli::tree::{finish_directories, make_directories, undo_directories};

impl Plan<'_> {
    pub fn carry_out<C: FileCommand>(mut self, command: &C) -> Result<()> {
        let mut reporter = self.request.reporter();
        reporter.report(std::mem::take(&mut self.notices));
        if let Some(refusal) = self.refusal {
            return Err(refusal);
        }
        let mut directories = Durability::Synced;
        let has_work = !self.steps.is_empty() || !self.has_come_to_nothing(&reporter);
        if has_work && let Layout::Into(output_dir) = &mut self.request.layout {
            // What an interrupted run wrote is synced too, before anything is pruned.
            let will_write =
                !self.steps.is_empty() || self.pruning.iter().flatten().next().is_some();
            let made = make_directories(output_dir, will_write, &mut reporter);
            directories = made.inspect_err(|_| undo_directories(output_dir))?;
        }
        let durability = take_steps(&self, command, directories, &mut reporter);
        command.finish(&self, &mut reporter)?;
        self.prune(durability, &mut reporter);
        match self.request.layout.output_dir() {
            Some(output_dir) if self.has_come_to_nothing(&reporter) => undo_directories(output_dir),
            Some(output_dir) => finish_directories(output_dir, &mut reporter),
            None => {}
        }
        reporter.close()
    }
}
