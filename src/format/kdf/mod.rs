//! Argon2id: from a passphrase to 32 secret bytes.

mod cache;
mod cost;
mod memory;
mod threads;

pub use self::cache::Cache;
pub use self::cost::{Kdf, Stretched};
