//! Reading what the attacker has seen: bytes of a known length, raw or in hex.

use std::io::Read;
use std::ops::RangeInclusive;
use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::ValueHint;

use crate::cli::commands::study::data::{HexInOption, looks_like_hex};
use crate::cli::commands::study::hex_reader::HexReader;
use crate::cli::files::input::{MAX_SIDE_INPUT_LEN, Source};
use crate::cli::ui::failure::CliError;
use crate::cli::ui::report::counted;

/// The most bytes of text that may spell one byte, such as `0x00` and a line's end in UTF-16.
const MAX_TEXT_PER_BYTE: usize = 16;

#[derive(clap::Args)]
#[command(mut_arg("hex_in", |arg| arg.visible_alias("hex")))]
pub struct SeenInput {
    /// What the attacker has seen [default: standard input]
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    file: Option<PathBuf>,

    #[command(flatten)]
    data: HexInOption,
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
            let bytes =
                if self.data.hex_in { read_hex(input, most)? } else { read_start(input, most)? };
            self.check_len(&bytes, wanted)?;
            anyhow::Ok(bytes)
        };
        read().with_context(|| format!("cannot use {}", self.source().name()))
    }

    /// The hint for `bytes` that were read raw, if they look like hex.
    pub fn hint_at_hex(&self, bytes: &[u8]) -> Option<&'static str> {
        (looks_like_hex(bytes) && !self.data.hex_in)
            .then_some("the input looks like hex, which needs --hex-in")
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

/// Reads `input` to its end, or until it has given more than `most` bytes.
fn read_start(input: impl Read, most: usize) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    input.take(most as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Reads hex as [`read_start`] reads bytes. It also stops, with an error, at more layout and
/// comments than `most` bytes can need.
fn read_hex(input: impl Read, most: usize) -> Result<Vec<u8>> {
    let most_text = MAX_TEXT_PER_BYTE * most + MAX_SIDE_INPUT_LEN;
    let mut text = input.take(most_text as u64 + 1);
    let bytes = read_start(HexReader::new(&mut text, "the input".into()), most);
    if text.limit() == 0 {
        return Err(CliError::usage(format!("it is too long for {most} bytes in hex")).into());
    }
    bytes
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
