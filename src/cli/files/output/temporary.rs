//! A hidden name beside a file's destination, which failures and signals remove.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use crate::cli::files::paths::directory_of;
use crate::cli::os;

const PREFIX: &str = ".tumbler-";
const SUFFIX: &str = ".tmp";
const DIGITS: usize = 16;

/// Whether `path` has the name of one.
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
    /// Has `make` put a file under a new name. The name is short and owes nothing to the
    /// target's, which may be at the length limit.
    pub fn beside<T>(
        target: &Path,
        make: impl FnOnce(&Path) -> io::Result<T>,
    ) -> io::Result<(Self, T)> {
        let path =
            directory_of(target).join(format!("{PREFIX}{:0DIGITS$x}{SUFFIX}", getrandom::u64()?));
        let mut held = os::hold_signals();
        let made = make(&path)?;
        held.add_temporary(&path);
        Ok((Self { path, renamed: false }, made))
    }

    /// Has `rename` take the file elsewhere, with no signal in the middle.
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
