//! The list that `--against` prints: the outputs that the secret opens, and that have no original.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use anyhow::Result;

use crate::cli::files::in_use::FilesInUse;
use crate::cli::files::output::Output;
use crate::cli::ui::escape::{escape, quote};
use crate::cli::ui::report::{self, counted};

#[derive(Default)]
pub struct Orphans {
    paths: Mutex<Vec<PathBuf>>,
}

impl Orphans {
    pub fn add(&self, path: &Path) {
        self.paths.lock().unwrap_or_else(PoisonError::into_inner).push(path.into());
    }

    /// Prints the orphans, one on each line. A script may remove what is listed, so a name is exact
    /// unless it could break its line or steer a terminal.
    pub fn list(&self, in_use: &FilesInUse) -> Result<()> {
        let mut orphans = self.paths.lock().unwrap_or_else(PoisonError::into_inner);
        orphans.sort_unstable();
        if orphans.is_empty() {
            return Ok(());
        }
        let mut output = Output::stdout(in_use)?;
        for path in orphans.iter() {
            let exact = path.as_os_str().as_encoded_bytes();
            let is_unsafe = |byte: &u8| byte.is_ascii_control() && !b"\t\r".contains(byte);
            if !output.is_terminal() && !exact.iter().any(is_unsafe) {
                output.put([exact, b"\n"].concat())?;
                continue;
            }
            let escaped = escape(path.as_os_str());
            let is_another_file = escaped.as_bytes() != exact && Path::new(&escaped).exists();
            if !output.is_terminal() || is_another_file {
                report::warn(format_args!(
                    "{} has no original, and its name cannot be listed exactly",
                    quote(path)
                ));
            }
            if !is_another_file {
                output.put(escaped + "\n")?;
            }
        }
        output.finish()?;
        let count = counted(orphans.len() as u64, "output");
        report::note(format_args!(
            "the original is gone for {count}, as listed; a restore would bring back each"
        ));
        Ok(())
    }
}
