//! Lines of text from an input, as they arrive, in UTF-8 or UTF-16.

use std::io::{BufRead, BufReader, Read};

use anyhow::{Context, Result};
use tumbler_cipher::internal::text::{decode_text, is_utf16};
use zeroize::Zeroizing;

use crate::cli::files::input::{MAX_SIDE_INPUT_LEN, Source};
use crate::cli::ui::failure::CliError;

/// Calls `each` with every line as it arrives, without its line end or byte-order mark.
pub fn for_each_line(source: Source, mut each: impl FnMut(&str) -> Result<()>) -> Result<()> {
    let input = source.open()?;
    input.announce_if_terminal();
    let mut input = BufReader::new(input);
    let mut line = Zeroizing::new(Vec::new());
    let mut byte_order_mark = None;
    for number in 1u64.. {
        let at = || format!("line {number} of {}", source.name());
        if !read_line(&mut input, &mut line, &mut byte_order_mark).with_context(at)? {
            break;
        }
        let text = decode_text(&line).with_context(at)?;
        let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\r', '\n']);
        // A carriage return alone ends a line too.
        text.split('\r').try_for_each(&mut each).with_context(at)?;
    }
    Ok(())
}

/// Reads a line of UTF-8 or UTF-16, and says whether there was one. A UTF-16 line starts with
/// the input's byte-order mark, so that it can be decoded alone.
fn read_line(
    input: &mut impl BufRead,
    line: &mut Vec<u8>,
    mark: &mut Option<[u8; 2]>,
) -> Result<bool> {
    line.clear();
    line.extend(mark.iter().flatten());
    let start = line.len();
    for byte in input.bytes() {
        line.push(byte?);
        let complete = match line[..] {
            [0xff, 0xfe, .., b'\n', 0] | [0xfe, 0xff, .., 0, b'\n'] => line.len().is_multiple_of(2),
            _ => !is_utf16(line) && line.ends_with(b"\n"),
        };
        if complete {
            break;
        } else if line.len() > MAX_SIDE_INPUT_LEN {
            return Err(CliError::usage("it is longer than 64 KiB").into());
        }
    }
    *mark = line.first_chunk().copied().filter(|start| is_utf16(start));
    Ok(line.len() > start)
}
