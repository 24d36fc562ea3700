//! Every subject in turn, many times over, so that a noisy machine disturbs all alike.
//! It prints the medians and ratios in `docs/performance.md`.

mod subjects;

use std::collections::HashMap;
use std::time::{Duration, Instant};

use tumbler_cipher::internal::churn::Kernel;

const ROUNDS: usize = 101;
const SLICE: Duration = Duration::from_millis(4);

/// Seconds for one step.
fn time(step: &mut dyn FnMut(), batch: u32) -> f64 {
    let (start, mut steps) = (Instant::now(), 0);
    while start.elapsed() < SLICE {
        (0..batch).for_each(|_| step());
        steps += batch;
    }
    start.elapsed().as_secs_f64() / f64::from(steps)
}

fn main() {
    // `cargo test --all-targets` runs benchmarks too, without this flag.
    let rounds = if std::env::args().any(|arg| arg == "--bench") { ROUNDS } else { 1 };
    let mut subjects = subjects::all();
    let mut samples = vec![Vec::new(); subjects.len()];
    for _ in 0..rounds {
        for (subject, samples) in subjects.iter_mut().zip(&mut samples) {
            samples.push(time(&mut subject.step, if subject.bytes.is_some() { 32 } else { 1 }));
        }
    }

    let mut medians = HashMap::new();
    for (subject, samples) in subjects.iter().zip(&mut samples) {
        samples.sort_by(f64::total_cmp);
        let seconds = samples[rounds / 2];
        medians.insert(subject.name.clone(), seconds);
        match subject.bytes {
            Some(bytes) => println!("{:28}{:8.2} GB/s", subject.name, bytes as f64 / seconds / 1e9),
            None => println!("{:28}{:8.2} ms", subject.name, seconds * 1e3),
        }
    }

    println!();
    let best = Kernel::best().name();
    for (subject, yardstick) in [
        (format!("generator/xor/{best}"), "load-bound/48".into()),
        ("generator/adc/avx512".into(), "generator/xor/avx512".into()),
        ("generator/adc/avx2".into(), "generator/xor/avx2".into()),
        ("churn/xor/avx2/48".into(), format!("churn/xor/{best}/48")),
        ("generator/xor/neon".into(), "generator/xor/portable".into()),
        ("churn/xor/portable/48".into(), format!("churn/xor/{best}/48")),
        ("bytes/encryptor".into(), "bytes/buffered".into()),
    ] {
        if let (Some(time), Some(other)) = (medians.get(&subject), medians.get(&yardstick)) {
            println!("{subject:28}{:8.2}x {yardstick}", other / time);
        }
    }
}
