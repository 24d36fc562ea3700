//! Syncing many files at the price of one sync. Each system's way to do so has a file here.
//!
//! `can_sync_together` says whether a shared sync is possible and worth it. `sync_together` then
//! gives an outcome for each file, or `None` for one that needs a sync of its own after all.

#[cfg(target_vendor = "apple")]
mod apple;
#[cfg(any(target_os = "linux", target_vendor = "apple"))]
mod device;
#[cfg(target_os = "linux")]
mod linux;
#[cfg(not(any(target_os = "linux", target_vendor = "apple")))]
mod other;

#[cfg(target_vendor = "apple")]
pub use self::apple::*;
#[cfg(target_os = "linux")]
pub use self::linux::*;
#[cfg(not(any(target_os = "linux", target_vendor = "apple")))]
pub use self::other::*;
