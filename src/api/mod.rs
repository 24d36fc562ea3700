//! The public library. Every item here is promised for good, so each is a thin wrapper that lets
//! no internal type out.

pub mod bitstring;
pub mod error;
pub mod files;
pub mod rng;
