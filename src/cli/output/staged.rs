//! A file that gets its name only once it is complete and on disk.
//!
//! Where the file system allows, it has no name at all until then, so that not even SIGKILL
//! leaves plaintext behind. Elsewhere it is a hidden file that failures and signals remove.

use std::fs::Permissions;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use tempfile::{Builder, NamedTempFile, TempPath};

use super::paced::Paced;
use super::rules::Overwrite;
use crate::cli::paths::directory_of;
use crate::cli::{interrupt, os};

/// The file to be made.
pub struct Target {
    pub path: PathBuf,
    pub overwrite: Overwrite,
    pub private: bool,
    /// Those of the file that is being replaced.
    pub old_permissions: Option<Permissions>,
}

pub struct Staged {
    file: Paced,
    temporary: Option<TempPath>,
    target: Target,
}

impl Staged {
    pub fn create(target: Target) -> io::Result<Self> {
        let directory = directory_of(&target.path);
        let options = os::creating(target.private, target.old_permissions.as_ref());
        if let Some(file) = os::create_unnamed(directory, &options) {
            return Ok(Self { file: Paced::new(file), temporary: None, target });
        }
        let mut undo = interrupt::hold()?;
        let named = make_beside(&target.path, |path| options.clone().create_new(true).open(path))?;
        let (file, temporary) = named.into_parts();
        undo.temporary = Some(temporary.to_path_buf());
        Ok(Self { file: Paced::new(file), temporary: Some(temporary), target })
    }

    pub fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes)
    }

    pub fn commit(self) -> io::Result<()> {
        let Self { file, temporary, target } = self;
        let file = file.finish()?;
        file.sync_all()?;
        // Some file systems report errors only at a close, and an unnamed file must stay open
        // until it is linked. Closing a duplicate asks them.
        os::close(file.try_clone()?)?;
        os::halt_if_interrupted();

        let named = match (temporary, target.overwrite) {
            (None, Overwrite::Forced) => {
                // A link cannot replace a file, so the data has a second name for an instant.
                let _no_signals = interrupt::hold()?;
                let linked = make_beside(&target.path, |path| os::link_unnamed(&file, path))?;
                linked.persist(&target.path).map_err(|failed| failed.error)
            }
            (None, _) => os::link_unnamed(&file, &target.path),
            (Some(temporary), overwrite) => {
                let mut undo = interrupt::hold()?;
                undo.temporary = None;
                let renamed = match overwrite {
                    Overwrite::Forced => temporary.persist(&target.path),
                    _ => temporary.persist_noclobber(&target.path),
                };
                renamed.map_err(|failed| failed.error)
            }
        };
        named.map_err(|error| match error.kind() {
            ErrorKind::AlreadyExists => io::Error::other(target.overwrite.refusal()),
            _ => error,
        })?;
        os::sync_directory(directory_of(&target.path))
    }
}

/// The temporary name is short and owes nothing to the target's, which may be at the length limit.
fn make_beside<F>(
    target: &Path,
    make: impl FnMut(&Path) -> io::Result<F>,
) -> io::Result<NamedTempFile<F>> {
    Builder::new().prefix(".tumbler-").suffix(".tmp").make_in(directory_of(target), make)
}
