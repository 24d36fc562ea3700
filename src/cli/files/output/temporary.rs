//! A file with a hidden name beside its destination. A failure or a fatal signal removes it.

use std::fs::{self, File, OpenOptions};
use std::io;
use std::path::{Path, PathBuf};

use crate::cli::files::paths::directory_of;
use crate::cli::os::{self, Link};

const PREFIX: &str = ".tumbler-";
const SUFFIX: &str = ".tmp";
const DIGITS: usize = 16;

/// Whether `path` is named as tumbler's temporary files are.
pub fn is_temporary(path: &Path) -> bool {
    let name = path.file_name().and_then(|name| name.to_str()).unwrap_or_default();
    let middle = name.strip_prefix(PREFIX).and_then(|rest| rest.strip_suffix(SUFFIX));
    middle.is_some_and(|hex| hex.len() == DIGITS && hex.bytes().all(|b| b.is_ascii_hexdigit()))
}

pub struct Temporary {
    path: PathBuf,
    renamed: bool,
}

impl Temporary {
    /// Makes a new file beside `target`.
    pub fn create(target: &Path, options: &mut OpenOptions) -> io::Result<(Self, File)> {
        let path = new_name_beside(target)?;
        let mut held = os::hold_signals();
        let file = options.create_new(true).open(&path)?;
        held.add_temporary(&path, Some(&file));
        Ok((Self { path, renamed: false }, file))
    }

    /// Gives an `unnamed` file a name beside `target`, if the file system can link it.
    pub fn link(target: &Path, unnamed: &File) -> io::Result<Option<Self>> {
        let path = new_name_beside(target)?;
        let mut held = os::hold_signals();
        if os::link_unnamed(unnamed, &path)? == Link::Unsupported {
            return Ok(None);
        }
        held.add_temporary(&path, None);
        Ok(Some(Self { path, renamed: false }))
    }

    /// Closes the file that [`create`](Self::create) gave.
    pub fn close(&self, file: File) -> io::Result<()> {
        let outcome = os::close(file);
        os::hold_signals().mark_closed(&self.path);
        outcome
    }

    /// Calls `rename` with the temporary path to move the file away, while fatal signals are held
    /// off.
    pub fn rename(mut self, rename: impl FnOnce(&Path) -> io::Result<()>) -> io::Result<()> {
        let held = os::hold_signals();
        let outcome = rename(&self.path);
        drop(held);
        self.renamed = outcome.is_ok();
        outcome
    }
}

impl Drop for Temporary {
    fn drop(&mut self) {
        if !self.renamed {
            let _ = fs::remove_file(&self.path);
        }
        os::hold_signals().forget_temporary(&self.path);
    }
}

/// A random temporary name in the directory of `target`. It is short and does not include the
/// target's name, which may be at the length limit.
fn new_name_beside(target: &Path) -> io::Result<PathBuf> {
    let name = format!("{PREFIX}{:0DIGITS$x}{SUFFIX}", getrandom::u64()?);
    Ok(directory_of(target).join(name))
}
