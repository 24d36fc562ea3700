//! A directory to run the binary in, and what the tests ask of a finished run.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io::Read;
use std::os::fd::AsFd;
use std::os::unix::fs::{PermissionsExt, chown};
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant, SystemTime};
use std::{env, fs, thread};

use assert_cmd::assert::Assert;
use nix::libc;
use nix::poll::{PollFd, PollFlags, PollTimeout, poll};
use nix::sys::signal::{SigHandler, Signal, kill, signal};
use nix::sys::stat::{Mode, umask};
use nix::unistd::{Pid, getegid, setsid};
use tumbler_cipher::{Secret, decrypt};
use walkdir::WalkDir;

pub const BINARY: &str = env!("CARGO_BIN_EXE_tumbler");
pub const KEY: &str = "000102030405060708090a0b0c0d0e0f101112131415161718191a1b1c1d1e1f";
pub const CHUNK: usize = 65536;
pub const SEALED: usize = CHUNK + 16;

/// The manual's nightly job, for the mirror of [`Sandbox::with_mirror`].
pub const NIGHT: &str = "tumbler encrypt -k key -r --update=changed s -o b";
/// The other kind of update, which goes by time alone.
pub const OLDER: &str = "tumbler encrypt -k key -ru s -o b";
pub const PRUNE: &str = "tumbler encrypt -k key -r --update=changed s -o b --prune";
pub const AGAINST: &str = "tumbler verify -k key -r b --against s";

/// Only a hang takes this long.
pub const PATIENCE: Duration = Duration::from_secs(30);

pub fn plaintext(len: usize) -> Vec<u8> {
    (0..len).map(|i| (i % 251) as u8).collect()
}

/// With a byte-order mark.
pub fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    [0xfeff].into_iter().chain(text.encode_utf16()).flat_map(unit).collect()
}

/// Says so past the test harness's capture.
pub fn skip(why: &str) {
    let test = thread::current().name().unwrap_or_default().to_owned();
    std::io::Write::write_all(
        &mut std::io::stderr(),
        format!("skipped {test}: {why}\n").as_bytes(),
    )
    .unwrap();
}

pub fn wait_until(what: &str, mut done: impl FnMut() -> bool) {
    let start = Instant::now();
    while !done() {
        assert!(start.elapsed() < PATIENCE, "gave up waiting for {what}");
        thread::sleep(Duration::from_millis(2));
    }
}

pub fn wait(child: &mut Child) -> ExitStatus {
    wait_until("the exit", || child.try_wait().unwrap().is_some());
    child.wait().unwrap()
}

/// Reads `len` bytes of what `child` prints, and fails in place of waiting for ever.
pub fn read_output(child: &mut Child, len: usize) -> Vec<u8> {
    let output = child.stdout.as_mut().unwrap();
    let mut bytes = vec![0; len];
    let mut filled = 0;
    while filled < len {
        let mut waiting = [PollFd::new(output.as_fd(), PollFlags::POLLIN)];
        let ready = poll(&mut waiting, PollTimeout::try_from(PATIENCE).unwrap());
        assert_eq!(ready, Ok(1), "gave up waiting after {filled} of {len} bytes");
        let more = output.read(&mut bytes[filled..]).unwrap();
        assert!(more > 0, "the output ended after {filled} of {len} bytes");
        filled += more;
    }
    bytes
}

/// The time that is so many seconds and nanoseconds after the start of 1970.
pub fn time_at(seconds: u64, nanoseconds: u32) -> SystemTime {
    SystemTime::UNIX_EPOCH + Duration::new(seconds, nanoseconds)
}

pub fn send(child: &Child, signal: Signal) {
    kill(Pid::from_raw(child.id() as i32), signal).unwrap();
}

