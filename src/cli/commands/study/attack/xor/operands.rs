//! The files of `attack xor`, which are read side by side.

use std::io::{BufRead, BufReader, ErrorKind};

use anyhow::{Context, Result};
use tumbler_cipher::internal::churn::Kernel;

use crate::cli::commands::study::data::{Data, HexInOption};
use crate::cli::files::input::Source;
use crate::cli::ui::progress::Gauge;
use crate::cli::ui::report;

/// The bytes that the buffers of all inputs share, so that many files take no more than two.
const BUFFERS_LEN: usize = 256 * 1024;
const LEAST_BUFFER_LEN: usize = 1024;

pub struct Operands<'a>(Vec<Operand<'a>>);

impl<'a> Operands<'a> {
    pub fn open(sources: &[Source<'a>], spelling: &HexInOption) -> Result<Self> {
        let buffer_len = (BUFFERS_LEN / sources.len()).max(LEAST_BUFFER_LEN);
        let mut operands = Vec::new();
        for &source in sources {
            let input = source.open().with_context(|| cannot_read(source))?;
            let reader = BufReader::with_capacity(buffer_len, Data::new(input, source, spelling));
            operands.push(Operand { source, reader });
        }
        // Files are read first, so that no pipe is waited for once a file has ended.
        operands.sort_by_key(|operand| !operand.is_file());
        Ok(Self(operands))
    }

    pub fn announce_terminals(&self) {
        self.0.iter().for_each(|operand| operand.data().input().announce_if_terminal());
    }

    /// What a progress bar needs to show the result against the shortest length that is known.
    pub fn gauge(&self) -> Gauge {
        Gauge {
            total: self.0.iter().filter_map(|operand| operand.data().size()).min(),
            hidden: self.0.iter().any(|operand| operand.data().input().is_terminal()),
            ..Gauge::default()
        }
    }

    /// Gives `put` the XOR of as much as all the files have ready, again and again, until one of
    /// them ends.
    pub fn xor(&mut self, mut put: impl FnMut(&[u8]) -> Result<()>) -> Result<()> {
        let kernel = Kernel::chosen();
        let mut result = Vec::new();
        while let len @ 1.. = self.wait_for_bytes()? {
            result.clear();
            result.extend_from_slice(&self.0[0].reader.buffer()[..len]);
            for operand in &self.0[1..] {
                kernel.xor(&mut result, &operand.reader.buffer()[..len]);
            }
            self.0.iter_mut().for_each(|operand| operand.reader.consume(len));
            put(&result)?;
        }
        Ok(())
    }

    /// Returns how many bytes every file has ready, which is 0 once one has ended. Bad hex is an
    /// error only if no other file ends at that place.
    fn wait_for_bytes(&mut self) -> Result<usize> {
        let mut len = usize::MAX;
        let mut bad_hex = None;
        for operand in &mut self.0 {
            match operand.wait_for_bytes() {
                Ok(0) => return Ok(0),
                Ok(ready) => len = len.min(ready),
                Err(error) if operand.data().is_at_bad_hex() => bad_hex = bad_hex.or(Some(error)),
                Err(error) => return Err(error),
            }
        }
        bad_hex.map_or(Ok(len), Err)
    }

    /// Warns of each file that changed while it was read, and fails if one shrank.
    pub fn check_changes(&self) -> Result<()> {
        for operand in &self.0 {
            let changes = operand.data().input().check_changes();
            let warning = changes.with_context(|| cannot_read(operand.source))?;
            warning.into_iter().for_each(report::warn);
        }
        Ok(())
    }

    /// Whether some input is known to go on past the end of the result. No pipe is waited for.
    pub fn have_bytes_left(&mut self) -> bool {
        self.0.iter_mut().any(|operand| {
            let can_look = operand.is_file() || !operand.reader.buffer().is_empty();
            can_look && operand.wait_for_bytes().is_ok_and(|len| len > 0)
        })
    }
}

/// One of the files, open for reading.
struct Operand<'a> {
    source: Source<'a>,
    reader: BufReader<Data>,
}

impl Operand<'_> {
    fn data(&self) -> &Data {
        self.reader.get_ref()
    }

    /// Whether this is a regular file or a disk, which never has to be waited for.
    fn is_file(&self) -> bool {
        let input = self.data().input();
        input.opened().is_some() || input.size().is_some()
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
}

fn cannot_read(source: Source) -> String {
    format!("cannot read {}", source.name())
}
