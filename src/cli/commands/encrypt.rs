//! `tumbler encrypt`

use std::fs::{self, Metadata};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use anyhow::Result;
use clap::ValueHint;
use tumbler_cipher::{EncryptOptions, EncryptedFile, Encryptor, Secret, SharedSalt};

use super::placed;
use crate::cli::args::help;
use crate::cli::args::options::{PlacementOptions, STUDY, ThreadOptions, VariantOptions};
use crate::cli::args::secret::{KdfOptions, SecretOptions};
use crate::cli::files::batch::{Batch, Inputs, Outcome, Request, Task};
use crate::cli::files::in_use::FilesInUse;
use crate::cli::files::input::{Input, MAX_SIDE_INPUT_LEN, is_encrypted};
use crate::cli::files::original::Original;
use crate::cli::files::output::{Content, Destination, Output, Overwrite, Rules};
use crate::cli::os::Durability;
use crate::cli::secrets::{SecretSource, argon2};
use crate::cli::ui::failure::CliError;
use crate::cli::ui::report;

const EXAMPLES: &str = "\
Examples:
  tumbler encrypt report.pdf             # asks for a passphrase
  tumbler encrypt -k my.key --rm *.pdf
  tumbler encrypt -k my.key -r -u photos -o /mnt/backup/photos
  tar c photos | tumbler encrypt -k my.key -o photos.tar.tmb
  echo hello | tumbler encrypt -k my.key --armor";

/// Encrypt each FILE to FILE.tmb, or a pipe
///
/// The original is kept, unless --rm is given. The data is masked with the paper's cipher and then
/// sealed with AES-256-GCM under an independent key. With no key or passphrase option, the
/// passphrase is asked for on the terminal, twice.
#[derive(clap::Args)]
#[command(after_long_help = help::closing(EXAMPLES, help::TAKES_SECRET))]
#[command(mut_args(help::only_in_long_help(&["pure", "tumblers", "op", "oscillator", "extra_churn"])))]
#[command(mut_group("KdfOptions", |group| group.conflicts_with("key_file")))]
pub struct Args {
    /// Files to encrypt; none, or -, is standard input
    #[arg(value_name = "FILE", value_hint = ValueHint::AnyPath)]
    files: Vec<PathBuf>,

    #[command(flatten)]
    placement: PlacementOptions,

    /// Encrypt each file under a directory
    ///
    /// Hidden files too, but no links or special files, and no .tmb files unless -o names a
    /// mirror. File names are not hidden; to hide them, pipe tar into tumbler.
    #[arg(short, long)]
    recursive: bool,

    /// Replace an output only if its input is newer
    ///
    /// Each output gets the time that its input had when it was opened.
    #[arg(short, long)]
    update: bool,

    /// Remove each original; removing is not erasing
    ///
    /// Only once its output is on the disk, has been read back and matches it. The data stays on
    /// the disk until something overwrites it, and in any snapshots and backups.
    #[arg(long, conflicts_with = "update")]
    rm: bool,

    /// Write text that survives mail and pasting
    #[arg(short, long)]
    armor: bool,

    #[command(flatten)]
    secret: SecretOptions,

    #[command(flatten)]
    kdf: KdfOptions,

    #[command(flatten)]
    threads: ThreadOptions,

    /// Give up AES: secrecy rests on the weak cipher
    ///
    /// AES-256-GCM then only authenticates, and secrecy rests on the paper's cipher alone, which
    /// has known weaknesses and no independent review. Use it only for study.
    #[arg(long, help_heading = STUDY)]
    pure: bool,

    /// Tumblers a block, 48 to 106 [default: 48]
    #[arg(long, value_name = "T", value_hint = ValueHint::Other, help_heading = STUDY)]
    tumblers: Option<usize>,

    #[command(flatten)]
    variant: VariantOptions,
}

