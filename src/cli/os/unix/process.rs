//! Settings of the whole process.

use std::sync::LazyLock;

use nix::libc;
use nix::sys::resource::{Resource, getrlimit, setrlimit};
use nix::sys::stat::{Mode, umask};

use super::{signals, undo};

/// It can be read only by setting it, so that is done before there are other threads.
pub(super) static UMASK: LazyLock<u32> = LazyLock::new(|| {
    let mask = umask(Mode::empty());
    umask(mask);
    #[allow(clippy::useless_conversion, reason = "it has 16 bits on some systems")]
    mask.bits().into()
});

pub fn prepare() {
    LazyLock::force(&UMASK);
    // A core would hold the key. Linux ignores the limit when it pipes cores to a program.
    let _ = setrlimit(Resource::RLIMIT_CORE, 0, 0);
    #[cfg(target_os = "linux")]
    let _ = nix::sys::prctl::set_dumpable(false);
    // A write past the file size limit is then an error that can be reported, not a kill.
    signals::ignore(libc::SIGXFSZ);
    // Process 1, as in a container, gets only the signals that it handles.
    if std::process::id() == 1 {
        undo::watch_signals();
    }
}

/// Raises the limit on open files towards `wanted`, and returns how many of those are allowed.
pub fn allow_open_files(wanted: usize) -> usize {
    let Ok((soft, hard)) = getrlimit(Resource::RLIMIT_NOFILE) else { return 0 };
    let most = hard.min(wanted as _);
    let raised = soft >= most || setrlimit(Resource::RLIMIT_NOFILE, most, hard).is_ok();
    (if raised { most } else { soft }) as usize
}
