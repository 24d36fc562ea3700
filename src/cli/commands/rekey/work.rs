//! Encrypting one file again, under the new secret.

use std::fs::Metadata;
use std::io::{self, BufRead};
use std::sync::Arc;

use anyhow::{Context, Result};
use tumbler_cipher::{
    Argon2Cost, Decryptor, EncryptOptions, EncryptedFile, Encryptor, Header, Reason, Secret,
    SharedSalt,
};

use crate::cli::args::secret::KdfOptions;
use crate::cli::batch::{FileCommand, Plan, Worked};
use crate::cli::files::hard_links::HardLinks;
use crate::cli::files::input::HEADER_SEARCH_LEN;
use crate::cli::files::output::{CommitOptions, Expected, Inherit, Output, Rules};
use crate::cli::job::{Level, Outcome, Reporter, Skip, Task};
use crate::cli::os::Durability;
use crate::cli::secrets::secret_guard;
use crate::cli::secrets::{SecretSource, argon2};
use crate::cli::ui::failure::CliError;
use crate::cli::ui::report::{self, Warning};

pub const HAS_OTHER_LINKS: &str = "has other hard links, which keep the secret that they have";

pub struct Rekeying<'a> {
    pub kdf: &'a KdfOptions,
    pub rules: Rules<'a>,
    pub old: SecretSource,
    pub new: SecretSource,
    pub salt: Option<SharedSalt>,
    pub hard_links: HardLinks,
}

impl FileCommand for Rekeying<'_> {
    /// The state of the old file.
    type Pending = Metadata;

    const LABEL: &'static str = "rekeying";

    fn has_settled_secret(&self) -> bool {
        self.old.is_settled() && self.new.is_settled()
    }

    fn work(&self, task: &mut Task) -> Result<Worked<Metadata>> {
        let name = task.job.name();
        let new = self.new.for_new(self.kdf.apply(EncryptOptions::default()).argon2())?;
        let input = task.job.open()?;
        let opened = input.opened().cloned().context("it is no longer a regular file")?;
        let (file, gauge) = task.read_header(input)?;
        let secret = self.old.open(&file, &name).or_else(|error| {
            argon2::check(&file, &new).map(|()| Arc::clone(&new)).or(Err(error))
        })?;
        let options = self.options(file.header()).threads(task.threads);
        let cost = new.is_passphrase().then(|| options.argon2());
        if secret == new && file.header().argon2() == cost {
            let metered = gauge.plaintext_meter(file.header()).watch(io::sink());
            let _bar = gauge.show("verifying");
            file.decrypt(&secret, metered)?;
            let mut plaintext = Decryptor::of_file(task.job.read_header()?, &secret)?;
            self.warn_of_inner_layer(task, &new, plaintext.fill_buf()?);
            return Ok(Worked::Finished(Outcome::Skipped(Skip::HasNewSecret)));
        }

        let mut plaintext = Decryptor::of_file(file, &secret)?;
        let start = plaintext.fill_buf()?;
        if secret != new
            && let Some(skip) = secret_guard::skip_rekey(start, &self.new)
        {
            return Ok(Worked::Finished(Outcome::Skipped(skip)));
        }
        self.warn_of_inner_layer(task, &new, start);
        let mut output = Output::open(&task.job.destination, &self.rules)?;
        // The new file is as long as the old one.
        let metered = gauge.meter(|len| len).watch(&mut output);
        let written =
            argon2::run(cost, || Encryptor::new(metered, &new, &options))?.and_then(|encryptor| {
                let _bar = gauge.show(Self::LABEL);
                encryptor.finish_with(&mut plaintext).map(drop)
            });
        written.map_err(|error| match error.reason() {
            Some(Reason::Read) => io::Error::from(error).into(),
            _ => output.name_in_error(error),
        })?;
        if plaintext.has_text_around() {
            let refusal = CliError::failure("it has text around its armor, which would be lost");
            return Err(refusal.hint("move the armor to a file of its own, and rekey that").into());
        }

        let commit = CommitOptions {
            access: Inherit::Everything,
            modified: opened.modified().ok(),
            expected: Expected::Input(opened.clone()),
            ..CommitOptions::default()
        };
        Ok(Worked::AwaitsCommit(output.close(commit, &mut task.warnings)?, opened))
    }

    fn after_commit(
        &self,
        task: &mut Task,
        old: Metadata,
        commit: Result<Durability>,
    ) -> Result<Outcome> {
        commit?;
        self.hard_links.record_unlink(&task.job.path, &old);
        Ok(Outcome::Done(
            Level::NoteUnlessRecursive,
            format!("{} has the new secret", task.job.name()),
        ))
    }

    fn finish(&self, _: &Plan, _: Durability, reporter: &mut Reporter) -> Result<()> {
        for name in self.hard_links.unforeseen_survivors() {
            reporter.warn(Warning::new(name, HAS_OTHER_LINKS));
        }
        if reporter.has_done_any() {
            report::note(
                "any copies and backups still open with the old secret. A file's size and time \
                 stay, so rsync and rclone need --checksum to update them",
            );
        }
        Ok(())
    }
}

impl Rekeying<'_> {
    /// Warns if the plaintext, which begins with `start`, is itself a tumbler file under the old
    /// secret.
    fn warn_of_inner_layer(&self, task: &mut Task, new: &Secret, start: &[u8]) {
        let Ok(inner) = EncryptedFile::open(&start[..start.len().min(HEADER_SEARCH_LEN)]) else {
            return;
        };
        if self.old.open(&inner, &task.job.name()).is_ok_and(|old| *old != *new) {
            task.warn("is encrypted twice, and its inner layer still needs the old secret");
        }
    }

    /// The settings for the new file: those of the old `header`, at no less than the default Argon2
    /// cost unless flags set one.
    fn options(&self, header: &Header) -> EncryptOptions {
        let options = EncryptOptions::like(header);
        let own = options.argon2();
        let usual = Argon2Cost::default();
        let options = options.kdf_memory_kib(own.memory_kib.max(usual.memory_kib));
        let options = self.kdf.apply(options.kdf_passes(own.passes.max(usual.passes)));
        self.salt.map_or(options, |salt| options.shared_salt(salt))
    }
}
