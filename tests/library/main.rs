//! Tests of the library: the cipher against its vectors and a reference, and the file format.

mod api;
mod attacks;
mod contracts;
mod cursors;
mod files;
mod flaky;
mod headers;
mod hex;
mod hex_reference;
mod kernels;
mod paper;
mod reference;
mod salvage;
mod streams;
mod text;
mod threads;
mod vectors;
mod weaknesses;

use proptest::test_runner::{Config, RngSeed};
use rand_mt::Mt;
use tumbler_cipher::internal::churn::Kernel;
use tumbler_cipher::internal::ring::Ring;
use tumbler_cipher::internal::seed::Seed;

/// The kernels that this CPU can run. The others are named, past the test harness's capture.
fn kernels() -> Vec<Kernel> {
    use std::io::Write;
    let say =
        |why: &_| std::io::stderr().write_all(format!("skipped: {why}\n").as_bytes()).unwrap();
    Kernel::names()
        .into_iter()
        .filter_map(|name| Kernel::named(name).inspect_err(say).ok())
        .collect()
}

fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(20130107),
        failure_persistence: None,
        ..Config::default()
    }
}

fn random_bytes(twister: &mut Mt, len: usize) -> Vec<u8> {
    (0..len).map(|_| twister.next_u32() as u8).collect()
}

fn ring_of(bytes: &[u8]) -> Ring {
    Ring::from_bytes(bytes).unwrap()
}

fn seed_of(hex: &str) -> Seed {
    Seed::from_integer(&num_bigint::BigUint::parse_bytes(hex.as_bytes(), 16).unwrap()).unwrap()
}

fn plaintext(len: usize) -> Vec<u8> {
    (0..len).map(|i| (i % 251) as u8).collect()
}
