//! The directory that `-o` names, and the directories that belong below it.

use std::collections::{HashMap, HashSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use anyhow::Result;

use super::directory::{Directory, DirectoryOptions, SourceDirectory};
use crate::cli::files::identity::is_same_directory;
use crate::cli::files::output::{explain_refused_name, is_temporary};
use crate::cli::files::paths::directory_of;
use crate::cli::job::{DirectoryChange, Notices};
use crate::cli::ui::escape::quote;
use crate::cli::ui::failure::CliError;

#[derive(Default)]
pub struct OutputDir {
    root: PathBuf,
    options: DirectoryOptions,
    /// The counterpart of each directory of the input, parents first.
    pub directories: Vec<Directory>,
    /// Links that stand where a directory should.
    links: Vec<PathBuf>,
    /// The root and the directories above it, as far as they have to be made, parents first.
    pub missing: Vec<PathBuf>,
    /// The directories that this run made, in order.
    pub(super) made: Vec<PathBuf>,
    contents: OnceLock<ExistingEntries>,
}

#[derive(Default)]
pub struct ExistingEntries {
    pub directories: HashSet<PathBuf>,
    /// Temporary files, which a run that was killed may have left.
    pub temporary_files: Vec<PathBuf>,
}

impl OutputDir {
    pub fn new(root: &Path, options: DirectoryOptions) -> Self {
        let root = root.components().collect();
        Self { root, options, ..Self::default() }
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    /// Whether the root is `source` itself, which then just gets its outputs beside their inputs.
    pub fn is_at(&self, source: &Path) -> bool {
        is_same_directory(&self.root, source)
    }

    /// Adds the counterpart of the directory `source`, which was found under `source_root`.
    pub fn add(&mut self, source_root: &Path, source: SourceDirectory) {
        let below = source.path.strip_prefix(source_root).unwrap_or(Path::new(""));
        let is_root = below.as_os_str().is_empty();
        let path = if is_root { self.root.clone() } else { self.root.join(below) };
        if !is_root && path.is_symlink() {
            self.links.push(path.clone());
        }
        self.directories.push(Directory::new(path, is_root, source, self.options));
    }

    /// Chooses the change to each directory, and fails those that cannot be made or entered.
    /// `is_a_source` says that the root is also one of the sources.
    pub fn decide(&mut self, is_a_source: bool, notices: &mut Notices) {
        let is_missing = |path: &&Path| !path.as_os_str().is_empty() && !path.exists();
        self.missing = self.root.ancestors().take_while(is_missing).map(Path::to_owned).collect();
        self.missing.reverse();
        for mut directory in merged(std::mem::take(&mut self.directories)) {
            let decided = match self.links.iter().find(|link| directory.path.starts_with(link)) {
                Some(link) => Err(self.link_error(link).into()),
                None => {
                    directory.decide(self.options.kind, is_a_source).map_err(anyhow::Error::new)
                }
            };
            if let Err(error) = decided {
                directory.change = DirectoryChange::Blocked;
                notices.fail(cannot_make(error, &directory.path));
            }
            self.directories.push(directory);
        }
    }

    /// What was in the root and in the counterparts of the input's directories before the run.
    pub fn existing_entries(&self) -> &ExistingEntries {
        self.contents.get_or_init(|| {
            let below = self.directories.iter().filter(|directory| !directory.is_root);
            let paths = [&self.root].into_iter().chain(below.map(|directory| &directory.path));
            let mut contents = ExistingEntries::default();
            for entry in
                paths.filter_map(|path| fs::read_dir(path).ok()).flatten().filter_map(Result::ok)
            {
                if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                    contents.directories.insert(entry.path());
                } else if is_temporary(entry.file_name().as_ref()) {
                    contents.temporary_files.push(entry.path());
                }
            }
            contents
        })
    }

    /// The path of `below`, unless a link on the way was seen to lead out of the root.
    pub fn place(&self, below: &Path) -> Result<PathBuf, CliError> {
        let mut path = self.root.join(below);
        // The path is kept for the whole run, and every file has one.
        path.shrink_to_fit();
        match self.links.iter().find(|link| directory_of(&path).starts_with(link)) {
            Some(link) => Err(self.link_error(link)),
            None => Ok(path),
        }
    }

    /// Fails if a directory between the root and `path` is a link now.
    pub fn check_no_link_above(&self, path: &Path) -> Result<()> {
        self.check_no_link(path.parent().unwrap_or(&self.root))
    }

    /// Fails if `directory`, or one between the root and it, is a link now.
    pub fn check_no_link(&self, directory: &Path) -> Result<()> {
        let mut below_root = directory.ancestors().take_while(|&path| path != self.root);
        match below_root.find(|path| path.is_symlink()) {
            Some(link) => Err(self.link_error(link).into()),
            None => Ok(()),
        }
    }

    fn link_error(&self, link: &Path) -> CliError {
        CliError::failure(format!(
            "{} is a link, and nothing is written outside {}",
            quote(link),
            quote(&self.root)
        ))
    }
}

/// Leaves one directory for each path, where several sources have a directory of that name.
fn merged(directories: Vec<Directory>) -> Vec<Directory> {
    let mut merged: Vec<Directory> = Vec::with_capacity(directories.len());
    let mut places = HashMap::new();
    for directory in directories {
        let place = *places.entry(directory.path.clone()).or_insert(merged.len());
        match merged.get_mut(place) {
            Some(first) => first.merge(&directory),
            None => merged.push(directory),
        }
    }
    merged
}

pub fn cannot_make(error: anyhow::Error, path: &Path) -> anyhow::Error {
    // Of several missing directories, the highest is the one that could not be made.
    let missing = path.ancestors().take_while(|path| path.file_name().is_some() && !path.exists());
    explain_refused_name(error, missing.last().unwrap_or(path), true)
        .context(format!("cannot make the directory {}", quote(path)))
}
