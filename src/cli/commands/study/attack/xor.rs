//! `tumbler attack xor`

use std::io::{BufRead, BufReader, ErrorKind};
use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::ValueHint;
use tumbler_cipher::internal::churn::Kernel;

use crate::cli::args::help;
use crate::cli::files::in_use::FilesInUse;
use crate::cli::files::input::{Input, Source};
use crate::cli::files::output::{Content, Destination, Output, Overwrite, Rules};
use crate::cli::ui::progress::Gauge;
use crate::cli::ui::report::{self, counted};
use crate::cli::ui::work::Counter;

/// The bytes that the buffers of all inputs share, so that many files take no more than two.
const BUFFERS_LEN: usize = 256 * 1024;
const LEAST_BUFFER_LEN: usize = 1024;

const EXAMPLES: &str = "\
Examples:
  # This prints message2, if the IV was the same:
  tumbler attack xor masked1 masked2 message1
  tumbler keystream --seed c0ffee | tumbler attack xor - masked";

/// Write the XOR of two or more files
///
/// The result goes to standard output, and ends with the shortest file. XORing two messages that
/// were masked with the same seed and IV cancels the bitstring, and leaves the XOR of the messages.
#[derive(clap::Args)]
#[command(after_long_help = help::closing(EXAMPLES, help::NO_FILES))]
pub struct Args {
    /// Files or pipes; one may be -, for standard input
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath, required = true, num_args = 2..)]
    files: Vec<PathBuf>,
}

pub fn run(args: &Args) -> Result<()> {
    let sources: Vec<_> = args.files.iter().map(|path| Source::new(path)).collect();
    let in_use = FilesInUse::inputs_side_by_side(&sources)?;
    let buffer_len = (BUFFERS_LEN / sources.len()).max(LEAST_BUFFER_LEN);
    let open = |&source| Operand::open(source, buffer_len);
    let mut operands = sources.iter().map(open).collect::<Result<Vec<_>>>()?;
    // Files are read first, so that no pipe is waited for once a file has ended.
    operands.sort_by_key(|operand| operand.input().opened().is_none());

    let content = Content::Unknown("redirect it with `> FILE`, or pipe it into `od -An -v -tx1`");
    let rules = Rules::new(&in_use, Overwrite::NotForced, content);
    let mut output = Output::open(&Destination::Stdout, &rules)?;
    operands.iter().for_each(|operand| operand.input().announce_if_terminal());

    let written = Counter::default();
    let gauge = Gauge {
        counter: written.clone(),
        total: operands.iter().filter_map(|operand| operand.input().size()).min(),
        hidden: output.is_terminal() || operands.iter().any(|o| o.input().is_terminal()),
    };
    let bar = gauge.show("XORing");
    write_xor(&mut operands, &mut output, &written)?;
    drop(bar);
    for operand in &operands {
        operand.warn_of_changes()?;
    }
    output.finish()?;

    if operands.iter().any(|operand| operand.is_known_to_go_past(written.get())) {
        let len = counted(written.get(), "byte");
        report::note(format_args!(
            "the lengths differ, so the result has the shortest one's {len}"
        ));
    }
    Ok(())
}

/// Writes as much as all `operands` have ready, again and again, until one of them ends.
fn write_xor(operands: &mut [Operand], output: &mut Output, written: &Counter) -> Result<()> {
    let kernel = Kernel::chosen();
    let mut result = Vec::new();
    loop {
        let mut len = usize::MAX;
        for operand in operands.iter_mut() {
            len = len.min(operand.wait_for_bytes()?);
            if len == 0 {
                return Ok(());
            }
        }
        result.clear();
        result.extend_from_slice(&operands[0].reader.buffer()[..len]);
        for operand in &operands[1..] {
            kernel.xor(&mut result, &operand.reader.buffer()[..len]);
        }
        operands.iter_mut().for_each(|operand| operand.reader.consume(len));
        output.put(&result)?;
        written.add(len as u64);
    }
}

/// One of the files, open for reading.
struct Operand<'a> {
    source: Source<'a>,
    reader: BufReader<Input>,
}

impl<'a> Operand<'a> {
    fn open(source: Source<'a>, buffer_len: usize) -> Result<Self> {
        let mut input = source.open().with_context(|| cannot_read(source))?;
        input.watch();
        Ok(Self { source, reader: BufReader::with_capacity(buffer_len, input) })
    }

    fn input(&self) -> &Input {
        self.reader.get_ref()
    }

    /// Reads if the buffer is empty, and returns how many bytes it holds. That is 0 at the end.
    fn wait_for_bytes(&mut self) -> Result<usize> {
        loop {
            match self.reader.fill_buf().map(<[u8]>::len) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                len => return len.with_context(|| cannot_read(self.source)),
            }
        }
    }

    fn warn_of_changes(&self) -> Result<()> {
        let warning = self.input().check_changes().with_context(|| cannot_read(self.source))?;
        warning.into_iter().for_each(report::warn);
        Ok(())
    }

    fn is_known_to_go_past(&self, len: u64) -> bool {
        !self.reader.buffer().is_empty() || self.input().size().is_some_and(|size| size > len)
    }
}

fn cannot_read(source: Source) -> String {
    format!("cannot read {}", source.name())
}
