//! Settings of the whole process.

use std::fs::File;
use std::sync::LazyLock;

use nix::libc;
use nix::sys::resource::{Resource, getrlimit, setrlimit};
use nix::sys::stat::{Mode, umask};

use super::prompt::STARTED_IN_PIPELINE_WITH_ECHO;
use super::{signals, undo};

/// The process's umask. It can be read only by setting it, so [`prepare`] reads it before there are
/// other threads.
pub(super) static UMASK: LazyLock<u32> = LazyLock::new(|| {
    let mask = umask(Mode::empty());
    umask(mask);
    #[allow(clippy::useless_conversion, reason = "it has 16 bits on some systems")]
    mask.bits().into()
});

/// Sets the process up at its start: notes the terminal's echo and the umask, forbids core dumps
/// and arranges signals.
pub fn prepare() {
    LazyLock::force(&STARTED_IN_PIPELINE_WITH_ECHO);
    LazyLock::force(&UMASK);
    // A core dump would hold the key. Linux ignores the limit when it pipes dumps to a program, so
    // there the process is also marked as not dumpable.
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

/// How many more files can be opened, up to `wanted`, after raising the limit on open files. Other
/// programs may have handed down any number of descriptors, so this counts the free ones by opening
/// them.
///
/// No other thread may be opening files meanwhile.
pub fn free_descriptors(wanted: usize) -> usize {
    if let Ok((soft, hard)) = getrlimit(Resource::RLIMIT_NOFILE) {
        let _ =
            setrlimit(Resource::RLIMIT_NOFILE, hard.min(soft.saturating_add(wanted as _)), hard);
    }
    let Ok(first) = File::open("/dev/null").or_else(|_| File::open("/")) else { return 0 };
    let others: Vec<_> = (1..wanted).map_while(|_| first.try_clone().ok()).collect();
    1 + others.len()
}
