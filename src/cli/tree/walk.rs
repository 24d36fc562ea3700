//! Listing what is under a directory, and what `-r` makes of each entry.

use std::collections::HashSet;
use std::ffi::OsStr;
use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};

use super::directory::SourceDirectory;
use super::exclude::Excludes;
use super::inputs::Inputs;
use crate::cli::files::identity::{FileSet, is_same_directory};
use crate::cli::files::input::HEADER_SEARCH_LEN;
use crate::cli::files::output::is_temporary;
use crate::cli::files::paths::{directory_of, has_tmb_extension};
use crate::cli::files::peek::{Peek, peek};
use crate::cli::job::Skip;
use crate::cli::os::{self, FileId};
use crate::cli::ui::escape::quote;

/// One entry of a walk.
pub enum Found {
    Directory(SourceDirectory),
    /// A regular file that the command takes.
    File(PathBuf, Metadata),
    /// A mirror inside its source, or a source inside its mirror. It is not entered.
    OtherSide(PathBuf),
    Skipped(PathBuf, Skip),
    Unreadable(PathBuf, io::Error),
}

/// Gives the entries in order of name, each directory before what is in it. It never opens a
/// directory that it skips, which may be a dead mount.
pub struct Walk<'a> {
    root: &'a Path,
    inputs: Inputs,
    excludes: &'a Excludes,
    /// The mirror, in a walk of its source, or the reverse.
    other_side: Vec<FileSet>,
    enters_subdirectories: bool,
    /// The files that the walk leaves out without looking at them.
    omitted_files: HashSet<&'a OsStr>,
    /// The entries still to visit, with the next one last.
    to_visit: Vec<Entry>,
}

struct Entry {
    path: PathBuf,
    is_dir: bool,
}

impl<'a> Walk<'a> {
    pub fn new(root: &'a Path, inputs: Inputs, excludes: &'a Excludes) -> Self {
        let to_visit = vec![Entry { path: root.into(), is_dir: true }];
        Self {
            root,
            inputs,
            excludes,
            other_side: Vec::new(),
            enters_subdirectories: true,
            omitted_files: HashSet::new(),
            to_visit,
        }
    }

    /// Keeps the walk out of the directories `other_side`. One that is the walk's own root is
    /// ignored.
    pub fn staying_out_of<'p>(self, other_side: impl IntoIterator<Item = &'p Path>) -> Self {
        let others = other_side.into_iter().filter(|other| !is_same_directory(other, self.root));
        Self { other_side: others.map(FileSet::of_directory).collect(), ..self }
    }

    pub fn omitting_files(self, files: impl Iterator<Item = &'a Path>) -> Self {
        Self { omitted_files: files.map(Path::as_os_str).collect(), ..self }
    }

    pub fn recursive(self, enters_subdirectories: bool) -> Self {
        Self { enters_subdirectories, ..self }
    }

    pub fn files(self) -> impl Iterator<Item = PathBuf> {
        self.filter_map(|found| if let Found::File(path, _) = found { Some(path) } else { None })
    }

    fn visit(&mut self, Entry { path, is_dir }: Entry) -> Found {
        let is_root = path.as_os_str() == self.root.as_os_str();
        let below = path.strip_prefix(self.root).unwrap_or(&path);
        if !is_root && self.excludes.matches(below, is_dir, self.inputs) {
            return Found::Skipped(path, Skip::Excluded);
        }
        // The directory that the user names may itself be a link.
        let metadata = if is_root { fs::metadata(&path) } else { fs::symlink_metadata(&path) };
        let metadata = match metadata {
            Ok(metadata) => metadata,
            Err(error) => return self.unreadable(path, error),
        };
        if !metadata.is_dir() {
            return match self.reason_to_skip(&path, &metadata) {
                Some(skip) => Found::Skipped(path, skip),
                None => Found::File(path, metadata),
            };
        }
        let is_this = |other: &FileSet| other.contains(&path, FileId::of(&path, &metadata));
        if self.other_side.iter().any(is_this) {
            return Found::OtherSide(path);
        }
        let others = self.to_visit.len();
        match self.enter(&path) {
            Ok(()) => {
                let is_empty = self.to_visit.len() == others;
                Found::Directory(SourceDirectory { path, metadata, is_empty })
            }
            Err(error) => self.unreadable(path, error),
        }
    }

    fn enter(&mut self, directory: &Path) -> io::Result<()> {
        let mut entries = Vec::new();
        for entry in fs::read_dir(directory)? {
            let entry = entry?;
            let is_dir = entry.file_type().is_ok_and(|kind| kind.is_dir());
            let path = entry.path();
            let is_wanted = if is_dir {
                self.enters_subdirectories
            } else {
                !self.omitted_files.contains(path.as_os_str())
            };
            if is_wanted {
                entries.push(Entry { path, is_dir });
            }
        }
        entries.sort_unstable_by(|one, other| other.path.as_os_str().cmp(one.path.as_os_str()));
        self.to_visit.extend(entries);
        Ok(())
    }

    /// Why `-r` skips an entry that is not a directory, if it does.
    fn reason_to_skip(&self, path: &Path, metadata: &Metadata) -> Option<Skip> {
        if metadata.is_symlink() {
            return Some(Skip::SymbolicLink);
        } else if !metadata.is_file() {
            return Some(Skip::SpecialFile);
        } else if is_temporary(path) {
            return Some(Skip::TemporaryFile);
        }
        let is_foreign = || matches!(peek(File::open(path)), Peek::Foreign);
        let open_start = || File::open(path).map(|file| file.take(HEADER_SEARCH_LEN as u64));
        let is_ours = || peek(open_start()).is_encrypted();
        let name = path.file_name().unwrap_or_default().as_encoded_bytes();
        match (self.inputs, has_tmb_extension(path)) {
            (Inputs::Plain, false) => None,
            (Inputs::Plain, true) if !self.other_side.is_empty() => None,
            (Inputs::Plain, true) if metadata.len() > 0 && is_foreign() => {
                Some(Skip::PlainButNamedTmb)
            }
            (Inputs::Plain, true) => Some(Skip::NamedTmb),
            (Inputs::Encrypted, true) if name.starts_with(b"._") && is_foreign() => {
                Some(Skip::MacMetadata)
            }
            (Inputs::Encrypted, true) => None,
            (Inputs::Encrypted, false) if is_ours() => Some(Skip::EncryptedButNotNamedTmb),
            (Inputs::Encrypted, false) => Some(Skip::NotNamedTmb),
        }
    }

    fn unreadable(&self, path: PathBuf, error: io::Error) -> Found {
        let parent = directory_of(&path);
        let is_lost_and_found =
            path.ends_with("lost+found") && (parent == self.root || os::is_mount_point(parent));
        match error.kind() {
            ErrorKind::NotFound if path != self.root => Found::Skipped(path, Skip::Vanished),
            ErrorKind::PermissionDenied if is_lost_and_found => {
                Found::Skipped(path, Skip::LostAndFound)
            }
            _ => Found::Unreadable(path, error),
        }
    }
}

impl Iterator for Walk<'_> {
    type Item = Found;

    fn next(&mut self) -> Option<Found> {
        let entry = self.to_visit.pop()?;
        Some(self.visit(entry))
    }
}

pub fn cannot_read(error: io::Error, path: &Path) -> anyhow::Error {
    anyhow::Error::new(error).context(format!("cannot read {}", quote(path)))
}
