//! `tumbler churn`

use anyhow::{Context, Result};
use clap::ValueHint;
use tumbler_cipher::Op;
use tumbler_cipher::internal::churn::{Churn, Kernel, by_hand};
use tumbler_cipher::internal::ring::RingSize;

use super::lines::for_each_line;
use super::options::TableSource;
use super::tumblers::{self, is_punctuation};
use crate::cli::args::help;
use crate::cli::args::options::{OpOption, OutputOptions};
use crate::cli::files::in_use::FilesInUse;
use crate::cli::files::input::Source;
use crate::cli::files::output::{Content, HexWriter, Output, Rules};
use crate::cli::ui::failure::CliError;

/// The largest ring, in bits, that `--explain` has room to draw.
const DRAWABLE: usize = 64;

const EXAMPLES: &str = "\
Examples:
  # This prints 110100:
  tumbler churn 1 --ring 011010
  tumbler churn 5 4 2 --ring 011010 --explain
  tumbler churn 5 4 2 --table-size 64 --hex
  tumbler churn 341 573 1204 -o ring
  tumbler decompose c0ffee | tumbler churn - --hex";

/// Rotate a ring by tumblers, and combine the results
///
/// This is the paper's sections 2 and 3. One tumbler gives a rotation, towards bit 0, and several
/// give the XOR or the sum of theirs. A repeated tumbler counts twice. The ring is the one that
/// `tumbler table` writes, and the result has the same form, unless --ring gives it as bits.
/// --table takes any ring here, so the result of one churn can be churned again.
#[derive(clap::Args)]
#[command(after_long_help = help::closing(EXAMPLES, help::NO_FILES))]
pub struct Args {
    /// Numbers below the ring's size; - reads one line of them
    #[arg(required = true, value_name = "TUMBLER", value_hint = ValueHint::Other)]
    #[arg(allow_negative_numbers = true)]
    tumblers: Vec<String>,

    /// Use this ring, with bit 0 at the left
    ///
    /// From 2 to 65536 ones and zeros, as in the paper's section 4. The result is printed likewise.
    #[arg(long, value_name = "BITS", value_hint = ValueHint::Other)]
    #[arg(conflicts_with_all = ["table", "table_size", "table_seed", "hex"])]
    ring: Option<String>,

    /// Draw the rotations, for up to 64 bits
    #[arg(long, conflicts_with = "hex")]
    explain: bool,

    #[command(flatten)]
    output: OutputOptions,

    /// Write one line of hex
    #[arg(long)]
    hex: bool,

    #[command(flatten)]
    op: OpOption,

    #[command(flatten)]
    table: TableSource,
}

pub fn run(args: &Args) -> Result<()> {
    let mut in_use = FilesInUse::inputs(args.reads_stdin().then_some(Source::STDIN));
    let op = args.op.get();
    let result = match &args.ring {
        Some(text) => args.in_bits(&parse_ring(text).context("cannot use the ring")?, op)?,
        None => {
            let mut ring = args.table.load_any_ring(&mut in_use)?;
            if args.explain {
                let bits: Vec<_> = (0..ring.size().bits())
                    .map(|i| ring.bytes()[i / 8] >> (i % 8) & 1 == 1)
                    .collect();
                args.in_bits(&bits, op)?
            } else {
                let tumblers = args.tumblers(ring.size().bits())?;
                Churn::new(Kernel::chosen(), op, ring.size()).apply(&mut ring, &tumblers);
                ring.bytes().into()
            }
        }
    };
    let content = Content::bytes_or_hex(args.hex || args.explain || args.ring.is_some());
    let rules = Rules::new(&in_use, args.output.overwrite(), content);
    let mut output = HexWriter::new(Output::open(&args.output.destination(), &rules)?, args.hex);
    output.put(&result)?;
    output.finish()
}

impl Args {
    fn reads_stdin(&self) -> bool {
        self.tumblers == ["-"]
    }

    fn tumblers(&self, size: usize) -> Result<Vec<u16>> {
        let list = if self.reads_stdin() { read_one_line() } else { Ok(self.tumblers.join(" ")) };
        let tumblers =
            list.and_then(|list| tumblers::parse(&list)).context("cannot use the tumblers")?;
        let message = match tumblers.iter().find(|&&tumbler| usize::from(tumbler) >= size) {
            Some(tumbler) => {
                format!("a ring of {size} bits has tumblers 0 to {}, not {tumbler}", size - 1)
            }
            None if tumblers.len() > RingSize::STANDARD.bits() => {
                "there are over 65536 tumblers".into()
            }
            None => return Ok(tumblers),
        };
        Err(CliError::usage(message).into())
    }

    fn in_bits(&self, ring: &[bool], op: Op) -> Result<Vec<u8>> {
        let tumblers = self.tumblers(ring.len())?;
        let result = show(&by_hand(op, ring, &tumblers));
        if !self.explain {
            return Ok(format!("{result}\n").into());
        } else if ring.len() > DRAWABLE {
            let message =
                format!("--explain draws up to {DRAWABLE} bits, and this ring has {}", ring.len());
            return Err(CliError::usage(message)
                .hint("use --ring BITS, or --table-size 64")
                .into());
        }
        let row = |label: &str, bits: &str| format!("{label:<12}{bits}\n");
        let mut text = row("ring", &show(ring)) + "\n";
        for &tumbler in &tumblers {
            text += &row(&format!("rotate {tumbler}"), &show(&by_hand(op, ring, &[tumbler])));
        }
        text += &row("", &"-".repeat(ring.len()));
        text += &row(if op == Op::Adc { "ADC" } else { "XOR" }, &result);
        if op == Op::Adc {
            text += "\nBit 0 is at the left, so carries run to the right. The last is dropped.\n";
        }
        Ok(text.into())
    }
}

/// The one line of standard input that is not blank.
fn read_one_line() -> Result<String> {
    let mut list = String::new();
    for_each_line(Source::STDIN, |line| {
        if !list.is_empty() && !line.trim().is_empty() {
            let error = CliError::usage("churn takes one line of tumblers, and there are more");
            return Err(error
                .hint("join the lines with `| xargs`, or choose one with `| sed -n 1p`")
                .into());
        }
        list += line.trim();
        Ok(())
    })?;
    Ok(list)
}

fn show(bits: &[bool]) -> String {
    bits.iter().map(|&bit| if bit { '1' } else { '0' }).collect()
}

fn parse_ring(text: &str) -> Result<Vec<bool>, CliError> {
    let bits =
        (1..).zip(text.chars()).filter(|&(_, c)| !is_punctuation(c)).map(|(place, c)| match c {
            '0' | '1' => Ok(c == '1'),
            _ => Err(CliError::usage(format!("character {place} is neither 0 nor 1"))),
        });
    let bits = bits.collect::<Result<Vec<_>, _>>()?;
    if !(2..=RingSize::STANDARD.bits()).contains(&bits.len()) {
        let message = format!("a ring has 2 to 65536 bits, and this one has {}", bits.len());
        return Err(CliError::usage(message));
    }
    Ok(bits)
}
