//! Directories: the walk that `-r` makes, `--exclude`, and the directories under `-o`.
//!
//! `output_dir` and `directory` plan what becomes of the directories under `-o`, and
//! `make_directories` carries that out.

mod directory;
mod exclude;
mod inputs;
mod make_directories;
mod output_dir;
mod walk;

pub use self::directory::{Directory, DirectoryOptions, RunKind, Unlocked, not_a_directory};
pub use self::exclude::Excludes;
pub use self::inputs::Inputs;
pub use self::make_directories::{
    finish_directories, make_directories, reopen_shut_directories, sync_all, undo_directories,
};
pub use self::output_dir::{OutputDir, cannot_make};
pub use self::walk::{Found, Walk, cannot_read};
