//! The markers, the alphabet, and the layout that a reader ignores.
//!
//! Layout is ignored everywhere, inside the markers too, and a marker may have any dashes. That is
//! safe, because every byte decoded is authenticated afterwards. NUL counts as layout, which is all
//! that UTF-16 needs.

use base64::engine::general_purpose;

pub const BEGIN: &str = "-----BEGIN TUMBLER FILE-----";
pub const END: &str = "-----END TUMBLER FILE-----";

/// The dashes at each end of a marker.
pub const DASHES: usize = 5;

/// How the base64 of every file starts. A BEGIN marker without it is only being talked about.
pub const MAGIC_START: &str = "iVRN";

/// Standard padded base64, on the widest vectors that the CPU has.
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
pub static CODEC: std::sync::LazyLock<base64::engine::Simd> =
    std::sync::LazyLock::new(|| base64::engine::Simd::standard(general_purpose::PAD));
#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
pub static CODEC: general_purpose::GeneralPurpose = general_purpose::STANDARD;

/// Whether `byte` is something that a person wrote: neither layout, nor of a byte-order mark,
/// nor of a long dash.
pub fn is_text(byte: u8) -> bool {
    !is_layout(byte) && !is_long_dash(byte) && !matches!(byte, 0xef | 0xbb | 0xbf | 0xfe | 0xff)
}

pub fn is_dash(byte: u8) -> bool {
    byte == b'-' || is_long_dash(byte)
}

/// Whether `byte` is of an en dash or an em dash, which editors make of hyphens. These are their
/// bytes in UTF-8, in Windows-1252 and in UTF-16, where the other byte is a space.
pub fn is_long_dash(byte: u8) -> bool {
    matches!(byte, 0xe2 | 0x80 | 0x93 | 0x94 | 0x96 | 0x97 | 0x13 | 0x14)
}

/// White space, a quoting `>`, NUL, and the bytes of a no-break space.
pub fn is_layout(byte: u8) -> bool {
    matches!(byte, b'\t'..=b'\r' | b' ' | b'>' | 0 | 0xc2 | 0xa0)
}

pub fn is_base64(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() | (byte == b'+') | (byte == b'/') | (byte == b'=')
}

/// Watches a stream for some text, whatever its layout and its dashes.
pub struct Marker {
    text: Vec<u8>,
    recent: Vec<u8>,
}

impl Marker {
    pub fn new(parts: &[&str]) -> Self {
        Self { text: parts.concat().replace([' ', '-'], "").into_bytes(), recent: Vec::new() }
    }

    /// Whether `byte` completes the text.
    pub fn ends_with(&mut self, byte: u8) -> bool {
        if is_layout(byte) || is_dash(byte) {
            return false;
        }
        if self.recent.len() == self.text.len() {
            self.recent.remove(0);
        }
        self.recent.push(byte);
        self.recent == self.text
    }

    /// Whether everything seen so far is the start of the text.
    pub fn is_on_track(&self) -> bool {
        self.text.starts_with(&self.recent)
    }

    pub fn len(&self) -> usize {
        self.text.len()
    }
}
