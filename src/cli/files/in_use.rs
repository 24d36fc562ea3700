//! Files that are being read, and so must not be written under any name.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Result};
use zeroize::Zeroizing;

use super::identity::{CollisionKey, CollisionKeys, FileSet};
use super::input::Source;
use crate::cli::os::FileId;
use crate::cli::ui::failure::CliError;
use crate::cli::ui::report::{self, Warning};

/// The purpose for which this run reads a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Key,
    Passphrase,
    Table,
    Input,
}

impl fmt::Display for Role {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Key => "the key file",
            Self::Passphrase => "the passphrase file",
            Self::Table => "the table",
            Self::Input => "the input",
        })
    }
}

#[derive(Default)]
pub struct FilesInUse {
    /// Key, passphrase and table files.
    side_files: Vec<(Role, FileSet)>,
    inputs: FileSet,
}

impl FilesInUse {
    pub fn inputs<'a>(sources: impl IntoIterator<Item = Source<'a>>) -> Self {
        let mut in_use = Self::default();
        for source in sources {
            let path = source.reachable_path();
            in_use.add_input(path.into(), source.id(), CollisionKeys::default().of(path));
        }
        in_use
    }

    pub fn add_input(&mut self, path: Arc<Path>, id: Option<FileId>, key: CollisionKey) {
        self.inputs.insert(path, id, key);
    }

    /// Reads a key, passphrase or table file, and records it so that no output overwrites it. The
    /// file is read only once, so it may be a pipe.
    pub fn read_side_input(&mut self, source: Source, role: Role) -> Result<Zeroizing<Vec<u8>>> {
        let id = source.id();
        match id.and_then(|id| self.role_of_id(id)) {
            // Reading a stream to its end would leave nothing for its other reader.
            Some(other) if source.path().is_none_or(|path| !path.is_file()) => {
                let message = format!("it is also {other}, and can be read only once");
                return Err(CliError::usage(message).into());
            }
            Some(Role::Input) => report::warn(two_roles(source, role)),
            _ => {}
        }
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

    pub fn role_of_id(&self, id: FileId) -> Option<Role> {
        match self.side_files.iter().find(|(_, file)| file.contains_id(id)) {
            Some(&(role, _)) => Some(role),
            None => self.inputs.contains_id(id).then_some(Role::Input),
        }
    }
}

/// The warning that `source` is both an input and a key, passphrase or table file.
pub fn two_roles(source: Source, role: Role) -> Warning {
    Warning::new(source.name(), format!("is both {role} and the input; keep the original"))
}
