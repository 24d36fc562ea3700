//! Options that several commands share.

use std::path::{Path, PathBuf};
use std::thread;

use anyhow::Result;
use clap::{Args, ValueEnum, ValueHint};
use tumbler_cipher::Op;

use crate::cli::batch::Layout;
use crate::cli::files::input::Source;
use crate::cli::files::output::{Destination, Overwrite};
use crate::cli::files::paths::named;
use crate::cli::files::standard;
use crate::cli::tree::{DirectoryOptions, Excludes, RunKind};
use crate::cli::ui::failure::CliError;
use crate::cli::ui::report;

/// The help heading of options that change the cipher.
pub const STUDY: &str = "Cipher options, for study";

#[derive(Args)]
pub struct OutputOptions {
    /// Write to OUT; - is standard output
    #[arg(short, long, value_name = "OUT", value_hint = ValueHint::FilePath)]
    output: Option<PathBuf>,

    /// Replace an existing output file
    #[arg(short, long)]
    force: bool,
}

impl OutputOptions {
    pub fn destination(&self) -> Destination {
        Destination::named(self.output.as_deref().and_then(named))
    }

    pub fn overwrite(&self) -> Overwrite {
        if self.force { Overwrite::Forced } else { Overwrite::NotForced }
    }
}

/// Where `encrypt` and `decrypt` put their results.
#[derive(Args)]
#[command(mut_arg("output", |arg| {
    arg.value_hint(ValueHint::AnyPath).help("Write to OUT, or into the directory OUT/").long_help(
        "Write to OUT, or into the directory OUT/\n\nAn OUT of - is standard output. With -r, OUT is a directory \
         that mirrors the one given, and is made if need be.",
    )
}))]
pub struct PlacementOptions {
    #[command(flatten)]
    pub output: OutputOptions,

    /// Write to standard output, as -o - does
    #[arg(short = 'c', long, conflicts_with = "output")]
    stdout: bool,

    /// Keep each file's permissions and date
    ///
    /// Each output gets its input's modification time and mode, less setuid and setgid. It also gets
    /// the group and any ACL, where that is allowed. Directories that -r makes get the same, and
    /// keep their setgid bit. Owners are not copied.
    #[arg(long)]
    pub preserve: bool,

    /// List what would be done, and change nothing
    ///
    /// Standard output gets a line for each file or directory that would be created, replaced or
    /// removed, or whose mode would change. A passphrase is asked for only if a decision needs it.
    /// The exit code is the one that the real run would give, as far as that can be foreseen.
    #[arg(long)]
    pub dry_run: bool,
}

impl PlacementOptions {
    /// What was given after `-o`.
    pub fn given(&self) -> Option<&Path> {
        self.output.output.as_deref().or(self.stdout.then_some(Path::new("-")))
    }

    /// For someone who expects what age, gpg or openssl would do with this command line.
    pub fn warn_if_stdout_expected(&self, files: &[PathBuf], recursive: bool) {
        let is_one_file = matches!(files, [file] if !recursive
            && Source::new(file).ordinary_path().is_some_and(Path::is_file));
        match self.given() {
            None if is_one_file && !self.dry_run && standard::output_awaits_data() => {
                report::note(
                    "hint: the output goes beside the input; -c sends it to standard output",
                );
            }
            Some(path) if recursive && path.extension().is_some_and(|end| end == "tmb") => {
                report::note(
                    "hint: with -r the output is a directory; for one file: tar cf - DIR | tumbler encrypt",
                );
            }
            Some(path) if path == Path::new("ut") => {
                report::warn("-out is read as -o ut; the option is -o FILE")
            }
            _ => {}
        }
    }

    pub fn layout(&self, recursive: bool, kind: RunKind) -> Layout {
        Layout::new(self.given(), recursive, DirectoryOptions { preserve: self.preserve, kind })
    }
}

#[derive(Args)]
pub struct ExcludeOption {
    /// With -r, skip what matches GLOB; repeatable
    ///
    /// The rules are those of gitignore: a bare name such as '*.log' matches at any depth, a
    /// pattern with a slash starts at the named directory, and a final slash matches only
    /// directories. A leading # is part of the name, and a leading ! is refused. An encrypted file
    /// is matched without its .tmb, so one pattern serves encrypt, decrypt and verify.
    #[arg(long, value_name = "GLOB", value_hint = ValueHint::Other, requires = "recursive")]
    exclude: Vec<String>,
}

impl ExcludeOption {
    pub fn excludes(&self) -> Result<Excludes, CliError> {
        Excludes::new(&self.exclude)
    }
}

#[derive(Args)]
pub struct VerboseOption {
    /// Say what is done with each file, or why not
    ///
    /// The lines go to standard error, and are shown even with -q.
    #[arg(short, long, display_order = 899)]
    pub verbose: bool,
}

#[derive(Args)]
pub struct ThreadOptions {
    /// Use N threads [default: all cores]
    #[arg(long, value_name = "N", value_hint = ValueHint::Other)]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=1024))]
    #[arg(hide_short_help = true)]
    threads: Option<u16>,
}

impl ThreadOptions {
    pub fn count(&self) -> usize {
        let cores = || thread::available_parallelism().map_or(1, usize::from);
        self.threads.map_or_else(cores, usize::from)
    }
}

#[derive(Clone, Copy, ValueEnum)]
enum OpName {
    Xor,
    Adc,
}

pub fn op_name(op: Op) -> &'static str {
    if op == Op::Adc { "adc" } else { "xor" }
}

#[derive(Args)]
pub struct OpOption {
    /// Combine by xor, or add by adc
    #[arg(long, value_enum, default_value = "xor", ignore_case = true)]
    #[arg(hide_possible_values = true, help_heading = STUDY)]
    op: OpName,
}

impl OpOption {
    pub fn get(&self) -> Op {
        match self.op {
            OpName::Xor => Op::Xor,
            OpName::Adc => Op::Adc,
        }
    }
}

#[derive(Args)]
pub struct VariantOptions {
    #[command(flatten)]
    pub op: OpOption,

    /// Mix the paper's oscillator into the tumblers
    #[arg(long, help_heading = STUDY)]
    pub oscillator: bool,

    /// Churn each block twice
    #[arg(long, help_heading = STUDY)]
    pub extra_churn: bool,
}
