//! Where a path leads.

use std::fs;
use std::path::{Path, PathBuf};

use super::os;

/// Linux's limit on a chain of symbolic links.
const MAX_LINKS: usize = 40;

pub fn directory_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Where `path` leads, so that a link is written through and not replaced, and whether that is
/// an open descriptor, as `/dev/stdout` is even when the shell has sent it to a file.
pub fn follow_links(path: &Path) -> (PathBuf, bool) {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        if os::lists_descriptors(directory_of(&path)) {
            return (path, true);
        }
        let Ok(link) = fs::read_link(&path) else { break };
        path = directory_of(&path).join(link);
    }
    (path, false)
}

/// Whether `descriptor` is this process's standard output, and not, say, `/proc/1/fd/1`.
pub fn is_own_stdout(descriptor: &Path) -> bool {
    descriptor.ends_with("1")
        && fs::canonicalize(directory_of(descriptor)).ok() == fs::canonicalize("/dev/fd").ok()
}
