//! `tumbler keystream`

mod args;
mod cipher;
mod iv_header;
mod pump;

use std::io::{self, ErrorKind};

use anyhow::{Context, Result};
use tumbler_cipher::internal::bitstring::Generator;

pub use self::args::Args;
use self::cipher::Cipher;
use self::pump::{Feed, Pump};
use super::data::Data;
use super::iv;
use super::trace::Trace;
use crate::cli::files::in_use::FilesInUse;
use crate::cli::files::input::{Input, Source};
use crate::cli::files::output::{Content, HexWriter, Output, Rules};
use crate::cli::ui::failure::{self, CliError, ErrorHint};
use crate::cli::ui::progress::Gauge;
use crate::cli::ui::report;
use crate::cli::ui::work::Counter;

/// The shortest IV, in bytes, that gets no warning. Shorter random IVs may repeat by chance.
const LEAST_IV: usize = 16;

/// The paper's least tumbler count (§10).
const PAPER_LEAST_TUMBLERS: usize = 24;

pub fn run(args: &Args) -> Result<()> {
    let source = args.xor.as_deref().map(Source::new);
    let mut in_use = FilesInUse::inputs(source);
    let choose_iv = if args.write_iv { iv_header::choose } else { iv::parse };
    let mut iv = choose_iv(args.iv.as_deref())?;
    let cipher = Cipher::load(args, &mut in_use)?;
    // What can be refused is refused before any data is read or written.
    let started = if args.read_iv {
        cipher.check()?;
        None
    } else {
        Some(cipher.start(&iv)?)
    };
    let open = |source| {
        let input = open_data(source).with_context(|| cannot_read(args))?;
        anyhow::Ok(Data::new(input, source, &args.data))
    };
    let mut data = source.map(open).transpose()?;
    let rules = Rules::new(&in_use, args.output.overwrite(), content(args)).private();
    let output = Output::open(&args.output.destination(), &rules)?;
    let is_stream = !output.is_staged();
    if source.is_none() && args.length.is_none() {
        check_endless_output(&output)?;
    }
    if let Some(generator) = &started {
        warn_of_weak_settings(args, generator, &iv);
    }

    if let Some(data) = &mut data {
        data.input().announce_if_terminal();
        if args.read_iv {
            iv = iv_header::read(data).with_context(|| cannot_read(args))?;
        }
    }
    let generator = started.map_or_else(|| cipher.start(&iv), Ok)?;
    let header = if args.write_iv { &iv[..] } else { &[] };
    match write(args, generator, header, data, output) {
        // Without `--xor` no data is lost when the reader closes the pipe, so that is a normal end.
        Err(error) if source.is_none() && is_stream && failure::is_broken_pipe(&error) => Ok(()),
        outcome => outcome,
    }
}

/// Writes `header`, and then the bitstring or its XOR with `data`, and finishes the output.
fn write(
    args: &Args,
    generator: Generator,
    header: &[u8],
    mut data: Option<Data>,
    output: Output,
) -> Result<()> {
    let gauge = data.as_ref().map_or_else(Gauge::default, |data| {
        let iv_len = if args.read_iv { iv_header::LEN as u64 } else { 0 };
        let total = data.size().map(|size| size.saturating_sub(iv_len));
        Gauge { total, ..data.input().gauge(Counter::default()) }
    });
    let gauge = gauge.at_most(args.length);
    let trace = args.trace_rings.then_some(Trace::Rings).or(args.trace.then_some(Trace::Tumblers));
    let counter = gauge.counter.clone();
    let _bar = gauge.hide_if(trace.is_some() || output.is_terminal()).show("churning");
    let output_is_file = output.is_file();
    let mut output = HexWriter::new(output, args.hex);
    output.put(header)?;
    let put = |bytes: &[u8]| output.put(bytes).map(|()| counter.add(bytes.len() as u64));
    let left = args.length.unwrap_or(u64::MAX);
    let feed = Feed { data: data.as_mut(), cannot_read: cannot_read(args), left };
    Pump { generator, trace, feed, put }.run(args.threads.count(), output_is_file)?;
    if let Some(data) = data
        && let Some(warning) = data.input().check_changes().with_context(|| cannot_read(args))?
    {
        report::warn(warning);
    }
    output.finish()
}

fn cannot_read(args: &Args) -> String {
    let name = args.xor.as_deref().map(|path| Source::new(path).name());
    format!("cannot read {}", name.unwrap_or_default())
}

/// Opens the data for `--xor`. A name that is not found may have been meant as the data itself.
fn open_data(source: Source) -> Result<Input> {
    source.open().map_err(|error| {
        if error.downcast_ref().map(io::Error::kind) != Some(ErrorKind::NotFound) {
            return error;
        }
        let hint = "--xor takes a file, or nothing for standard input; send text through a pipe";
        error.context(ErrorHint::new(hint))
    })
}

/// Refuses to write an endless bitstring to a file that `-o` names. A file that the shell opened
/// gets only a warning, since people fill disks that way on purpose.
fn check_endless_output(output: &Output) -> Result<(), CliError> {
    let remedy = "give a length with -n, or add --xor to mask standard input";
    if output.is_staged() {
        return Err(CliError::usage("an endless bitstring would fill the disk").hint(remedy));
    }
    if output.is_redirected_to_file() {
        report::warn(format_args!("this will write until the disk is full; {remedy}"));
    }
    Ok(())
}

/// What the output is, which decides whether a terminal may show it.
fn content(args: &Args) -> Content {
    let remedy = "use -o FILE, a pipe, or --hex for text";
    if args.hex {
        Content::Text
    } else if args.write_iv {
        Content::Binary(remedy)
    } else if args.xor.is_some() {
        Content::Unknown(remedy)
    } else {
        Content::Binary(
            "use -o FILE, a pipe, or --hex for text; -n gives a length, and --xor masks standard input",
        )
    }
}

fn warn_of_weak_settings(args: &Args, generator: &Generator, iv: &[u8]) {
    let weakness = match iv {
        [] => args.xor.as_ref().map(|_| "with no IV every run has the same bitstring"),
        _ if iv.iter().all(|&byte| byte == 0) => Some("an IV that is all zero is as good as none"),
        _ if iv.len() < LEAST_IV => {
            Some("an IV under 16 bytes may repeat, and trailing zero bytes change nothing")
        }
        _ => None,
    };
    if let Some(weakness) = weakness {
        report::warn(format_args!(
            "{weakness}; two messages under one bitstring expose each other"
        ));
        report::note(format_args!("hint: {}", iv::HOW_TO_MAKE_ONE));
    }
    // A key file's seed is derived from the whole IV, however long it is.
    if args.iv.is_some() && args.key_file.is_none() {
        iv::warn_if_partly_unused(iv, generator, args.variant.oscillator);
    }
    let count = generator.tumblers().len();
    if count < PAPER_LEAST_TUMBLERS {
        report::warn(format_args!(
            "{count} tumblers are fewer than the 24 that the paper asks for"
        ));
    }
}
