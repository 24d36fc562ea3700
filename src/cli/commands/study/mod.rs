//! The commands for the paper's readers.

pub mod churn;
pub mod compose;
pub mod cycles;
pub mod decompose;
mod errors;
mod kernel;
pub mod keystream;
mod lines;
mod options;
mod seed;
pub mod table;
mod tumblers;

pub use self::errors::classify;
pub use self::kernel::choose_kernel;
