//! Looking at an output that is already there, beside its input.

use std::fs::File;
use std::io::{self, ErrorKind, Read, Seek, SeekFrom};

use anyhow::Result;
use tumbler_cipher::{CHUNK_LEN, Decryptor, EncryptedFile, Header, Reason, Secret};

use crate::cli::files::times::FileState;
use crate::cli::secrets::argon2;

/// The sizes in `docs/format.md`.
const HEADER_LEN: u64 = 100;
const TAG_LEN: u64 = 16;
const ARMOR_BEGIN: &str = "-----BEGIN TUMBLER FILE-----\n";
const ARMOR_END: &str = "-----END TUMBLER FILE-----\n";
const ARMOR_COLUMNS: u64 = 64;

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
    /// It is of a plaintext of another length.
    OtherLength,
    /// It is empty, or has the wrong length and a bad last chunk.
    Ruined,
    /// The secret does not open it, or its header is damaged.
    OtherSecret,
    /// The same, where the input holds the secret: most likely it is the protected key.
    ProtectedCopyOfInput,
    /// It is not a tumbler file.
    Foreign,
    Unreadable(ErrorKind),
}

impl Contents {
    /// `secret_for` gets the header and whether the length is right, and gives any secret to try.
    pub fn read<'a>(
        output: &File,
        len: u64,
        input_len: u64,
        secret_for: impl Fn(&Header, bool) -> Option<&'a Secret>,
    ) -> Result<Self> {
        match read_contents(output, len, input_len, secret_for) {
            Ok(contents) => Ok(contents),
            Err(error) => Ok(Self::Unreadable(error.downcast::<io::Error>()?.kind())),
        }
    }
}

fn read_contents<'a>(
    output: &File,
    len: u64,
    input_len: u64,
    secret_for: impl Fn(&Header, bool) -> Option<&'a Secret>,
) -> Result<Contents> {
    let file = match EncryptedFile::open(output) {
        Ok(file) => file,
        Err(error) if error.reason() == Some(Reason::Read) => {
            return Err(io::Error::from(error).into());
        }
        Err(_) if is_cut_in_header(output, len)? => return Ok(Contents::Ruined),
        Err(error) if error.reason() == Some(Reason::NotEncrypted) => return Ok(Contents::Foreign),
        Err(_) => return Ok(Contents::OtherSecret),
    };
    let is_right_length = len == encrypted_len(input_len, file.header().is_armored());
    let Some(secret) = secret_for(file.header(), is_right_length) else {
        return Ok(if is_right_length { Contents::RightLength } else { Contents::OtherLength });
    };
    // A damaged header may also ask for more memory than there is.
    if argon2::check(&file, secret).is_err() {
        return Ok(Contents::OtherSecret);
    } else if is_right_length {
        return Ok(Contents::RightLength);
    }
    // This verifies the last chunk. Armor with other line ends may yet have the right plaintext.
    match Decryptor::of_file(file, secret)?.seek(SeekFrom::End(0)) {
        Ok(plaintext_len) if plaintext_len == input_len => Ok(Contents::RightLength),
        Ok(_) => Ok(Contents::OtherLength),
        Err(error) if error.kind() == ErrorKind::InvalidData => Ok(Contents::Ruined),
        Err(error) => Err(error.into()),
    }
}

/// Whether a file whose header does not parse is empty, or is the first few bytes of an output.
fn is_cut_in_header(mut output: &File, len: u64) -> io::Result<bool> {
    let mut start = Vec::new();
    output.rewind()?;
    output.take(ARMOR_BEGIN.len() as u64).read_to_end(&mut start)?;
    if ARMOR_BEGIN.as_bytes().starts_with(&start) {
        return Ok(len < encrypted_len(0, true));
    }
    let reason = EncryptedFile::open(&start[..]).err().and_then(|error| error.reason());
    Ok(len < HEADER_LEN && reason == Some(Reason::DamagedHeader))
}

/// The length of the file that `encrypt` makes of `plaintext_len` bytes.
fn encrypted_len(plaintext_len: u64, armor: bool) -> u64 {
    let chunks = plaintext_len / CHUNK_LEN as u64 + 1;
    let binary = plaintext_len.saturating_add(HEADER_LEN + chunks * TAG_LEN);
    if !armor {
        return binary;
    }
    let symbols = binary.div_ceil(3).saturating_mul(4);
    let markers = (ARMOR_BEGIN.len() + ARMOR_END.len()) as u64;
    symbols.saturating_add(symbols.div_ceil(ARMOR_COLUMNS) + markers)
}

#[cfg(test)]
mod tests {
    use tumbler_cipher::{EncryptOptions, encrypt};

    use super::*;

    #[test]
    fn the_expected_length_is_what_the_library_writes() {
        let secret = Secret::key(&[7; 32]).unwrap();
        for len in (0..100).chain(CHUNK_LEN - 2..CHUNK_LEN + 2) {
            for armor in [false, true] {
                let mut file = Vec::new();
                let options = EncryptOptions::default().armor(armor);
                encrypt(&vec![0; len][..], &mut file, &secret, &options).unwrap();
                assert_eq!(encrypted_len(len as u64, armor), file.len() as u64, "{len} {armor}");
            }
        }
    }
}
