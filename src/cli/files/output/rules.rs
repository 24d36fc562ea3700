//! Deciding whether an output may be written, and by which route, before anything is written.

use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, ErrorKind, IsTerminal};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result};

use super::target::{Destination, Overwrite, cannot_write};
use super::text_only::binary_on_terminal;
use crate::cli::files::identity::real_path;
use crate::cli::files::in_use::FilesInUse;
use crate::cli::files::paths::{
    LinkTarget, ends_with_separator, follow_links, metadata_behind, strip_tmb,
};
use crate::cli::files::standard;
use crate::cli::os::{self, FileId};
use crate::cli::ui::failure::CliError;

/// The kind of data in an output, which decides whether it may go to a terminal.
#[derive(Clone, Copy)]
pub enum Content {
    Text,
    /// Binary data, which is refused on a terminal. The string is the hint for that error.
    Binary(&'static str),
    /// Data that may be text or binary. A terminal shows it for as long as it is text, and then it
    /// is refused. The string is the hint for that error.
    Unknown(&'static str),
}

impl Content {
    pub fn bytes_or_hex(hex: bool) -> Self {
        if hex { Self::Text } else { Self::Binary("use -o FILE, a pipe, or --hex for text") }
    }
}

/// What a command allows and requires of its output.
pub struct Rules<'a> {
    pub in_use: &'a FilesInUse,
    pub overwrite: Overwrite,
    pub content: Content,
    /// Whether only the owner may read a new file.
    pub private: bool,
    /// The flag that requires the output to be a file, such as `--rm`, if one was given.
    pub needs_file: Option<&'static str>,
}

/// How an output is opened and written.
#[allow(clippy::large_enum_variant, reason = "nearly every one is the large one")]
pub(super) enum Route<'a> {
    Stdout(Arc<File>),
    /// A device, a FIFO or a descriptor that the shell opened, which is written directly.
    Direct(&'a Path, OpenOptions),
    /// A file that is staged: written without its final name, which it gets at the commit. `path`
    /// has any symbolic links followed, and `old` is the metadata of the file that it replaces.
    Staged {
        path: PathBuf,
        old: Option<Metadata>,
    },
}

/// What is at an output's destination before it is written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Existing {
    Nothing,
    File,
    /// Standard output, a device or a FIFO.
    Stream,
}

impl<'a> Rules<'a> {
    pub fn new(in_use: &'a FilesInUse, overwrite: Overwrite, content: Content) -> Self {
        Self { in_use, overwrite, content, private: false, needs_file: None }
    }

    pub fn private(self) -> Self {
        Self { private: true, ..self }
    }

    /// Fails if the rules refuse `destination`, and else returns what is there now. It creates and
    /// opens nothing.
    pub fn check(&self, destination: &Destination) -> Result<Existing> {
        destination.check_not_refused()?;
        if self.overwrite == Overwrite::Skip && destination.is_taken() {
            return Ok(Existing::File);
        }
        match self.route(destination).with_context(|| cannot_write(&destination.name()))? {
            Route::Staged { old: Some(_), .. } => Ok(Existing::File),
            Route::Staged { old: None, .. } => Ok(Existing::Nothing),
            Route::Stdout(_) | Route::Direct(..) => Ok(Existing::Stream),
        }
    }

