//! The digits of a hex text that is all there.

use std::collections::BTreeMap;

use zeroize::Zeroizing;

use super::error::HexError;
use super::parser::HexParser;

/// The digits of some hex text, wiped when dropped.
#[derive(Debug)]
pub struct Digits {
    digits: Zeroizing<Vec<u8>>,
    /// The number of digits on each line that has any.
    per_line: Vec<usize>,
}

impl Digits {
    /// Reads `text` by the rules of [`HexParser`].
    pub fn parse(text: impl AsRef<[u8]>) -> Result<Self, HexError> {
        let text = text.as_ref();
        // The buffer has room enough, so it leaves no unwiped copy by growing.
        let mut digits = Zeroizing::new(Vec::with_capacity(text.len()));
        let mut counts = BTreeMap::new();
        let mut keep = |digit, line| {
            digits.push(digit);
            *counts.entry(line).or_default() += 1;
        };
        let mut parser = HexParser::default();
        parser.feed(text, &mut keep)?;
        parser.finish(&mut keep)?;
        Ok(Self { digits, per_line: counts.into_values().collect() })
    }

    pub fn count(&self) -> usize {
        self.digits.len()
    }

    pub fn per_line(&self) -> &[usize] {
        &self.per_line
    }

    /// The digits as a byte string.
    pub fn whole_bytes(&self) -> Result<Zeroizing<Vec<u8>>, HexError> {
        decode(&self.digits)
    }

    /// The digits as a big-endian integer, for which their number may be odd.
    pub fn integer(&self) -> Result<Zeroizing<Vec<u8>>, HexError> {
        decode(&Zeroizing::new([&b"0"[..self.count() % 2], &self.digits].concat()))
    }
}

fn decode(digits: &[u8]) -> Result<Zeroizing<Vec<u8>>, HexError> {
    let mut bytes = Zeroizing::new(vec![0; digits.len() / 2]);
    hex::decode_to_slice(digits, &mut bytes)
        .map_err(|_| HexError::OddCount(digits.len() as u64))?;
    Ok(bytes)
}
