//! `--dry-run`: printing a plan.

use anyhow::{Context, Result};

use super::foresee::{Foresight, check_directory};
use super::plan::{Plan, Step};
use crate::cli::files::in_use::FilesInUse;
use crate::cli::files::modeless::ModelessDisks;
use crate::cli::files::output::Output;
use crate::cli::files::paths::directory_of;
use crate::cli::job::{Action, DirectoryChange, Job, Level, Outcome, Removal, Reporter, Skip};
use crate::cli::tree::OutputDir;
use crate::cli::ui::escape::quote;
use crate::cli::ui::failure::{self, Reported};
use crate::cli::ui::report::{self, Warning};

/// What a dry run asks of a command, in place of its work.
pub trait Preview {
    /// Finds what the work on `job` would fail on, as far as that takes no work and no prompt.
    fn check_input(&self, job: &Job) -> Result<()>;

    /// The lines for whatever the command would change once every file has had its turn.
    fn finishing_lines(&self, _plan: &Plan, _reporter: &mut Reporter) -> Vec<String> {
        Vec::new()
    }
}

/// Prints a line for each change that `plan` would make, and reports as the real run would.
pub fn print_plan(mut plan: Plan, command: &impl Preview, in_use: &FilesInUse) -> Result<()> {
    let mut output = Output::stdout(in_use)?;
    let mut reporter = std::mem::take(&mut plan.notices).into_reporter();
    let foresight = Foresight::of(&plan.request.layout);
    let mut directory_lines = Vec::new();
    if let Some(output_dir) = plan.request.layout.output_dir()
        && plan.makes_directories(&reporter)
    {
        if plan.refusal.is_none() {
            foresight.check_make(output_dir.root())?;
        }
        directory_lines = lines_for_directories(output_dir, &foresight, &mut reporter);
    }
    let steps = steps_that_would_work(&plan, command, &foresight, &mut reporter);

    let mut print = |line: String| output.put(line + "\n");
    if !steps.is_empty() || !plan.needs_no_directories(&reporter) {
        directory_lines.into_iter().try_for_each(&mut print)?;
    }
    for step in steps {
        file_lines(step, &mut reporter).into_iter().try_for_each(&mut print)?;
    }
    command.finishing_lines(&plan, &mut reporter).into_iter().try_for_each(&mut print)?;
    output.finish()?;
    if let Some(refusal) = plan.refusal {
        let code = failure::report(&refusal);
        report::note("this was a dry run, and the real run would change nothing either");
        return Err(Reported(code).into());
    }
    reporter.close_dry_run()
}

/// The steps that would change a file. It reports the other steps as the real run would.
fn steps_that_would_work<'p>(
    plan: &'p Plan,
    command: &impl Preview,
    foresight: &Foresight,
    reporter: &mut Reporter,
) -> Vec<&'p Step> {
    let changing_access = plan.steps.iter().filter(|step| step.action == Action::CopyAccess);
    let modeless =
        ModelessDisks::among(changing_access.filter_map(|step| step.job.destination.path()));
    let mut steps = Vec::new();
    for step in &plan.steps {
        let job = &step.job;
        match (&step.action, job.destination.path()) {
            (Action::CopyAccess, Some(output)) if modeless.hold(output) => {
                reporter.record(job, Ok(Outcome::Skipped(Skip::UpToDate)));
            }
            (Action::CopyAccess, _) => steps.push(step),
            (Action::Stream, _) | (_, None) => {
                let line = format!("would send {} to {}", job.name(), job.destination.name());
                reporter.record(
                    job,
                    command.check_input(job).map(|()| Outcome::Done(Level::Note, line)),
                );
            }
            (_, Some(output)) => {
                match command.check_input(job).and_then(|()| foresight.check_write(output)) {
                    Ok(()) => steps.push(step),
                    Err(error) => reporter.record(job, Err(error)),
                }
            }
        }
    }
    steps
}

/// The lines for the directories that would be made or changed. It reports those that would fail.
fn lines_for_directories(
    output_dir: &OutputDir,
    foresight: &Foresight,
    reporter: &mut Reporter,
) -> Vec<String> {
    let missing = output_dir.missing.iter();
    let mut lines: Vec<_> = missing
        .map(|path| format!("create {}: a directory for the outputs", quote(path)))
        .collect();
    let modeless =
        ModelessDisks::among(output_dir.directories.iter().map(|directory| &*directory.path));
    for directory in &output_dir.directories {
        let [path, source] = [&directory.path, &directory.source_path].map(|path| quote(path));
        match directory.change {
            DirectoryChange::Make if !directory.is_root => {
                match foresight.check_make(&directory.path) {
                    Ok(()) => {
                        lines.push(format!("create {path} from {source}: the directory is missing"))
                    }
                    Err(error) => reporter.fail(&error),
                }
            }
            DirectoryChange::SetAccess(_) if !modeless.hold(&directory.path) => {
                lines.push(format!("chmod {path} from {source}: their access differs"));
            }
            _ => {}
        }
    }
    lines
}

/// The lines for one step. It also counts the step, and reports a removal that would fail.
fn file_lines(Step { job, action, removal }: &Step, reporter: &mut Reporter) -> Vec<String> {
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
    if let Some(text) = removal.warning() {
        reporter.warn(Warning::new(job.name(), text));
    }
    if *removal == Removal::Remove {
        let removable = check_directory(directory_of(&job.path), false);
        if let Err(error) = removable.context("the original would be kept") {
            reporter.record(job, Err(error));
            return lines;
        }
        lines.push(format!("remove {}: --rm is given", job.name()));
    }
    reporter.count_done();
    lines
}