    pub(super) fn route<'d>(&self, destination: &'d Destination) -> Result<Route<'d>> {
        destination.check_not_refused()?;
        let Some(path) = destination.path() else { return self.stdout() };
        let is_named = matches!(destination, Destination::Named(_));
        let direct =
            |append| Route::Direct(path, File::options().write(true).append(append).clone());
        if os::is_device_name(path) {
            return self.check_stream(None, is_named).map(|()| direct(false));
        } else if ends_with_separator(path) {
            return Err(is_a_directory("give -o the name of a file"));
        }
        let Some(entry) = metadata_if_exists(fs::symlink_metadata(path), destination)? else {
            return Ok(Route::Staged { path: path.into(), old: None });
        };
        let is_confined = matches!(destination, Destination::Confined(_));
        if is_confined && !entry.is_file() && !entry.is_dir() {
            return Err(CliError::failure("it is a link or a special file")
                .hint("below a directory, tumbler writes only plain files; -f does not change that")
                .into());
        }

        let target = if is_confined {
            LinkTarget { path: path.into(), is_descriptor: false }
        } else {
            follow_links(path)
        };
        let leads_elsewhere = entry.is_symlink() || target.is_descriptor;
        let existing = if leads_elsewhere {
            metadata_if_exists(metadata_behind(path), destination)?
        } else {
            Some(entry)
        };
        if let Some(existing) = &existing {
            let id = FileId::of(path, existing);
            if leads_elsewhere {
                self.in_use.check(&real_path(path), id)?;
            } else {
                self.in_use.check(path, id)?;
            }
        }
        match existing {
            Some(existing) if existing.is_dir() && is_confined => {
                Err(is_a_directory("move that directory out of the way"))
            }
            Some(existing) if existing.is_dir() => Err(is_a_directory(
                "give -o the name of a file; encrypt and decrypt also take -o DIR/",
            )),
            Some(existing) if target.is_descriptor || !existing.is_file() => {
                self.check_stream(Some(&existing), is_named)?;
                if target.own_descriptor() == Some(1) {
                    return self.stdout();
                }
                Ok(direct(existing.is_file()))
            }
            _ if !matches!(self.overwrite, Overwrite::Forced | Overwrite::Update) => {
                Err(self.overwrite.refusal().into())
            }
            _ => Ok(Route::Staged { path: target.path, old: existing }),
        }
    }

    pub(super) fn check_terminal(&self, file: &File) -> Result<(), CliError> {
        match self.content {
            Content::Binary(hint) if file.is_terminal() => Err(binary_on_terminal(hint)),
            _ => Ok(()),
        }
    }

    fn stdout(&self) -> Result<Route<'static>> {
        let file = standard::output()?;
        self.in_use.check(&real_path("/dev/stdout".as_ref()), FileId::of_file(&file))?;
        self.check_stream(file.metadata().ok().as_ref(), true)?;
        self.check_terminal(&file)?;
        Ok(Route::Stdout(file))
    }

    /// Checks an output that would be written directly and not staged, such as a pipe or a device.
    /// `is_named` says that the user chose it, and that its path was not derived from an input's.
    fn check_stream(&self, metadata: Option<&Metadata>, is_named: bool) -> Result<()> {
        let refusal = if let Some(flag) = self.needs_file {
            CliError::usage(format!("{flag} needs an output file, and not a pipe or a device"))
        } else if !is_named && !metadata.is_some_and(os::is_pipe) {
            CliError::failure("it is a device or a descriptor, or a link to one")
                .hint("such a thing is written only when it is named after -o")
        } else if self.overwrite == Overwrite::NeverForSalvage && metadata.is_some_and(os::is_disk)
        {
            CliError::failure("it is a disk, and --salvage writes over nothing")
                .hint("salvage to a new file, and look at that first")
        } else {
            return Ok(());
        };
        Err(refusal.into())
    }
}

/// The metadata in `outcome`, or `None` if there is no such file. If the file system refuses the
/// name of `destination`, the error explains that and has a hint.
fn metadata_if_exists(
    outcome: io::Result<Metadata>,
    destination: &Destination,
) -> Result<Option<Metadata>> {
    match outcome {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        Err(error) if error.kind() == ErrorKind::InvalidFilename => {
            Err(bad_name(destination).into())
        }
        outcome => Ok(Some(outcome?)),
    }
}

fn bad_name(destination: &Destination) -> CliError {
    if let Destination::Derived(path) | Destination::Confined(path) = destination
        && strip_tmb(path).is_some_and(|original| !is_bad_name(&original))
    {
        return CliError::failure("adding .tmb makes the name too long for the file system")
            .hint("shorten the input's name, or encrypt it alone and choose another with -o");
    }
    CliError::failure("the file system does not allow a name so long, or so spelled")
        .hint("choose another with -o")
}

fn is_bad_name(path: &Path) -> bool {
    fs::symlink_metadata(path).is_err_and(|error| error.kind() == ErrorKind::InvalidFilename)
}

fn is_a_directory(hint: &str) -> anyhow::Error {
    CliError::failure("it is a directory").hint(hint).into()
}
