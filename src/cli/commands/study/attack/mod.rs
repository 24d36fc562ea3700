//! `tumbler attack`: the arguments and the words of each attack. The attacks themselves are in the
//! library's `attacks` folder.

mod divide;
mod input;
mod related_ivs;
mod subset_sum;
mod xor;

use anyhow::Result;
use clap::Subcommand;

use crate::cli::args::help;

const EXAMPLES: &str = "\
Examples:
  tumbler churn 200 100 50 3 --table-size 256 | head -c 16 |
      tumbler attack subset-sum --tumblers 4 --table-size 256
  tumbler churn $(tumbler decompose c0ffee) | tumbler attack divide | tumbler compose -
  for iv in $(tumbler attack related-ivs --list); do
      tumbler keystream --seed c0ffee --iv $iv -n 4K; done | tumbler attack related-ivs
  tumbler attack xor masked1 masked2 message1";

/// Find the tumblers or the seed behind an output
///
/// Each attack reads only what an attacker would see, and checks its result against that before it
/// prints it. The steps go to standard error. If nothing is found, the exit code is 1.
/// `xor` is a plain tool beside them, which gets messages out of what was masked.
///
/// These attack the paper's cipher alone. None of them opens an encrypted file.
#[derive(clap::Args)]
#[command(after_long_help = help::closing(EXAMPLES, help::NO_FILES))]
pub struct Args {
    #[command(subcommand)]
    attack: Attack,
}

#[derive(Subcommand)]
enum Attack {
    SubsetSum(subset_sum::Args),
    Divide(divide::Args),
    RelatedIvs(related_ivs::Args),
    Xor(xor::Args),
}

pub fn run(args: &Args) -> Result<()> {
    match &args.attack {
        Attack::SubsetSum(args) => subset_sum::run(args),
        Attack::Divide(args) => divide::run(args),
        Attack::RelatedIvs(args) => related_ivs::run(args),
        Attack::Xor(args) => xor::run(args),
    }
}
