//! Runs `tumbler attack` on the cases in `docs/attacks.md`, and prints each time beside its target.

use std::io::Write;
use std::process::{Command, Stdio};
use std::time::Instant;

use rand_mt::Mt;

/// Runs the command, and returns its output, or `None` if it failed.
fn tumbler(arguments: &str, input: &[u8]) -> Option<Vec<u8>> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_tumbler"));
    command.arg("-q").args(arguments.split_whitespace());
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(input).unwrap();
    let output = child.wait_with_output().unwrap();
    output.status.success().then_some(output.stdout)
}

/// Runs `attack` on each input, which should give the answer beside it.
fn measure(attack: &str, cases: impl Iterator<Item = (Vec<u8>, String)>, target_seconds: f64) {
    let (mut found, mut tried, mut slowest) = (0, 0, 0f64);
    for (input, answer) in cases {
        let start = Instant::now();
        let output = tumbler(&format!("attack {attack}"), &input);
        slowest = slowest.max(start.elapsed().as_secs_f64());
        found += usize::from(output == Some(format!("{answer}\n").into()));
        tried += 1;
    }
    let share = slowest / target_seconds;
    println!("{attack:56}{found:4} of {tried:<4}{slowest:6.2} s, {share:.2}x the target");
}

/// The churn by the `count` highest tumblers, which a search comes to last.
fn last_set(count: usize, bits: usize, options: &str) -> (Vec<u8>, String) {
    let tumblers: Vec<_> = (bits - count..bits).rev().map(|tumbler| tumbler.to_string()).collect();
    let tumblers = tumblers.join(" ");
    (tumbler(&format!("churn {tumblers} {options}"), &[]).unwrap(), tumblers)
}

/// The first blocks for the related IVs, under a random seed of 256 bits.
fn related_blocks(trial: u32, options: &str) -> (Vec<u8>, String) {
    let mut twister = Mt::new(trial);
    let digits: String = (0..4).map(|_| format!("{:016x}", twister.next_u64())).collect();
    let seed = digits.trim_start_matches('0');
    let ivs = String::from_utf8(tumbler("attack related-ivs --list", &[]).unwrap()).unwrap();
    let block =
        |iv| tumbler(&format!("keystream --seed {seed} --iv {iv} -n 4K {options}"), &[]).unwrap();
    (ivs.lines().flat_map(block).collect(), seed.into())
}

fn main() {
    // `cargo test --all-targets` runs benchmarks too, without this flag.
    if !std::env::args().any(|arg| arg == "--bench") {
        return;
    }
    for op in ["--op xor", "--op adc"] {
        for (count, bits, target) in [(6, 256, 2.0), (8, 128, 10.0), (3, 65536, 60.0)] {
            let options = format!("--table-size {bits} {op}");
            let case = last_set(count, bits, &options);
            measure(
                &format!("subset-sum --tumblers {count} {options}"),
                [case].into_iter(),
                target,
            );
        }
        let rings = [1, 48, 256].map(|count| last_set(count, 65536, op));
        measure(&format!("divide {op}"), rings.into_iter(), 2.0);
        for cipher in ["", "--table-seed 7", "--table-seed 7 --tumblers 24", "--tumblers 106"] {
            let options = format!("{op} {cipher}");
            let cases = (0..100).map(|trial| related_blocks(trial, &options));
            measure(&format!("related-ivs {options}"), cases, 10.0);
        }
    }
    #[cfg(target_os = "linux")]
    {
        use nix::sys::resource::{UsageWho, getrusage};
        let kibibytes = getrusage(UsageWho::RUSAGE_CHILDREN).unwrap().max_rss();
        println!("the most memory of any run: {} MiB", kibibytes / 1024);
    }
}
