//! The most memory that this process could ever touch.
//!
//! Linux grants an allocation beyond a container's limit and then kills whoever uses it, so a
//! failed allocation is not warning enough.

use std::fs;
use std::path::Path;

/// Memory and swap together, in bytes, within the limits of every enclosing cgroup (version 2).
/// `None` where there is no `/proc` to tell.
pub fn memory_limit() -> Option<u64> {
    limit_under(Path::new("/"))
}

fn limit_under(root: &Path) -> Option<u64> {
    let read = |path: &Path| fs::read_to_string(root.join(path)).ok();
    let machine = read("proc/meminfo".as_ref())?;
    let groups = read("proc/self/cgroup".as_ref()).unwrap_or_default();
    let group = Path::new(groups.lines().find_map(|line| line.strip_prefix("0::/")).unwrap_or(""));

    let least = |total: &str, file: &str| {
        let kib = machine.lines().find_map(|line| line.strip_prefix(total)?.strip_suffix("kB"))?;
        let limits = group.ancestors().filter_map(|group| {
            read(&Path::new("sys/fs/cgroup").join(group).join(file))?.trim().parse().ok()
        });
        Some(limits.fold(kib.trim().parse::<u64>().ok()?.saturating_mul(1024), u64::min))
    };
    least("MemTotal:", "memory.max")?.checked_add(least("SwapTotal:", "memory.swap.max")?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tightest_limits_count() {
        let root = tempfile::tempdir().unwrap();
        let limit_after = |path: &str, text: &str| {
            let path = root.path().join(path);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
            limit_under(root.path())
        };
        assert_eq!(limit_after("proc/self/cgroup", "0::/a/b\n"), None);
        assert_eq!(limit_after("proc/meminfo", "MemTotal:  8 kB\nSwapTotal: 2 kB\n"), Some(10240));
        assert_eq!(limit_after("sys/fs/cgroup/a/b/memory.max", "max\n"), Some(10240));
        assert_eq!(limit_after("sys/fs/cgroup/a/memory.max", "4096\n"), Some(6144));
        assert_eq!(limit_after("sys/fs/cgroup/memory.swap.max", "0\n"), Some(4096));
    }
}
