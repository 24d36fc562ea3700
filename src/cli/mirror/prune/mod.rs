//! `--prune`: removing the outputs whose originals are gone.
//!
//! `request` checks the flags. `choose` holds the rules for what goes, and `guards` the two that
//! `--prune=force` lifts. `remove` does the removing, or lists it in a dry run.

mod choose;
mod guards;
mod remove;
mod request;

pub use self::choose::{choose_removals, find_candidates};
pub use self::remove::{prune, pruning_lines};
pub use self::request::{Prune, check_prune_request};