/// The whole environment of every command that a test runs. Of the variables of whoever runs the
/// tests, only `PATH` and `TMPDIR` are passed on.
fn environment() -> [(&'static str, OsString); 8] {
    let mut path = vec![Path::new(BINARY).parent().unwrap().to_owned()];
    path.extend(env::split_paths(&env::var_os("PATH").unwrap()));
    [
        ("PATH", env::join_paths(path).unwrap()),
        ("TMPDIR", env::temp_dir().into()),
        ("HOME", "/nonexistent".into()),
        ("LC_ALL", "C".into()),
        ("TZ", "UTC0".into()),
        ("TERM", "xterm".into()),
        ("GIT_CONFIG_GLOBAL", "/dev/null".into()),
        ("GIT_CONFIG_NOSYSTEM", "1".into()),
    ]
}

/// One path in a [`Sandbox::snapshot`].
#[derive(PartialEq)]
pub struct PathState {
    /// The type and the permissions, unless the path has just vanished.
    mode: Option<u32>,
    /// The contents, if it is a file that can be read.
    pub contents: Option<Vec<u8>>,
}

/// It starts with the key file `key`, the passphrase file `pass` and the 3.5-chunk file `data`.
pub struct Sandbox(tempfile::TempDir);

impl Sandbox {
    pub const DATA_LEN: usize = 3 * CHUNK + CHUNK / 2;

    pub fn new() -> Self {
        // The umask is the whole process's, so it also holds for what tests write from Rust.
        umask(Mode::S_IWGRP | Mode::S_IWOTH);
        let sandbox = Self(tempfile::tempdir().unwrap());
        // On macOS and the BSDs a file takes its directory's group, which may not be the user's.
        chown(sandbox.0.path(), None, Some(getegid().as_raw())).unwrap();
        sandbox.write("key", format!("{KEY}\n"));
        sandbox.write("pass", "open sesame\n");
        sandbox.write("data", plaintext(Self::DATA_LEN));
        sandbox
    }

    /// The same, with `data.tmb` sealed under `key`.
    pub fn with_sealed_data() -> Self {
        let sandbox = Self::new();
        sandbox.sh("tumbler encrypt -k key data").ok();
        sandbox
    }

    /// The same, with the files `s/a` and `s/sub/b`, and their mirror `b` under `key`.
    pub fn with_mirror() -> Self {
        let sandbox = Self::new();
        sandbox.sh(&format!("mkdir -p s/sub; cp data s/a; echo two > s/sub/b; {NIGHT}")).ok();
        sandbox
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: impl AsRef<Path>, contents: impl AsRef<[u8]>) {
        fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: impl AsRef<Path>) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn set_modified(&self, name: impl AsRef<Path>, time: SystemTime) {
        fs::File::open(self.path(name)).unwrap().set_modified(time).unwrap();
    }

    pub fn modified(&self, name: &str) -> SystemTime {
        fs::metadata(self.path(name)).unwrap().modified().unwrap()
    }

    pub fn len_of(&self, name: &str) -> u64 {
        fs::metadata(self.path(name)).unwrap().len()
    }

    /// Cuts a file short, or pads it with zeros. A file that is missing is made.
    pub fn set_len(&self, name: &str, len: u64) {
        let file = fs::File::options().append(true).create(true).open(self.path(name));
        file.unwrap().set_len(len).unwrap();
    }

    /// The `--help` of `command` in one line, so that a phrase is found wherever it was wrapped.
    pub fn long_help(&self, command: &str) -> String {
        let help = self.sh(&format!("tumbler {command} --help")).ok().text();
        help.split_whitespace().collect::<Vec<_>>().join(" ")
    }

    pub fn has_program(&self, name: &str) -> bool {
        self.sh(&format!("command -v {name}")).succeeded()
    }

    /// Whether names that differ only in letter case are two files here. On macOS they seldom are.
    pub fn is_case_sensitive(&self) -> bool {
        !self.path("KEY").exists()
    }

    pub fn mode(&self, name: &str) -> u32 {
        fs::metadata(self.path(name)).unwrap().permissions().mode() & 0o7777
    }

    /// The plaintext of a file under `key`, if it is there and whole.
    pub fn opened(&self, name: &str) -> Option<Vec<u8>> {
        self.opened_with(name, &hex::decode(KEY).unwrap())
    }

    pub fn opened_with(&self, name: &str, key: &[u8]) -> Option<Vec<u8>> {
        let (file, mut plaintext) = (fs::File::open(self.path(name)).ok()?, Vec::new());
        decrypt(file, &mut plaintext, &Secret::key(key).unwrap()).ok().map(|()| plaintext)
    }

    /// Every path below the directory, hidden ones too.
    pub fn snapshot(&self) -> BTreeMap<OsString, PathState> {
        let entries = WalkDir::new(self.0.path()).min_depth(1).into_iter().map(Result::unwrap);
        entries
            .map(|entry| {
                let name = entry.path().strip_prefix(self.0.path()).unwrap();
                let mode = entry.metadata().ok().map(|metadata| metadata.permissions().mode());
                let is_file = entry.file_type().is_file();
                let contents = if is_file { fs::read(entry.path()).ok() } else { None };
                (name.into(), PathState { mode, contents })
            })
            .collect()
    }

    /// The files that have gone or got other contents since the snapshot `before`.
    pub fn files_changed_since(&self, before: &BTreeMap<OsString, PathState>) -> Vec<String> {
        let now = self.snapshot();
        let files = before.iter().filter(|(_, state)| state.contents.is_some());
        let changed = files.filter(|&(name, state)| {
            now.get(name).is_none_or(|current| current.contents != state.contents)
        });
        changed.map(|(name, _)| name.to_string_lossy().into()).collect()
    }

    /// A bash script with `tumbler` on its path, no terminal, and signals as a shell leaves them.
    pub fn command(&self, script: &str) -> Command {
        let mut command = Command::new("bash");
        command.args(["-o", "pipefail", "-ec", script]).current_dir(self.0.path());
        command.env_clear().envs(environment());
        let detach = || {
            for name in
                Signal::iterator().filter(|name| !matches!(name, Signal::SIGKILL | Signal::SIGSTOP))
            {
                // SAFETY: the default action is no handler at all.
                unsafe { signal(name, SigHandler::SigDfl)? };
            }
            // Another test's terminal, or the test runner's pipes, must not reach the script.
            for descriptor in 3..256 {
                // SAFETY: the call takes only integers, and fails harmlessly on a closed descriptor.
                unsafe { libc::fcntl(descriptor, libc::F_SETFD, libc::FD_CLOEXEC) };
            }
            Ok(setsid().map(drop)?)
        };
        // SAFETY: the closure makes only system calls that are safe after a fork.
        unsafe { command.pre_exec(detach) };
        command
    }

    pub fn sh(&self, script: &str) -> Run {
        self.feed(script, [])
    }

    /// Runs a script that changes the file `name`, and then gives the file its old time again.
    pub fn sh_keeping_time(&self, script: &str, name: &str) -> Run {
        let time = self.modified(name);
        let run = self.sh(script);
        self.set_modified(name, time);
        run
    }

    /// As [`sh`](Self::sh), where modes bind even root. Only Linux can have them do so.
    pub fn sh_unprivileged(&self, script: &str) -> Run {
        let mut command = self.command(script);
        let drop_capabilities = || {
            // These are `CAP_DAC_OVERRIDE` and `CAP_DAC_READ_SEARCH`.
            #[cfg(target_os = "linux")]
            for capability in [1, 2] {
                // SAFETY: the call takes only integers, and fails harmlessly for other users.
                unsafe { libc::prctl(libc::PR_CAPBSET_DROP, capability, 0, 0, 0) };
            }
            Ok(())
        };
        // SAFETY: the closure makes only system calls that are safe after a fork.
        unsafe { command.pre_exec(drop_capabilities) };
        run(command, [])
    }

    pub fn feed(&self, script: &str, input: impl Into<Vec<u8>>) -> Run {
        run(self.command(script), input)
    }

    /// Runs a script that must fail with `code` and `message`, and leave the directory as it was.
    #[track_caller]
    pub fn refuses(&self, script: &str, code: i32, message: &str) -> Run {
        let before = self.snapshot();
        let run = self.sh(script).fails(code, message);
        assert!(self.snapshot() == before, "`{script}` changed the directory");
        run
    }

    /// Starts the command itself, not a shell, on pipes.
    pub fn spawn(&self, command: &str) -> Child {
        piped(self.command(&format!("exec {command}")))
    }
}

pub fn piped(mut command: Command) -> Child {
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

pub fn run(command: Command, input: impl Into<Vec<u8>>) -> Run {
    Run(assert_cmd::Command::from_std(command).write_stdin(input).timeout(PATIENCE).assert())
}

pub struct Run(Assert);

impl Run {
    #[track_caller]
    pub fn ok(self) -> Self {
        Self(self.0.success())
    }

    #[track_caller]
    pub fn fails(self, code: i32, message: &str) -> Self {
        Self(self.0.code(code)).says(message)
    }

    #[track_caller]
    pub fn says(self, message: &str) -> Self {
        assert!(self.stderr().contains(message), "expected {message:?} in {}", self.0);
        self
    }

    #[track_caller]
    pub fn silent(self) -> Self {
        Self(self.0.stderr(""))
    }

    /// Succeeds with exactly this on standard output.
    #[track_caller]
    pub fn prints(self, expected: impl AsRef<[u8]>) -> Self {
        Self(self.0.success().stdout(expected.as_ref().to_vec()))
    }

    pub fn succeeded(&self) -> bool {
        self.0.get_output().status.success()
    }

    pub fn code(&self) -> Option<i32> {
        self.0.get_output().status.code()
    }

    pub fn stdout(&self) -> Vec<u8> {
        self.0.get_output().stdout.clone()
    }

    pub fn text(&self) -> String {
        String::from_utf8(self.stdout()).unwrap()
    }

    pub fn json(self) -> serde_json::Value {
        serde_json::from_slice(&self.ok().stdout()).unwrap()
    }

    pub fn stderr(&self) -> String {
        String::from_utf8(self.0.get_output().stderr.clone()).unwrap()
    }
}
