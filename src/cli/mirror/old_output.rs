//! Looking at an output that is already there, beside its input.

use std::fs::File;
use std::io::{self, ErrorKind, Read, Seek, SeekFrom};

use anyhow::Result;
use tumbler_cipher::{Decryptor, Header, Secret};

use crate::cli::files::input::HEADER_SEARCH_LEN;
use crate::cli::files::peek::{Peek, peek};
use crate::cli::files::times::FileState;
use crate::cli::secrets::argon2;

/// An input, and the output that it has.
pub struct Pair {
    pub input: FileState,
    pub output: FileState,
    pub contents: Contents,
    pub has_same_access: bool,
}

/// What an output holds, as far as its header and its length show.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Contents {
    RightLength,
    /// The output has the right length, but rests on the weak cipher alone.
    RightLengthButPure,
    /// The output is of a plaintext of another length.
    OtherLength,
    /// The output is empty, or has the wrong length and a bad last chunk.
    Ruined,
    /// The secret does not open the output, or its header is damaged.
    OtherSecret,
    /// The output is not a tumbler file.
    Foreign,
    Unreadable(ErrorKind),
}

/// Looks at an `output` of `len` bytes. `secret_for` gets its header and whether its length is
/// right, and returns the secret to try on it, if any.
pub fn read_contents<'a>(
    output: &File,
    len: u64,
    input_len: u64,
    secret_for: impl Fn(&Header, bool) -> Option<&'a Secret>,
) -> Result<Contents> {
    let file = match peek(Ok(output)) {
        Peek::Header(file) => file,
        Peek::Unreadable(error) => return Err(error.into()),
        _ if is_cut_in_header(output)? => return Ok(Contents::Ruined),
        Peek::Foreign => return Ok(Contents::Foreign),
        Peek::BadHeader => return Ok(Contents::OtherSecret),
    };
    let sound =
        if file.header().is_pure() { Contents::RightLengthButPure } else { Contents::RightLength };
    let is_right_length = len == file.header().file_len(input_len);
    let Some(secret) = secret_for(file.header(), is_right_length) else {
        return Ok(if is_right_length { sound } else { Contents::OtherLength });
    };
    // A damaged header may also ask for more memory than there is.
    if argon2::check(&file, secret).is_err() {
        return Ok(Contents::OtherSecret);
    } else if is_right_length {
        return Ok(sound);
    }
    // This verifies the last chunk. Armor with other line ends may yet have the right plaintext.
    match Decryptor::of_file(file, secret)?.seek(SeekFrom::End(0)) {
        Ok(plaintext_len) if plaintext_len == input_len => Ok(sound),
        Ok(_) => Ok(Contents::OtherLength),
        Err(error) if error.kind() == ErrorKind::InvalidData => Ok(Contents::Ruined),
        Err(error) => Err(error.into()),
    }
}

fn is_cut_in_header(mut output: &File) -> io::Result<bool> {
    let mut start = Vec::new();
    output.rewind()?;
    output.take(HEADER_SEARCH_LEN as u64).read_to_end(&mut start)?;
    Ok(Header::is_cut_short(&start))
}
