//! One input of a run, and what was found out about it.

use std::fs::{self, Metadata};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::Result;
use tumbler_cipher::EncryptedFile;

use crate::cli::files::in_use::Role;
use crate::cli::files::input::{Input, Source};
use crate::cli::files::output::{Destination, Existing};
use crate::cli::os;

/// A list of jobs. Planning moves the jobs from list to list, and both lists exist meanwhile. Each
/// job is boxed, so that the second list costs only a pointer for each.
pub type Jobs = Vec<Box<Job>>;

/// What was found out about one input. A run may have millions, so this is kept small.
pub struct Job {
    /// The job's place in the order in which the inputs were found.
    pub number: usize,
    pub path: Arc<Path>,
    /// Whether `-r` found the input under a directory, as opposed to the user naming it.
    pub was_found: bool,
    /// The input's length if it is a regular file. It is `None` for a stream, and for standard
    /// input or another descriptor even if that leads to a file.
    pub size: Option<u64>,
    /// The input's role, if it is also a key or passphrase file of this run.
    pub secret_role: Option<Role>,
    pub destination: Destination,
    /// What is at the output's path before the run. `Draft::check_outputs` sets it.
    pub existing: Existing,
}

impl Job {
    /// A job that has no output, for a file that is skipped or only read.
    pub fn without_output(path: PathBuf, size: Option<u64>) -> Box<Self> {
        Box::new(Self {
            number: 0,
            path: path.into(),
            was_found: true,
            size,
            secret_role: None,
            destination: Destination::Stdout,
            existing: Existing::Nothing,
        })
    }

    pub fn source(&self) -> Source<'_> {
        Source::new(&self.path)
    }

    /// The input's name, as messages show it.
    pub fn name(&self) -> String {
        self.source().name()
    }

    /// The input's path, if it is a regular file.
    pub fn file(&self) -> Option<&Path> {
        self.size.is_some().then_some(&self.path)
    }

    pub fn open(&self) -> Result<Input> {
        if !self.was_found {
            return self.source().open();
        }
        let file = os::open_no_follow(&self.path).map_err(|error| self.input_error(error))?;
        let input = Input::new(Arc::new(file), self.name(), true)?;
        anyhow::ensure!(input.opened().is_some(), "it is no longer a regular file");
        Ok(input)
    }

    pub fn metadata(&self) -> Result<Metadata> {
        fs::metadata(&self.path).map_err(|error| self.input_error(error))
    }

    fn input_error(&self, error: io::Error) -> anyhow::Error {
        let is_gone = matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory);
        if self.was_found && is_gone { Vanished.into() } else { error.into() }
    }

    pub fn read_header(&self) -> Result<EncryptedFile<Input>> {
        self.open()?.read_header()
    }
}

/// The error for a file that `-r` listed and that is gone. It is reported as a skip.
#[derive(Debug, thiserror::Error)]
#[error("it vanished during the run")]
pub struct Vanished;
