//! `verify --against`: comparing outputs with their originals.
//!
//! `pair` finds each output's original, and `check` is what `verify` calls for each file. `orphans`
//! lists the outputs that have no original.

mod orphans;
mod pair;

pub use self::orphans::Orphans;
pub use self::pair::{is_of_mirror, pair_with_originals};
