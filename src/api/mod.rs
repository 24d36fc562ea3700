//! The public library. Every item here is promised for good, so each is a thin wrapper that lets
//! no internal type out.

pub mod bitstring;
pub mod decompose;
pub mod decrypt;
pub mod decryptor;
pub mod encrypt;
pub mod error;
pub mod header;
pub mod options;
pub mod rng;
pub mod secret;
pub mod survey;
