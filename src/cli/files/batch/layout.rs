//! Which files a command takes, and what each one's output is called.

use std::path::{Path, PathBuf};

use anyhow::Result;

use super::job::Job;
use super::mirror::Mirror;
use crate::cli::files::output::Destination;
use crate::cli::files::paths::{ends_with_separator, named};
use crate::cli::ui::failure::CliError;

/// What `encrypt` adds to a file's name and `decrypt` takes off.
const EXTENSION: &str = "tmb";

pub fn has_extension(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(EXTENSION))
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Inputs {
    Plain,
    Encrypted,
}

impl Inputs {
    pub fn output_name(self, input: &Path) -> Result<PathBuf> {
        match self {
            Self::Plain => Ok(input.with_added_extension(EXTENSION)),
            Self::Encrypted if has_extension(input) => Ok(input.with_extension("")),
            Self::Encrypted => {
                Err(CliError::usage("its name does not end in .tmb, so the output has no name")
                    .hint("give one with -o FILE, or use -c for standard output")
                    .into())
            }
        }
    }
}

/// Where the outputs of a run go.
pub enum Layout {
    Nowhere,
    InPlace,
    One(Destination),
    Beside,
    Into(Mirror),
}

impl Layout {
    /// For what was given after `-o`.
    pub fn new(output: Option<&Path>, recursive: bool) -> Self {
        match output.map(named) {
            None => Self::Beside,
            Some(Some(path)) if recursive || ends_with_separator(path) => {
                Self::Into(Mirror::new(path))
            }
            Some(path) => Self::One(Destination::named(path)),
        }
    }

    /// A command with no output gets standard output, and does not use it.
    pub(super) fn destination(
        &self,
        job: &Job,
        inputs: Inputs,
        alone: bool,
    ) -> Result<Destination> {
        let ordinary = job.size.map(|_| &*job.path).or_else(|| job.source().ordinary_path());
        let found = |path| match job.root {
            Some(_) => Destination::Confined(path),
            None => Destination::Derived(path),
        };
        match (self, ordinary) {
            (Self::Nowhere, _) => Ok(Destination::Stdout),
            (Self::One(destination), _) => Ok(destination.clone()),
            (Self::InPlace, Some(path)) if job.size.is_some() => Ok(found(path.into())),
            (Self::InPlace, _) => {
                Err(CliError::usage("it is not a regular file, so it cannot be replaced").into())
            }
            (Self::Beside, Some(path)) => Ok(found(inputs.output_name(path)?)),
            (Self::Beside, None) if alone => Ok(Destination::Stdout),
            (Self::Into(mirror), Some(path)) => {
                let below = job.root.as_ref().and_then(|root| path.strip_prefix(root).ok());
                let name = below.unwrap_or(path.file_name().unwrap_or_default().as_ref());
                Ok(Destination::Confined(mirror.place(&inputs.output_name(name)?)?))
            }
            (Self::Into(_), None) if alone => {
                Err(CliError::failure("it has no name to give a file in the directory")
                    .hint("give -o the name of a file")
                    .into())
            }
            (_, None) => {
                Err(CliError::usage("a device or descriptor cannot be one of several files").into())
            }
        }
    }
}
