//! Which files a command takes from a directory.

use std::path::{Path, PathBuf};

use anyhow::Result;

use crate::cli::files::paths::{EXTENSION, has_tmb_extension};
use crate::cli::ui::failure::CliError;

/// Whether a command takes files to encrypt, or `.tmb` files.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Inputs {
    Plain,
    Encrypted,
}

impl Inputs {
    pub fn output_name(self, input: &Path) -> Result<PathBuf, CliError> {
        match self {
            Self::Plain => Ok(input.with_added_extension(EXTENSION)),
            Self::Encrypted if has_tmb_extension(input) => Ok(input.with_extension("")),
            Self::Encrypted => {
                Err(CliError::usage("its name does not end in .tmb, so the output has no name")
                    .hint("give one with -o FILE, or use -c for standard output"))
            }
        }
    }
}
