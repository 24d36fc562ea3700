//! Runs an attack once with an explanation, or many times with a line for each victim.

use std::error::Error;
use std::ffi::OsString;
use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::process::{self, ExitCode};
use std::time::Instant;

use rand_mt::Mt64;
use tumbler_cipher::internal::CipherError;

/// What the command line asks for.
#[derive(Debug, PartialEq)]
pub enum Mode {
    ExplainOneAttack,
    CountSuccesses { trials: usize },
}

/// How one attack on one victim ended.
pub struct Outcome {
    /// Whether the attacker returned the victim's seed.
    pub found_seed: bool,
    /// The number of IVs whose first blocks the attacker was given.
    pub iv_count: usize,
}

/// Reads an optional number of trials, 1 or more. Returns `None` for any other arguments.
pub fn parse_mode(arguments: &[OsString]) -> Option<Mode> {
    match arguments {
        [] => Some(Mode::ExplainOneAttack),
        [trials] => {
            let trials: NonZeroUsize = trials.to_str()?.parse().ok()?;
            Some(Mode::CountSuccesses { trials: trials.get() })
        }
        _ => None,
    }
}

/// Prints `usage` to standard error, and returns the exit code for a bad argument.
pub fn refuse_arguments(usage: &str) -> ExitCode {
    // `eprintln!` would panic on a closed pipe.
    let _ = writeln!(io::stderr(), "{usage}");
    ExitCode::from(2)
}

/// Calls `run_trial` as often as `mode` asks. The exit code is 0 if a seed was found, and else 1.
///
/// `run_trial` attacks a new victim, whose seed has `seed_bits` bits. It is given random numbers,
/// and a function to call with each line of explanation.
pub fn run(
    mode: Mode,
    seed_bits: usize,
    run_trial: impl Fn(&mut Mt64, fn(&str)) -> Result<Outcome, CipherError>,
) -> Result<ExitCode, Box<dyn Error>> {
    // The Mersenne Twister lets the tests repeat a run. It is no source for real secrets, but the
    // attacks make no use of that.
    let mut random = Mt64::new(getrandom::u64()?);

    let found_a_seed = match mode {
        Mode::ExplainOneAttack => run_trial(&mut random, print_line)?.found_seed,
        Mode::CountSuccesses { trials } => {
            let successes = count_successes(trials, || run_trial(&mut random, say_nothing))?;
            print_line(&format!("Found {successes} of {trials} random seeds of {seed_bits} bits."));
            successes > 0
        }
    };
    Ok(if found_a_seed { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// Runs `trials` attacks with a line of output for each, and returns how many found the seed.
fn count_successes(
    trials: usize,
    mut run_trial: impl FnMut() -> Result<Outcome, CipherError>,
) -> Result<usize, CipherError> {
    let mut successes = 0;
    for trial in 1..=trials {
        let start = Instant::now();
        let Outcome { found_seed, iv_count } = run_trial()?;
        let seconds = start.elapsed().as_secs_f64();
        let result = if found_seed { "found" } else { "not found" };
        print_line(&format!("seed {trial}: {result} in {seconds:.1} s, with {iv_count} IVs"));
        successes += usize::from(found_seed);
    }
    Ok(successes)
}

/// Prints `line`, or ends the program if it cannot. `println!` would panic on a closed pipe.
fn print_line(line: &str) {
    if writeln!(io::stdout(), "{line}").is_err() {
        process::exit(1);
    }
}

pub fn say_nothing(_line: &str) {}

#[test]
fn the_only_argument_is_a_positive_number_of_trials() {
    let parse = |words: &[&str]| parse_mode(&words.iter().map(OsString::from).collect::<Vec<_>>());
    assert_eq!(parse(&[]), Some(Mode::ExplainOneAttack));
    assert_eq!(parse(&["20"]), Some(Mode::CountSuccesses { trials: 20 }));
    for bad in [&["0"][..], &["-1"], &["many"], &[""], &["1", "2"]] {
        assert_eq!(parse(bad), None, "{bad:?}");
    }
}
