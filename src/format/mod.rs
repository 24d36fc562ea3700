//! File format 1, as `docs/format.md` defines it, and the secrets that open it.

pub mod armor;
mod chunk;
pub mod error;
mod fill;
mod foreign;
pub mod header;
pub mod hex;
pub mod kdf;
pub mod keys;
pub mod pipeline;
pub mod reader;
pub mod secret;
pub mod text;
pub mod writer;
