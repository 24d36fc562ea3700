//! Signals, full disks and failing system calls, with unnamed temporary files and without.

use std::io::Write;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Command};

use nix::libc;
use nix::sys::signal::Signal;
use seccompiler::{
    BpfProgram, SeccompAction, SeccompCmpArgLen, SeccompCmpOp, SeccompCondition, SeccompFilter,
    SeccompRule,
};

use crate::sandbox::*;

/// Makes `call` fail with `errno` in the command, where any of `rules` holds or there are none.
fn break_call(command: &mut Command, call: libc::c_long, rules: Vec<SeccompRule>, errno: i32) {
    filter_call(command, call, rules, SeccompAction::Errno(errno as u32));
}

fn filter_call(
    command: &mut Command,
    call: libc::c_long,
    rules: Vec<SeccompRule>,
    action: SeccompAction,
) {
    let architecture = std::env::consts::ARCH.try_into().unwrap();
    let filter =
        SeccompFilter::new([(call, rules)].into(), SeccompAction::Allow, action, architecture);
    let program: BpfProgram = filter.unwrap().try_into().unwrap();
    // SAFETY: applying a filter is two system calls, and allocates only if they fail.
    unsafe {
        command.pre_exec(move || seccompiler::apply_filter(&program).map_err(std::io::Error::other))
    };
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Temporary {
    Unnamed,
    /// As on a file system with no `O_TMPFILE`.
    Named,
}
use Temporary::{Named, Unnamed};

fn command(dir: &Sandbox, temporary: Temporary, script: &str) -> Command {
    let mut command = dir.command(script);
    if temporary == Named {
        let flag = libc::O_TMPFILE as u64;
        let has_flag =
            SeccompCondition::new(2, SeccompCmpArgLen::Dword, SeccompCmpOp::MaskedEq(flag), flag);
        break_call(
            &mut command,
            libc::SYS_openat,
            vec![SeccompRule::new(vec![has_flag.unwrap()]).unwrap()],
            libc::EOPNOTSUPP,
        );
    }
    command
}

/// Starts decrypting to `out`, and returns once it has taken two chunks.
fn half_way(dir: &Sandbox, temporary: Temporary, start: &str, flags: &str) -> (Child, Vec<u8>) {
    let mut child =
        piped(command(dir, temporary, &format!("{start} tumbler decrypt -k key -o out {flags}")));
    let mut file = dir.read("data.tmb");
    let rest = file.split_off(100 + 2 * SEALED);
    child.stdin.as_mut().unwrap().write_all(&file).unwrap();
    // Its descriptors are closed to other processes, but once the pipe is empty it has read both
    // chunks, and so has made its output.
    wait_until("two chunks", || rustix::io::ioctl_fionread(child.stdin.as_ref().unwrap()) == Ok(0));
    let hidden = dir.snapshot().keys().any(|name| name.to_string_lossy().starts_with(".tumbler-"));
    assert_eq!(hidden, temporary == Named);
    (child, rest)
}

#[test]
fn a_signal_leaves_nothing_and_replaces_nothing() {
    let dir = Sandbox::with_sealed_data();
    dir.write("out", "precious");
    let before = dir.snapshot();
    let caught = {
        use Signal::*;
        [SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGUSR1, SIGUSR2, SIGALRM, SIGXCPU, SIGVTALRM, SIGPWR]
    }
    .map(|signal| [(Unnamed, signal), (Named, signal)]);
    for (temporary, signal) in caught.concat().into_iter().chain([(Unnamed, Signal::SIGKILL)]) {
        let (mut child, _) = half_way(&dir, temporary, "exec", "-f");
        send(&child, signal);
        assert_eq!(wait(&mut child).signal(), Some(signal as i32));
        assert!(dir.snapshot() == before, "{temporary:?} {signal}");
    }
}

#[test]
fn an_ignored_signal_stays_ignored() {
    let dir = Sandbox::with_sealed_data();
    let (mut child, rest) = half_way(&dir, Named, "exec nohup", "");
    send(&child, Signal::SIGHUP);
    child.stdin.take().unwrap().write_all(&rest).unwrap();
    assert!(wait(&mut child).success() && dir.read("out") == dir.read("data"));
}

#[test]
fn a_failure_leaves_nothing_and_replaces_nothing() {
    let dir = Sandbox::with_sealed_data();
    dir.sh("echo precious > old; cp data.tmb cut.tmb; tumbler keygen -o other").ok();
    dir.set_len("cut.tmb", dir.len_of("cut.tmb") - 1);
    let before = dir.snapshot();
    for (script, broken_call, code, message) in [
        ("tumbler decrypt -k other data.tmb", None, 3, "wrong key"),
        ("tumbler decrypt -k key cut.tmb", None, 4, "chunk 3"),
        (
            "tumbler keystream --seed 1 --table-size 1024 --tumblers 2 -n 1G",
            None,
            1,
            "ring exhausted",
        ),
        // A file size limit stands in for a full disk.
        ("ulimit -f 100; tumbler decrypt -k key data.tmb", None, 1, "File too large"),
        ("ulimit -f 100; tumbler encrypt -k key data", None, 1, "File too large"),
        ("ulimit -f 100; tumbler keystream --seed 1 -n 1M", None, 1, "File too large"),
        ("tumbler decrypt -k key data.tmb", Some(libc::SYS_fsync), 1, "Input/output error"),
    ] {
        for (temporary, output) in
            [(Unnamed, "-o new"), (Unnamed, "-fo old"), (Named, "-o new"), (Named, "-fo old")]
        {
            let mut command = command(&dir, temporary, &format!("{script} {output}"));
            if let Some(call) = broken_call {
                break_call(&mut command, call, Vec::new(), libc::EIO);
            }
            run(command, []).fails(code, message);
            assert!(dir.snapshot() == before, "{temporary:?} {script} {output}");
        }
    }
}

#[test]
fn the_named_fallback_gives_the_same_files() {
    let dir = Sandbox::new();
    let script = "tumbler encrypt -k key data; cp data original; tumbler decrypt -fk key data.tmb; cmp data original; ls -A";
    run(command(&dir, Named, script), []).prints("data\ndata.tmb\nkey\noriginal\npass\n");
    assert_eq!(dir.mode("data"), 0o600);
}

#[test]
fn every_command_notices_a_full_standard_output() {
    let dir = Sandbox::with_sealed_data();
    for command in [
        "keygen",
        "encrypt -k key",
        "decrypt -k key < data.tmb",
        "inspect data.tmb",
        "keystream --seed 1",
        "decompose 1",
        "compose 1",
        "table",
        "churn 1",
        "cycles --table-size 32 --tumblers 2",
        "completions bash",
        "--help",
        "--version",
    ] {
        dir.refuses(
            &format!("tumbler {command} > /dev/full"),
            1,
            "cannot write standard output: No space left",
        );
    }
    dir.sh("tumbler encrypt -k key missing 2> /dev/full").fails(1, "");
}

#[test]
fn a_failed_close_is_a_failure() {
    // With 3 taken, the loader opens libraries as 4, and so does keygen its output; only the
    // duplicate that is closed to ask for errors is 5.
    let dir = Sandbox::new();
    let before = dir.snapshot();
    let mut command = dir.command("exec tumbler keygen -o new 3< key");
    let is_five = SeccompCondition::new(0, SeccompCmpArgLen::Dword, SeccompCmpOp::Eq, 5).unwrap();
    break_call(
        &mut command,
        libc::SYS_close,
        vec![SeccompRule::new(vec![is_five]).unwrap()],
        libc::EIO,
    );
    run(command, []).fails(1, "cannot write 'new': Input/output error");
    assert!(dir.snapshot() == before);
}

#[test]
fn too_little_memory_for_argon2_says_how_much_is_needed() {
    let dir = Sandbox::new();
    let script = "ulimit -v 500000; tumbler encrypt data --passphrase-file pass --kdf-memory 1G";
    dir.refuses(script, 1, "needs 1024 MiB");
}

/// As under systemd's `SystemCallFilter=~@resources`.
#[test]
fn a_filter_that_kills_for_moving_a_thread_is_never_set_off() {
    let dir = Sandbox::new();
    dir.set_len("zeros", 200 << 20);
    let script =
        "for _ in $(seq $((2 * $(nproc)))); do (while ((SECONDS < 20)); do :; done) & done > /dev/null 2>&1
        trap 'kill $(jobs -p)' EXIT
        tumbler encrypt -k key zeros -o /dev/null";
    let mut command = dir.command(script);
    filter_call(&mut command, libc::SYS_sched_setaffinity, Vec::new(), SeccompAction::KillProcess);
    // This call only serves the move. The shell makes it too, but for whole processes.
    let thread = libc::RUSAGE_THREAD as u64;
    let of_thread = SeccompCondition::new(0, SeccompCmpArgLen::Dword, SeccompCmpOp::Eq, thread);
    let rules = vec![SeccompRule::new(vec![of_thread.unwrap()]).unwrap()];
    filter_call(&mut command, libc::SYS_getrusage, rules, SeccompAction::KillProcess);
    run(command, []).ok().silent();
}
