//! Directories: the walk that `-r` makes, `--exclude`, and the directories under `-o`.
//!
//! `output_dir` and `directory` plan what becomes of the directories under `-o`, and
//! `make_directories` carries that out.

mod directory;
mod exclude;
mod inputs;
mod walk;

pub use self::directory::{
    Directory, DirectoryOptions, RunKind, SourceDirectory, Unlocked, not_a_directory,
};
pub use self::exclude::Excludes;
pub use self::inputs::Inputs;
pub use self::walk::{Found, Walk};
