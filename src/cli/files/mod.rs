//! Files: what to read, where output may go, and how it appears whole.

pub mod compare;
pub mod hard_links;
pub mod identity;
pub mod in_use;
pub mod input;
pub mod modeless;
pub mod output;
pub mod paths;
pub mod standard;
pub mod times;
