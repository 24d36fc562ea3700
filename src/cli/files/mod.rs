//! One file: its name, reading it, and how its output appears whole.
//!
//! Nothing here knows about directories of files, or about any one command.

pub mod compare;
pub mod hard_links;
pub mod identity;
pub mod in_use;
pub mod input;
pub mod modeless;
pub mod output;
pub mod paths;
pub mod peek;
pub mod standard;
pub mod times;
