//! The commands that show the paper's cipher on its own, with no file format around it, and the
//! parsing and options that they share.

pub mod attack;
pub mod churn;
pub mod compose;
pub mod cycles;
mod data;
pub mod decompose;
mod doubts;
mod errors;
mod hex_reader;
mod iv;
mod json_list;
mod kernel;
pub mod keystream;
mod lines;
mod options;
mod seed;
pub mod table;
mod table_file;
mod trace;
mod tumblers;

pub use self::errors::classify;
pub use self::kernel::{force_kernel, kernel_name};
