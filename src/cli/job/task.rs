//! A job while a command works on it.

use std::fmt::Display;

use anyhow::Result;
use tumbler_cipher::EncryptedFile;

use super::decision::{Action, Level, Outcome, Removal};
use super::input::Job;
use super::reporter::Reporter;
use crate::cli::files::input::Input;
use crate::cli::files::output::Destination;
use crate::cli::ui::escape::quote;
use crate::cli::ui::progress::Gauge;
use crate::cli::ui::report::{self, Warning};
use crate::cli::ui::work::Counter;

/// A step of the plan while a thread works on it.
pub struct Task<'a> {
    pub job: &'a Job,
    pub action: &'a Action,
    pub removal: Removal,
    pub threads: usize,
    pub warnings: Vec<Warning>,
    /// Counts the bytes of input that are done, for the progress bar.
    counter: Counter,
    is_only_task: bool,
    /// Lines from `say_finding`, which wait until the tasks before this one have been reported.
    findings: Vec<String>,
}

impl<'a> Task<'a> {
    pub fn new(
        job: &'a Job,
        action: &'a Action,
        removal: Removal,
        threads: usize,
        counter: Counter,
        is_only_task: bool,
    ) -> Self {
        Self {
            job,
            action,
            removal,
            threads,
            warnings: Vec::new(),
            counter,
            is_only_task,
            findings: Vec::new(),
        }
    }

    pub fn gauge(&self, input: &Input) -> Gauge {
        input.gauge(self.counter.clone())
    }

    pub fn read_header(&self, input: Input) -> Result<(EncryptedFile<Input>, Gauge)> {
        let gauge = self.gauge(&input);
        Ok((input.read_header()?.threads(self.threads), gauge))
    }

    /// Adds a warning, in which `text` follows the input's name.
    pub fn warn(&mut self, text: impl Into<String>) {
        self.warnings.push(Warning::new(self.job.name(), text));
    }

    /// Prints a `finding` about the input, even under `-q`. In a run of several files the line
    /// waits for this file's turn, so that the order does not depend on the threads.
    pub fn say_finding(&mut self, finding: impl Display) {
        let line = format!("{}: {finding}", self.job.name());
        if self.is_only_task {
            report::say(line);
        } else {
            self.findings.push(line);
        }
    }

    /// Prints this task's waiting findings and warnings, and then gives its `outcome` to
    /// `reporter`.
    pub fn report(self, outcome: Result<Outcome>, reporter: &mut Reporter) {
        self.findings.into_iter().for_each(report::say);
        for warning in self.warnings {
            reporter.warn(warning);
        }
        reporter.record(self.job, outcome);
    }

    /// The outcome of a task that wrote its output. Its line names the output, and says whether the
    /// input was kept or removed. If the user chose the output and the input is kept, only `-v`
    /// shows that line.
    pub fn wrote(&self) -> Outcome {
        let fate = if self.removal == Removal::Remove { "removed" } else { "kept" };
        let level = match self.job.destination {
            Destination::Derived(_) | Destination::Confined(_) => Level::NoteUnlessRecursive,
            _ if self.removal == Removal::Remove => Level::NoteUnlessRecursive,
            _ => Level::Verbose,
        };
        let line = match self.job.source().path() {
            Some(input) => {
                format!("wrote {} and {fate} {}", self.job.destination.name(), quote(input))
            }
            None => format!("wrote {}", self.job.destination.name()),
        };
        match self.action {
            Action::Update(reason, _) => {
                Outcome::Done(level, format!("{line}, as {}", reason.describe()))
            }
            _ => Outcome::Done(level, line),
        }
    }
}
