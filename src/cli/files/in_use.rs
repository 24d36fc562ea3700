//! The files that a run reads. None may be written under any name, and no stream may be read twice.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Result};
use zeroize::Zeroizing;

use super::identity::{CollisionKey, CollisionKeys, FileSet};
use super::input::{Source, Stream};
use crate::cli::os::{self, FileId};
use crate::cli::ui::failure::CliError;
use crate::cli::ui::report::{self, Warning};

const READ_ONCE: &str = "can be read only once";

/// The purpose for which this run reads a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Key,
    Passphrase,
    Table,
    Input,
    /// The file that `--against` compares the input with.
    Original,
}

impl fmt::Display for Role {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Key => "the key file",
            Self::Passphrase => "the passphrase file",
            Self::Table => "the table",
            Self::Input => "the input",
            Self::Original => "the original",
        })
    }
}

#[derive(Default)]
pub struct FilesInUse {
    /// Key, passphrase and table files.
    side_files: Vec<(Role, FileSet)>,
    inputs: FileSet,
    streams: Vec<(Role, Stream)>,
}

impl FilesInUse {
    /// The inputs of a command that reads them in turn. A FIFO may come twice among them, since it
    /// may have a new writer each time that it is opened.
    pub fn inputs<'a>(sources: impl IntoIterator<Item = Source<'a>>) -> Self {
        let mut in_use = Self::default();
        for source in sources {
            in_use.add_source(source);
        }
        in_use
    }

    /// The inputs of a command that reads them side by side. No stream may come twice among them.
    pub fn inputs_side_by_side(sources: &[Source]) -> Result<Self, CliError> {
        let mut in_use = Self::default();
        for &source in sources {
            if in_use.other_reader(source, Role::Input).is_some() {
                let message = format!("{} is given twice, and {READ_ONCE}", source.name());
                return Err(CliError::usage(message));
            }
            in_use.add_source(source);
        }
        Ok(in_use)
    }

    fn add_source(&mut self, source: Source) {
        let path = source.reachable_path();
        self.add_input(path.into(), source.id(), CollisionKeys::default().of(path));
        self.streams.extend(source.stream().map(|stream| (Role::Input, stream)));
    }

    pub fn add_input(&mut self, path: Arc<Path>, id: Option<FileId>, key: CollisionKey) {
        self.inputs.insert(path, id, key);
    }

    /// Refuses to read `source` for `role` if it is a stream that has a reader already.
    pub fn check_not_read_twice(&self, source: Source, role: Role) -> Result<(), CliError> {
        let Some(other) = self.other_reader(source, role) else { return Ok(()) };
        let hint = match other {
            Role::Input => format!("name the data's file, or {role}, by a path of its own"),
            _ => "name one of the two by a path of its own".into(),
        };
        Err(CliError::usage(format!("it is also {other}, and {READ_ONCE}")).hint(hint))
    }

    /// The role of the reader that would use up `source`, if there is one. A terminal can serve
    /// readers that take turns, since the text for each is typed with an end of its own.
    fn other_reader(&self, source: Source, role: Role) -> Option<Role> {
        let stream = source.stream()?;
        let is_side_by_side = |other| other == Role::Input && role == Role::Input;
        let mut readers = self.streams.iter().filter(|&&(_, other)| other == stream);
        let reader = readers.find(|&&(other, _)| stream != Stream::Typed || is_side_by_side(other));
        reader.map(|&(other, _)| other)
    }

    /// Reads a key, passphrase or table file, and records it so that no output overwrites it. The
    /// file is read only once, so it may be a pipe.
    pub fn read_side_input(&mut self, source: Source, role: Role) -> Result<Zeroizing<Vec<u8>>> {
        let opens_afresh =
            os::DESCRIPTOR_PATHS_OPEN_AFRESH && source.path().is_some_and(Path::is_file);
        if !opens_afresh {
            self.check_not_read_twice(source, role)?;
        }
        let id = source.id();
        if id.is_some_and(|id| self.inputs.contains_id(id)) && source.check().is_ok() {
            report::warn(two_roles(source, role));
        }
        self.streams.extend(source.stream().map(|stream| (role, stream)));
        self.side_files.push((role, FileSet::of(source.reachable_path(), id)));
        source.read_small()
    }

    /// Reads a file with [`read_side_input`](Self::read_side_input) and parses it. Any error names
    /// the file.
    pub fn parse_side_input<T>(
        &mut self,
        path: &Path,
        role: Role,
        parse: impl FnOnce(&[u8]) -> Result<T>,
    ) -> Result<T> {
        let source = Source::new(path);
        let parsed = self.read_side_input(source, role).and_then(|bytes| parse(&bytes));
        parsed.with_context(|| format!("cannot use {role} {}", source.name()))
    }

    /// The role of `entry` if it is a key, passphrase or table file. `entry` must not be a symbolic
    /// link.
    pub fn side_role_of(&self, entry: &Path, id: Option<FileId>) -> Option<Role> {
        self.side_files.iter().find(|(_, file)| file.contains(entry, id)).map(|&(role, _)| role)
    }

    /// Refuses `entry` as an output if this run reads it. `entry` must not be a symbolic link.
    pub fn check(&self, entry: &Path, id: Option<FileId>) -> Result<(), CliError> {
        let role = match self.side_role_of(entry, id) {
            Some(role) => role,
            None if self.inputs.contains(entry, id) => Role::Input,
            None => return Ok(()),
        };
        Err(CliError::usage(format!("it is the same file as {role}"))
            .hint("choose another output; -f does not allow this"))
    }
}

/// The warning that `source` is both an input and a key, passphrase or table file.
pub fn two_roles(source: Source, role: Role) -> Warning {
    Warning::new(source.name(), format!("is both {role} and the input; keep the original"))
}
