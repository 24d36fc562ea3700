//! A named input that cannot be one, and what the user may have meant by it.

use std::io::{self, ErrorKind};

use anyhow::Result;

use super::request::{Operation, Request};
use crate::cli::files::input::Source;
use crate::cli::ui::failure::ErrorHint;

/// Fails for a named input that is missing or is a directory, with a hint at what may be meant.
pub fn check_source(source: Source, request: &Request) -> Result<()> {
    let Err(error) = source.check() else { return Ok(()) };
    let name = source.reachable_path().to_string_lossy();
    let is_recipient = name.starts_with("age1") || name.starts_with("ssh-") || name.contains('@');
    let hint = match error.downcast_ref().map(io::Error::kind) {
        Some(ErrorKind::IsADirectory) => match request.operation {
            Operation::Encrypt => {
                "with -r, each file in it is encrypted; for one file that hides the names: tar cf - DIR | tumbler encrypt -o DIR.tar.tmb"
            }
            Operation::Inspect | Operation::Salvage => "name a file in it",
            Operation::Decrypt | Operation::Verify | Operation::Rekey => {
                "with -r, each .tmb file in it is taken"
            }
        },
        Some(ErrorKind::NotFound) if is_recipient && request.recursive => {
            "tumbler has no public keys, and -r means directories; use a passphrase, or -k KEYFILE"
        }
        Some(ErrorKind::NotFound) if name.starts_with("if=") || name.starts_with("of=") => {
            "the input is named with no option, and the output is named with -o"
        }
        Some(ErrorKind::NotFound) if name == "changed" || name == "older" => {
            "--update takes its value after an equals sign: --update=changed"
        }
        _ => return Err(error),
    };
    Err(error.context(ErrorHint::new(hint)))
}
