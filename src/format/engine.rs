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
    /// With 0 `threads` there is one more than there are cores.
    ///
    /// Beside a busy program, a scheduler is as content to put two of our threads on one core as
    /// one on each. With a thread to spare, every core gets one.
    pub fn new(threads: usize) -> Self {
        let enough = || Some(cores() + 1).filter(|&count| count > 2).unwrap_or(1);
        Self { kernel: Kernel::chosen(), threads: if threads == 0 { enough() } else { threads } }
    }
}

pub fn cores() -> usize {
    static CORES: LazyLock<usize> =
        LazyLock::new(|| thread::available_parallelism().map_or(1, usize::from));
    *CORES
}
