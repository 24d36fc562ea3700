//! `--dry-run`: what writing or removing a file would fail on, found without doing either.

use std::collections::HashMap;
use std::fs;
use std::io::{self, ErrorKind};
use std::path::Path;

use anyhow::{Context, Result};

use super::layout::Layout;
use crate::cli::files::output::cannot_write;
use crate::cli::files::paths::{directory_of, follow_links};
use crate::cli::os;
use crate::cli::tree::{Directory, cannot_make, not_a_directory};
use crate::cli::ui::escape::quote;

/// The directories under `-o`, as the real run would have made and unlocked them.
pub struct Foresight<'a> {
    makes_directories: bool,
    directories: HashMap<&'a Path, &'a Directory>,
}

impl<'a> Foresight<'a> {
    pub fn of(layout: &'a Layout) -> Self {
        let directories =
            layout.directories().iter().map(|directory| (&*directory.path, directory));
        Self {
            makes_directories: layout.output_dir().is_some(),
            directories: directories.collect(),
        }
    }

    pub fn check_write(&self, output: &Path) -> Result<()> {
        self.check_new_file(&follow_links(output).path)
            .with_context(|| cannot_write(&quote(output)))
    }

    /// Fails as making `directory`, and any missing directories above it, would.
    pub fn check_make(&self, directory: &Path) -> Result<()> {
        let is_in_the_way = |path: &Path| fs::symlink_metadata(path).is_ok() && !path.is_dir();
        let outcome = if directory.is_dir() {
            Ok(())
        } else if directory.ancestors().any(is_in_the_way) {
            Err(not_a_directory())
        } else {
            self.check_new_name(directory)
        };
        outcome.map_err(|error| cannot_make(error.into(), directory))
    }

    fn check_new_file(&self, path: &Path) -> io::Result<()> {
        if self.directories.contains_key(path) {
            return Err(ErrorKind::IsADirectory.into());
        }
        self.check_new_name(path)
    }

    fn check_new_name(&self, path: &Path) -> io::Result<()> {
        let mut directory = directory_of(path);
        while self.makes_directories && !directory.exists() && directory != directory_of(directory)
        {
            directory = directory_of(directory);
        }
        // The nearest directory that exists can tell whether the name is too long.
        if let Err(error) =
            fs::symlink_metadata(directory.join(path.file_name().unwrap_or_default()))
            && error.kind() == ErrorKind::InvalidFilename
        {
            return Err(error);
        }
        let is_unlocked =
            self.directories.get(directory).is_some_and(|planned| planned.is_unlocked);
        check_directory(directory, is_unlocked)
    }
}

/// Fails unless this user could add names to `directory` and remove them. `is_unlocked` says that
/// the real run would first make it writable, which only its owner can do.
pub fn check_directory(directory: &Path, is_unlocked: bool) -> io::Result<()> {
    match os::check_writable(directory) {
        Err(error) if error.kind() == ErrorKind::PermissionDenied && is_unlocked => {
            if os::is_own(&fs::metadata(directory)?) { Ok(()) } else { Err(error) }
        }
        outcome => outcome,
    }
}
