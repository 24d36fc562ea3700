//! The flags of `encrypt`, resolved once for its planning and its work.

use tumbler_cipher::EncryptOptions;

pub struct EncryptSettings {
    /// The cipher's settings, armor and Argon2's cost, for each new output.
    pub options: EncryptOptions,
    /// `-f`
    pub force: bool,
    /// `--rm`
    pub remove: bool,
    pub preserve: bool,
    pub pure: bool,
    pub armor: bool,
    pub dry_run: bool,
}
