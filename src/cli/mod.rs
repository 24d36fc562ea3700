//! The command line: parse, run one command, report.

mod args;
mod batch;
mod commands;
#[cfg(test)]
mod generated;
mod input;
mod interrupt;
mod lines;
mod options;
mod os;
mod output;
mod paths;
mod progress;
mod prompt;
mod report;
mod secret;
mod seed;
mod size;

use anyhow::{Context, Result};
use tumbler_cipher::internal::churn::Kernel;

use self::args::Command;
use self::commands::*;

/// Runs the program and returns its exit code.
pub fn run() -> u8 {
    os::prepare();
    dispatch().map_or_else(|error| report::failure(&error), |()| 0)
}

fn dispatch() -> Result<()> {
    let kernel = kernel()?;
    let Some(cli) = args::parse(kernel)? else { return Ok(()) };
    report::set_quiet(cli.quiet);
    match cli.command {
        Command::Keygen(args) => keygen::run(&args),
        Command::Encrypt(args) => encrypt::run(&args, kernel),
        Command::Decrypt(args) => decrypt::run(&args, kernel),
        Command::Verify(args) => verify::run(&args, kernel),
        Command::Inspect(args) => inspect::run(&args),
        Command::Keystream(args) => keystream::run(&args, kernel),
        Command::Decompose(args) => decompose::run(&args, kernel),
        Command::Compose(args) => compose::run(&args),
        Command::Table(args) => table::run(&args),
        Command::Cycles(args) => cycles::run(&args, kernel),
        Command::Completions(args) => completions::run(&args),
    }
}

fn kernel() -> Result<Kernel> {
    match std::env::var_os("TUMBLER_KERNEL").filter(|name| !name.is_empty()) {
        None => Ok(Kernel::best()),
        Some(name) => Kernel::named(&name.to_string_lossy())
            .with_context(|| format!("cannot use TUMBLER_KERNEL={}", report::escape(&name))),
    }
}
