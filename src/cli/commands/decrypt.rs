//! `tumbler decrypt`. In its folder, `restore` holds the checks for decrypting whole directories.

mod restore;

use std::path::PathBuf;

use anyhow::Result;
use clap::ValueHint;
use tumbler_cipher::Survey;

use super::preserve;
use super::start::start;
use crate::cli::args::options::{ExcludeOption, PlacementOptions, ThreadOptions, VerboseOption};
use crate::cli::args::secret::SecretOptions;
use crate::cli::args::{help, size};
use crate::cli::batch::{
    Draft, FileCommand, Layout, Operation, Preview, Request, Worked, carry_out, print_plan,
};
use crate::cli::files::modeless::ModelessDisks;
use crate::cli::files::output::{
    CommitOptions, Content, Existing, Inherit, Output, Overwrite, Rules,
};
use crate::cli::job::{Action, Job, Outcome, Skip, Task, report_lost_range, report_salvage};
use crate::cli::os::Durability;
use crate::cli::secrets::SecretSource;
use crate::cli::tree::RunKind;
use crate::cli::ui::failure::CliError;

const EXAMPLES: &str = "\
Examples:
  # This writes report.pdf:
  tumbler decrypt report.pdf.tmb
  tumbler decrypt -k my.key -r --preserve backup -o restored
  mkdir new && tumbler decrypt -k my.key -c photos.tar.tmb | tar xf - -C new
  tumbler decrypt -k my.key disk.tmb --offset 1G --length 4K -o piece
  tumbler decrypt --salvage damaged.tmb -o rescued";

/// Decrypt files, directories or a pipe
///
/// Each FILE.tmb becomes FILE.
/// Every setting comes from the file's header, and armor is detected. No byte is written before
/// it has verified, and a file appears only once all of it has. A byte range goes to standard output
/// unless -o is given, so that a part never takes the name of the whole.
#[derive(clap::Args)]
#[command(after_long_help = help::closing(EXAMPLES, help::OPENS_FILES))]
#[command(mut_args(help::only_in_long_help(&["offset", "length"])))]
pub struct Args {
    /// Files to decrypt; none, or -, is standard input
    #[arg(value_name = "FILE", value_hint = ValueHint::AnyPath)]
    files: Vec<PathBuf>,

    #[command(flatten)]
    placement: PlacementOptions,

    /// Decrypt each .tmb file under a directory
    #[arg(short, long, conflicts_with_all = ["offset", "length", "salvage"])]
    recursive: bool,

    #[command(flatten)]
    exclude: ExcludeOption,

    /// Write only the files that are missing
    ///
    /// An output that exists is left as it is, and that is no failure. This finishes a restore
    /// that was interrupted, or brings back deleted files without touching newer edits.
    #[arg(long, conflicts_with_all = ["force", "salvage"])]
    skip_existing: bool,

    #[command(flatten)]
    secret: SecretOptions,

    /// Start at this byte of the plaintext
    #[arg(long, value_name = "SIZE", value_hint = ValueHint::Other, value_parser = size::parse)]
    offset: Option<u64>,

    /// Write at most this many bytes, such as 4096 or 1M
    #[arg(long, value_name = "SIZE", value_hint = ValueHint::Other, value_parser = size::parse)]
    length: Option<u64>,

    /// Rescue the intact parts of a damaged file
    ///
    /// Every 64 KiB chunk that verifies is written at its own offset, with zeros where one is
    /// lost, and the lost ranges are listed. Bytes after the file's end are skipped. It needs
    /// -o, and replaces nothing, even with -f. The output is kept, but the exit code is 4 unless
    /// all was recovered.
    #[arg(long, conflicts_with_all = ["offset", "length"])]
    salvage: bool,

    #[command(flatten)]
    verbose: VerboseOption,

    #[command(flatten)]
    threads: ThreadOptions,
}

