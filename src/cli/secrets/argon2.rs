//! Running work that may need Argon2: one run at a time, only if there is the memory for it, and
//! with a spinner.

use std::io::Read;
use std::sync::{LazyLock, Mutex, PoisonError};

use anyhow::Result;
use tumbler_cipher::{Argon2Cost, EncryptedFile, Reason, Secret};

use crate::cli::os;
use crate::cli::ui::failure::{CliError, hint_for};
use crate::cli::ui::progress::Progress;

/// Calls `derive`, which runs Argon2 at `cost`, after checking the memory and waiting for any other
/// run to end. `cost` is `None` for a key, which needs no Argon2, and `derive` is then called at
/// once.
pub fn run<T>(cost: Option<Argon2Cost>, derive: impl FnOnce() -> T) -> Result<T> {
    static RUNNING: Mutex<()> = Mutex::new(());
    let Some(cost) = cost else { return Ok(derive()) };
    check_memory(cost)?;
    let _alone = RUNNING.lock().unwrap_or_else(PoisonError::into_inner);
    let _spinner = Progress::argon2();
    Ok(derive())
}

/// Fails unless `secret` opens `file`.
pub fn check(file: &EncryptedFile<impl Read>, secret: &Secret) -> Result<()> {
    let cost = if secret.is_passphrase() { file.header().argon2() } else { None };
    Ok(run(cost, || file.check(secret))??)
}

/// Fails if Argon2 at `cost` needs more memory than this process may use.
pub fn check_memory(cost: Argon2Cost) -> Result<()> {
    static LIMIT: LazyLock<Option<u64>> = LazyLock::new(os::memory_limit);
    if LIMIT.is_none_or(|limit| limit / 1024 > cost.memory_kib.into()) {
        return Ok(());
    }
    let mib = cost.memory_kib.div_ceil(1024);
    let message =
        format!("Argon2 needs {mib} MiB of memory, and this process may not have so much");
    Err(CliError::failure(message).hint(hint_for(Reason::OutOfMemory).unwrap_or_default()).into())
}
