//! Hex as people save and paste it. Errors give a position, never the text.
//!
//! [`HexParser`] takes text of any length piece by piece. [`Digits`] uses it for a text that is all
//! there, such as a key file.

mod digits;
mod doubt;
mod error;
mod parser;

pub use self::digits::Digits;
pub use self::error::HexError;
pub use self::parser::{HexParser, doubtful_line};
