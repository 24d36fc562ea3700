//! Reading what the attacker has seen: bytes of a known length, raw or in hex.

use std::io::{ErrorKind, Read};
use std::ops::RangeInclusive;
use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::ValueHint;
use tumbler_cipher::internal::hex::Digits;

use crate::cli::files::input::{Input, MAX_SIDE_INPUT_LEN, Source};
use crate::cli::ui::failure::CliError;
use crate::cli::ui::report::counted;

/// The most bytes of text that may spell one byte, such as `0x00` and a line's end in UTF-16.
const MAX_TEXT_PER_BYTE: usize = 16;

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
            let mut input = self.source().open()?;
            input.announce_if_terminal();
            let most = *wanted.len.end();
            let mut bytes = Vec::new();
            if self.hex {
                bytes = read_hex(&mut input, most)?;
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
        let (least, most) = (*wanted.len.start(), *wanted.len.end());
        let found = if bytes.len() > most {
            format!("more than {most} bytes")
        } else {
            counted(bytes.len() as u64, "byte")
        };
        let right = if least == most { most.to_string() } else { format!("{least} to {most}") };
        let message = format!("it has {found}, and the attack needs {right}: {}", wanted.meaning);
        let hint = match bytes {
            [] => "if the input is a pipe, the command before this one may have failed",
            _ => self.hint_at_hex(bytes).unwrap_or(wanted.hint),
        };
        Err(CliError::usage(message).hint(hint))
    }
}

/// Reads hex to its end, or until it has given more than `most` bytes.
fn read_hex(input: &mut Input, most: usize) -> Result<Vec<u8>> {
    let mut text = Vec::new();
    let mut buffer = vec![0; MAX_SIDE_INPUT_LEN];
    loop {
        match input.read(&mut buffer) {
            Ok(0) => return Ok(Digits::from_file(&text)?.whole_bytes()?.to_vec()),
            Ok(len) => text.extend_from_slice(&buffer[..len]),
            Err(error) if error.kind() == ErrorKind::Interrupted => continue,
            Err(error) => return Err(error.into()),
        }
        // One digit more may yet turn out to be the 0 of a `0x`.
        let is_too_many = |count: usize| count > 2 * most + 1;
        if is_too_many(text.len())
            && let Ok(digits) = Digits::from_file(&text)
            && is_too_many(digits.count())
        {
            // The caller refuses these for their length. Their digits may end in half a byte.
            return Ok(digits.integer()?.to_vec());
        }
        if text.len() > MAX_TEXT_PER_BYTE * most + MAX_SIDE_INPUT_LEN {
            Digits::from_file(&text)?;
            return Err(CliError::usage(format!("it is too long for {most} bytes in hex")).into());
        }
    }
}
