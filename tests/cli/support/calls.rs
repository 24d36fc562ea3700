//! Watching the binary's system calls, and answering them in the kernel's place. It uses
//! seccomp's notifications, which need no privilege.

use std::mem::{self, MaybeUninit};
use std::os::fd::{AsFd, AsRawFd, FromRawFd, OwnedFd};
use std::os::unix::net::UnixDatagram;
use std::os::unix::process::CommandExt;
use std::{fs, io, thread};

use nix::errno::Errno;
use nix::libc::{self, *};
use nix::poll::{PollFd, PollFlags, poll};
use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;
use rustix::net;

use crate::sandbox::{PATIENCE, Run, Sandbox, run};

const WATCHED: &[(c_long, &str)] = &[
    (SYS_openat, "open"),
    (SYS_write, "write"),
    (SYS_writev, "write"),
    (SYS_read, "read"),
    (SYS_close, "close"),
    (SYS_fsync, "fsync"),
    (SYS_syncfs, "syncfs"),
    (SYS_sync_file_range, "sync_range"),
    (SYS_linkat, "link"),
    (SYS_renameat2, "rename_new"),
    (SYS_unlinkat, "unlink"),
    (SYS_fchmod, "chmod"),
    (SYS_fchown, "chown"),
    (SYS_utimensat, "set_time"),
    (SYS_fchmodat, "chmod_path"),
    (SYS_mkdirat, "mkdir"),
    (SYS_clone, "thread"),
    (SYS_clone3, "thread"),
    (SYS_madvise, "madvise"),
    #[cfg(target_arch = "x86_64")]
    (SYS_rename, "rename"),
    #[cfg(target_arch = "x86_64")]
    (SYS_unlink, "unlink"),
    #[cfg(target_arch = "x86_64")]
    (SYS_mkdir, "mkdir"),
    #[cfg(target_arch = "x86_64")]
    (SYS_rmdir, "unlink"),
    #[cfg(target_arch = "x86_64")]
    (SYS_chmod, "chmod_path"),
    #[cfg(target_arch = "aarch64")]
    (38, "rename"),
];

/// Calls that change nothing on disk.
const ASIDES: [&str; 7] = ["sync_range", "open", "read", "close", "thread", "madvise", "argon2"];

pub struct Call {
    /// As in `WATCHED`, or `unnamed` and `create` for the two ways to make a file, or `argon2`.
    pub name: &'static str,
    pub args: [u64; 6],
    pid: Pid,
}

impl Call {
    pub fn is_step(&self) -> bool {
        !ASIDES.contains(&self.name)
    }

    /// Signals the caller, unless a signal at another thread's call has ended it already.
    pub fn send(&self, signal: Signal) {
        assert!(matches!(kill(self.pid, signal), Ok(()) | Err(Errno::ESRCH)));
    }
}

/// What a kind of file system lacks, and how it says so.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Local,
    NoUnnamed,
    /// Android's has unnamed files that cannot be linked.
    NoLinks,
    /// NFS has links, and no rename that refuses to replace.
    Nfs,
    Exfat,
    Rclone,
    NoSync,
}

impl Kind {
    pub const ALL: [Self; 7] = {
        use Kind::*;
        [Local, NoUnnamed, NoLinks, Nfs, Exfat, Rclone, NoSync]
    };

    pub fn answer(self, call: &Call) -> Option<i32> {
        use Kind::*;
        match (self, call.name) {
            (NoUnnamed | Nfs | Exfat | Rclone, "unnamed") => Some(EOPNOTSUPP),
            (Nfs | Exfat | Rclone, "rename_new") => Some(EINVAL),
            (NoLinks, "link") => Some(EACCES),
            (Exfat, "link" | "chown") => Some(EPERM),
            (Rclone, "link") => Some(EIO),
            (NoSync, "fsync" | "syncfs") => Some(EOPNOTSUPP),
            _ => None,
        }
    }
}

/// Runs `script`. `judge` sees each watched call of `tumbler`'s before the kernel does, and may
/// answer it with an error number.
pub fn traced(dir: &Sandbox, script: &str, mut judge: impl FnMut(&Call) -> Option<i32>) -> Run {
    let (ours, theirs) = UnixDatagram::pair().unwrap();
    let mut command = dir.command(script);
    // The filter goes on in the child. A thread of this process could be stopped by it while it
    // holds a lock that the judge needs.
    // SAFETY: the closure makes only system calls, on memory that it owns.
    unsafe { command.pre_exec(move || hand_over(&listen()?, &theirs)) };
    thread::scope(|scope| {
        let runner = scope.spawn(|| run(command, []));
        let listener = take_over(&ours);
        while !runner.is_finished() {
            let mut waiting = [PollFd::new(listener.as_fd(), PollFlags::POLLIN)];
            if poll(&mut waiting, 1u8) == Ok(1) && waiting[0].revents() == Some(PollFlags::POLLIN) {
                serve(&listener, &mut judge);
            }
        }
        runner.join().unwrap()
    })
}

