//! The outcomes of operations that not every file system supports: syncing, linking, setting modes.

/// Whether a sync made the data safe from a power cut. The variants are ordered, so the `min` of
/// two outcomes is the durability of both together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Durability {
    /// The file system says that it cannot sync.
    NotPromised,
    Synced,
}

/// The outcome of giving a file a hard link.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Link {
    Made,
    /// The file system has no hard links.
    Unsupported,
}

/// The entry that `Access::apply` puts in its list of what could not be kept when the file did not
/// take the mode.
pub const MODE: &str = "mode";