pub fn run(args: &Args) -> Result<()> {
    let excludes = args.exclude.excludes()?;
    let operation = if args.salvage { Operation::Salvage } else { Operation::Decrypt };
    let request = Request {
        recursive: args.recursive,
        excludes: &excludes,
        verbose: args.verbose.verbose,
        layout: args.layout()?,
        threads: args.threads.count(),
        is_incremental: args.skip_existing,
        prints_list: args.placement.dry_run,
        ..Request::new(operation, &args.files)
    };
    let (mut in_use, secrets) = start(&request, &args.secret)?;
    let mut draft = Draft::find_inputs(request, &mut in_use);

    let mut modeless = ModelessDisks::default();
    if args.placement.preserve {
        preserve::warn_if_owners_are_lost(&mut draft);
        modeless = restore::ignore_made_up_modes(&mut draft);
    }
    let content = Content::Unknown("use -o FILE, or a pipe");
    let rules = Rules::new(&in_use, args.overwrite(), content).private();
    restore::fail_where_a_directory_is_in_the_way(&mut draft);
    draft.check_outputs(&rules);
    if args.skip_existing {
        draft.skip_if(|job| (job.existing == Existing::File).then_some(Skip::OutputExists));
    }
    restore::warn_of_wider_directories(&mut draft);
    let plan = draft.decide(|job| Ok(Action::write_over(job.existing).into()));
    let decryption = Decryption { args, rules, secrets, modeless };
    if args.placement.dry_run {
        return print_plan(plan, &decryption, &in_use);
    }
    carry_out(plan, &decryption)
}

impl Args {
    fn overwrite(&self) -> Overwrite {
        match self.placement.output.overwrite() {
            _ if self.salvage => Overwrite::NeverForSalvage,
            _ if self.skip_existing => Overwrite::Skip,
            Overwrite::NotForced if self.recursive || self.files.len() > 1 => {
                Overwrite::NotForcedInRestore
            }
            asked => asked,
        }
    }

    /// Where the outputs go. A range or a salvage never gets the name of the whole file.
    fn layout(&self) -> Result<Layout> {
        let is_range = self.offset.is_some() || self.length.is_some();
        if (is_range || self.salvage) && self.files.len() > 1 {
            Err(CliError::usage("--offset, --length and --salvage take one file at a time").into())
        } else if self.salvage && self.placement.given().is_none() {
            let hint = "name a new file with -o FILE";
            Err(CliError::usage("--salvage needs -o, as its output may have holes")
                .hint(hint)
                .into())
        } else if is_range || self.salvage {
            Ok(Layout::One(self.placement.output.destination()))
        } else {
            self.placement.warn_if_stdout_expected(&self.files, self.recursive);
            Ok(self.placement.layout(self.recursive, RunKind::Decrypt))
        }
    }
}

struct Decryption<'a> {
    args: &'a Args,
    rules: Rules<'a>,
    secrets: SecretSource,
    modeless: ModelessDisks,
}

impl FileCommand for Decryption<'_> {
    /// What `--salvage` found.
    type Pending = Option<Survey>;

    const LABEL: &'static str = "decrypting";

    fn has_settled_secret(&self) -> bool {
        self.secrets.is_settled()
    }

    fn work(&self, task: &mut Task) -> Result<Worked<Option<Survey>>> {
        let args = self.args;
        let name = task.job.name();
        let input = task.job.open()?;
        let mut commit = if args.placement.preserve {
            preserve::commit_options(task.job, input.opened())
        } else {
            CommitOptions::default()
        };
        if self.modeless.hold(&task.job.path) {
            commit.access = Inherit::Usual;
        }
        let (file, gauge) = task.read_header(input)?;
        let mut output = Output::open(&task.job.destination, &self.rules)?;
        let secret = self.secrets.open(&file, &name)?;

        let start = args.offset.unwrap_or(0);
        let gauge =
            gauge.for_range(file.header(), start, args.length).hide_if(output.is_terminal());
        let metered = gauge.plaintext_meter(file.header()).watch(&mut output);
        let _bar = gauge.show(Self::LABEL);
        let survey = if args.salvage {
            file.salvage(&secret, metered, |lost| report_lost_range(task, lost)).map(Some)
        } else {
            let range = start..start.saturating_add(args.length.unwrap_or(u64::MAX));
            file.decrypt_range(&secret, range, metered).map(|()| None)
        };
        let survey = survey.map_err(|error| output.name_in_error(error))?;
        Ok(Worked::AwaitsCommit(output.close(commit, &mut task.warnings)?, survey))
    }

    fn after_commit(
        &self,
        task: &mut Task,
        survey: Option<Survey>,
        commit: Result<Durability>,
    ) -> Result<Outcome> {
        commit?;
        if let Some(survey) = survey {
            report_salvage(task, survey)?;
        }
        Ok(task.wrote())
    }
}

impl Preview for Decryption<'_> {
    /// Checks the header, and the secret if flags gave it. A stream is not read.
    fn check_input(&self, job: &Job) -> Result<()> {
        if job.file().is_none() {
            return Ok(());
        }
        let file = job.read_header()?;
        if !self.secrets.will_ask_for_anything() {
            self.secrets.open(&file, &job.name())?;
        }
        Ok(())
    }
}
