//! Turning what became of each file into lines, counts and the exit code.

use std::collections::{BTreeMap, HashSet};
use std::io::{self, IsTerminal};

use anyhow::Result;

use super::decision::{Level, Outcome, Skip};
use super::input::{Job, Vanished};
use crate::cli::files::output::{explain_refused_name, is_out_of_room};
use crate::cli::ui::failure::{self, Reported};
use crate::cli::ui::report::{self, Warning, counted};

/// The most lines that are shown for one cause, since more would hide the other causes. If standard
/// error is not a terminal, only the lines for skips have this limit.
const MOST_LINES_PER_CAUSE: u64 = 10;

#[derive(Default)]
pub struct Reporter {
    verb: &'static str,
    recursive: bool,
    verbose: bool,
    /// Whether standard error is something other than a terminal, such as a log file.
    is_log: bool,
    done: u64,
    skipped: u64,
    failed: u64,
    /// A word and a count, such as "removed" and 3, that the closing line gives after the files
    /// done, passed over and failed.
    extra_count: Option<(&'static str, u64)>,
    has_found_disk_full: bool,
    first_code: Option<u8>,
    highest_code: Option<u8>,
    exits_with_highest: bool,
    /// The hints, and the warnings about the whole run, that have been shown.
    said_once: HashSet<String>,
    lines_per_cause: BTreeMap<Cause, u64>,
}

/// The text of a skip, a warning or a failure without its file's name, so that lines with the same
/// cause can be counted together.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Cause {
    Skip(String),
    Warning(String),
    Failure(String),
}

impl Reporter {
    pub fn new(
        verb: &'static str,
        recursive: bool,
        verbose: bool,
        exits_with_highest: bool,
    ) -> Self {
        Self {
            verb,
            recursive,
            verbose,
            is_log: !io::stderr().is_terminal(),
            exits_with_highest,
            ..Self::default()
        }
    }

    pub fn record(&mut self, job: &Job, outcome: Result<Outcome>) {
        match outcome {
            Ok(Outcome::Done(level, line)) => {
                self.count_done();
                self.show(level, &line);
            }
            Ok(Outcome::Skipped(skip)) => self.skip(job, &skip),
            Err(error) if error.is::<Vanished>() => self.skip(job, &Skip::Vanished),
            Err(error) => self.fail(&self.name_job_in(error, job)),
        }
    }

    /// Adds to `error` the words that say which job failed, and any hint about its output's name.
    pub fn name_job_in(&self, mut error: anyhow::Error, job: &Job) -> anyhow::Error {
        if let Some(output) = job.destination.path() {
            error = explain_refused_name(error, output, job.was_found);
        }
        self.name_input_in(error, &job.name())
    }

    fn name_input_in(&self, error: anyhow::Error, name: &str) -> anyhow::Error {
        error.context(format!("cannot {} {name}", self.verb))
    }

    pub fn skip(&mut self, job: &Job, skip: &Skip) {
        self.skipped += 1;
        let level = skip.level();
        if self.shows(level) && self.has_room(Cause::Skip(skip.describe("FILE", "its output"))) {
            self.show(level, &skip.describe(&job.name(), &job.destination.name()));
        }
    }

    pub fn warn(&mut self, warning: Warning) {
        let is_shown = match warning.name {
            Some(_) => self.has_room(Cause::Warning(format!("FILE {}", warning.text))),
            None => self.said_once.insert(warning.text.clone()),
        };
        if is_shown {
            report::warn(warning);
        }
    }

    pub fn fail_input(&mut self, name: &str, error: anyhow::Error) {
        self.fail(&self.name_input_in(error, name));
    }

    pub fn fail(&mut self, error: &anyhow::Error) {
        self.failed += 1;
        self.has_found_disk_full |= is_out_of_room(error);
        let code = Some(failure::exit_code(error));
        self.first_code = self.first_code.or(code);
        self.highest_code = self.highest_code.max(code);
        let cause = Cause::Failure(failure::describe_cause(error.root_cause()));
        if !failure::needs_message(error) || !self.has_room(cause) {
            return;
        }
        report::say(failure::describe(error));
        if let Some(hint) = failure::hint(error)
            && self.said_once.insert(hint.into())
        {
            report::say(format_args!("hint: {hint}"));
        }
    }

