//! The cipher of Christmas and Leidich (2013), in the paper's words. No I/O and no threads.
//!
//! "§" in this module is a section of the paper. `docs/cipher.md` settles what the paper leaves
//! open, and `docs/security.md` says why this cipher must not be trusted alone.

pub mod bitstring;
pub mod churn;
pub mod counts;
pub mod cycles;
pub mod decompose;
pub mod error;
mod oscillator;
pub mod ring;
mod salt;
pub mod seed;
pub mod table;
