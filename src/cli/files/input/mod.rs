//! Where data comes from: a file or standard input.

mod reader;
mod source;

pub use self::reader::Input;
pub use self::source::{SMALL, Source, is_encrypted};