    pub fn count_done(&mut self) {
        self.done += 1;
    }

    /// Adds `count` to the extra count at the end of the closing line, such as the "3 removed" of
    /// `--prune`. There is only one such count, and the first call sets its `word`.
    pub fn add_to_extra_count(&mut self, word: &'static str, count: u64) {
        self.extra_count.get_or_insert((word, 0)).1 += count;
    }

    pub fn has_failed(&self) -> bool {
        self.failed > 0
    }

    /// Whether anything has failed because a disk or a quota was full.
    pub fn has_found_disk_full(&self) -> bool {
        self.has_found_disk_full
    }

    pub fn has_done_any(&self) -> bool {
        self.done > 0
    }

    pub fn has_only_failed(&self) -> bool {
        self.failed > 0 && self.done == 0
    }

    /// Prints the closing line of counts, unless the run was of one named file. It fails with the
    /// run's exit code if anything has failed.
    pub fn close(self) -> Result<()> {
        let Self { done, skipped, failed, extra_count, recursive, .. } = self;
        let extra =
            extra_count.map(|(word, count)| format!(", {count} {word}")).unwrap_or_default();
        let outcome = self.close_without_counts();
        if recursive || done + skipped + failed > 1 {
            // Scripts may parse this line, so its words never change.
            report::note(format_args!(
                "{done} done, {skipped} passed over, {failed} failed{extra}"
            ));
        }
        outcome
    }

    /// Prints the closing line of a dry run, which counts what would be done. It fails with the
    /// run's exit code if anything would fail.
    pub fn close_dry_run(self) -> Result<()> {
        let Self { done, skipped, failed, extra_count, .. } = self;
        let extra = extra_count.map(|(word, count)| format!(", {count} would be {word}"));
        let outcome = self.close_without_counts();
        report::note(format_args!(
            "this was a dry run, so nothing was changed: {done} would be done, {skipped} would be passed over, {failed} would fail{}",
            extra.unwrap_or_default()
        ));
        outcome
    }

    /// Ends the run with no closing line of counts. It says how many lines were left out for each
    /// cause, and fails with the run's exit code if anything has failed.
    pub fn close_without_counts(self) -> Result<()> {
        for (cause, &lines) in &self.lines_per_cause {
            let left_out = lines.saturating_sub(MOST_LINES_PER_CAUSE);
            let files = counted(left_out, "more file");
            match cause {
                _ if left_out == 0 => {}
                Cause::Skip(text) | Cause::Warning(text) => {
                    report::note(format_args!("and for {files}: {text}"))
                }
                Cause::Failure(text) => report::say(format_args!(
                    "{files} failed for the same reason ({text}); -v names them"
                )),
            }
        }
        let code = if self.exits_with_highest { self.highest_code } else { self.first_code };
        code.map_or(Ok(()), |code| Err(Reported(code).into()))
    }

    fn shows(&self, level: Level) -> bool {
        match level {
            Level::Warning | Level::Note => true,
            Level::NoteUnlessRecursive => self.verbose || !self.recursive,
            Level::Verbose => self.verbose,
        }
    }

    /// Shows `line`, unless this run hides its `level`. With `-v`, it is shown even under `-q`.
    pub fn show(&self, level: Level, line: &str) {
        if !self.shows(level) {
            return;
        }
        let prefix = if level == Level::Warning { "warning: " } else { "" };
        if self.verbose {
            report::say(format_args!("{prefix}{line}"));
        } else {
            report::note(format_args!("{prefix}{line}"));
        }
    }

    /// Counts one more line with this `cause`, and returns whether to show that line.
    fn has_room(&mut self, cause: Cause) -> bool {
        if self.verbose || self.is_log && !matches!(cause, Cause::Skip(_)) {
            return true;
        }
        let lines = self.lines_per_cause.entry(cause).or_default();
        *lines += 1;
        *lines <= MOST_LINES_PER_CAUSE
    }
}
