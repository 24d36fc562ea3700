//! The data that a study command reads: raw bytes, or hex under `--hex-in`.

use std::io::{self, Read};

use super::hex_reader::HexReader;
use crate::cli::files::input::{Input, Source};

#[derive(clap::Args)]
pub struct HexInOption {
    /// The data is hex, not raw bytes
    ///
    /// As in a key file, white space, colons, 0x and # comments are skipped.
    #[arg(long)]
    pub hex_in: bool,
}

/// An open input, which gives the bytes of the data however they are spelled.
pub enum Data {
    Raw(Input),
    Hex(Box<HexReader<Input>>),
}

impl Data {
    /// Starts to read `input`, which was opened from `source`, and watches it for changes.
    pub fn new(mut input: Input, source: Source, option: &HexInOption) -> Self {
        input.watch();
        if option.hex_in {
            Self::Hex(Box::new(HexReader::new(input, source.name())))
        } else {
            Self::Raw(input)
        }
    }

    pub fn input(&self) -> &Input {
        match self {
            Self::Raw(input) => input,
            Self::Hex(reader) => reader.get_ref(),
        }
    }

    /// How many bytes the data has, if that is known before it is read and is not 0.
    pub fn size(&self) -> Option<u64> {
        match self {
            Self::Raw(input) => input.size(),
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
            Self::Raw(input) => input.read(buffer),
            Self::Hex(reader) => reader.read(buffer),
        }
    }
}
