//! Estimates pi from uniform numbers in [0, 1), on several streams at once. Every run prints the same.
//!
//! ```sh
//! cargo run --release --example simulation
//! ```
//!
//! Each stream has a seed of its own. One seed with the IVs 0, 1, 2 and 3 would give streams that
//! predict each other, and the generator cannot jump ahead.

use std::thread;

use tumbler_cipher::TumblerRng;
use tumbler_cipher::rand_core::{Rng, SeedableRng};

const STREAMS: usize = 4;
const POINTS: u32 = 1_000_000;

fn main() {
    let estimates = estimates(2013);
    for (stream, estimate) in estimates.iter().enumerate() {
        println!("stream {stream}: {estimate:.5}");
    }
    println!("mean:     {:.5}", estimates.iter().sum::<f64>() / STREAMS as f64);
}

fn estimates(seed: u64) -> [f64; STREAMS] {
    let mut seeds = TumblerRng::seed_from_u64(seed);
    let streams: [_; STREAMS] = std::array::from_fn(|_| TumblerRng::from_rng(&mut seeds));
    let workers = streams.map(|stream| thread::spawn(|| estimate_pi(stream)));
    workers.map(|worker| worker.join().expect("a worker does not panic"))
}

/// Four times the share of points in the unit square that fall inside the unit circle.
fn estimate_pi(mut stream: TumblerRng) -> f64 {
    let mut is_inside = || uniform(&mut stream).hypot(uniform(&mut stream)) < 1.0;
    4.0 * (0..POINTS).filter(|_| is_inside()).count() as f64 / f64::from(POINTS)
}

/// An `f64` holds 53 bits exactly, so this is never rounded up to 1.
fn uniform(stream: &mut TumblerRng) -> f64 {
    (stream.next_u64() >> 11) as f64 / (1u64 << 53) as f64
}

#[test]
fn the_streams_differ_and_agree_with_pi() {
    let estimates = estimates(2013);
    // One estimate's standard deviation is 0.0016.
    assert!(estimates.iter().all(|estimate| (estimate - std::f64::consts::PI).abs() < 0.008));
    assert!(estimates.windows(2).all(|pair| pair[0] != pair[1]));
}
