//! Parsing the command line: shared options, sizes, help, and tips for wrong guesses.

pub mod help;
pub mod options;
mod parse;
pub mod secret;
pub mod size;
mod tips;

pub use self::parse::parse;
