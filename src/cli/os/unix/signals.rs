//! Catching signals, and ending the program by a signal.

#![allow(unsafe_code, reason = "the safe wrappers need a thread, or lack the real-time signals")]

use std::{mem, ptr};

use nix::libc::{self, c_int};

/// What a signal does when it comes.
enum Action {
    Default,
    Ignore,
    /// Calls a handler, after which a system call that was waiting goes on.
    Call(extern "C" fn(c_int)),
    /// Calls a handler, after which a system call that was waiting fails with `EINTR`.
    Interrupt(extern "C" fn(c_int)),
}

/// The signals that end the program by default and whose effect can be put off for a moment. That
/// leaves out faults such as `SIGSEGV`.
pub fn fatal() -> impl Iterator<Item = c_int> {
    use libc::*;
    let everywhere = [
        SIGHUP, SIGINT, SIGQUIT, SIGTRAP, SIGABRT, SIGUSR1, SIGUSR2, SIGALRM, SIGTERM, SIGXCPU,
        SIGVTALRM, SIGPROF, SIGSYS,
    ];
    #[cfg(target_os = "linux")]
    let here = [SIGIO, SIGPWR, SIGSTKFLT].into_iter().chain(SIGRTMIN()..=SIGRTMAX());
    #[cfg(not(target_os = "linux"))]
    let here = [];
    everywhere.into_iter().chain(here)
}

/// Installs `handler` for `signal`, and returns whether it did. A signal that no longer has its
/// default action is left alone, since `nohup` and a shell's `&` ignore signals on purpose.
///
/// The handler runs in the middle of anything, so it must neither allocate nor wait for a lock.
pub fn catch(signal: c_int, handler: extern "C" fn(c_int)) -> bool {
    has_default_action(signal) && set_action(signal, Action::Call(handler))
}

/// Installs `handler` as [`catch`] does, and has the signal interrupt a blocking read.
pub fn catch_and_interrupt(signal: c_int, handler: extern "C" fn(c_int)) -> bool {
    has_default_action(signal) && set_action(signal, Action::Interrupt(handler))
}

fn has_default_action(signal: c_int) -> bool {
    // SAFETY: all zeros is a valid `sigaction`, and with no new action the call only writes to it.
    unsafe {
        let mut action: libc::sigaction = mem::zeroed();
        libc::sigaction(signal, ptr::null(), &mut action) == 0
            && action.sa_sigaction == libc::SIG_DFL
    }
}

pub fn ignore(signal: c_int) {
    set_action(signal, Action::Ignore);
}

pub fn reset(signal: c_int) {
    set_action(signal, Action::Default);
}

/// Lets `signal` do to this process what it would have done uncaught.
pub fn take_default(signal: c_int) {
    reset(signal);
    // SAFETY: the call takes only an integer.
    unsafe { libc::raise(signal) };
}

pub fn die(signal: c_int) -> ! {
    take_default(signal);
    // Process 1 survives a signal's default action, so it exits with the code that a shell would
    // report for the signal.
    // SAFETY: the call takes only an integer.
    unsafe { libc::_exit(128 + signal) }
}

fn set_action(signal: c_int, action: Action) -> bool {
    let handler = match action {
        Action::Default => libc::SIG_DFL,
        Action::Ignore => libc::SIG_IGN,
        Action::Call(function) | Action::Interrupt(function) => function as libc::sighandler_t,
    };
    let restart = if matches!(action, Action::Interrupt(_)) { 0 } else { libc::SA_RESTART };
    // SAFETY: all zeros is a valid `sigaction`, and `handler` is one of the system's two constants
    // or the address of a function with a handler's signature.
    unsafe {
        let mut action: libc::sigaction = mem::zeroed();
        action.sa_sigaction = handler;
        // The signal stays unblocked in its handler, which can then die of it.
        action.sa_flags = restart | libc::SA_NODEFER;
        libc::sigaction(signal, &action, ptr::null_mut()) == 0
    }
}
