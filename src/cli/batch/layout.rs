//! Where the outputs of a run go, and what each input's output is called.

use std::path::Path;

use anyhow::Result;

use crate::cli::files::input::Source;
use crate::cli::files::output::Destination;
use crate::cli::files::paths::{ends_with_separator, named};
use crate::cli::tree::{Directory, DirectoryOptions, Inputs, OutputDir};
use crate::cli::ui::failure::CliError;

/// Whether an input was named alone, named with others, or found by `-r` under a directory.
#[derive(Clone, Copy)]
pub enum Origin<'a> {
    Alone,
    OneOfSeveral,
    FoundUnder(&'a Path),
}

/// Where the outputs of a run go.
pub enum Layout {
    /// There are no outputs, as the command only reads.
    Nowhere,
    /// Each input is replaced, as by `rekey`.
    InPlace,
    /// The one input goes to what `-o` or `-c` names.
    One(Destination),
    /// Each output goes beside its input.
    Beside,
    /// The outputs go below the directory that `-o` names.
    Into(OutputDir),
}

impl Layout {
    /// Chooses the layout from `output`, which is the value of `-o`.
    pub fn new(output: Option<&Path>, recursive: bool, options: DirectoryOptions) -> Self {
        match output.map(named) {
            None => Self::Beside,
            Some(Some(path)) if recursive || ends_with_separator(path) => {
                Self::Into(OutputDir::new(path, options))
            }
            Some(path) => Self::One(Destination::named(path)),
        }
    }

    pub fn output_dir(&self) -> Option<&OutputDir> {
        if let Self::Into(output_dir) = self { Some(output_dir) } else { None }
    }

    /// The directories under `-o` that match the input's directories. Only `Into` has any.
    pub fn directories(&self) -> &[Directory] {
        match self.output_dir() {
            Some(output_dir) => &output_dir.directories,
            None => &[],
        }
    }

    pub fn directories_mut(&mut self) -> &mut [Directory] {
        if let Self::Into(output_dir) = self { &mut output_dir.directories } else { &mut [] }
    }

    /// Where the output of `source` goes. A command that writes nothing gets standard output, and
    /// does not use it.
    pub(super) fn destination(
        &self,
        source: Source,
        origin: Origin,
        is_regular: bool,
        inputs: Inputs,
    ) -> Result<Destination, CliError> {
        let path = if is_regular { source.path() } else { source.ordinary_path() };
        let beside = |path| match origin {
            Origin::FoundUnder(_) => Destination::Confined(path),
            Origin::Alone | Origin::OneOfSeveral => Destination::Derived(path),
        };
        match (self, path, origin) {
            (Self::Nowhere, ..) => Ok(Destination::Stdout),
            (Self::One(destination), ..) => Ok(destination.clone()),
            (Self::InPlace, Some(path), _) if is_regular => Ok(beside(path.into())),
            (Self::InPlace, ..) => {
                Err(CliError::usage("it is not a regular file, so it cannot be replaced"))
            }
            (Self::Beside, Some(path), _) => Ok(beside(inputs.output_name(path)?)),
            (Self::Beside, None, Origin::Alone) => Ok(Destination::Stdout),
            (Self::Into(output_dir), Some(path), _) => {
                let below = match origin {
                    Origin::FoundUnder(root) => path.strip_prefix(root).unwrap_or(path),
                    _ => path.file_name().unwrap_or_default().as_ref(),
                };
                Ok(Destination::Confined(output_dir.place(&inputs.output_name(below)?)?))
            }
            (Self::Into(_), None, Origin::Alone) => {
                Err(CliError::failure("it has no name to give a file in the directory")
                    .hint("give -o the name of a file"))
            }
            (_, None, _) => {
                Err(CliError::usage("a device or descriptor cannot be one of several files"))
            }
        }
    }
}
