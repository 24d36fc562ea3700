//! Standard streams and pipes.

use std::fs::File;
use std::io::{self, ErrorKind, Write};
use std::os::fd::AsFd;

use nix::errno::Errno;
use nix::poll::{PollFd, PollFlags, poll};

/// The longest that a thread waits on a pipe before it looks around.
const PATIENCE_MS: u8 = 100;

/// A standard stream as an unbuffered file.
pub fn duplicate(stream: impl AsFd) -> io::Result<File> {
    Ok(stream.as_fd().try_clone_to_owned()?.into())
}

/// A pipe holds less than one sealed chunk by default, which makes its two ends take turns.
/// This does nothing to other files, or where the limit is lower.
pub fn widen_pipe(file: &File) {
    #[cfg(target_os = "linux")]
    let _ = nix::fcntl::fcntl(file, nix::fcntl::FcntlArg::F_SETPIPE_SZ(1 << 20));
    let _ = file;
}

/// Waits a moment for `file` to have something to read, be it data, its end or an error.
pub fn readable_soon(file: &File) -> bool {
    ready_soon(file, PollFlags::POLLIN)
}

/// Writes even to a descriptor that another program has left non-blocking.
pub fn write_when_ready(mut file: &File, bytes: &[u8]) -> io::Result<usize> {
    loop {
        match file.write(bytes) {
            Err(error) if error.kind() == ErrorKind::WouldBlock => {
                ready_soon(file, PollFlags::POLLOUT)
            }
            outcome => return outcome,
        };
    }
}

fn ready_soon(file: &File, events: PollFlags) -> bool {
    !matches!(
        poll(&mut [PollFd::new(file.as_fd(), events)], PATIENCE_MS),
        Ok(0) | Err(Errno::EINTR)
    )
}
