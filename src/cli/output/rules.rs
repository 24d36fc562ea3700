//! What may be written where, decided before anything is.

use std::collections::HashMap;
use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, IsTerminal};
use std::path::Path;

use anyhow::{Context, Result};

use super::staged::Target;
use super::{binary_on_terminal, cannot_write, name_of};
use crate::cli::input::Source;
use crate::cli::os::{self, FileId};
use crate::cli::paths::{follow_links, is_own_stdout};
use crate::cli::report::{self, Refusal};

/// Whether an existing file may be replaced.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Overwrite {
    Forced,
    NotForced,
    /// The command has no `-f`.
    Never,
}

impl Overwrite {
    pub(super) fn refusal(self) -> Refusal {
        Refusal::failure("it already exists").hint(match self {
            Self::Never => {
                "a key is never replaced, as its files would be lost; choose another name"
            }
            _ => "use -f to replace it, or -o to choose another name",
        })
    }
}

/// What the data is, as far as a terminal cares.
#[derive(Clone, Copy)]
pub enum Content {
    Text,
    /// Refused on a terminal, with this hint.
    Binary(&'static str),
    /// Shown on a terminal for as long as it is text.
    Unknown,
}

impl Content {
    pub fn bytes_or_hex(hex: bool) -> Self {
        if hex { Self::Text } else { Self::Binary("use -o FILE, a pipe, or --hex for text") }
    }
}

/// Files that are being read, and so must not be written under any name.
#[derive(Default)]
pub struct Protected(HashMap<FileId, &'static str>);

impl Protected {
    pub fn inputs<'a>(sources: impl IntoIterator<Item = Source<'a>>) -> Self {
        Self(sources.into_iter().filter_map(Source::id).map(|id| (id, "the input")).collect())
    }

    /// Protects a key, passphrase or table file, reads it and parses it, naming it in any error.
    pub fn read_side_input<T>(
        &mut self,
        path: &Path,
        role: &'static str,
        parse: impl FnOnce(&[u8]) -> Result<T>,
    ) -> Result<T> {
        let source = Source::new(path);
        self.add_side_input(source, role)
            .and_then(|()| parse(&source.read_small()?))
            .with_context(|| format!("cannot use {role} {}", source.name()))
    }

    fn add_side_input(&mut self, source: Source, role: &'static str) -> Result<()> {
        let Some(id) = source.id() else { return Ok(()) };
        // Reading a stream to its end would leave nothing for its other reader.
        let is_stream = source.path().is_none_or(|path| !path.is_file());
        let Some(other) = self.0.insert(id, role) else { return Ok(()) };
        if is_stream {
            return Err(
                Refusal::usage(format!("it is also {other}, and can be read only once")).into()
            );
        }
        report::warn(format_args!(
            "{} is both {role} and {other}; keep the original",
            source.name()
        ));
        Ok(())
    }

    fn check(&self, id: Option<FileId>) -> Result<(), Refusal> {
        match id.and_then(|id| self.0.get(&id)) {
            None => Ok(()),
            Some(role) => Err(Refusal::usage(format!("it is the same file as {role}"))
                .hint("choose another output; -f does not allow this")),
        }
    }
}

/// A command's terms for its output.
pub struct Rules<'a> {
    pub protected: &'a Protected,
    pub overwrite: Overwrite,
    /// Only the owner may read a new file.
    pub private: bool,
    pub content: Content,
}

/// How an output is reached.
pub(super) enum Route<'a> {
    /// A standard stream.
    Open(File),
    /// A device, a FIFO or a descriptor that the shell opened.
    Direct(&'a Path, OpenOptions),
    Staged(Target),
}

impl Rules<'_> {
    /// Finds what would be refused, without creating or opening anything. `None` is standard output.
    pub fn check(&self, path: Option<&Path>) -> Result<()> {
        self.route(path).map(drop).with_context(|| cannot_write(&name_of(path)))
    }

    pub(super) fn check_terminal(&self, file: &File) -> Result<(), Refusal> {
        match self.content {
            Content::Binary(hint) if file.is_terminal() => Err(binary_on_terminal(hint)),
            _ => Ok(()),
        }
    }

    pub(super) fn route<'p>(&self, path: Option<&'p Path>) -> Result<Route<'p>> {
        let Some(path) = path else { return self.standard(os::duplicate(io::stdout())?) };
        self.protected.check(FileId::of_path(path))?;
        let (target, is_descriptor) = follow_links(path);
        if is_descriptor && is_own_stdout(&target) {
            return self.standard(os::duplicate(io::stdout())?);
        }
        if os::is_device(path) {
            return Ok(Route::Direct(path, File::options().write(true).clone()));
        }
        let existing = match fs::metadata(path) {
            Ok(metadata) => Some(metadata),
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            Err(error) if error.kind() == ErrorKind::InvalidFilename => {
                let refusal = Refusal::failure(
                    "the file system does not allow a name so long, or so spelled",
                );
                return Err(refusal.hint("choose another with -o").into());
            }
            Err(error) => return Err(error.into()),
        };
        let last_character = path.to_string_lossy().chars().last();
        if existing.as_ref().is_some_and(fs::Metadata::is_dir)
            || last_character.is_some_and(std::path::is_separator)
        {
            return Err(Refusal::failure("it is a directory")
                .hint("give -o the name of a file")
                .into());
        }

        if is_descriptor || existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
            let append = existing.is_some_and(|metadata| metadata.is_file());
            return Ok(Route::Direct(path, File::options().write(true).append(append).clone()));
        }
        if self.overwrite != Overwrite::Forced && path.symlink_metadata().is_ok() {
            return Err(self.overwrite.refusal().into());
        }
        Ok(Route::Staged(Target {
            path: target,
            overwrite: self.overwrite,
            private: self.private,
            old_permissions: existing.map(|metadata| metadata.permissions()),
        }))
    }

    fn standard(&self, file: File) -> Result<Route<'static>> {
        self.protected.check(FileId::of_file(&file))?;
        self.check_terminal(&file)?;
        Ok(Route::Open(file))
    }
}
