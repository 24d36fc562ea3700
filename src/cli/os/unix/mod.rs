//! Unix, with Linux's extras where it has them.

pub mod files;
pub mod memory;
pub mod signals;
pub mod streams;
pub mod terminal;
