//! Reading what the attacker has seen: bytes of a known length, raw or in hex.

use std::io::Read;
use std::ops::RangeInclusive;
use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::ValueHint;

use super::hex_input::{HexInput, read_hex};
use crate::cli::files::input::Source;
use crate::cli::ui::failure::CliError;
use crate::cli::ui::report::counted;

#[derive(clap::Args)]
pub struct SeenInput {
    /// What the attacker has seen [default: standard input]
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    file: Option<PathBuf>,

    /// The input is hex, on any number of lines
    #[arg(long)]
    hex: bool,
}

/// The input that an attack needs.
pub struct Wanted<'a> {
    pub len: RangeInclusive<usize>,
    /// What those bytes are, such as "a whole ring of 256 bits".
    pub meaning: &'a str,
    /// The likely cause of another length.
    pub hint: &'a str,
}

impl SeenInput {
    pub fn source(&self) -> Source<'_> {
        self.file.as_deref().map_or(Source::STDIN, Source::new)
    }

    pub fn read(&self, wanted: &Wanted) -> Result<Vec<u8>> {
        let read = || {
            let input = self.source().open()?;
            input.announce_if_terminal();
            let most = *wanted.len.end();
            let mut bytes = Vec::new();
            if self.hex {
                match read_hex(input, most)? {
                    HexInput::Bytes(decoded) => bytes = decoded,
                    HexInput::TooManyDigits => return Err(wanted.too_long().into()),
                }
            } else {
                input.take(most as u64 + 1).read_to_end(&mut bytes)?;
            }
            self.check_len(&bytes, wanted)?;
            anyhow::Ok(bytes)
        };
        read().with_context(|| format!("cannot use {}", self.source().name()))
    }

    /// The hint for `bytes` that were read raw, if they look like hex.
    pub fn hint_at_hex(&self, bytes: &[u8]) -> Option<&'static str> {
        let is_hex = |byte: &u8| byte.is_ascii_hexdigit() || byte.is_ascii_whitespace();
        let looks_like_hex = bytes.len() >= 4 && bytes.iter().all(is_hex);
        (looks_like_hex && !self.hex).then_some("the input looks like hex, which needs --hex")
    }

    fn check_len(&self, bytes: &[u8], wanted: &Wanted) -> Result<(), CliError> {
        if wanted.len.contains(&bytes.len()) {
            return Ok(());
        }
        let refusal = if bytes.len() > *wanted.len.end() {
            wanted.too_long()
        } else {
            wanted.refusal(&counted(bytes.len() as u64, "byte"))
        };
        let hint = match bytes {
            [] => "if the input is a pipe, the command before this one may have failed",
            _ => self.hint_at_hex(bytes).unwrap_or(wanted.hint),
        };
        Err(refusal.hint(hint))
    }
}

impl Wanted<'_> {
    fn too_long(&self) -> CliError {
        self.refusal(&format!("more than {} bytes", self.len.end()))
    }

    /// The error for an input whose length is `found`, such as "3 bytes".
    fn refusal(&self, found: &str) -> CliError {
        let (least, most) = (self.len.start(), self.len.end());
        let right = if least == most { most.to_string() } else { format!("{least} to {most}") };
        let message = format!("it has {found}, and the attack needs {right}: {}", self.meaning);
        CliError::usage(message).hint(self.hint)
    }
}
