//! `tumbler rekey`

use std::ffi::OsString;
use std::io;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use anyhow::{Context, Result};
use clap::ValueHint;
use tumbler_cipher::{
    Argon2Cost, Decryptor, EncryptOptions, Encryptor, Error, Header, Reason, Secret, SharedSalt,
};

use crate::cli::args::help;
use crate::cli::args::options::ThreadOptions;
use crate::cli::args::secret::{KdfOptions, SecretOptions};
use crate::cli::files::batch::{Batch, Inputs, Layout, Outcome, Request, Task};
use crate::cli::files::output::{CommitOptions, Content, Inherit, Output, Overwrite, Rules};
use crate::cli::os;
use crate::cli::secrets::{SecretFlags, SecretSource, argon2};
use crate::cli::ui::failure::{CliError, ErrorHint, Reported};
use crate::cli::ui::report;

const EXAMPLES: &str = "\
Examples:
  tumbler rekey report.pdf.tmb           # asks for the old passphrase, then the new
  tumbler rekey -r backup -k old.key --new-key-file new.key
  tumbler rekey my.key                   # a protected key's passphrase";

/// Change the key or passphrase of files
///
/// Each file is encrypted again and replaced, but only once all of it has verified, and no
/// plaintext reaches the disk. Its settings, armor, owner, mode and time stay. Argon2's cost is the
/// greater of the file's and the default, unless options set it.
///
/// A file that fails is untouched, and the rest go on. After an interruption, run the same command
/// again: files that have the new secret are skipped. Copies and other hard links keep the old
/// secret.
#[derive(clap::Args)]
#[command(after_long_help = help::closing(EXAMPLES, help::OPENS_FILES))]
#[command(mut_group("KdfOptions", |group| group.conflicts_with("new_key_file")))]
#[command(mut_arg("kdf_memory", |arg| arg.help("Argon2 memory, 32K to 2G").long_help(None)))]
#[command(mut_arg("kdf_passes", |arg| arg.help("Argon2 passes, 1 to 16")))]
#[command(mut_arg("key_file", |arg| arg.help("The old key is in FILE")))]
#[command(mut_arg("passphrase_file", |arg| arg.help("The old passphrase is in FILE")))]
#[command(mut_arg("passphrase_env", |arg| arg.help("The old passphrase is in VAR")))]
pub struct Args {
    /// Files to change
    #[arg(value_name = "FILE", value_hint = ValueHint::AnyPath, required = true)]
    files: Vec<PathBuf>,

    /// Change each .tmb file under a directory
    #[arg(short, long)]
    recursive: bool,

    #[command(flatten)]
    old: SecretOptions,

    /// The new key is in FILE
    ///
    /// If the key is protected, its passphrase is asked for once, or taken from
    /// --new-passphrase-file or --new-passphrase-env.
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    new_key_file: Option<PathBuf>,

    /// The new passphrase is in FILE
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    new_passphrase_file: Option<PathBuf>,

    /// The new passphrase is in VAR
    #[arg(long, value_name = "VAR", value_hint = ValueHint::Other, conflicts_with = "new_passphrase_file")]
    new_passphrase_env: Option<OsString>,

    #[command(flatten)]
    kdf: KdfOptions,

    #[command(flatten)]
    threads: ThreadOptions,
}

pub fn run(args: &Args) -> Result<()> {
    let least = args.kdf.apply(EncryptOptions::default());
    least.check()?;
    let request = Request {
        verb: "rekey",
        files: &args.files,
        recursive: args.recursive,
        inputs: Inputs::Encrypted,
        layout: Layout::InPlace,
        threads: args.threads.count(),
    };
    let mut in_use = request.validate()?;
    let old = SecretSource::load(args.old.flags(), &mut in_use, request.threads)?;
    let new = SecretSource::load(args.new_secret(), &mut in_use, request.threads)?;
    let mut batch = Batch::gather(request, &mut in_use);

    batch.sift(|task| match task.file().and_then(|path| in_use.secret_role_of(path)) {
        None => Ok(true),
        Some(role) => {
            Err(CliError::usage(format!("it is {role} in use, which is never rewritten"))
                .hint(
                    "to change a protected key's passphrase, rekey the key file alone, with no -k",
                )
                .into())
        }
    });
    let rules = Rules::new(&in_use, Overwrite::Forced, Content::Text);
    batch.check_outputs(&rules);
    if !check_old_secret(&mut batch, &old, &new)? {
        return batch.end();
    }

    let rekeying = Rekeying {
        args,
        rules,
        old,
        new: new.for_new(least.argon2())?,
        salt: (batch.len() > 1).then(SharedSalt::new).transpose()?,
    };
    let changed_any = AtomicBool::new(false);
    let outcome = batch.run(
        "rekeying",
        |task| rekeying.rekey(task),
        |task, had_other_links, _| {
            let name = task.source().name();
            task.note(format_args!("{name} has the new secret"));
            if had_other_links {
                report::warn_of(&name, "has other hard links, which keep the old secret");
            }
            changed_any.store(true, Relaxed);
            Ok(())
        },
    );
    if changed_any.into_inner() {
        report::warn("any copies, backups and other hard links still open with the old secret");
    }
    outcome
}

