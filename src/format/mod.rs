//! File formats 1 and 2, as `docs/format.md` defines them, and the secrets that open them.

pub mod armor;
mod body;
pub mod chunk;
mod crowding;
pub mod cursor;
pub mod engine;
pub mod error;
mod fill;
mod foreign;
pub mod header;
pub mod hex;
pub mod kdf;
pub mod key_file;
pub mod keys;
pub mod magic;
pub mod pipeline;
pub mod reader;
pub mod salvage;
mod second_file;
pub mod secret;
pub mod text;
pub mod writer;
