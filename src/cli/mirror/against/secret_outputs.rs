//! The outputs of files that hold the secret in use. The secret may rightly fail to open them.

use std::fs;
use std::path::Path;

use anyhow::Result;

use crate::cli::files::input::Source;
use crate::cli::files::peek::{Peek, peek};
use crate::cli::job::Skip;
use crate::cli::os;
use crate::cli::secrets::SecretSource;

/// Whether `original` holds the secret in use, and its `output` looks like a protected key.
pub fn is_protected_copy(output: &Path, original: &Path, secrets: &SecretSource) -> bool {
    let is_held = || -> Result<bool> { Ok(secrets.is_held_by(&Source::at(original).open()?)?) };
    may_be_protected_key(output) && original.is_file() && is_held().unwrap_or(false)
}

/// Why the `output` of a key or passphrase file of this run is skipped, if the secret does not
/// open it.
pub fn skip_output_of_secret(output: &Path) -> Skip {
    if may_be_protected_key(output) {
        Skip::ProtectedCopyOfOriginal
    } else {
        Skip::SecretLeftBehind
    }
}

fn may_be_protected_key(path: &Path) -> bool {
    let Peek::Header(file) = peek(os::open_no_follow(path)) else { return false };
    fs::metadata(path).is_ok_and(|metadata| file.header().may_be_protected_key(metadata.len()))
}
