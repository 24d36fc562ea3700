//! `--rm`: deciding which originals go, and removing each once its output is known to be good.

use std::fs::{self, File, Metadata};
use std::io;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use tumbler_cipher::{EncryptedFile, Secret};

use crate::cli::files::compare::{Comparer, Comparison};
use crate::cli::job::{Decision, EncryptSettings, Job, Removal, Skip, Task};
use crate::cli::os::{self, Durability};
use crate::cli::secrets::SecretSource;
use crate::cli::secrets::secret_guard::{self, Veto};
use crate::cli::ui::escape::quote;
use crate::cli::ui::failure::{CliError, ErrorHint, FAILURE};

pub const HAS_OTHER_LINKS: &str = "has other hard links, which keep the plaintext";

pub fn check_removable(job: &Job) -> Result<()> {
    if job.file().is_none_or(Path::is_symlink) {
        let message = "--rm removes only regular files, and not links, pipes or devices";
        return Err(CliError::usage(message).into());
    }
    Ok(())
}

/// Adds to a `decision` what `--rm` does with the input, unless the input holds the secret. Such an
/// input is kept, or is skipped if its output would replace a file that may be of use.
pub fn decide_removal(
    job: &Job,
    decision: Decision,
    settings: &EncryptSettings,
    secrets: &SecretSource,
) -> Result<Decision> {
    let Decision::Do(action, _) = decision else { return Ok(decision) };
    Ok(match secret_guard::veto(job, &action, settings, secrets)? {
        Some(Veto::Replacing) => Decision::Skip(Skip::HoldsSecretWithOutput),
        Some(Veto::Removing) => Decision::Do(action, Removal::KeepSecret),
        None if settings.remove => Decision::Do(action, Removal::Remove),
        None => Decision::Do(action, Removal::NotAsked),
    })
}

/// Removes the input of `task`, if its output is durable and reads back equal to it. `opened` is
/// the input's state before its first byte was read.
pub fn remove_original(
    task: &Task,
    opened: &Metadata,
    durability: Durability,
    secret: &Secret,
) -> Result<()> {
    let (Some(path), Some(copy)) = (task.job.file(), task.job.destination.path()) else {
        bail!("it is no longer a regular file, and is kept");
    };
    let original = Original { path, opened, copy, secret, threads: task.threads };
    original.remove(durability).with_context(|| match path.try_exists() {
        Ok(false) => format!("wrote {}, but the original is gone already", quote(copy)),
        _ => format!("wrote {} but kept the original", quote(copy)),
    })
}

struct Original<'a> {
    path: &'a Path,
    opened: &'a Metadata,
    copy: &'a Path,
    secret: &'a Secret,
    threads: usize,
}

impl Original<'_> {
    fn remove(&self, durability: Durability) -> Result<()> {
        if durability == Durability::NotPromised {
            let message = "the file system cannot promise that the output is on disk";
            let hint = "unmount the disk, mount it and verify the output, then remove the original";
            return Err(CliError::failure(message).hint(hint).into());
        }
        self.check_unchanged()?;
        let hint = Some("do not trust the output; encrypt again".into());
        self.read_copy_back()
            .context("reading it back failed")
            .context(ErrorHint { code: Some(FAILURE), hint })?;
        self.check_unchanged()?;
        os::die_if_signalled();
        Ok(fs::remove_file(self.path)?)
    }

    fn check_unchanged(&self) -> Result<()> {
        if os::is_unchanged(self.opened, &fs::symlink_metadata(self.path)?) {
            return Ok(());
        }
        Err(CliError::failure("it has changed since it was opened")
            .hint("encrypt it again, with -f, once nothing is writing to it")
            .into())
    }

    /// Decrypts the copy from the disk, and compares it with the original as that is now.
    fn read_copy_back(&self) -> Result<()> {
        let copy = File::open(self.copy)?;
        os::drop_from_page_cache(&copy);
        let mut comparer = Comparer::new(os::open_no_follow(self.path)?);
        let copy = EncryptedFile::open(copy)?.threads(self.threads);
        copy.decrypt(self.secret, &mut comparer).map_err(io::Error::from)?;
        ensure!(comparer.finish()? == Comparison::Same, "it differs from the original");
        Ok(())
    }
}
