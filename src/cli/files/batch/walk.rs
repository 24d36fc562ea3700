//! Listing what is under a directory, and what `-r` makes of each entry.

use std::fs::Metadata;
use std::io;
use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

use super::decision::Skip;
use super::layout::Inputs;
use crate::cli::files::identity::FileSet;
use crate::cli::files::output::is_temporary;
use crate::cli::files::paths::has_tmb_extension;
use crate::cli::os::FileId;
use crate::cli::ui::escape::quote;

pub enum Found {
    Directory(PathBuf, Metadata),
    /// A regular file that the command takes.
    File(PathBuf, Metadata),
    Skipped(PathBuf, Skip),
    Failed(anyhow::Error),
}

/// Gives the entries in order of name, each directory before what is in it.
pub struct Walk<'a> {
    root: &'a Path,
    inputs: Inputs,
    /// The directory that the outputs go to, unless they go beside their inputs.
    mirror: Option<FileSet>,
    entries: walkdir::IntoIter,
}

impl<'a> Walk<'a> {
    pub fn new(root: &'a Path, inputs: Inputs, mirror: Option<FileSet>) -> Self {
        Self { root, inputs, mirror, entries: WalkDir::new(root).sort_by_file_name().into_iter() }
    }

    /// `None` for an entry of which there is nothing to say.
    fn look_at(&mut self, entry: DirEntry) -> Option<Found> {
        // The directory that the user names may itself be a link.
        let followed = if entry.depth() == 0 { self.root.metadata().ok() } else { None };
        let metadata = match followed.map_or_else(|| entry.metadata(), Ok) {
            Ok(metadata) => metadata,
            // A directory that cannot be looked at cannot be listed either, and that comes next.
            Err(_) if entry.file_type().is_dir() => return None,
            Err(error) => return Some(self.failure(error)),
        };
        let path = entry.into_path();
        if !metadata.is_dir() {
            return Some(match self.reason_to_skip(&path, &metadata) {
                Some(skip) => Found::Skipped(path, skip),
                None => Found::File(path, metadata),
            });
        }
        let id = FileId::of(&path, &metadata);
        if self.mirror.as_ref().is_some_and(|mirror| mirror.contains(&path, id)) {
            self.entries.skip_current_dir();
            return None;
        }
        Some(Found::Directory(path, metadata))
    }

    fn reason_to_skip(&self, path: &Path, metadata: &Metadata) -> Option<Skip> {
        if metadata.is_symlink() {
            return Some(Skip::SymbolicLink);
        } else if !metadata.is_file() {
            return Some(Skip::SpecialFile);
        } else if is_temporary(path) {
            return Some(Skip::TemporaryFile);
        }
        match self.inputs {
            Inputs::Plain if self.mirror.is_none() && has_tmb_extension(path) => {
                Some(Skip::NamedTmb)
            }
            Inputs::Encrypted if !has_tmb_extension(path) => Some(Skip::NotNamedTmb),
            _ => None,
        }
    }

    fn failure(&self, error: walkdir::Error) -> Found {
        let context = format!("cannot read {}", quote(error.path().unwrap_or(self.root)));
        let cause = error.into_io_error().unwrap_or(io::ErrorKind::Other.into());
        Found::Failed(anyhow::Error::new(cause).context(context))
    }
}

impl Iterator for Walk<'_> {
    type Item = Found;

    fn next(&mut self) -> Option<Found> {
        loop {
            let found = match self.entries.next()? {
                Ok(entry) => self.look_at(entry),
                Err(error) => Some(self.failure(error)),
            };
            if found.is_some() {
                return found;
            }
        }
    }
}
