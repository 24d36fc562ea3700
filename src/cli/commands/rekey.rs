//! `tumbler rekey`. In its folder, `work` encrypts one file again.

mod work;

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::path::PathBuf;

use anyhow::Result;
use clap::ValueHint;
use tumbler_cipher::{Argon2Cost, EncryptOptions, Error, Reason, Secret, SharedSalt};

use self::work::Rekeying;
use super::start::start;
use crate::cli::args::help;
use crate::cli::args::options::{ThreadOptions, VerboseOption};
use crate::cli::args::secret::{KdfOptions, SecretOptions};
use crate::cli::batch::{Draft, Layout, Operation, Request, carry_out};
use crate::cli::files::output::{Content, Overwrite, Rules};
use crate::cli::files::paths::directory_of;
use crate::cli::job::{Action, Job, Jobs};
use crate::cli::secrets::{SecretFlags, SecretSource, argon2, secret_guard};
use crate::cli::tree::Unlocked;
use crate::cli::ui::failure::{ErrorHint, Reported};
use crate::cli::ui::report::counted;

const EXAMPLES: &str = "\
Examples:
  # This asks for the old passphrase, and then the new:
  tumbler rekey report.pdf.tmb
  tumbler rekey -r backup -k old.key --new-key-file new.key
  # Change the passphrase of a protected key:
  tumbler rekey my.key";

const OLD_KEY_HELP: &str = "The old key is in FILE\n\nIf the key is protected, its passphrase is \
    asked for once, or taken from --passphrase-file or --passphrase-env.";

/// Change the key or passphrase of files
///
/// Each file is encrypted again and replaced, but only once all of it has verified, and no
/// plaintext reaches the disk. Its settings, armor, owner, mode and time stay. Argon2's cost is the
/// greater of the file's and the default, unless options set it.
///
/// A file that fails is untouched, and the rest go on. After an interruption, run the same command
/// again: files that have the new secret are skipped. Copies and other hard links keep the old
/// secret.
///
/// The old secret no longer opens the file, so a new passphrase that is mistyped in the same way
/// twice locks you out. Keep a copy of the file until you have tried the new passphrase.
#[derive(clap::Args)]
#[command(after_long_help = help::closing(EXAMPLES, help::OPENS_FILES))]
#[command(mut_group("KdfOptions", |group| group.conflicts_with("new_key_file")))]
#[command(mut_arg("kdf_memory", |arg| arg.help("Memory per guess, 32K to 2G").long_help(None)))]
#[command(mut_arg("kdf_passes", |arg| arg.help("Passes over that memory, 1 to 16")))]
#[command(mut_arg("key_file", |arg| arg.help("The old key is in FILE").long_help(OLD_KEY_HELP)))]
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
    verbose: VerboseOption,

    #[command(flatten)]
    threads: ThreadOptions,
}

pub fn run(args: &Args) -> Result<()> {
    let least = args.kdf.apply(EncryptOptions::default());
    least.check()?;
    let request = Request {
        recursive: args.recursive,
        verbose: args.verbose.verbose,
        layout: Layout::InPlace,
        threads: args.threads.count(),
        ..Request::new(Operation::Rekey, &args.files)
    };
    let (mut in_use, old) = start(&request, &args.old)?;
    let old = old.called_old();
    let new = SecretSource::load(args.new_secret(), &mut in_use, request.threads)?;

    let mut draft = Draft::find_inputs(request, &mut in_use);
    let rules = Rules::new(&in_use, Overwrite::Forced, Content::Text);
    draft.require(secret_guard::check_not_in_use);
    draft.check_outputs(&rules);
    draft.require(check_header);
    let hard_links = draft.warn_of_other_hard_links(work::HAS_OTHER_LINKS);
    let salt = if draft.jobs.len() > 1 { Some(SharedSalt::new()?) } else { None };
    old.show_notices_before_prompt(&mut draft);
    new.show_notices_before_prompt(&mut draft);
    let plan = match ask_for_secrets(&draft.jobs, &old, &new, least.argon2()) {
        Ok(()) => draft.decide(|_| Ok(Action::Overwrite.into())),
        Err(error) => draft.refuse(error),
    };

    let _directories = unlock_directories(plan.steps.iter().map(|step| &*step.job));
    carry_out(plan, &Rekeying { kdf: &args.kdf, rules, old, new, salt, hard_links })
}

/// Makes the directories of `jobs` writable until the result is dropped. A mirror's directory is
/// read-only if its source is.
fn unlock_directories<'a>(jobs: impl Iterator<Item = &'a Job>) -> Vec<Unlocked> {
    let found = jobs.filter(|job| job.was_found);
    let directories: BTreeSet<_> = found.map(|job| directory_of(&job.path)).collect();
    directories.into_iter().filter_map(Unlocked::new).collect()
}

fn check_header(job: &Job) -> Result<()> {
    let Err(error) = job.read_header() else { return Ok(()) };
    if error.downcast_ref().and_then(Error::reason) == Some(Reason::NotEncrypted) {
        let hint =
            "rekey takes encrypted files; to protect a plain key: tumbler encrypt -a KEY -o NEW";
        return Err(error.context(ErrorHint::new(hint)));
    }
    Err(error)
}

fn ask_for_secrets(
    jobs: &Jobs,
    old: &SecretSource,
    new: &SecretSource,
    cost: Argon2Cost,
) -> Result<()> {
    if jobs.is_empty() {
        return Ok(());
    }
    check_old_secret(jobs, old, new)?;
    new.for_new_unless(cost, |typed| doubt_new_passphrase(jobs, old, typed)).map(drop)
}

/// A reason to doubt the `new` passphrase, if some file opens with neither it nor the old secret.
/// After an interruption, that shows that it is not the one that was typed before.
fn doubt_new_passphrase(jobs: &Jobs, old: &SecretSource, new: &Secret) -> Option<String> {
    let mut shut = jobs.iter().filter(|job| {
        let Ok(file) = job.read_header() else { return false };
        file.header().argon2().is_some()
            && old.open(&file, &job.name()).is_err()
            && argon2::check(&file, new).is_err()
    });
    let example = shut.next()?.name();
    let count = counted(1 + shut.count() as u64, "file");
    Some(format!("neither the old secret nor this passphrase opens {count}, such as {example}"))
}

/// Makes sure that the old secret opens one of `jobs`, before a new one is asked for.
fn check_old_secret(jobs: &Jobs, old: &SecretSource, new: &SecretSource) -> Result<()> {
    // The prompt names the first file that a passphrase could open.
    let cost_of = |job: &Job| job.read_header().ok()?.header().argon2();
    let named = jobs.iter().find(|job| cost_of(job).is_some()).unwrap_or(&jobs[0]);
    let opens = |job: &Job, secret: &Secret| argon2::check(&job.read_header()?, secret);
    let opens_one = |secret: &Secret| {
        // From the end, since an interrupted run has changed those at the start.
        let mut others = jobs.iter().rev().filter(|job| job.number != named.number);
        if others.any(|job| opens(job, secret).is_ok()) { Ok(()) } else { opens(named, secret) }
    };
    match old.find(cost_of(named), &named.name(), opens_one) {
        Err(error) if new.will_ask_for_passphrase() || error.is::<Reported>() => {
            Err(error.context(format!("cannot rekey {}", named.name())))
        }
        // Every file may have the new secret already, and that takes no prompt to see.
        _ => Ok(()),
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
