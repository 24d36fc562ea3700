//! What can be wrong with armor.

use super::encoding::Encoding;

/// Armor that cannot be decoded.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum ArmorError {
    #[error("damaged armor: what follows the BEGIN line is not the start of a tumbler file")]
    NoMagic,
    #[error(transparent)]
    Encoded(Encoding),
    #[error("damaged armor: line {0} has a character that is not base64")]
    Character(u64),
    #[error("damaged armor: characters are missing, added or changed at or before line {0}")]
    Base64(u64),
    #[error(
        "damaged armor: characters are missing, added or changed at or before line {0}, which \
         leaves a stray `=`; if this is a raw mail, in quoted-printable form, copy the armor from \
         the message as a mail program shows it"
    )]
    StrayEquals(u64),
    #[error("damaged armor: line {0} is neither base64 nor the END line")]
    BadEnd(u64),
    #[error("truncated: the armor has no END line")]
    NoEnd,
    #[error("there is a second armored file, at line {0}; `tail -n +{0}` cuts it out")]
    SecondFile(u64),
    #[error("there is a second file, in binary, at line {0}; `tail -n +{0}` cuts it out")]
    SecondBinaryFile(u64),
}
