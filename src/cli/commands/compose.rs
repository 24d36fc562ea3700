//! `tumbler compose`

use anyhow::{Context, Result};
use clap::ValueHint;
use tumbler_cipher::internal::decompose::compose;

use crate::cli::input::Source;
use crate::cli::lines::for_each_line;
use crate::cli::output::{Output, Protected};
use crate::cli::report::Refusal;

const EXAMPLES: &str = "\
Examples:
  tumbler compose 5 4 2                  # prints 12, which is 18 in decimal
  tumbler compose '[8, 3, 2, 1, 0]'
  tumbler decompose c0ffee | tumbler compose -";

/// Turn a tumbler set back into its seed
///
/// The inverse of decompose. The tumblers may come in any order, with brackets and commas, but
/// not twice. The seed is printed in hex.
#[derive(clap::Args)]
#[command(after_long_help = EXAMPLES)]
pub struct Args {
    /// Numbers from 0 to 65535; - reads a set from each line of input
    #[arg(required = true, value_name = "TUMBLER", value_hint = ValueHint::Other)]
    #[arg(allow_negative_numbers = true)]
    tumblers: Vec<String>,
}

pub fn run(args: &Args) -> Result<()> {
    if args.tumblers != ["-"] {
        return Output::print(seed_line(&args.tumblers.join(" "))?, &Protected::default());
    }
    let mut output = Output::stdout(&Protected::inputs([Source::STDIN]))?;
    for_each_line(Source::STDIN, |line| match line.trim() {
        "" => Ok(()),
        list => output.put(seed_line(list)?),
    })?;
    output.finish()
}

fn seed_line(list: &str) -> Result<String> {
    let seed = parse(list).and_then(|tumblers| Ok(compose(&tumblers)?));
    Ok(format!("{:x}\n", seed.context("cannot compose the tumblers")?.to_integer()))
}

fn parse(list: &str) -> Result<Vec<u16>> {
    // Asterisks are the emphasis in a Markdown copy of the paper.
    let items = list.split(|c: char| c.is_whitespace() || "[](){},;*".contains(c));
    let tumblers = (1..).zip(items.filter(|item| !item.is_empty())).map(|(place, item)| {
        let refusal = |_| Refusal::usage(format!("item {place} is not a number from 0 to 65535"));
        item.parse::<u16>().map_err(refusal)
    });
    let tumblers = tumblers.collect::<Result<Vec<_>, _>>()?;
    if tumblers.is_empty() {
        return Err(Refusal::usage("the list is empty").into());
    }
    Ok(tumblers)
}
