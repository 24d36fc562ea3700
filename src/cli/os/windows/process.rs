//! Settings of the whole process.

pub fn prepare() {}

pub fn allow_open_files(wanted: usize) -> usize {
    wanted
}

pub fn memory_limit() -> Option<u64> {
    None
}
