//! The 100-byte header. Every field is checked before anything is derived from it.

use super::error::{FormatError, OutOfRange};
use super::foreign::Foreign;
use super::kdf::Kdf;
use super::magic::MAGIC;
use crate::core::bitstring::Variant;
use crate::core::churn::Op;

const NEWEST_VERSION: u8 = 2;
pub const HEADER_LEN: usize = FIELDS_LEN + TAG_LEN;
pub const IV_LEN: usize = 48;
pub const SHARED_SALT_LEN: usize = 16;
pub(super) const FIELDS_LEN: usize = 68;
pub(super) const TAG_LEN: usize = 32;

const ADC: u8 = 1;
const OSCILLATOR: u8 = 2;
const EXTRA_CHURN: u8 = 4;
const PURE: u8 = 8;

/// How a file's chunks are masked and sealed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Mode {
    pub variant: Variant,
    /// The loop count `T`.
    pub tumblers: usize,
    /// AES-256-GCM only authenticates, and secrecy rests on the paper's cipher.
    pub pure: bool,
}

impl Default for Mode {
    fn default() -> Self {
        Self { variant: Variant::default(), tumblers: 48, pure: false }
    }
}

impl Mode {
    pub fn check(&self) -> Result<(), OutOfRange> {
        OutOfRange::check("a file's tumbler count", self.tumblers as u64, 48, 106)
    }
}

/// The header's fields, without its tag.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Header {
    pub mode: Mode,
    /// `None` for a file that a key opens.
    pub kdf: Option<Kdf>,
    /// Format 2: Argon2's salt is only the start of the IV, which the files of one run share.
    pub shares_salt: bool,
    pub iv: [u8; IV_LEN],
}

impl Header {
    /// The header of a new file, with an IV from the operating system. A key needs no salt.
    pub fn fresh(
        mode: Mode,
        kdf: Option<Kdf>,
        shared_salt: Option<[u8; SHARED_SALT_LEN]>,
    ) -> Result<Self, FormatError> {
        let shared_salt = kdf.and(shared_salt);
        let mut header = Self { mode, kdf, shares_salt: shared_salt.is_some(), iv: [0; IV_LEN] };
        header.check().map_err(FormatError::Setting)?;
        getrandom::fill(&mut header.iv)?;
        if let Some(salt) = shared_salt {
            header.iv[..SHARED_SALT_LEN].copy_from_slice(&salt);
        }
        Ok(header)
    }

    pub fn version(&self) -> u8 {
        1 + u8::from(self.shares_salt)
    }

    pub fn shared_salt(&self) -> Option<[u8; SHARED_SALT_LEN]> {
        if self.shares_salt { self.iv.first_chunk().copied() } else { None }
    }

    pub fn argon2_salt(&self) -> &[u8] {
        if self.shares_salt { &self.iv[..SHARED_SALT_LEN] } else { &self.iv }
    }

    /// Reads the fields and the tag from a file's first 100 bytes, or all of a shorter one.
    pub fn parse(bytes: &[u8]) -> Result<(Self, [u8; TAG_LEN]), FormatError> {
        if bytes.is_empty() || bytes.iter().zip(MAGIC).any(|(&byte, magic)| byte != magic) {
            return Err(FormatError::Foreign(Foreign::identify(bytes)));
        }
        // A later version may have a shorter header, so this comes before the length.
        if let Some(&version) = bytes.get(8).filter(|&&version| version > NEWEST_VERSION) {
            return Err(FormatError::NewerVersion(version));
        }
        let bytes = bytes.first_chunk().ok_or(FormatError::TruncatedHeader(bytes.len()))?;
        let header = Self::decode(bytes).map_err(FormatError::Header)?;
        Ok((header, std::array::from_fn(|i| bytes[FIELDS_LEN + i])))
    }

    fn decode(bytes: &[u8; HEADER_LEN]) -> Result<Self, OutOfRange> {
        let field = |at: usize, len: usize| {
            bytes[at..][..len].iter().rev().fold(0, |value, &byte| value << 8 | u64::from(byte))
        };
        OutOfRange::check("the version", field(8, 1), 1, NEWEST_VERSION.into())?;
        let shares_salt = field(8, 1) == 2;
        OutOfRange::check("the flags", field(9, 1), 0, 15)?;
        OutOfRange::check("the kind of secret", field(12, 1), shares_salt.into(), 1)?;
        let kdf = if field(12, 1) == 0 {
            OutOfRange::check("with a key, the Argon2 fields", field(13, 7), 0, 0)?;
            None
        } else {
            let [lanes, passes, memory_kib] =
                [field(13, 1), field(14, 2), field(16, 4)].map(|n| n as u32);
            Some(Kdf { lanes, passes, memory_kib })
        };
        let flag = |bit| bytes[9] & bit != 0;
        let variant = Variant {
            op: if flag(ADC) { Op::Adc } else { Op::Xor },
            oscillator: flag(OSCILLATOR),
            extra_churn: flag(EXTRA_CHURN),
        };
        let mode = Mode { variant, tumblers: field(10, 2) as usize, pure: flag(PURE) };
        let header = Self { mode, kdf, shares_salt, iv: std::array::from_fn(|i| bytes[20 + i]) };
        header.check()?;
        Ok(header)
    }

    /// The header's bytes up to its tag, which are also the salt of every derived key.
    pub fn encode(&self) -> [u8; FIELDS_LEN] {
        let Mode { variant, tumblers, pure } = self.mode;
        let flag = |on, bit| if on { bit } else { 0 };
        let mut bytes = [0; FIELDS_LEN];
        bytes[..8].copy_from_slice(&MAGIC);
        bytes[8] = self.version();
        bytes[9] = flag(variant.op == Op::Adc, ADC)
            | flag(variant.oscillator, OSCILLATOR)
            | flag(variant.extra_churn, EXTRA_CHURN)
            | flag(pure, PURE);
        bytes[10..12].copy_from_slice(&(tumblers as u16).to_le_bytes());
        if let Some(kdf) = self.kdf {
            bytes[12] = 1;
            bytes[13] = kdf.lanes as u8;
            bytes[14..16].copy_from_slice(&(kdf.passes as u16).to_le_bytes());
            bytes[16..20].copy_from_slice(&kdf.memory_kib.to_le_bytes());
        }
        bytes[20..].copy_from_slice(&self.iv);
        bytes
    }

    fn check(&self) -> Result<(), OutOfRange> {
        self.mode.check()?;
        self.kdf.as_ref().map_or(Ok(()), Kdf::check)
    }
}
