//! Standard streams and pipes.

use std::fs::File;
use std::io::{self, ErrorKind, Read, Write};
use std::os::fd::AsFd;

use nix::errno::Errno;
use nix::poll::{PollFd, PollFlags, poll};
use nix::sys::stat::{FileStat, SFlag, fstat};

/// The longest that one `poll` waits on a pipe or a terminal before it returns to its caller.
const TIMEOUT_MS: u8 = 100;

/// Duplicates a standard stream as an unbuffered file.
pub fn duplicate(stream: impl AsFd) -> io::Result<File> {
    Ok(stream.as_fd().try_clone_to_owned()?.into())
}

/// Whether `stream` is a pipe, or a socket, with which ksh joins a pipeline.
pub(super) fn leads_to_program(stream: impl AsFd) -> bool {
    fstat(stream).is_ok_and(|stat| matches!(file_type(&stat), SFlag::S_IFIFO | SFlag::S_IFSOCK))
}

fn file_type(stat: &FileStat) -> SFlag {
    SFlag::from_bits_truncate(stat.st_mode) & SFlag::S_IFMT
}

/// Whether standard input or output leads to another program.
pub fn is_in_pipeline() -> bool {
    leads_to_program(io::stdin()) || leads_to_program(io::stdout())
}

/// Asks for a buffer of 1 MiB if `file` is a pipe. By default a pipe holds less than one sealed
/// chunk, which makes its two ends take turns. This does nothing to other files, outside Linux, or
/// where the system's limit is lower.
pub fn enlarge_pipe_buffer(file: &File) {
    #[cfg(target_os = "linux")]
    let _ = nix::fcntl::fcntl(file, nix::fcntl::FcntlArg::F_SETPIPE_SZ(1 << 20));
    let _ = file;
}

/// Reads from a pipe or a terminal, and gives `Interrupted` if it has nothing for a while. Where
/// `poll` might miss the end of the input, the read waits with no timeout.
pub fn read_with_timeout(mut file: &File, buffer: &mut [u8]) -> io::Result<usize> {
    let poll_sees_end =
        !cfg!(target_vendor = "apple") || fstat(file).is_ok_and(|stat| apple_poll_sees_end(&stat));
    if poll_sees_end && !wait_until_ready(file, PollFlags::POLLIN) {
        return Err(ErrorKind::Interrupted.into());
    }
    match file.read(buffer) {
        Err(error) if error.kind() == ErrorKind::WouldBlock => {
            wait_until_ready(file, PollFlags::POLLIN);
            Err(ErrorKind::Interrupted.into())
        }
        outcome => outcome,
    }
}

/// Whether Apple's `poll` is sure to report the end of this input. It misses the end of a named
/// FIFO, and does not support every device. A FIFO may be inherited without its name, so it is told
/// from a plain pipe by its device number, which Apple leaves at 0 only for the pipe.
fn apple_poll_sees_end(stat: &FileStat) -> bool {
    match file_type(stat) {
        SFlag::S_IFIFO => stat.st_dev == 0,
        SFlag::S_IFSOCK => true,
        _ => false,
    }
}

/// Writes all of `bytes`, even to a descriptor that another program has left non-blocking.
pub fn write_all_when_ready(mut stream: impl Write + AsFd, mut bytes: &[u8]) -> io::Result<()> {
    while !bytes.is_empty() {
        match stream.write(bytes) {
            Ok(0) => return Err(ErrorKind::WriteZero.into()),
            Ok(len) => bytes = &bytes[len..],
            Err(error)
                if matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted) =>
            {
                wait_until_ready(&stream, PollFlags::POLLOUT);
            }
            Err(error) => return Err(error),
        }
    }
    Ok(())
}

/// Waits up to [`TIMEOUT_MS`] for `events`. Returns `false` if the wait timed out or was
/// interrupted.
fn wait_until_ready(file: impl AsFd, events: PollFlags) -> bool {
    !matches!(poll(&mut [PollFd::new(file.as_fd(), events)], TIMEOUT_MS), Ok(0) | Err(Errno::EINTR))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn apple_polls_only_plain_pipes_and_sockets() {
        let (pipe, _) = io::pipe().unwrap();
        for (kind, device, expected) in [
            (SFlag::S_IFIFO, 0, true),
            (SFlag::S_IFIFO, 0x0100_0004, false),
            (SFlag::S_IFSOCK, 0, true),
            (SFlag::S_IFCHR, 0, false),
        ] {
            let mut stat = fstat(&pipe).unwrap();
            (stat.st_mode, stat.st_dev) = (kind.bits() | 0o660, device);
            assert_eq!(apple_poll_sees_end(&stat), expected, "{kind:?} on device {device}");
        }
    }
}
