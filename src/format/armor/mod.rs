//! Armor: a file as base64 text between two marker lines.

mod decode;
mod encoding;
mod error;
mod long_dash;
mod read;
mod syntax;
mod trailer;
mod write;

pub use self::error::ArmorError;
pub use self::read::ArmorReader;
pub use self::syntax::{BEGIN, END, MAGIC_START};
pub use self::write::{ArmorWriter, armored_len};
