//! Files that are being read, and so must not be written under any name.

use std::collections::{BTreeSet, HashMap};
use std::fmt;
use std::fs::{self, Metadata};
use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Result};
use zeroize::Zeroizing;

use super::identity::{collision_key, is_same_entry};
use super::input::Source;
use crate::cli::os::FileId;
use crate::cli::ui::failure::CliError;
use crate::cli::ui::report;

/// What a file is to this run.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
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
    by_id: HashMap<FileId, Role>,
    /// For file systems on which one file has several ids.
    by_likeness: BTreeSet<(u64, Role, Arc<Path>)>,
    /// After `-k <(cat FILE)` nothing but its contents shows that FILE is the key file.
    side_inputs: Vec<Zeroizing<Vec<u8>>>,
}

impl FilesInUse {
    pub fn inputs<'a>(sources: impl IntoIterator<Item = Source<'a>>) -> Self {
        let mut in_use = Self::default();
        for source in sources {
            in_use.add(source.reachable_path().into(), source.id(), Role::Input);
        }
        in_use
    }

    pub fn add(&mut self, path: Arc<Path>, id: Option<FileId>, role: Role) {
        let Some(id) = id else { return };
        self.by_id.entry(id).and_modify(|known| *known = role.min(*known)).or_insert(role);
        self.by_likeness.insert((collision_key(&path), role, path));
    }

    /// Protects a key, passphrase or table file, and reads it. It is read once, so it may be a pipe.
    pub fn read_side_input(&mut self, source: Source, role: Role) -> Result<Zeroizing<Vec<u8>>> {
        let id = source.id();
        match id.and_then(|id| self.by_id.get(&id)) {
            // Reading a stream to its end would leave nothing for its other reader.
            Some(other) if source.path().is_none_or(|path| !path.is_file()) => {
                let message = format!("it is also {other}, and can be read only once");
                return Err(CliError::usage(message).into());
            }
            Some(Role::Input) => warn_of_two_roles(source, role),
            _ => {}
        }
        self.add(source.reachable_path().into(), id, role);
        source.read_small().inspect(|contents| self.side_inputs.push(contents.clone()))
    }

    /// Whether a key, passphrase or table file of this run held just this.
    pub fn was_side_input(&self, contents: &[u8]) -> bool {
        self.side_inputs.iter().any(|known| **known == contents)
    }

    /// As [`read_side_input`](Self::read_side_input), and parses it, naming it in any error.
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

    /// The role of the existing file at `path`, if it has one.
    pub fn role_of(&self, path: &Path, id: Option<FileId>) -> Option<Role> {
        let like = collision_key(path);
        let suspects = self.by_likeness.range((like, Role::Key, Arc::from(Path::new("")))..);
        let by_name = suspects
            .take_while(|suspect| suspect.0 == like)
            .find_map(|(_, role, other)| is_same_entry(path, other).then_some(*role));
        self.by_id.get(&id?).copied().into_iter().chain(by_name).min()
    }

    /// The role of the file at `path`, if it holds a secret of this run.
    pub fn secret_role_of(&self, path: &Path) -> Option<Role> {
        let metadata: Metadata = fs::metadata(path).ok()?;
        self.role_of(path, FileId::of(path, &metadata)).filter(|&role| role != Role::Input)
    }

    pub fn check(&self, path: &Path, id: Option<FileId>) -> Result<(), CliError> {
        self.role_of(path, id).map_or(Ok(()), |role| {
            Err(CliError::usage(format!("it is the same file as {role}"))
                .hint("choose another output; -f does not allow this"))
        })
    }
}

pub fn warn_of_two_roles(source: Source, role: Role) {
    report::warn(format_args!("{} is both {role} and the input; keep the original", source.name()));
}
