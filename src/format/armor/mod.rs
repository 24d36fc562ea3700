//! Armor: a file as base64 text between two marker lines.

mod read;
mod write;

pub use self::read::{ArmorError, ArmorReader};
pub use self::write::ArmorWriter;

const BEGIN: &str = "-----BEGIN TUMBLER FILE-----";
const END: &str = "-----END TUMBLER FILE-----";
