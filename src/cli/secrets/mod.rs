//! Where a file's secret comes from: a key file, a passphrase file, a variable or the prompt.

pub mod argon2;
mod given;
mod keyring;
mod prompt;

pub use self::given::Given;
pub use self::keyring::Keyring;