pub fn run(args: &Args) -> Result<()> {
    let mut options = args.options()?;
    placed::warn_if_stdout_expected(&args.files, args.recursive, &args.placement);
    let request = Request {
        verb: "encrypt",
        files: &args.files,
        recursive: args.recursive,
        inputs: Inputs::Plain,
        layout: args.placement.layout(args.recursive),
        threads: args.threads.count(),
    };
    let mut in_use = request.validate()?;
    let secrets = SecretSource::load(args.secret.flags(), &mut in_use, request.threads)?;
    let mut batch = Batch::gather(request, &mut in_use);

    let binary = Content::Binary("use -o FILE, a pipe, or --armor for text");
    let content = if args.armor { Content::Text } else { binary };
    let needs_file = args.rm.then_some("--rm").or(args.update.then_some("-u"));
    let rules = Rules { needs_file, ..Rules::new(&in_use, args.overwrite(), content) };
    batch.check_outputs(&rules);
    // The files in use are known before any prompt, and their copies only after it.
    batch.sift(|task| {
        let replacing = task.file().filter(|_| replaces(task));
        let role = replacing.and_then(|path| in_use.secret_role_of(path));
        Ok(role.inspect(|role| spare_output(task, &format!("is {role}"))).is_none())
    });
    if needs_file.is_some() {
        batch.sift(|task| args.is_due(task));
    }
    if batch.len() > 1 {
        options = options.shared_salt(SharedSalt::new()?);
    }
    batch.run(
        "encrypting",
        |task| args.encrypt(task, &rules, &secrets, options.threads(task.threads)),
        |task, sealed, saved| {
            let removes = args.rm && !sealed.holds_secret;
            if args.rm && !removes {
                report::warn(format_args!(
                    "{} holds the secret in use, and is not removed",
                    task.source().name()
                ));
            }
            if removes {
                sealed.remove_original(task, saved)?;
            }
            placed::announce(task, if removes { "removed" } else { "kept" });
            Ok(())
        },
    )
}

/// Whether the output would replace a file that the user did not name.
fn replaces(task: &Task) -> bool {
    matches!(&task.destination, Destination::Derived(path) if path.is_file())
}

/// A secret that is encrypted under itself is no backup, and in `encrypt -f *` it would replace
/// one that is, such as a protected key.
fn spare_output(task: &Task, why: &str) {
    let (input, output) = (task.source().name(), task.destination.name());
    report::note(format_args!("skipped {input}, which {why} in use, and kept {output}"));
}

/// Whether the input is a key or passphrase file of this run, or a copy of one, or spells `secret`.
fn holds_secret(task: &Task, input: &Input, secret: &Secret, in_use: &FilesInUse) -> Result<bool> {
    let (Some(path), Some(opened)) = (task.file(), input.opened()) else { return Ok(false) };
    let is_in_use = in_use.secret_role_of(path).is_some();
    if is_in_use || opened.len() > MAX_SIDE_INPUT_LEN as u64 {
        return Ok(is_in_use);
    }
    let contents = input.peek(MAX_SIDE_INPUT_LEN)?;
    let read =
        if secret.is_passphrase() { Secret::from_passphrase_file } else { Secret::from_key_file };
    Ok(in_use.was_side_input(&contents) || read(&contents).is_ok_and(|read| read == *secret))
}

/// What `--rm` needs to know of a file that has been encrypted.
struct Sealed {
    opened: Option<Metadata>,
    secret: Arc<Secret>,
    holds_secret: bool,
}

impl Sealed {
    fn remove_original(&self, task: &Task, saved: Durability) -> Result<()> {
        let (Some(path), Some(opened), Some(copy)) =
            (task.file(), &self.opened, task.destination.path())
        else {
            anyhow::bail!("it is no longer a regular file, and is kept");
        };
        Original { path, opened }.remove(copy, saved, &self.secret, task.threads)
    }
}

impl Args {
    fn options(&self) -> Result<EncryptOptions> {
        let options = self.kdf.apply(EncryptOptions::default()).armor(self.armor).pure(self.pure);
        let variant = &self.variant;
        let options = options
            .op(variant.op.get())
            .oscillator(variant.oscillator)
            .extra_churn(variant.extra_churn);
        let options = self.tumblers.map_or(options, |count| options.tumblers(count));
        options.check()?;
        Ok(options)
    }

