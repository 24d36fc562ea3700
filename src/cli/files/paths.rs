//! Paths: the `.tmb` in a name, the name `-`, and where links lead.

use std::fs::{self, Metadata};
use std::io;
use std::path::{Path, PathBuf};

use crate::cli::os;

/// Linux's limit on a chain of symbolic links.
const MAX_LINKS: usize = 40;

/// What `encrypt` adds to a file's name and `decrypt` takes off.
const EXTENSION: &str = "tmb";

/// The name of the encrypted form of `path`.
pub fn add_tmb(path: &Path) -> PathBuf {
    add_extension(path, EXTENSION)
}

/// `path` with a dot and `extension` after its last name. A path such as `..` stays as it is.
pub fn add_extension(path: &Path, extension: &str) -> PathBuf {
    if path.file_name().is_none() {
        return path.into();
    }
    // This drops a final `/` or `/.`, and keeps the rest as it was spelled.
    let mut longer = path.components().as_path().as_os_str().to_owned();
    longer.push(".");
    longer.push(extension);
    longer.into()
}

/// The name of the original of `path`, or `None` if `path` does not end in `.tmb`.
pub fn strip_tmb(path: &Path) -> Option<PathBuf> {
    has_tmb_extension(path).then(|| path.with_extension(""))
}

/// Whether `path` ends in `.tmb`, in any letter case.
pub fn has_tmb_extension(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(EXTENSION))
}

/// The path that an argument names: `None` for `-`, which is a standard stream.
pub fn named(path: &Path) -> Option<&Path> {
    (path.as_os_str() != "-").then_some(path)
}

/// The directory that holds `path`, which is `.` for a bare name.
pub fn directory_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

pub fn ends_with_separator(path: &Path) -> bool {
    path.to_string_lossy().ends_with(std::path::is_separator)
}

/// The end of a chain of symbolic links.
pub struct LinkTarget {
    pub path: PathBuf,
    /// The path names an open descriptor, as `/dev/stdout` does even when the shell has sent it to
    /// a file.
    pub is_descriptor: bool,
}

/// Where `path` leads, so that a link is written through and not replaced.
pub fn follow_links(path: &Path) -> LinkTarget {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        let name = path.file_name().unwrap_or_default().as_encoded_bytes();
        if name.iter().all(u8::is_ascii_digit) && os::lists_descriptors(directory_of(&path)) {
            return LinkTarget { path, is_descriptor: true };
        }
        let Ok(link) = fs::read_link(&path) else { break };
        path = directory_of(&path).join(link);
    }
    LinkTarget { path, is_descriptor: false }
}

impl LinkTarget {
    /// The number of the descriptor, if it is one of this process's and not, say, `/proc/1/fd/1`.
    pub fn own_descriptor(&self) -> Option<u32> {
        let real = |path: &Path| fs::canonicalize(path).ok();
        if !self.is_descriptor || real(directory_of(&self.path)) != real(Path::new("/dev/fd")) {
            return None;
        }
        self.path.file_name()?.to_str()?.parse().ok()
    }
}

/// The metadata of what opening `path` would give. For a path such as `/dev/stdin` the descriptor
/// is asked, because on macOS and the BSDs the path describes a device and not the open file.
pub fn metadata_behind(path: &Path) -> io::Result<Metadata> {
    let of_path = fs::metadata(path)?;
    follow_links(path).own_descriptor().map_or(Ok(of_path), os::descriptor_metadata)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_extension_goes_after_the_last_name() {
        for (path, expected) in [
            ("a", "a.tmb"),
            ("a.txt", "a.txt.tmb"),
            (".a", ".a.tmb"),
            ("a.", "a..tmb"),
            ("./d//./a", "./d//./a.tmb"),
            ("d/a/", "d/a.tmb"),
            ("d/a/.", "d/a.tmb"),
            ("d/..", "d/.."),
            (".", "."),
        ] {
            assert_eq!(add_tmb(Path::new(path)).as_os_str(), expected);
        }
    }
}
