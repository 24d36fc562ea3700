//! An output that `--hex` can turn into one line of text.

use anyhow::Result;
use zeroize::Zeroizing;

use super::writer::Output;

pub struct HexWriter {
    output: Output,
    /// A buffer for the hex digits, or `None` without `--hex`, when bytes pass on as they are.
    digits: Option<Zeroizing<Vec<u8>>>,
}

impl HexWriter {
    pub fn new(output: Output, hex: bool) -> Self {
        Self { output, digits: hex.then(Zeroizing::default) }
    }

    pub fn put(&mut self, bytes: &[u8]) -> Result<()> {
        let Some(digits) = &mut self.digits else { return self.output.put(bytes) };
        digits.resize(2 * bytes.len(), 0);
        hex::encode_to_slice(bytes, digits)?;
        self.output.put(digits)
    }

    pub fn finish(mut self) -> Result<()> {
        if self.digits.is_some() {
            self.output.put("\n")?;
        }
        self.output.finish()
    }
}
