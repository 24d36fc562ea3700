//! The data that a study command reads: raw bytes, or hex under `--hex-in`.

use std::io::{self, Read};

use tumbler_cipher::internal::hex::HexParser;

use super::hex_reader::HexReader;
use crate::cli::files::input::{Input, Source};
use crate::cli::ui::report;

/// Fewer hex digits than this may well be a word, or raw bytes.
const LEAST_HEX_DIGITS: usize = 4;

#[derive(clap::Args)]
pub struct HexInOption {
    /// The data is hex, not raw bytes
    ///
    /// As in a key file, white space, colons, 0x and # comments are skipped.
    #[arg(long)]
    pub hex_in: bool,
}

/// An open input, which gives the bytes of the data however they are spelled.
#[allow(clippy::large_enum_variant, reason = "there is one for each input, and it stays in place")]
pub enum Data {
    /// `unchecked_name` is the input's name, until the first read has been checked for hex.
    Raw {
        input: Input,
        unchecked_name: Option<String>,
    },
    Hex(HexReader<Input>),
}

impl Data {
    /// Starts to read `input`, which was opened from `source`, and watches it for changes.
    pub fn new(mut input: Input, source: Source, option: &HexInOption) -> Self {
        input.watch();
        if option.hex_in {
            Self::Hex(HexReader::new(input, source.name()))
        } else {
            Self::Raw { input, unchecked_name: Some(source.name()) }
        }
    }

    pub fn input(&self) -> &Input {
        match self {
            Self::Raw { input, .. } => input,
            Self::Hex(reader) => reader.get_ref(),
        }
    }

    /// How many bytes the data has, if that is known before it is read and is not 0.
    pub fn size(&self) -> Option<u64> {
        match self {
            Self::Raw { input, .. } => input.size(),
            Self::Hex(_) => None,
        }
    }

    /// Whether a fault in the hex is all that is left to read.
    pub fn is_at_bad_hex(&self) -> bool {
        matches!(self, Self::Hex(reader) if reader.is_at_fault())
    }
}

impl Read for Data {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self {
            Self::Raw { input, unchecked_name } => {
                let len = input.read(buffer)?;
                if let Some(name) = unchecked_name.take()
                    && looks_like_hex(&buffer[..len])
                {
                    report::warn(format_args!(
                        "{name} looks like hex, and is read as raw bytes; hex needs --hex-in"
                    ));
                }
                Ok(len)
            }
            Self::Hex(reader) => reader.read(buffer),
        }
    }
}

/// Whether `bytes` are hex, or the start of it. Digits with no letter among them do not count, since
/// they may as well be decimal numbers.
pub fn looks_like_hex(bytes: &[u8]) -> bool {
    let mut count = 0;
    let mut has_letter = false;
    let parsed = HexParser::default().feed(bytes, |digit, _line| {
        count += 1;
        has_letter |= digit.is_ascii_alphabetic();
    });
    parsed.is_ok() && has_letter && count >= LEAST_HEX_DIGITS
}
