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

/// What a file's mode is worth, going by the kind of file system that holds it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(windows, allow(dead_code, reason = "Windows has no modes"))]
pub enum ModeTrust {
    Stored,
    /// The mode may be made up, if the other files on the disk have it too.
    DoubtfulIfUniform,
    /// The mode is made up, if the other files on the disk have it too.
    MadeUpIfUniform,
    MadeUp,
}
