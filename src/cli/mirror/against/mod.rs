//! `verify --against`: comparing outputs with their originals.
//!
//! `pair` finds each output's original, and `check` is what `verify` calls for each file. `orphans`
//! lists the outputs that have no original.

mod orphans;

pub use self::orphans::Orphans;
