//! Reading bytes from an input that spells them in hex, at any length.

use std::collections::VecDeque;
use std::io::{self, ErrorKind, Read};

use tumbler_cipher::internal::hex::{HexError, HexParser};

use crate::cli::secrets::warn_of_uneven_hex;
use crate::cli::ui::failure::CliError;

/// The least text that one read asks for.
const LEAST_TEXT_LEN: usize = 1024;

/// Gives the bytes that an input spells in hex, as they arrive.
///
/// A fault in the hex is an error only once all the bytes before it have been read, so a caller
/// that needs no more than those never sees it.
pub struct HexReader<R> {
    input: R,
    parser: HexParser,
    /// The buffer for one read of the input.
    text: Vec<u8>,
    /// The digits that have been found and not yet passed on.
    digits: VecDeque<u8>,
    digit_count: u64,
    /// How the text ended, once it has.
    outcome: Option<Result<(), CliError>>,
    /// What a warning calls the input, until the one warning has been given.
    name: Option<String>,
}

impl<R: Read> HexReader<R> {
    /// `name` is what a warning calls the input.
    pub fn new(input: R, name: String) -> Self {
        Self {
            input,
            parser: HexParser::default(),
            text: Vec::new(),
            digits: VecDeque::new(),
            digit_count: 0,
            outcome: None,
            name: Some(name),
        }
    }

    pub fn get_ref(&self) -> &R {
        &self.input
    }

    /// Whether every byte before a fault in the hex has been read.
    pub fn is_at_fault(&self) -> bool {
        self.digits.len() < 2 && matches!(self.outcome, Some(Err(_)))
    }

    /// Reads up to `most` bytes of text, once, and adds their digits to `digits`.
    fn read_text(&mut self, most: usize) -> io::Result<()> {
        self.text.resize(most, 0);
        let len = self.input.read(&mut self.text)?;
        let text = &self.text[..len];
        let keep = |digit, _line| {
            self.digits.push_back(digit);
            self.digit_count += 1;
        };
        let parsed = if len > 0 { self.parser.feed(text, keep) } else { self.parser.finish(keep) };
        if let Some(line) = self.parser.doubtful_line()
            && let Some(name) = self.name.take()
        {
            warn_of_uneven_hex(&name, line);
        }
        let outcome = match parsed {
            Ok(()) if len > 0 => return Ok(()),
            Ok(()) if self.digit_count % 2 == 1 => Err(HexError::OddCount(self.digit_count)),
            outcome => outcome,
        };
        self.outcome = Some(outcome.map_err(|fault| CliError::usage(fault.to_string())));
        Ok(())
    }
}

impl<R: Read> Read for HexReader<R> {
    /// Reads the input once at most. If that gives no whole byte, the error is `Interrupted`.
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.digits.len() < 2 && self.outcome.is_none() {
            self.read_text(buffer.len().max(LEAST_TEXT_LEN))?;
        }
        if self.digits.len() < 2 {
            return match &self.outcome {
                None => Err(ErrorKind::Interrupted.into()),
                Some(Ok(())) => Ok(0),
                Some(Err(fault)) => Err(io::Error::other(fault.clone())),
            };
        }
        let len = buffer.len().min(self.digits.len() / 2);
        let digits = &self.digits.make_contiguous()[..2 * len];
        hex::decode_to_slice(digits, &mut buffer[..len]).map_err(io::Error::other)?;
        self.digits.drain(..2 * len);
        Ok(len)
    }
}
