//! Recognizing file systems that cannot store modes, or that refuse some names.

use std::fs::Metadata;
use std::io::{self, ErrorKind};
use std::os::unix::fs::MetadataExt;
use std::path::Path;

use super::sync::is_any_of;
use crate::cli::os::outcomes::ModeTrust;

/// What the mode of this file is worth. A file system that stores no modes makes one up.
pub fn mode_trust(path: &Path, metadata: &Metadata) -> ModeTrust {
    trust_on(&file_system_name(path, metadata).unwrap_or_default(), metadata.mode() & 0o777)
}

fn trust_on(file_system: &str, mode: u32) -> ModeTrust {
    match linux_name(file_system) {
        // These store no modes, though the option `showexec` varies them by the file's name.
        "vfat" | "msdos" | "msdosfs" | "exfat" => ModeTrust::MadeUp,
        // `fuseblk` is exFAT or NTFS through FUSE, and NTFS can be mounted to store modes.
        "ntfs" | "fuseblk" | "fuse.rclone" => ModeTrust::MadeUpIfUniform,
        // These often store modes. When they do not, they most often show 0777 or 0755.
        "ntfs3" | "fuse" | "9p" | "drvfs" | "vboxsf" | "cifs" | "smb3" | "smbfs" => match mode {
            0o777 => ModeTrust::MadeUpIfUniform,
            _ if mode & 0o111 != 0 => ModeTrust::DoubtfulIfUniform,
            _ => ModeTrust::Stored,
        },
        _ => ModeTrust::Stored,
    }
}

/// Linux's name for a FUSE mount of FreeBSD or macOS. Those may add a subtype to their own names.
fn linux_name(file_system: &str) -> &str {
    let is_fuse = ["fusefs", "macfuse", "osxfuse"].iter().any(|name| file_system.starts_with(name));
    match file_system {
        "fusefs.rclone" => "fuse.rclone",
        _ if is_fuse => "fuse",
        other => other,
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_system_is_trusted_as_its_kin_are() {
        for (name, kin) in [
            ("fusefs", "fuse"),
            ("fusefs.sshfs", "fuse"),
            ("fusefs.rclone", "fuse.rclone"),
            ("macfuse", "fuse"),
            ("osxfuse_ntfs", "fuse"),
            ("vboxsf", "9p"),
        ] {
            assert!(trust_on(name, 0o777) == ModeTrust::MadeUpIfUniform, "{name}");
            for mode in [0o755, 0o644] {
                assert!(trust_on(name, mode) == trust_on(kin, mode), "{name}");
            }
        }
    }
}
