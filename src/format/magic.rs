//! The magic number, by which a binary tumbler file is known.

/// The first bytes of every header. Like PNG's, they have a high byte and both kinds of line end, so
/// a text-mode transfer shows.
pub const MAGIC: [u8; 8] = *b"\x89TMB\r\n\x1a\n";
