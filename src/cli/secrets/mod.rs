//! Where a file's secret comes from: a key file, a passphrase file, a variable or the prompt.
//! `secret_guard` keeps a secret from being locked behind itself.

pub mod argon2;
mod doubts;
mod flags;
mod prompt;
pub mod secret_guard;
mod source;

pub use self::doubts::warn_of_uneven_hex;
pub use self::flags::SecretFlags;
pub use self::source::SecretSource;
