//! Naming what an input is when it is not a tumbler file, or not a key file.

use super::magic::MAGIC;
use super::text::decode_text;

/// Where the first header of a tar archive names its format.
const TAR_MAGIC_AT: usize = 257;

/// What the first bytes of an input show it to be.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum Foreign {
    #[error("not a tumbler file: it is empty")]
    Empty,
    #[error("not a tumbler file: it is an age file, which `age -d` opens")]
    Age,
    #[error("not a tumbler file: it is an OpenPGP file, which `gpg -d` opens")]
    Gpg,
    #[error("not a tumbler file: it is an OpenSSL file, which `openssl enc -d` opens")]
    OpenSsl,
    #[error(
        "damaged by a text-mode transfer, which changed its line ends or its high bytes; \
         copy the original again in binary mode"
    )]
    TextMode,
    #[error(
        "damaged by being saved as text, as PowerShell's `>` and `|` do; \
         encrypt the original again with -o or --armor"
    )]
    Reencoded,
    #[error("not a tumbler file: it is a tar archive, which `tar xf` unpacks")]
    Tar,
    #[error(
        "other bytes come first, such as a shell's greeting: a tumbler header starts at offset {0}, \
         and `tail -c +{first}` cuts them off",
        first = .0 + 1
    )]
    HeaderAt(usize),
    #[error("not a tumbler file: it has neither a tumbler header nor armor in its first 64 KiB")]
    Unknown,
}

impl Foreign {
    /// Whether it was a tumbler file once.
    pub fn is_mangled(self) -> bool {
        matches!(self, Self::TextMode | Self::Reencoded)
    }

    /// Whether it is a tumbler file behind a few stray bytes. With more bytes in front, the header
    /// may as well lie inside a file of another format, such as an archive.
    pub fn is_only_shifted(self) -> bool {
        matches!(self, Self::HeaderAt(..=5))
    }

    /// `start` is the beginning of an input that lacks the magic number.
    pub fn identify(start: &[u8]) -> Self {
        let has = |text| contains(start, text);
        // Saving as text turns the magic's first byte into two to six others, counting any
        // byte-order mark, and leaves its letters and line end to be recognised.
        let shifted =
            |rest: &[u8]| (2..=6).any(|i| start.get(i..).is_some_and(|s| s.starts_with(rest)));
        let letters: [&[u8]; _] = [b"TMB\r\n", b"TMB\n", b"T\0M\0B\0\r\0", b"T\0M\0B\0\n\0"];
        // In UTF-8, the magic's first byte becomes 0xC2 and itself.
        let header_at = position(start, &MAGIC).filter(|&at| !start[..at].ends_with(&[0xc2]));
        match start {
            [] => Self::Empty,
            [0x09, b'T', b'M', b'B', b'\r' | b'\n', ..] => Self::TextMode,
            [0x89, b'T', b'M', b'B', rest @ ..] if has_other_line_ends(rest) => Self::TextMode,
            [b'?', b'T', b'M', b'B', b'\r' | b'\n', ..] => Self::Reencoded,
            _ if start.get(TAR_MAGIC_AT..).is_some_and(|rest| rest.starts_with(b"ustar")) => {
                Self::Tar
            }
            _ if header_at.is_none() && letters.into_iter().any(shifted) => Self::Reencoded,
            _ if start.starts_with(b"age-encryption.org/") || has(b"-----BEGIN AGE ") => Self::Age,
            // "Salted__", and the same in base64.
            _ if start.starts_with(b"Salted__") || start.starts_with(b"U2FsdGVkX1") => {
                Self::OpenSsl
            }
            // A session-key packet in the old or new framing: its tag, length and version.
            [0x8c | 0xc3, _, 4..=6, ..] | [0x84 | 0xc1, _, 3 | 6, ..] => Self::Gpg,
            [0x85, _, _, 3, ..] | [0xc1, 0xc0..=0xdf, _, 3 | 6, ..] => Self::Gpg,
            _ if has(b"-----BEGIN PGP MESSAGE") => Self::Gpg,
            _ => header_at.map_or(Self::Unknown, Self::HeaderAt),
        }
    }
}

/// Whether `rest` is the end of the magic with its line ends converted.
fn has_other_line_ends(rest: &[u8]) -> bool {
    let line_end = rest.iter().take_while(|byte| matches!(byte, b'\r' | b'\n')).count();
    line_end > 0 && matches!(rest[line_end..], [0x1a, b'\r' | b'\n', ..])
}

/// What a file is when it is not the key file that it was given as.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum ForeignKey {
    #[error("it is an age key, and a tumbler key is hex")]
    Age,
    #[error("it is an SSH, PGP or PEM key, and a tumbler key is hex")]
    Pem,
    #[error("it looks like base64, and a tumbler key is hex")]
    Base64,
    #[error("it is binary, and a tumbler key is hex text")]
    Binary,
    #[error("it is an encrypted file that needs a key of its own, so decrypt it first")]
    Encrypted,
    #[error("it is an encrypted file, and what it holds is not a key")]
    NotInside,
}

impl ForeignKey {
    /// `bytes` are not hex. `None` leaves it to the position of the first stray character.
    pub fn identify(bytes: &[u8]) -> Option<Self> {
        let has = |text| contains(bytes, text);
        let count = |is: fn(&u8) -> bool| bytes.iter().filter(|&byte| is(byte)).count();
        let symbols = count(|&byte| byte.is_ascii_alphanumeric() || b"+/=-_".contains(&byte));
        // A slip of the finger leaves a key nearly all hex, and base64 is about one third hex.
        let far_from_hex = 4 * count(u8::is_ascii_hexdigit) < 3 * symbols;
        let line_ends = count(|byte| matches!(byte, b'\r' | b'\n'));
        if has(b"AGE-SECRET-KEY-") || has(b"AGE-PLUGIN-") || bytes.starts_with(b"age1") {
            Some(Self::Age)
        } else if has(b"-----BEGIN ") || bytes.starts_with(b"ssh-") {
            Some(Self::Pem)
        } else if symbols >= 22 && symbols + line_ends == bytes.len() && far_from_hex {
            Some(Self::Base64)
        } else {
            let stray_controls = count(|byte| matches!(byte, 1..=8 | 14..=31)) > 0;
            let mostly_not_ascii = 4 * count(|byte| !byte.is_ascii()) > bytes.len();
            (stray_controls || mostly_not_ascii && decode_text(bytes).is_err())
                .then_some(Self::Binary)
        }
    }
}

pub fn contains(bytes: &[u8], text: &[u8]) -> bool {
    position(bytes, text).is_some()
}

pub fn position(bytes: &[u8], text: &[u8]) -> Option<usize> {
    bytes.windows(text.len()).position(|window| window == text)
}
