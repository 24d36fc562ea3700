//! Backups: the planning and the checks of `--update`, `--prune` and `--against`.
//!
//! Three rules of an update are elsewhere. `files/output/target.rs` takes the last look before an
//! output is replaced, `secrets/secret_guard.rs` protects the output of a key, and
//! `tree/directory.rs` decides the modes of the mirror's directories.
//!
//! `encrypt --update` enters at `backup`, and `verify --against` at `against`.
//!
//! - `update` decides which outputs are replaced. `update_plan`, `old_output`, `times` and
//!   `secret_check` gather the facts for it, and `stamp` dates each new output.
//! - `find_leftovers` finds what a mirror holds beyond the outputs of its source, and gives each
//!   `leftover` a verdict. `prune` removes leftovers, and `against` lists them.
//! - `faults` finds what is wrong with a mirror as a whole.

mod against;
mod backup;
mod faults;
mod find_leftovers;
mod leftover;
mod old_output;
mod prune;
mod secret_check;
mod stamp;
mod times;
mod update;
mod update_plan;

pub use self::against::{Against, pair_with_originals};
pub use self::backup::Backup;
pub use self::prune::{Prune, check_prune_request};
pub use self::stamp::copy_access;
pub use self::update::{Mode, Update};
