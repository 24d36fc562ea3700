//! Which files a command takes from a directory.

use std::path::{Path, PathBuf};

use anyhow::Result;

use crate::cli::files::paths::{add_tmb, strip_tmb};
use crate::cli::ui::failure::CliError;

/// Whether a command takes files to encrypt, or `.tmb` files.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Inputs {
    Plain,
    Encrypted,
}

impl Inputs {
    /// The name of the output that goes beside `input`.
    pub fn output_name(self, input: &Path) -> Result<PathBuf, CliError> {
        match self {
            Self::Plain => Ok(add_tmb(input)),
            Self::Encrypted => strip_tmb(input).ok_or_else(|| {
                CliError::usage("its name does not end in .tmb, so the output has no name")
                    .hint("name the encrypted file; if this is it, give the output a name with -o FILE, or use -c for standard output")
            }),
        }
    }
}
