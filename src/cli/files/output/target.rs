//! Describing an output: where it goes, what it may replace, and which time and access it gets.

use std::fs::{self, Metadata};
use std::io;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use anyhow::Result;

use crate::cli::files::input::Source;
use crate::cli::files::peek::is_encrypted;
use crate::cli::files::times::FileState;
use crate::cli::os::{self, Access};
use crate::cli::ui::escape::quote;
use crate::cli::ui::failure::CliError;

/// Where an output goes. The less the user said about the path, the fewer kinds of file may be
/// written there.
#[derive(Clone)]
pub enum Destination {
    Stdout,
    /// A path given after `-o`. It may be anything that can be written, a device included.
    Named(PathBuf),
    /// A path made from an input's name. It may be a file or a FIFO, or a link to one.
    Derived(PathBuf),
    /// A path somewhere below a directory. It may only be a regular file.
    Confined(PathBuf),
    /// The input can have no output, for this reason.
    Refused(Box<CliError>),
}

impl Destination {
    /// The destination for a path given after `-o`, or standard output for `None`.
    pub fn named(path: Option<&Path>) -> Self {
        path.map_or(Self::Stdout, |path| Self::Named(path.into()))
    }

    pub fn path(&self) -> Option<&Path> {
        match self {
            Self::Stdout | Self::Refused(_) => None,
            Self::Named(path) | Self::Derived(path) | Self::Confined(path) => Some(path),
        }
    }

    /// Whether the output exists already, for `--skip-existing`. A directory does not count, as it
    /// is not the file that is wanted. Nor does a device at a `Named` or `Derived` path, as it is
    /// there to be written.
    pub(super) fn is_taken(&self) -> bool {
        match self {
            Self::Confined(path) => fs::symlink_metadata(path).is_ok_and(|found| !found.is_dir()),
            Self::Named(path) | Self::Derived(path) => {
                let is_link_to_nothing = path.is_symlink() && !path.exists();
                is_link_to_nothing || Source::at(path).regular_metadata().is_some()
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
    /// `-f`: an existing file may be replaced.
    Forced,
    /// No file may be replaced, as there is no `-f`.
    NotForced,
    /// No file may be replaced, in a `decrypt` of several files or with `-r`. The hint then offers
    /// `--skip-existing`, which is safer than `-f`.
    NotForcedInRestore,
    /// No `-f`, in an `encrypt -r`, where `--update=changed` is most likely what is wanted.
    NotForcedInBackup,
    /// `--skip-existing`: an input whose output exists is skipped.
    Skip,
    /// `--update`: only an earlier output may be replaced, which is a tumbler file or an empty one.
    Update,
    /// No file may be replaced, as the output is a key and the command has no `-f`.
    NeverForKey,
    /// `--salvage`: no file may be replaced and no disk written over, as the output may have holes.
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

    /// The hint that tells the user what to do about a file that may not be replaced.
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
            Self::NotForcedInBackup => {
                "--update=changed redoes only the files that have changed; use -f to replace every output, or -o to write elsewhere"
            }
            Self::Update => "--update replaces only earlier outputs; add -f to replace it",
            _ => "use -f to replace it, or -o to choose another name",
        }
    }
}

/// The file to be made.
pub struct Target {
    /// The file's path, with any symbolic links followed.
    pub path: PathBuf,
    /// The file's name as messages show it.
    pub name: String,
    pub overwrite: Overwrite,
    /// Whether only the owner may read the file.
    pub private: bool,
    /// The access of the file that is being replaced, or `None` if there was no file.
    pub replaced: Option<Access>,
}

impl Target {
    /// Whether the file that is at the target's path just now may be replaced. Fails if another
    /// program has changed or written it, so that it is not the `expected` one.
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
                    Err(io::Error::other(WrittenByAnother))
                } else {
                    Ok(false)
                }
            }
        }
    }
}

/// What is done to a file once its bytes are written. None of it applies to a stream.
#[derive(Default)]
pub struct CommitOptions {
    pub access: Inherit,
    pub modified: Option<SystemTime>,
    /// Whether `modified` is rounded up, and not down, where times are stored coarsely.
    pub round_time_up: bool,
    /// Whether the file that is replaced is first kept under another name, if it is a tumbler file
    /// with data.
    pub keep_replaced: bool,
    pub expected: Expected,
}

/// What must be at the output's path just before the new file takes its place.
#[derive(Default)]
pub enum Expected {
    /// Whatever [`Overwrite`] allows.
    #[default]
    Anything,
    /// The file that was read, with nothing about it changed.
    Input(Metadata),
    /// The output that an update saw. If it saw none, or that one has gone, no tumbler file may be
    /// there: a run that overlapped this one may have written a newer output.
    OutputSeen(Option<FileState>),
}

/// The error for an update that does not find the output that it saw.
#[derive(Debug, thiserror::Error)]
#[error("something else wrote it during this run, so it is left as it is")]
pub struct WrittenByAnother;

impl WrittenByAnother {
    pub fn is_cause_of(error: &anyhow::Error) -> bool {
        error.downcast_ref().and_then(io::Error::get_ref).is_some_and(|inner| inner.is::<Self>())
    }
}

/// Where a new file's owner, group and mode come from.
#[derive(Default)]
pub enum Inherit {
    /// The owner, group and mode of the file that is replaced, if any, with the mode no wider than
    /// a new file's.
    #[default]
    Usual,
    /// The input's mode and group, for `--preserve`.
    FromInput(Access),
    /// The owner, group and mode of the file that is replaced, just as they are.
    Everything,
}