/// The run, and the names of its calls that change the disk, less its writes.
pub fn steps(dir: &Sandbox, script: &str, kind: Kind) -> (Run, String) {
    let mut names = Vec::new();
    let run = traced(dir, script, |call| {
        names.extend((call.is_step() && call.name != "write").then_some(call.name));
        kind.answer(call)
    });
    (run, names.join(" "))
}

fn listen() -> io::Result<OwnedFd> {
    let op =
        |code: u32, k: u32, jt: usize| sock_filter { code: code as u16, jt: jt as u8, jf: 0, k };
    let mut filter = [op(BPF_RET | BPF_K, SECCOMP_RET_ALLOW, 0); WATCHED.len() + 3];
    filter[0] = op(BPF_LD | BPF_W | BPF_ABS, 0, 0);
    for (i, &(number, _)) in WATCHED.iter().enumerate() {
        filter[1 + i] = op(BPF_JMP | BPF_JEQ | BPF_K, number as u32, WATCHED.len() - i);
    }
    filter[WATCHED.len() + 2].k = SECCOMP_RET_USER_NOTIF;
    let program = sock_fprog { len: filter.len() as u16, filter: filter.as_mut_ptr() };
    // SAFETY: the program outlives the call, which returns a new descriptor.
    unsafe {
        prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0);
        let flags = SECCOMP_FILTER_FLAG_NEW_LISTENER;
        let listener =
            Errno::result(syscall(SYS_seccomp, SECCOMP_SET_MODE_FILTER, flags, &program))?;
        Ok(OwnedFd::from_raw_fd(listener as i32))
    }
}

fn hand_over(listener: &OwnedFd, socket: &UnixDatagram) -> io::Result<()> {
    let (mut room, descriptors) = ([MaybeUninit::uninit(); 64], [listener.as_fd()]);
    let mut message = net::SendAncillaryBuffer::new(&mut room);
    message.push(net::SendAncillaryMessage::ScmRights(&descriptors));
    Ok(net::sendmsg(socket, &[io::IoSlice::new(b"!")], &mut message, net::SendFlags::empty())
        .map(drop)?)
}

fn take_over(socket: &UnixDatagram) -> OwnedFd {
    let (mut room, mut byte) = ([MaybeUninit::uninit(); 64], [0]);
    let mut message = net::RecvAncillaryBuffer::new(&mut room);
    socket.set_read_timeout(Some(PATIENCE)).unwrap();
    let flags = net::RecvFlags::CMSG_CLOEXEC;
    net::recvmsg(socket, &mut [io::IoSliceMut::new(&mut byte)], &mut message, flags).unwrap();
    match message.drain().next() {
        Some(net::RecvAncillaryMessage::ScmRights(mut descriptors)) => descriptors.next().unwrap(),
        _ => panic!("no listener came"),
    }
}

fn serve(listener: &OwnedFd, judge: &mut impl FnMut(&Call) -> Option<i32>) {
    // SAFETY: all zeros is a valid request, and the call writes only to it.
    let request = unsafe {
        let mut request: seccomp_notif = mem::zeroed();
        if libc::ioctl(listener.as_raw_fd(), SECCOMP_IOCTL_NOTIF_RECV, &mut request) != 0 {
            return;
        }
        request
    };
    let is_ours =
        fs::read(format!("/proc/{}/comm", request.pid)).is_ok_and(|name| name == b"tumbler\n");
    let errno = name_of(&request.data).filter(|_| is_ours).and_then(|name| {
        judge(&Call { name, args: request.data.args, pid: Pid::from_raw(request.pid as i32) })
    });
    let flags = if errno.is_none() { SECCOMP_USER_NOTIF_FLAG_CONTINUE as u32 } else { 0 };
    let response = seccomp_notif_resp { id: request.id, val: 0, error: -errno.unwrap_or(0), flags };
    // SAFETY: the call only reads the response. It fails harmlessly if the caller has died.
    unsafe { libc::ioctl(listener.as_raw_fd(), SECCOMP_IOCTL_NOTIF_SEND, &response) };
}

fn name_of(call: &seccomp_data) -> Option<&'static str> {
    let (_, name) = WATCHED.iter().find(|&&(number, _)| number == c_long::from(call.nr))?;
    let (descriptor, flags) = (call.args[0], call.args[2] as i32);
    Some(match *name {
        "open" if flags & O_TMPFILE == O_TMPFILE => "unnamed",
        "open" if flags & O_CREAT != 0 => "create",
        "write" if descriptor == 2 => return None,
        // Nothing else asks for huge pages.
        "madvise" if flags == MADV_HUGEPAGE => "argon2",
        name => name,
    })
}

/// The run, and how often it ran Argon2.
pub fn count_argon2(dir: &Sandbox, script: &str) -> (Run, usize) {
    let mut runs = 0;
    let run = traced(dir, script, |call| {
        runs += usize::from(call.name == "argon2");
        None
    });
    (run, runs)
}
