//! One file: its name, reading it, and how its output appears whole.
//!
//! It also has what a run must know of several files: which are the same file, which are being
//! read, which have other hard links, and which disks keep no modes. Nothing here walks a directory
//! tree. `output/target.rs` has each command's rule for replacing a file, that of `--update` too.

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