/// Makes sure of the old secret before a new one is asked for. It says whether any file is left.
fn check_old_secret(batch: &mut Batch, old: &SecretSource, new: &SecretSource) -> Result<bool> {
    let header = |task: &Task| task.encrypted(task.open()?).map(|(file, _)| file);
    // The prompt names the first file that a passphrase could open.
    let mut first: Option<(Option<Argon2Cost>, String)> = None;
    batch.sift(|task| {
        let advise = |error: anyhow::Error| match error.downcast_ref().and_then(Error::reason) {
            Some(Reason::NotEncrypted) => error.context(ErrorHint::new(
                "rekey takes encrypted files; to protect a plain key: tumbler encrypt -a KEY -o NEW",
            )),
            _ => error,
        };
        let cost = header(task).map_err(advise)?.header().argon2();
        if first.as_ref().is_none_or(|(first, _)| first.is_none() && cost.is_some()) {
            first = Some((cost, task.source().name()));
        }
        Ok(true)
    });
    let Some((cost, name)) = first else { return Ok(false) };

    let opens_one = |secret: &Secret| {
        let mut outcome = Ok(());
        // From the end, since an interrupted run has changed those at the start.
        for task in batch.tasks().rev() {
            match header(&task).and_then(|file| argon2::check(&file, secret)) {
                Ok(()) => return Ok(()),
                Err(error) if outcome.is_ok() || task.source().name() == name => {
                    outcome = Err(error)
                }
                Err(_) => {}
            }
        }
        outcome
    };
    match old.find(cost, &name, opens_one) {
        Err(error) if new.must_ask() || error.is::<Reported>() => {
            Err(error).context(format!("cannot rekey {name}"))
        }
        // Every file may have the new secret already, and that takes no prompt to see.
        _ => Ok(true),
    }
}

struct Rekeying<'a> {
    args: &'a Args,
    rules: Rules<'a>,
    old: SecretSource,
    new: Arc<Secret>,
    salt: Option<SharedSalt>,
}

impl Rekeying<'_> {
    /// What it keeps is whether the old file has other hard links.
    fn rekey(&self, task: &Task) -> Result<Outcome<bool>> {
        let (name, input) = (task.source().name(), task.open()?);
        let opened = input.opened().cloned().context("it is no longer a regular file")?;
        let (file, gauge) = task.encrypted(input)?;
        let secret = self.old.open(&file, &name).or_else(|error| {
            argon2::check(&file, &self.new).map(|()| Arc::clone(&self.new)).or(Err(error))
        })?;
        let options = self.options(file.header()).threads(task.threads);
        let cost = self.new.is_passphrase().then(|| options.argon2());
        if secret == self.new && file.header().argon2() == cost {
            let _bar = gauge.show("verifying");
            file.decrypt(&secret, io::sink())?;
            task.note(format_args!("skipped {name}, which has the new secret already"));
            return Ok(Outcome::PassedOver);
        }

        let mut plaintext = Decryptor::of_file(file, &secret)?;
        let mut output = Output::open(&task.destination, &self.rules)?;
        let written = argon2::run(cost, || Encryptor::new(&mut output, &self.new, &options))?
            .and_then(|encryptor| {
                let _bar = gauge.show("rekeying");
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

        let had_other_links = os::has_other_links(&opened);
        let commit_options = CommitOptions {
            access: Inherit::Everything,
            modified: opened.modified().ok(),
            replace_only: Some(opened),
            ..CommitOptions::default()
        };
        Ok(Outcome::Done(output.close(commit_options)?, had_other_links))
    }

    fn options(&self, header: &Header) -> EncryptOptions {
        let options = EncryptOptions::like(header);
        let (own, usual) = (options.argon2(), Argon2Cost::default());
        let options = options.kdf_memory_kib(own.memory_kib.max(usual.memory_kib));
        let options = self.args.kdf.apply(options.kdf_passes(own.passes.max(usual.passes)));
        self.salt.map_or(options, |salt| options.shared_salt(salt))
    }
}

impl Args {
    fn new_secret(&self) -> SecretFlags<'_> {
        SecretFlags {
            key_file: self.new_key_file.as_deref(),
            passphrase_file: self.new_passphrase_file.as_deref(),
            passphrase_env: self.new_passphrase_env.as_deref(),
            new: true,
        }
    }
}
