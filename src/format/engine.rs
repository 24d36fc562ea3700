//! What does the work. It has no effect on the output.

use std::sync::LazyLock;
use std::thread;

use crate::core::churn::Kernel;

#[derive(Debug, Clone, Copy)]
pub struct Engine {
    pub kernel: Kernel,
    pub threads: usize,
}

impl Engine {
    /// With 0 `threads` there is one for each core.
    pub fn new(threads: usize) -> Self {
        Self { kernel: Kernel::chosen(), threads: if threads == 0 { cores() } else { threads } }
    }
}

pub fn cores() -> usize {
    static CORES: LazyLock<usize> =
        LazyLock::new(|| thread::available_parallelism().map_or(1, usize::from));
    *CORES
}
