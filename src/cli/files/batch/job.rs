//! One file of a run.

use std::fmt::Display;
use std::path::Path;
use std::sync::Arc;

use anyhow::Result;
use tumbler_cipher::EncryptedFile;

use crate::cli::files::input::{Input, Source};
use crate::cli::files::output::Destination;
use crate::cli::os;
use crate::cli::ui::progress::{Counter, Gauge};
use crate::cli::ui::report;

/// What is remembered of each file until its turn. There may be millions, so it is little.
pub struct Job {
    pub path: Arc<Path>,
    /// The directory that it was found in, as the user named it.
    pub root: Option<Arc<Path>>,
    /// `None` for anything but a regular file with a name of its own.
    pub size: Option<u64>,
}

impl Job {
    pub fn source(&self) -> Source<'_> {
        Source::new(&self.path)
    }
}

/// A job whose turn has come.
pub struct Task<'a> {
    pub(super) job: &'a Job,
    pub destination: Destination,
    pub threads: usize,
    pub(super) counter: Counter,
    pub(super) recursive: bool,
}

impl Task<'_> {
    pub fn source(&self) -> Source<'_> {
        self.job.source()
    }

    /// The input's path, if it is a regular file.
    pub fn file(&self) -> Option<&Path> {
        self.job.size.map(|_| &*self.job.path)
    }

    pub fn open(&self) -> Result<Input> {
        let input = match self.job.root {
            None => self.source().open()?,
            Some(_) => {
                let file = Arc::new(os::open_no_follow(&self.job.path)?);
                let input = Input::new(file, self.source().name(), true)?;
                anyhow::ensure!(input.opened().is_some(), "it is no longer a regular file");
                input
            }
        };
        Ok(input.counted_by(self.counter.clone()))
    }

    /// Reads the header of `input`, this task's.
    pub fn encrypted(&self, mut input: Input) -> Result<(EncryptedFile<Input>, Gauge)> {
        // Otherwise the prompt would take a line of pasted armor for the answer.
        input.buffer_terminal_input()?;
        let gauge = input.gauge();
        Ok((EncryptedFile::open(input)?.threads(self.threads), gauge))
    }

    /// Says how this file went, unless the closing line is to stand for that.
    pub fn note(&self, message: impl Display) {
        if !self.recursive {
            report::note(message);
        }
    }
}
