//! `tumbler encrypt`: its arguments and its plan. `encrypt/work.rs` encrypts one file, and
//! `encrypt/remove.rs` decides and does what `--rm` asks for.

mod remove;
mod work;

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use anyhow::Result;
use clap::ValueHint;
use tumbler_cipher::EncryptOptions;

use self::work::Encryption;
use super::preserve;
use super::start::start;
use crate::cli::args::help;
use crate::cli::args::options::{
    ExcludeOption, PlacementOptions, STUDY, ThreadOptions, VariantOptions, VerboseOption,
};
use crate::cli::args::secret::{KdfOptions, SecretOptions};
use crate::cli::batch::{Draft, Operation, Request, carry_out, print_plan};
use crate::cli::files::hard_links::HardLinks;
use crate::cli::files::in_use::FilesInUse;
use crate::cli::files::output::{Content, Overwrite, Rules};
use crate::cli::job::{Action, EncryptSettings, Job};
use crate::cli::mirror::{Backup, Mode, Prune, Update, check_prune_request};
use crate::cli::secrets::{SecretSource, secret_guard};
use crate::cli::tree::{Excludes, Inputs, RunKind, reopen_shut_directories};
use crate::cli::ui::failure::CliError;

const EXAMPLES: &str = "\
Examples:
  # This asks for a passphrase:
  tumbler encrypt report.pdf
  tumbler encrypt -k my.key --rm --preserve *.pdf
  tumbler encrypt -k my.key -r --update=changed photos -o backup
  tumbler encrypt -k my.key -r --update=changed --prune photos -o backup --dry-run
  tar cf - photos | tumbler encrypt -k my.key -o photos.tar.tmb
  echo hello | tumbler encrypt -k my.key --armor";

const FORCE_HELP: &str = "Replace an existing output file\n\nIn a pipe, tumbler cannot see that the \
    sender failed, so a partial stream replaces a good file. To renew an archive, write it under a new \
    name, and rename it only if the whole pipeline has succeeded.";

/// Encrypt files, directories or a pipe
///
/// Each FILE becomes FILE.tmb, and is kept unless --rm is given. The data is masked with the
/// paper's cipher and then sealed with AES-256-GCM under an independent key. With no key or passphrase option, the
/// passphrase is asked for on the terminal, twice.
#[derive(clap::Args)]
#[command(after_long_help = help::closing(EXAMPLES, help::TAKES_SECRET))]
#[command(mut_args(help::only_in_long_help(&["passphrase_env", "kdf_memory", "pure", "tumblers", "op", "oscillator", "extra_churn"])))]
#[command(mut_arg("force", |arg| arg.long_help(FORCE_HELP)))]
#[command(mut_group("KdfOptions", |group| group.conflicts_with("key_file")))]
pub struct Args {
    /// Files to encrypt; none, or -, is standard input
    #[arg(value_name = "FILE", value_hint = ValueHint::AnyPath)]
    files: Vec<PathBuf>,

    #[command(flatten)]
    placement: PlacementOptions,

    /// Encrypt each file under a directory
    ///
    /// It takes hidden files too. It skips links and special files, and without -o it skips .tmb
    /// files. With -o DIR, the outputs form the same tree under DIR. File names are not hidden; to
    /// hide them, pipe tar into tumbler.
    #[arg(short, long)]
    recursive: bool,

    #[command(flatten)]
    exclude: ExcludeOption,

    /// Skip up-to-date files; for backups, use =changed
    ///
    /// For backups, use --update=changed. It redoes a file whose length, time or status has
    /// changed, and checks the secret against every output. Exit code 0 then means that each
    /// file has an output of the right length and time, under this secret.
    ///
    /// -u, or --update=older, redoes a file only if it is newer than its output, and only warns of a
    /// wrong length or secret. Both replace an output that is empty or cut short, and give each
    /// output its input's time.
    #[arg(short, long, value_name = "WHEN", value_enum, hide_possible_values = true)]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "older")]
    update: Option<Mode>,

    /// Remove outputs whose originals are gone
    ///
    /// It makes the mirror match the source, whatever became of the source, and it is final. It
    /// removes whatever this secret opens and the source lacks, including the only copy of a file
    /// that --rm removed, and the outputs of another source or a nested mirror. Look at --dry-run
    /// first. It needs -r, --update=changed, -o DIR and one source directory.
    ///
    /// It starts once every new output is on the disk, and removes nothing after any failure. It
    /// keeps files under another secret, excluded files, and what looks like a key that keygen
    /// --protect wrote.
    ///
    /// Two guards stop only gross mistakes. --prune=force lifts them, and -f does not. The first
    /// keeps the outputs of an empty source directory, unless they total at most 1 MiB and the
    /// directory was modified after they were written. The second refuses a run that would remove
    /// more outputs than it finds originals for. The emptied directory with the most outputs is left
    /// out of that count, so at worst the whole mirror goes.
    #[arg(long, value_name = "force", value_enum, hide_possible_values = true)]
    #[arg(require_equals = true, conflicts_with = "rm")]
    prune: Option<Option<PruneValue>>,

    /// Delete each original once it is safely encrypted
    ///
    /// An original goes once its output is on the disk, has been read back and matches it. But
    /// removing is not erasing: the data stays on the disk until something overwrites it, and in any snapshots
    /// and backups. A passphrase that is mistyped in the same way twice locks your only copy.
    ///
    /// To get modes and dates back, give --preserve both here and to decrypt.
    #[arg(long)]
    rm: bool,

    /// Write the output as text, for mail or pasting
    #[arg(short, long)]
    armor: bool,

    #[command(flatten)]
    secret: SecretOptions,

    #[command(flatten)]
    kdf: KdfOptions,

    #[command(flatten)]
    verbose: VerboseOption,

