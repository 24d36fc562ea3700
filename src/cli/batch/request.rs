//! What the user asked for.

use std::path::PathBuf;

use anyhow::Result;

use super::layout::Layout;
use crate::cli::files::input::Source;
use crate::cli::job::Reporter;
use crate::cli::tree::{Excludes, Inputs};
use crate::cli::ui::failure::CliError;

/// What a file command does with each input.
#[derive(Clone, Copy)]
pub enum Operation {
    Encrypt,
    Decrypt,
    Salvage,
    Verify,
    Rekey,
    Inspect,
}

impl Operation {
    /// The word for messages, as in "cannot encrypt".
    pub fn verb(self) -> &'static str {
        match self {
            Self::Encrypt => "encrypt",
            Self::Decrypt => "decrypt",
            Self::Salvage => "salvage",
            Self::Verify => "verify",
            Self::Rekey => "rekey",
            Self::Inspect => "inspect",
        }
    }
}

/// What the user asked a file command to do, before any file has been looked at.
pub struct Request<'a> {
    pub operation: Operation,
    /// The named inputs. If there are none, the input is standard input.
    pub files: &'a [PathBuf],
    pub recursive: bool,
    pub excludes: &'a Excludes,
    pub verbose: bool,
    pub inputs: Inputs,
    pub layout: Layout,
    pub threads: usize,
    /// Whether the run builds on existing outputs, as with `--update` or `--skip-existing`.
    pub is_incremental: bool,
    /// Whether the command prints a list. If so, `-r` skips the file that standard output goes to.
    pub prints_list: bool,
    /// Whether the run exits with the highest code of any failure, and not with that of the first.
    pub exits_with_highest_code: bool,
}

impl<'a> Request<'a> {
    /// A request that reads the encrypted `files` on one thread, and writes nothing. Each command
    /// overrides the fields that differ.
    pub fn new(operation: Operation, files: &'a [PathBuf]) -> Self {
        Self {
            operation,
            files,
            recursive: false,
            excludes: Excludes::NONE,
            verbose: false,
            inputs: Inputs::Encrypted,
            layout: Layout::Nowhere,
            threads: 1,
            is_incremental: false,
            prints_list: false,
            exits_with_highest_code: false,
        }
    }

    /// Refuses a combination of inputs and outputs that makes no sense.
    pub fn validate(&self) -> Result<(), CliError> {
        let several = self.files.len() > 1;
        let one_output = matches!(self.layout, Layout::One(_));
        if several && self.sources().any(|source| source.path().is_none()) {
            Err(CliError::usage("- cannot be one of several files"))
        } else if self.recursive && self.files.is_empty() {
            Err(CliError::usage("-r needs a directory").hint("the current one is ."))
        } else if self.recursive && one_output {
            Err(CliError::usage("-r writes a file for each file, and not one stream")
                .hint("for one stream: tar cf - DIR | tumbler encrypt"))
        } else if several && one_output {
            Err(CliError::usage("-o or -c names one output, and there are several files")
                .hint("leave it out to write each result beside its file, or use -o DIR/"))
        } else {
            Ok(())
        }
    }

    pub fn reporter(&self) -> Reporter {
        Reporter::new(
            self.operation.verb(),
            self.recursive,
            self.verbose,
            self.exits_with_highest_code,
        )
    }

    pub fn sources(&self) -> impl Iterator<Item = Source<'a>> + use<'a> {
        let named = self.files.iter().map(|path| Source::new(path));
        named.chain(self.files.is_empty().then_some(Source::STDIN))
    }
}
