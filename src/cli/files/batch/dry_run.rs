//! `--dry-run`: printing a plan.

use std::collections::HashSet;
use std::path::Path;

use anyhow::{Context, Result};

use super::decision::{Action, DirectoryChange, Level, Outcome, Removal, Skip};
use super::job::Job;
use super::plan::{Plan, Step};
use super::reporter::Reporter;
use crate::cli::files::in_use::FilesInUse;
use crate::cli::files::modeless::ModelessDisks;
use crate::cli::files::output::{Output, cannot_write};
use crate::cli::files::paths::{directory_of, follow_links};
use crate::cli::os;
use crate::cli::ui::escape::quote;
use crate::cli::ui::report::{self, Warning};

impl Plan<'_> {
    /// `foresee` finds what the work on a file would fail on, as far as that takes no work.
    pub fn print(
        mut self,
        in_use: &FilesInUse,
        foresee: impl Fn(&Job) -> Result<()>,
    ) -> Result<()> {
        let mut output = Output::stdout(in_use)?;
        let mut reporter = self.request.reporter();
        reporter.report(std::mem::take(&mut self.notices));
        let steps = self.steps_that_would_work(foresee, &mut reporter);

        let mut print = |line: String| output.put(line + "\n");
        if !self.has_come_to_nothing(&reporter) {
            self.directory_lines().into_iter().try_for_each(&mut print)?;
        }
        steps.into_iter().flat_map(file_lines).try_for_each(&mut print)?;
        for entry in self.prunable_after(&mut reporter) {
            print(format!("remove {}: {}", quote(&entry.leftover.path), entry.reason()))?;
            reporter.count_removals(1);
        }
        output.finish()?;
        if let Some(refusal) = self.refusal {
            return Err(refusal);
        }
        report::note("this was a dry run, so nothing was changed");
        reporter.close()
    }

    /// It reports each step as the real run would.
    fn steps_that_would_work(
        &self,
        foresee: impl Fn(&Job) -> Result<()>,
        reporter: &mut Reporter,
    ) -> Vec<&Step> {
        let directories = self.request.layout.directories().iter();
        let unlocked: HashSet<&Path> = directories
            .filter(|directory| directory.is_unlocked)
            .map(|directory| &*directory.path)
            .collect();
        let changing_access = self.steps.iter().filter(|step| step.action == Action::CopyAccess);
        let modeless =
            ModelessDisks::among(changing_access.filter_map(|step| step.job.destination.path()));
        let mut steps = Vec::new();
        for step in &self.steps {
            let job = &step.job;
            let checked = match (&step.action, job.destination.path()) {
                (Action::CopyAccess, Some(output)) if modeless.hold(output) => {
                    reporter.record(job, Ok(Outcome::Skipped(Skip::UpToDate)));
                    continue;
                }
                (Action::CopyAccess, _) => Ok(()),
                (Action::Stream, _) | (_, None) => foresee(job),
                (_, Some(output)) => {
                    foresee(job).and_then(|()| self.check_writable(output, &unlocked))
                }
            };
            match checked {
                Err(error) => reporter.record(job, Err(error)),
                Ok(()) if step.action == Action::Stream => {
                    let line = format!("would send {} to {}", job.name(), job.destination.name());
                    reporter.record(job, Ok(Outcome::Done(Level::Note, line)));
                }
                Ok(()) => {
                    if let Some(text) = step.removal.warning() {
                        reporter.warn(Warning::new(job.name(), text));
                    }
                    reporter.count_done();
                    steps.push(step);
                }
            }
        }
        steps
    }

    /// A mirror's missing directories would be made, and the `unlocked` ones made writable.
    fn check_writable(&self, output: &Path, unlocked: &HashSet<&Path>) -> Result<()> {
        let target = follow_links(output).path;
        let mut directory = directory_of(&target);
        while self.request.layout.mirror().is_some()
            && !directory.exists()
            && directory != directory_of(directory)
        {
            directory = directory_of(directory);
        }
        if unlocked.contains(directory) {
            return Ok(());
        }
        os::check_writable(directory).with_context(|| cannot_write(&quote(output)))
    }

    fn directory_lines(&self) -> Vec<String> {
        let Some(mirror) = self.request.layout.mirror() else { return Vec::new() };
        let missing = mirror.missing.iter();
        let mut lines: Vec<_> = missing
            .map(|path| format!("create {}: a directory for the outputs", quote(path)))
            .collect();
        let modeless =
            ModelessDisks::among(mirror.directories().iter().map(|directory| &*directory.path));
        for directory in mirror.directories() {
            let [path, source] = [&directory.path, &directory.source_path].map(|path| quote(path));
            match directory.change {
                DirectoryChange::Make if !directory.is_root => {
                    lines.push(format!("create {path} from {source}: the directory is missing"));
                }
                DirectoryChange::SetAccess(_) if !modeless.hold(&directory.path) => {
                    lines.push(format!("chmod {path} from {source}: their access differs"));
                }
                _ => {}
            }
        }
        lines
    }
}

fn file_lines(Step { job, action, removal }: &Step) -> Vec<String> {
    let (verb, reason) = match action {
        Action::Stream | Action::Create => ("create", "there is no output yet"),
        Action::Overwrite if job.file().is_none() => {
            ("replace", "-f is given, though an empty input would keep an old backup beside it")
        }
        Action::Overwrite => ("replace", "-f is given"),
        Action::Update(reason, _) => ("replace", reason.describe()),
        Action::CopyAccess => ("chmod", "their access differs"),
    };
    let mut lines =
        vec![format!("{verb} {} from {}: {reason}", job.destination.name(), job.name())];
    if *removal == Removal::Remove {
        lines.push(format!("remove {}: --rm is given", job.name()));
    }
    lines
}
