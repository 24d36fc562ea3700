//! `verify --against`: comparing outputs with their originals.
//!
//! `pair` finds each output's original, and `check` is what `verify` calls for each file. `orphans`
//! lists the outputs that have no original.

mod check;
mod orphans;
mod pair;
mod secret_outputs;

pub use self::check::Against;
pub use self::pair::pair_with_originals;
