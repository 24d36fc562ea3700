//! What a file system answers when it is asked for something that not all of them can do.

/// Whether a sync made the data safe from a power cut. The lesser of two covers both.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Durability {
    /// The file system says that it cannot sync.
    NotPromised,
    Synced,
}

/// What came of giving a file another name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Link {
    Made,
    /// The file system has no hard links.
    Unsupported,
}

/// Among the names of what a file could not be given: its file system ignored the mode.
pub const MODE: &str = "mode";
