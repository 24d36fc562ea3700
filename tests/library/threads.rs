//! One passphrase, used from a Rayon pool, from plain threads, and where no thread can start.

use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use rayon::ThreadPoolBuilder;
use rayon::prelude::*;
use tumbler_cipher::{EncryptOptions, Secret, SharedSalt, decrypt, encrypt};

use crate::files::CHUNK;
use crate::plaintext;

const JOBS: usize = 16;

/// Gives `run_all` a job to call for each of `0..JOBS`. Half of the jobs share a salt.
fn finishes(run_all: impl FnOnce(&(dyn Fn(usize) + Sync)) + Send + 'static) {
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || {
        let secret = Secret::passphrase("correct horse").unwrap();
        let alone = EncryptOptions::default().kdf_memory_kib(1024).kdf_passes(1);
        let shared = alone.shared_salt(SharedSalt::new().unwrap());
        run_all(&|job| {
            let (plaintext, mut file, mut opened) =
                (plaintext(2 * CHUNK + job), Vec::new(), Vec::new());
            encrypt(&plaintext[..], &mut file, &secret, &[alone, shared][job % 2]).unwrap();
            decrypt(&file[..], &mut opened, &secret).unwrap();
            assert!(opened == plaintext);
        });
        sender.send(()).unwrap();
    });
    receiver.recv_timeout(Duration::from_secs(120)).expect("it hangs, or a job failed");
}

#[test]
fn from_a_rayon_pool() {
    finishes(|job| (0..JOBS).into_par_iter().for_each(job));
    for threads in [1, 4] {
        let pool = ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        finishes(move |job| pool.install(|| (0..JOBS).into_par_iter().for_each(job)));
    }
}

#[test]
fn from_plain_threads() {
    finishes(|job| {
        thread::scope(|scope| {
            for i in 0..JOBS {
                scope.spawn(move || job(i));
            }
        });
    });
}

/// For the calling thread alone.
#[cfg(target_os = "linux")]
fn forbid_new_threads() {
    use nix::libc::{EAGAIN, SYS_clone, SYS_clone3};
    use seccompiler::{BpfProgram, SeccompAction, SeccompFilter};
    let calls = [(SYS_clone, Vec::new()), (SYS_clone3, Vec::new())].into();
    let architecture = std::env::consts::ARCH.try_into().unwrap();
    let filter = SeccompFilter::new(
        calls,
        SeccompAction::Allow,
        SeccompAction::Errno(EAGAIN as u32),
        architecture,
    );
    let program: BpfProgram = filter.unwrap().try_into().unwrap();
    seccompiler::apply_filter(&program).unwrap();
    assert!(thread::Builder::new().spawn(|| ()).is_err());
}

#[test]
#[cfg(target_os = "linux")]
fn where_no_thread_can_start() {
    finishes(|job| {
        forbid_new_threads();
        (0..JOBS).for_each(job);
        assert_eq!(rayon::current_thread_index(), None, "the thread is left in a pool");
    });
    for threads in [1, 4] {
        let pool = ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.broadcast(|_| forbid_new_threads());
        finishes(move |job| pool.install(|| (0..JOBS).into_par_iter().for_each(job)));
    }
}
