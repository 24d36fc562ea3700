//! Checking, opening, writing and committing outputs. A file appears whole or not at all. Anything
//! else, such as standard output or a device, is written directly.

mod commit;
mod hex;
mod kept;
mod paced;
mod refused_name;
mod rules;
mod staged;
mod syncs;
mod target;
mod temporary;
mod text_only;
mod writer;

pub use self::commit::{Commit, commit_all, is_out_of_room};
pub use self::hex::HexWriter;
pub use self::refused_name::explain_refused_name;
pub use self::rules::{Content, Existing, Rules};
pub use self::staged::could_not_keep;
pub use self::syncs::sync_directories;
pub use self::target::{
    CommitOptions, Destination, Expected, Inherit, Overwrite, WrittenByAnother, cannot_write,
};
pub use self::temporary::is_temporary;
pub use self::writer::Output;
