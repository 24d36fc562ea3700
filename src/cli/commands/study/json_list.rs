//! A JSON object whose last field is a list that may be too long to hold in memory.

use anyhow::Result;
use serde_json::ser::{CompactFormatter, Formatter};
use serde_json::{Value, to_writer};

use crate::cli::files::output::Output;

/// How many bytes of text are gathered before they are written.
const BATCH_LEN: usize = 64 * 1024;

pub struct JsonList<'a> {
    output: &'a mut Output,
    text: Vec<u8>,
    is_empty: bool,
}

impl<'a> JsonList<'a> {
    /// Writes the fields of `object` at once, and starts one more, the list `name`.
    pub fn start(object: &Value, name: &str, output: &'a mut Output) -> Result<Self> {
        let mut text = Vec::new();
        CompactFormatter.begin_object(&mut text)?;
        let mut is_first = true;
        let mut begin_field = |text: &mut Vec<u8>, name: &str| {
            CompactFormatter.begin_object_key(text, std::mem::take(&mut is_first))?;
            to_writer(&mut *text, name)?;
            CompactFormatter.begin_object_value(text)
        };
        for (name, value) in object.as_object().into_iter().flatten() {
            begin_field(&mut text, name)?;
            to_writer(&mut text, value)?;
        }
        begin_field(&mut text, name)?;
        CompactFormatter.begin_array(&mut text)?;
        output.put(text)?;
        Ok(Self { output, text: Vec::new(), is_empty: true })
    }

    pub fn push(&mut self, item: &Value) -> Result<()> {
        CompactFormatter.begin_array_value(&mut self.text, std::mem::take(&mut self.is_empty))?;
        to_writer(&mut self.text, item)?;
        if self.text.len() >= BATCH_LEN {
            self.output.put(std::mem::take(&mut self.text))?;
        }
        Ok(())
    }

    /// Ends the list, the object and the line.
    pub fn finish(mut self) -> Result<()> {
        CompactFormatter.end_array(&mut self.text)?;
        CompactFormatter.end_object(&mut self.text)?;
        self.text.push(b'\n');
        self.output.put(self.text)
    }
}