    fn overwrite(&self) -> Overwrite {
        match self.placement.output.overwrite() {
            Overwrite::NotForced if self.update => Overwrite::Update,
            asked => asked,
        }
    }

    /// Under `--rm` or `-u`: whether the file is to be encrypted.
    fn is_due(&self, task: &Task) -> Result<bool> {
        let Some(path) = task.file().filter(|path| !(self.rm && path.is_symlink())) else {
            return Err(CliError::usage(match self.rm {
                true => "--rm removes only regular files, and not links, pipes or devices",
                false => "-u needs a regular file, whose time it can compare",
            })
            .into());
        };
        let Some(output) = task.destination.path().filter(|output| self.update && output.exists())
        else {
            return Ok(true);
        };
        let (name, found) = (task.destination.name(), fs::metadata(output)?);
        let is_newer = fs::metadata(path)?.modified()? > found.modified()?;
        match (is_encrypted(output), is_newer) {
            (true, false) => task.note(format_args!("{name} is up to date")),
            (false, false) => {
                report::warn_of(&name, "is no older than its input, but is not a tumbler file")
            }
            (false, true) if !self.overwrite().allows(output) => {
                let refusal =
                    CliError::failure(format!("{name} exists, and is not a tumbler file"));
                return Err(refusal.hint(self.overwrite().hint()).into());
            }
            _ => {}
        }
        Ok(is_newer)
    }

    fn encrypt(
        &self,
        task: &Task,
        rules: &Rules,
        secrets: &SecretSource,
        options: EncryptOptions,
    ) -> Result<Outcome<Sealed>> {
        let (name, mut input) = (task.source().name(), task.open()?);
        let mut output = Output::open(&task.destination, rules)?;
        let secret = secrets.for_new(options.argon2())?;
        let replaces = replaces(task);
        let holds_secret =
            (self.rm || replaces) && holds_secret(task, &input, &secret, rules.in_use)?;
        if holds_secret && replaces {
            spare_output(task, "holds the secret");
            return Ok(Outcome::PassedOver);
        }
        let opened = input.opened().cloned();
        let mut commit_options = placed::commit_options(task, opened.as_ref(), &self.placement);
        if let Some(time) = opened.as_ref().filter(|_| self.update).map(Metadata::modified) {
            commit_options.round_up_before =
                Some(wait_for_next_tick(*commit_options.modified.insert(time?), &name));
        }

        let to_terminal = output.is_terminal();
        if to_terminal {
            input.buffer_terminal_input()?;
        }
        let cost = secret.is_passphrase().then(|| options.argon2());
        let written = argon2::run(cost, || Encryptor::new(&mut output, &secret, &options))?
            .and_then(|encryptor| {
                if !to_terminal {
                    input.announce_if_terminal();
                }
                input.watch();
                let _bar = input.gauge().hide_if(to_terminal).show("encrypting");
                encryptor.finish_with(&mut input).map(drop)
            });
        written.map_err(|error| output.name_in_error(error))?;
        input.check_changes()?;

        if EncryptedFile::open(input.start()).is_ok() {
            report::warn_of(&name, "is a tumbler file already, and is now encrypted twice");
        }
        commit_options.keep_replaced = input.was_empty_stream();
        Ok(Outcome::Done(output.close(commit_options)?, Sealed { opened, secret, holds_secret }))
    }
}

/// Waits until a change to a file last changed at `modified` would get a later time, so that `-u`
/// sees it. Returns a time before which no such change can be dated.
fn wait_for_next_tick(modified: SystemTime, name: &str) -> SystemTime {
    // A whole second suggests a file system such as FAT, and otherwise the kernel's tick counts.
    let is_coarse = modified.duration_since(UNIX_EPOCH).is_ok_and(|time| time.subsec_nanos() == 0);
    let tick = Duration::from_millis(if is_coarse { 2020 } else { 20 });
    match modified.elapsed() {
        Ok(age) => std::thread::sleep(tick.saturating_sub(age)),
        Err(_) => {
            report::warn_of(name, "is dated in the future, so -u will miss changes until then")
        }
    }
    SystemTime::now() - tick
}
