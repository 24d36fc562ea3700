//! What is to be written: where, and with what besides its bytes.

use std::fs::{self, Metadata};
use std::io;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use crate::cli::files::input::{Source, is_encrypted};
use crate::cli::files::times::FileState;
use crate::cli::os::{self, Access};
use crate::cli::ui::escape::quote;
use crate::cli::ui::failure::CliError;

/// Where an output goes. The less the user said about the path, the less may be found there.
#[derive(Clone)]
pub enum Destination {
    Stdout,
    /// Given after `-o`: anything that can be written, a device included.
    Named(PathBuf),
    /// Named after an input: a file or a FIFO, or a link to one.
    Derived(PathBuf),
    /// Somewhere below a directory: only a file.
    Confined(PathBuf),
    /// The input can have no output, for this reason.
    Refused(Box<CliError>),
}

impl Destination {
    /// `None` is standard output.
    pub fn named(path: Option<&Path>) -> Self {
        path.map_or(Self::Stdout, |path| Self::Named(path.into()))
    }

    pub fn path(&self) -> Option<&Path> {
        match self {
            Self::Stdout | Self::Refused(_) => None,
            Self::Named(path) | Self::Derived(path) | Self::Confined(path) => Some(path),
        }
    }

    /// A directory is not the file that is missing, and a device is there to be written.
    pub(super) fn is_taken(&self) -> bool {
        match self {
            Self::Confined(path) => fs::symlink_metadata(path).is_ok_and(|found| !found.is_dir()),
            Self::Named(path) | Self::Derived(path) => {
                Source::at(path).regular_metadata().is_some()
            }
            Self::Stdout | Self::Refused(_) => false,
        }
    }

    pub fn check_not_refused(&self) -> Result<(), CliError> {
        if let Self::Refused(error) = self { Err(CliError::clone(error)) } else { Ok(()) }
    }

    pub fn name(&self) -> String {
        self.path().map_or("standard output".into(), quote)
    }
}

pub fn cannot_write(name: &str) -> String {
    format!("cannot write {name}")
}

/// Whether an existing file may be replaced.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Overwrite {
    Forced,
    NotForced,
    /// The same, where `--skip-existing` is the safer way on.
    NotForcedInRestore,
    /// `--skip-existing`
    Skip,
    /// Only an earlier output, under `-u`.
    Update,
    /// The output is a key, and the command has no `-f`.
    NeverForKey,
    /// The output has holes. It may not go over a disk either.
    NeverForSalvage,
}

impl Overwrite {
    /// Whether what is at `path` just now may be replaced.
    pub fn allows(self, path: &Path) -> bool {
        let is_output =
            |found: Metadata| found.is_file() && (found.len() == 0 || is_encrypted(path));
        self == Self::Forced || self == Self::Update && fs::metadata(path).is_ok_and(is_output)
    }

    pub(super) fn refusal(self) -> CliError {
        CliError::failure("it already exists").hint(self.hint())
    }

    /// What to do about a file that may not be replaced.
    pub fn hint(self) -> &'static str {
        match self {
            Self::NeverForKey => {
                "a key is never replaced, as its files would be lost; choose another name"
            }
            Self::NeverForSalvage => {
                "--salvage replaces nothing, even with -f, as that may be the better copy"
            }
            Self::NotForcedInRestore => {
                "--skip-existing writes only the files that are missing; use -f to replace those that are there, or -o to write elsewhere"
            }
            Self::Update => "--update replaces only earlier outputs; add -f to replace it",
            _ => "use -f to replace it, or -o to choose another name",
        }
    }
}

/// The file to be made.
pub struct Target {
    /// With any links followed.
    pub path: PathBuf,
    /// As messages show it.
    pub name: String,
    pub overwrite: Overwrite,
    pub private: bool,
    /// That of the file that is being replaced.
    pub replaced: Option<Access>,
}

impl Target {
    /// Whether what has the name just now may be replaced.
    pub fn may_replace(&self, expected: &Expected) -> io::Result<bool> {
        let path = &self.path;
        match expected {
            Expected::Anything => Ok(self.overwrite.allows(path)),
            Expected::Input(before) if os::is_unchanged(before, &fs::metadata(path)?) => {
                Ok(self.overwrite.allows(path))
            }
            Expected::Input(_) => {
                Err(io::Error::other("it has changed since it was read, and is left as it is"))
            }
            Expected::OutputSeen(seen) => {
                let Ok(metadata) = fs::metadata(path) else { return Ok(false) };
                let now = FileState::of(path, &metadata)?;
                if seen.as_ref().is_some_and(|seen| seen.is_same_version(&now)) {
                    Ok(true)
                } else if self.overwrite.allows(path) {
                    Err(io::Error::other(Superseded))
                } else {
                    Ok(false)
                }
            }
        }
    }
}

/// What is done to a file once its bytes are written. A stream gets none of it.
#[derive(Default)]
pub struct CommitOptions {
    pub access: Inherit,
    pub modified: Option<SystemTime>,
    /// Where times are stored coarsely, `modified` is rounded up and not down.
    pub round_time_up: bool,
    /// If the file that is replaced is a tumbler file with data, it gets another name first.
    pub keep_replaced: bool,
    pub expected: Expected,
}

/// What must be at the output's name at the last moment.
#[derive(Default)]
pub enum Expected {
    /// Whatever [`Overwrite`] allows.
    #[default]
    Anything,
    /// The file that was read, with nothing about it changed.
    Input(Metadata),
    /// The output that an update saw, or else no tumbler file: a run that overlapped this one may
    /// have written a newer output.
    OutputSeen(Option<FileState>),
}

/// The error for an update that does not find the output that it saw.
#[derive(Debug, thiserror::Error)]
#[error("something else wrote it during this run, so it is left as it is")]
pub struct Superseded;

impl Superseded {
    pub fn is_cause_of(error: &anyhow::Error) -> bool {
        error.downcast_ref().and_then(io::Error::get_ref).is_some_and(|inner| inner.is::<Self>())
    }
}

/// Whose owner, group and mode the file takes.
#[derive(Default)]
pub enum Inherit {
    /// Those of the file that it replaces, if any, and no wider than a new file's.
    #[default]
    Usual,
    /// The input's mode and group.
    FromInput(Access),
    /// All those of the file that it replaces, just as they are.
    Everything,
}
