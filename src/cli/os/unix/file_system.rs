//! Recognizing file systems that cannot store modes, or that refuse some names.

use std::fs::Metadata;
use std::io::{self, ErrorKind};
use std::os::unix::fs::MetadataExt;
use std::path::Path;

use super::sync::is_any_of;

/// Whether this file's mode may be made up: a file system that stores no modes shows the same one
/// for every file.
pub fn may_have_made_up_mode(path: &Path, metadata: &Metadata) -> bool {
    match file_system_name(path, metadata).unwrap_or_default().as_str() {
        // `fuseblk` is exFAT or NTFS through FUSE.
        "vfat" | "msdos" | "msdosfs" | "exfat" | "ntfs" | "fuseblk" | "fuse.rclone" => true,
        // These often store modes, and show 0777 when they do not.
        "ntfs3" | "fuse" | "fusefs" | "9p" | "drvfs" | "cifs" | "smb3" | "smbfs" => {
            metadata.mode() & 0o777 == 0o777
        }
        _ => false,
    }
}

#[cfg(target_os = "linux")]
fn file_system_name(_: &Path, metadata: &Metadata) -> Option<String> {
    use rustix::fs::{major, minor};
    let device = format!("{}:{}", major(metadata.dev()), minor(metadata.dev()));
    let mounts = std::fs::read("/proc/self/mountinfo").ok()?;
    let mounts = String::from_utf8_lossy(&mounts);
    let mount = mounts.lines().find(|line| line.split(' ').nth(2) == Some(&device))?;
    Some(mount.split_once(" - ")?.1.split(' ').next()?.into())
}

#[cfg(any(target_vendor = "apple", target_os = "freebsd"))]
fn file_system_name(path: &Path, _: &Metadata) -> Option<String> {
    Some(nix::sys::statfs::statfs(path).ok()?.filesystem_type_name().into())
}

#[cfg(not(any(target_os = "linux", target_vendor = "apple", target_os = "freebsd")))]
fn file_system_name(_: &Path, _: &Metadata) -> Option<String> {
    None
}

/// Whether `error` is one with which some file system refuses a name. exFAT through FUSE, for one,
/// says "no such file".
pub fn may_refuse_name(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::NotFound | ErrorKind::InvalidInput)
        || is_any_of(error, &[nix::libc::EILSEQ])
}
