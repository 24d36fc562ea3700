//! `tumbler attack xor`

mod operands;

use std::path::PathBuf;

use anyhow::Result;
use clap::ValueHint;

use self::operands::Operands;
use crate::cli::args::help;
use crate::cli::args::options::OutputOptions;
use crate::cli::commands::study::data::HexInOption;
use crate::cli::files::in_use::FilesInUse;
use crate::cli::files::input::Source;
use crate::cli::files::output::{Content, HexWriter, Output, Rules};
use crate::cli::ui::report::{self, counted};

const EXAMPLES: &str = "\
Examples:
  # This prints message2, if the IV was the same:
  tumbler attack xor masked1 masked2 message1
  tumbler keystream --seed c0ffee | tumbler attack xor - masked
  tumbler attack xor --hex-in --hex one.hex other.hex
  # This prints how many bits differ:
  tumbler attack xor --count block1 block2";

/// Write the XOR of two or more files
///
/// The result goes to standard output, and ends with the shortest file. XORing two messages that
/// were masked with the same seed and IV cancels the bitstring, and leaves the XOR of the messages.
#[derive(clap::Args)]
#[command(after_long_help = help::closing(EXAMPLES, help::NO_FILES))]
#[command(mut_arg("hex_in", |arg| arg.help("Every file is hex, not raw bytes")))]
pub struct Args {
    /// Files or pipes; one may be -, for standard input
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath, required = true, num_args = 2..)]
    files: Vec<PathBuf>,

    #[command(flatten)]
    data: HexInOption,

    #[command(flatten)]
    output: OutputOptions,

    /// Write one line of hex
    #[arg(long)]
    hex: bool,

    /// Print only how many bits of the result are 1
    ///
    /// For two files, that is the number of bits in which they differ.
    #[arg(long, conflicts_with_all = ["hex", "output"])]
    count: bool,
}

pub fn run(args: &Args) -> Result<()> {
    let sources: Vec<_> = args.files.iter().map(|path| Source::new(path)).collect();
    let in_use = FilesInUse::inputs_side_by_side(&sources)?;
    let mut operands = Operands::open(&sources, &args.data)?;
    let rules = Rules::new(&in_use, args.output.overwrite(), args.content()).private();
    let output = Output::open(&args.output.destination(), &rules)?;
    operands.announce_terminals();

    let gauge = operands.gauge().hide_if(output.is_terminal() && !args.count);
    let done = gauge.counter.clone();
    let bar = gauge.show("XORing");
    let mut output = HexWriter::new(output, args.hex);
    let mut ones = 0;
    operands.xor(|bytes| {
        if args.count {
            ones += count_ones(bytes);
        } else {
            output.put(bytes)?;
        }
        done.add(bytes.len() as u64);
        Ok(())
    })?;
    drop(bar);
    operands.check_changes()?;
    if args.count {
        output.put(format!("{ones}\n").as_bytes())?;
    }
    output.finish()?;

    if args.count {
        report::note(describe_share(ones, 8 * done.get()));
    }
    if operands.have_bytes_left() {
        let len = counted(done.get(), "byte");
        report::note(format_args!(
            "the lengths differ, so the result has the shortest one's {len}"
        ));
    }
    Ok(())
}

impl Args {
    /// What the output is, which decides whether a terminal may show it.
    fn content(&self) -> Content {
        if self.hex || self.count {
            Content::Text
        } else {
            Content::Unknown("use -o FILE, a pipe, or --hex for text")
        }
    }
}

fn count_ones(bytes: &[u8]) -> u64 {
    let (words, rest) = bytes.as_chunks();
    let in_words = words.iter().map(|&word| u64::from_ne_bytes(word).count_ones());
    in_words.chain(rest.iter().map(|byte| byte.count_ones())).map(u64::from).sum()
}

/// The note that says what share `ones` is of all the result's `bits`.
fn describe_share(ones: u64, bits: u64) -> String {
    if bits == 0 {
        return "the result has 0 bits".into();
    }
    format!("that is {:.2}% of the result's {bits} bits", 100.0 * ones as f64 / bits as f64)
}
