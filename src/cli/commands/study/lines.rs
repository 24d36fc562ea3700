//! Lines of text from an input, as they arrive, in UTF-8 or UTF-16.

use std::io::{BufRead, BufReader, Read};

use anyhow::{Context, Result};
use tumbler_cipher::internal::text::TextDecoder;
use zeroize::Zeroizing;

use crate::cli::files::input::{MAX_SIDE_INPUT_LEN, Source};
use crate::cli::ui::failure::CliError;

/// Calls `each` with every line as it arrives, without its line end or byte-order mark. The last
/// line is empty if the input ends with a line end.
pub fn for_each_line(source: Source, mut each: impl FnMut(&str) -> Result<()>) -> Result<()> {
    let input = source.open()?;
    input.announce_if_terminal();
    let mut input = BufReader::new(input);
    let mut decoder = TextDecoder::default();
    for number in 1u64.. {
        let at = || format!("line {number} of {}", source.name());
        let line = read_line(&mut input, &mut decoder).with_context(at)?;
        // Each of several joined files may bring its own byte-order mark.
        let text = line.trim_start_matches('\u{feff}').trim_end_matches(['\r', '\n']);
        if !decoder.is_utf16() {
            decoder = TextDecoder::default();
        }
        // A carriage return alone ends a line too.
        text.split('\r').try_for_each(&mut each).with_context(at)?;
        if !line.ends_with('\n') {
            break;
        }
    }
    Ok(())
}

/// Reads a line with its line feed, which only the last line lacks.
fn read_line(input: &mut impl BufRead, decoder: &mut TextDecoder) -> Result<Zeroizing<String>> {
    let mut line = Zeroizing::new(String::new());
    for (len, byte) in (1..).zip(input.bytes()) {
        decoder.decode(&[byte?], false, &mut line)?;
        if line.ends_with('\n') {
            return Ok(line);
        }
        if len > MAX_SIDE_INPUT_LEN {
            return Err(CliError::usage("it is longer than 64 KiB").into());
        }
    }
    decoder.decode(&[], true, &mut line)?;
    Ok(line)
}