    #[command(flatten)]
    threads: ThreadOptions,

    /// Encrypt with the paper's weak cipher alone, without AES
    ///
    /// AES-256-GCM then only authenticates, and secrecy rests on the paper's cipher alone, which
    /// has known weaknesses and no independent review. Use it only for study.
    ///
    /// The IV in the header is not the IV that the cipher gets. The seed and each chunk's IV are
    /// derived from the secret and the header.
    #[arg(long, help_heading = STUDY)]
    pure: bool,

    /// Use T tumblers in each block, 48 to 106 [default: 48]
    #[arg(long, value_name = "T", value_hint = ValueHint::Other, help_heading = STUDY)]
    tumblers: Option<usize>,

    #[command(flatten)]
    variant: VariantOptions,
}

/// What may follow `--prune=`.
#[derive(Clone, Copy, clap::ValueEnum)]
enum PruneValue {
    /// Even most of the mirror, and what was in a directory that is now empty
    Force,
}

pub fn run(args: &Args) -> Result<()> {
    // Check the request.
    let settings = args.settings()?;
    args.placement.warn_if_stdout_expected(&args.files, args.recursive);
    let excludes = args.exclude.excludes()?;
    let request = args.request(&excludes)?;
    let (mut in_use, secrets) = start(&request, &args.secret)?;

    // Plan: list the inputs, check their outputs, and decide what becomes of each.
    let mut draft = Draft::find_inputs(request, &mut in_use);
    if settings.preserve {
        preserve::warn_if_owners_are_lost(&mut draft);
        preserve::warn_if_root_is_wider(&mut draft);
    }
    if let Some(output_dir) = draft.request.layout.output_dir()
        && !settings.dry_run
    {
        reopen_shut_directories(output_dir);
    }
    let rules = args.rules(&in_use);
    draft.check_outputs(&rules);
    draft.skip_if(secret_guard::skip_if_output_exists);
    let mut hard_links = HardLinks::default();
    if settings.remove {
        draft.require(remove::check_removable);
        hard_links = draft.warn_of_other_hard_links(remove::HAS_OTHER_LINKS);
    }
    let decide_removal =
        |job: &Job, decision| remove::decide_removal(job, decision, &settings, &secrets);
    let (plan, backup) = if let Some(update) = args.update(&settings, &secrets) {
        let (plan, backup) = Backup::plan(draft, update, &secrets, &in_use, decide_removal);
        (plan, Some(backup))
    } else {
        secrets.show_notices_before_prompt(&mut draft);
        let plan = draft.decide(|job| decide_removal(job, Action::write_over(job.existing).into()));
        (plan, None)
    };

    // Encrypt each file, and commit its output.
    let encryption = Encryption::new(&plan, &settings, rules, secrets, backup, hard_links)?;
    if settings.dry_run {
        return print_plan(plan, &encryption, &in_use);
    }
    carry_out(plan, &encryption)
}

impl Args {
    fn request<'a>(&'a self, excludes: &'a Excludes) -> Result<Request<'a>, CliError> {
        let is_typing = self.files.is_empty() && io::stdin().is_terminal();
        if is_typing
            && !self.armor
            && self.placement.given().is_none()
            && io::stdout().is_terminal()
        {
            let hint = "name a file: tumbler encrypt FILE; to type a message, use --armor";
            return Err(CliError::usage("encrypt needs a file, or data from a pipe").hint(hint));
        }
        if self.rm && self.update == Some(Mode::Older) {
            return Err(CliError::usage("-u cannot be used with --rm").hint("--update=changed can"));
        }
        let kind = if self.update.is_some() { RunKind::Update } else { RunKind::Encrypt };
        let request = Request {
            recursive: self.recursive,
            excludes,
            verbose: self.verbose.verbose,
            inputs: Inputs::Plain,
            layout: self.placement.layout(self.recursive, kind),
            threads: self.threads.count(),
            is_incremental: self.update.is_some(),
            prints_list: self.placement.dry_run,
            ..Request::new(Operation::Encrypt, &self.files)
        };
        if self.prune.is_some() {
            check_prune_request(&request, self.update == Some(Mode::Changed))?;
        }
        Ok(request)
    }

    fn settings(&self) -> Result<EncryptSettings> {
        Ok(EncryptSettings {
            options: self.options()?,
            force: self.placement.output.overwrite() == Overwrite::Forced,
            remove: self.rm,
            preserve: self.placement.preserve,
            pure: self.pure,
            armor: self.armor,
            dry_run: self.placement.dry_run,
        })
    }

    /// The update that `--update` and `--prune` ask for, or `None` without `--update`.
    fn update<'a>(
        &self,
        settings: &'a EncryptSettings,
        secrets: &SecretSource,
    ) -> Option<Update<'a>> {
        let prune = match self.prune {
            None => Prune::Off,
            Some(None) => Prune::Guarded,
            Some(Some(PruneValue::Force)) => Prune::Forced,
        };
        Some(Update {
            mode: self.update?,
            prune,
            settings,
            passphrase_is_typed: secrets.will_ask_for_passphrase(),
        })
    }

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

    fn rules<'a>(&self, in_use: &'a FilesInUse) -> Rules<'a> {
        let overwrite = match self.placement.output.overwrite() {
            Overwrite::NotForced if self.update.is_some() => Overwrite::Update,
            Overwrite::NotForced if self.recursive => Overwrite::NotForcedInBackup,
            asked => asked,
        };
        let binary = Content::Binary("use -o FILE, a pipe, or --armor for text");
        let content = if self.armor { Content::Text } else { binary };
        let needs_file = if self.rm { Some("--rm") } else { self.update.and(Some("--update")) };
        Rules { needs_file, ..Rules::new(in_use, overwrite, content) }
    }
}
