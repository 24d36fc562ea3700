//! Settings of the whole process.

pub fn prepare() {}

pub fn free_descriptors(wanted: usize) -> usize {
    wanted
}

pub fn memory_limit() -> Option<u64> {
    None
}
