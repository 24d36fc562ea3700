//! Reading and flushing streams that give short counts, or are interrupted.

use std::io::{self, ErrorKind, Read, Write};

use super::error::FormatError;

/// Fills `buffer` and returns how many bytes it holds: fewer only at the end of the input.
pub fn fill(input: &mut impl Read, buffer: &mut [u8]) -> Result<usize, FormatError> {
    let mut len = 0;
    fill_from(input, buffer, &mut len, &|| false).map(|()| len)
}

/// Fills `buffer` from `len` on, and keeps `len` true even after an error. An interrupted read is
/// an error once `give_up` says so.
pub fn fill_from(
    input: &mut impl Read,
    buffer: &mut [u8],
    len: &mut usize,
    give_up: &dyn Fn() -> bool,
) -> Result<(), FormatError> {
    while *len < buffer.len() {
        match input.read(&mut buffer[*len..]) {
            Ok(0) => break,
            Ok(more) => *len += more,
            Err(error) if error.kind() == ErrorKind::Interrupted && !give_up() => {}
            Err(error) => return Err(FormatError::from_read(error)),
        }
    }
    Ok(())
}

/// Tries again when it is interrupted, as `write_all` does.
pub fn flush(output: &mut (impl Write + ?Sized)) -> io::Result<()> {
    loop {
        match output.flush() {
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            outcome => return outcome,
        }
    }
}
