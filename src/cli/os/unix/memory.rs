//! The most memory that this process could ever touch.
//!
//! Linux grants an allocation beyond a container's limit and then kills whoever uses it, so a
//! failed allocation is not warning enough.

use std::fs;
use std::path::Path;

/// The most bytes of memory and swap together that this process may use, within the limits of every
/// enclosing cgroup. `None` where there is no `/proc` to tell.
pub fn memory_limit() -> Option<u64> {
    limit_under(Path::new("/"))
}

fn limit_under(root: &Path) -> Option<u64> {
    let read = |path: &Path| fs::read_to_string(root.join(path)).ok();
    let meminfo = read("proc/meminfo".as_ref())?;
    let groups = read("proc/self/cgroup".as_ref()).unwrap_or_default();
    let machine_bytes = |total: &str| {
        let kib = meminfo.lines().find_map(|line| line.strip_prefix(total)?.strip_suffix("kB"))?;
        Some(kib.trim().parse::<u64>().ok()?.saturating_mul(1024))
    };
    // The lowest limit in `file`, over this process's cgroup and its ancestors. Version 2 of
    // cgroups has one tree, whose `controller` is "", and version 1 has a tree for each controller.
    let cgroup_limit = |controller: &str, file: &str| {
        let group = groups.lines().find_map(|line| {
            let (controllers, group) = line.split_once(':')?.1.split_once(":/")?;
            controllers.split(',').any(|name| name == controller).then_some(group)
        });
        let tree = Path::new("sys/fs/cgroup").join(controller);
        let limit = |group| read(&tree.join(group).join(file))?.trim().parse().ok();
        Path::new(group.unwrap_or("")).ancestors().filter_map(limit).fold(u64::MAX, u64::min)
    };
    let memory =
        cgroup_limit("", "memory.max").min(cgroup_limit("memory", "memory.limit_in_bytes"));
    let swap = cgroup_limit("", "memory.swap.max").min(machine_bytes("SwapTotal:")?);
    let both = memory.min(machine_bytes("MemTotal:")?).checked_add(swap)?;
    Some(both.min(cgroup_limit("memory", "memory.memsw.limit_in_bytes")))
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

        assert_eq!(limit_after("proc/self/cgroup", "5:cpu:/x\n4:blkio,memory:/c\n"), Some(8192));
        assert_eq!(limit_after("sys/fs/cgroup/memory/c/memory.limit_in_bytes", "2048"), Some(2048));
        assert_eq!(limit_after("sys/fs/cgroup/memory.swap.max", "max\n"), Some(4096));
        let with_swap = "sys/fs/cgroup/memory/memory.memsw.limit_in_bytes";
        assert_eq!(limit_after(with_swap, "3000\n"), Some(3000));
    }
}
