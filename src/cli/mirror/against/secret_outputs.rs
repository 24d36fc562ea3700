//! The outputs of files that hold the secret in use. The secret may rightly fail to open them.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Result;

use crate::cli::batch::Draft;
use crate::cli::files::input::Source;
use crate::cli::files::peek::{Peek, peek};
use crate::cli::job::Skip;
use crate::cli::os;
use crate::cli::secrets::SecretSource;
use crate::cli::ui::escape::quote;
use crate::cli::ui::report::Warning;

/// Whether `original` holds the secret in use, and its `output` looks like a protected key.
pub fn is_protected_copy(output: &Path, original: &Path, secrets: &SecretSource) -> bool {
    let is_held = || -> Result<bool> { Ok(secrets.is_held_by(&Source::at(original).open()?)?) };
    may_be_protected_key(output) && original.is_file() && is_held().unwrap_or(false)
}

/// The outputs that the run's key and passphrase files have, though `-r` skips those files.
pub fn outputs_of_files_in_use(draft: &Draft) -> Vec<PathBuf> {
    let in_use = draft.notices.skipped().filter(|(_, skip)| matches!(skip, Skip::InUse(_)));
    let outputs = in_use.filter_map(|(job, _)| job.destination.path());
    outputs.filter(|output| output.is_file()).map(Path::to_owned).collect()
}

/// Warns if the secret does not open the `output` of one of its own files, as after a `rekey`.
pub fn warn_if_left_behind(output: &Path, secrets: &SecretSource) -> Option<Warning> {
    let open = || secrets.open(&Source::at(output).open()?.read_header()?, &quote(output));
    if may_be_protected_key(output) || open().is_ok() {
        return None;
    }
    let text = "is the output of the secret in use, which does not open it; remove it, or a restore will fail on it";
    Some(Warning::new(quote(output), text))
}

fn may_be_protected_key(path: &Path) -> bool {
    let Peek::Header(file) = peek(os::open_no_follow(path)) else { return false };
    fs::metadata(path).is_ok_and(|metadata| file.header().may_be_protected_key(metadata.len()))
}
