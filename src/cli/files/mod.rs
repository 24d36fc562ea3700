//! Files: what to read, where output may go, and how it appears whole.

pub mod batch;
mod identity;
pub mod in_use;
pub mod input;
pub mod original;
pub mod output;
pub mod paths;
pub mod standard;
