//! Writing the bitstring, or XORing it over a stream and passing each read on at once.
//!
//! The bitstring is sequential, so two threads can only take turns at the generator, each doing
//! its I/O during the other's turn. That pays where the output is a file. Other outputs leave too
//! little I/O to hide, or have a program at the other end of a pipe that needs the core.

use std::io::{ErrorKind, Read};
use std::sync::Mutex;
use std::time::Duration;

use anyhow::{Context, Result};
use tumbler_cipher::internal::bitstring::Generator;
use tumbler_cipher::internal::pipeline::{self, Chunks, GiveUp};
use zeroize::Zeroizing;

use crate::cli::commands::study::errors::explain_exhaustion;
use crate::cli::commands::study::trace::Trace;
use crate::cli::ui::screen;

/// The bytes that a thread churns in one turn. They must fit in one of the pipeline's buffers.
const TURN_LEN: usize = 64 * 1024;

/// How long a thread spins for the generator before it sleeps: enough to churn `TURN_LEN` bytes
/// with all but the slowest settings. A thread that slept through the end of the other's turn
/// would leave the generator idle.
const LONGEST_TURN: Duration = Duration::from_micros(400);

pub struct Pump<R, W> {
    pub generator: Generator,
    pub trace: Option<Trace>,
    pub feed: Feed<R>,
    pub put: W,
}

/// The data to XOR with the bitstring, if there is any, and how many more bytes are wanted.
pub struct Feed<R> {
    pub data: Option<R>,
    pub cannot_read: String,
    pub left: u64,
}

impl<R: Read + Send, W: FnMut(&[u8]) -> Result<()> + Send> Pump<R, W> {
    /// Writes the whole output through `put`. If the ring is exhausted, the bytes before that
    /// point are written, and then the error is returned.
    pub fn run(mut self, threads: usize, output_is_file: bool) -> Result<()> {
        if let Some(trace) = self.trace {
            show_trace(&trace.opening_lines(&self.generator))?;
        }
        let outcome = if threads > 1 && output_is_file && self.trace.is_none() {
            self.in_turns()
        } else {
            self.alone()
        };
        outcome.map_err(|error| explain_exhaustion(error, &self.generator))
    }

    fn alone(&mut self) -> Result<()> {
        let mut buffer = Zeroizing::new(vec![0; 2 * TURN_LEN]);
        let over = self.feed.is_data();
        while self.feed.left > 0 {
            let len = self.feed.read(&mut buffer, &|| false)?;
            let (done, outcome) = fill(&mut self.generator, self.trace, &mut buffer[..len], over);
            (self.put)(&buffer[..done]).and(outcome)?;
        }
        Ok(())
    }

    fn in_turns(&mut self) -> Result<()> {
        if self.feed.left == 0 {
            return Ok(());
        }
        let over = self.feed.is_data();
        let generator = Mutex::new(&mut self.generator);
        pipeline::run(
            Chunks { indexes: 0..=u64::MAX, threads: 2 },
            |buffer, give_up| {
                let len = self.feed.read(&mut buffer[..TURN_LEN], give_up);
                let more = len.is_ok() && self.feed.left > 0;
                // Reads happen in order, so this is the place to queue for the generator.
                ((len, pipeline::spin_then_lock(&generator, LONGEST_TURN)), more)
            },
            |_, buffer, (len, mut generator)| match len {
                Ok(len) => fill(&mut generator, None, &mut buffer[..len], over),
                Err(error) => (0, Err(error)),
            },
            |buffer, (done, outcome)| (self.put)(&buffer[..done]).and(outcome),
        )
    }
}

impl<R: Read> Feed<R> {
    fn is_data(&self) -> bool {
        self.data.is_some()
    }

    /// Reads the next piece of data into `buffer`, and returns its length. With no data to XOR,
    /// it returns the length of the next piece of bitstring, and leaves `buffer` alone.
    fn read(&mut self, buffer: &mut [u8], give_up: GiveUp) -> Result<usize> {
        let most = self.left.min(buffer.len() as u64) as usize;
        let len = loop {
            match self.data.as_mut().map_or(Ok(most), |data| data.read(&mut buffer[..most])) {
                Err(error) if error.kind() == ErrorKind::Interrupted && !give_up() => {}
                len => break len.with_context(|| self.cannot_read.clone())?,
            }
        };
        self.left = if len == 0 { 0 } else { self.left - len as u64 };
        Ok(len)
    }
}

/// Copies the bitstring into `buffer`, or XORs it over `buffer` if `over` is set. Returns the
/// number of bytes done, and the error if it stopped early.
fn fill(
    generator: &mut Generator,
    trace: Option<Trace>,
    buffer: &mut [u8],
    over: bool,
) -> (usize, Result<()>) {
    let kernel = generator.kernel();
    let mut done = 0;
    let mut fill = || {
        while let rest @ [_, ..] = &mut buffer[done..] {
            if let Some(trace) = trace {
                show_trace(&trace.refill(generator)?)?;
            }
            let bits = generator.take(rest.len())?;
            if over {
                kernel.xor(rest, bits)
            } else {
                rest[..bits.len()].copy_from_slice(bits)
            }
            done += bits.len();
        }
        Ok(())
    };
    let outcome = fill();
    (done, outcome)
}

fn show_trace(lines: &str) -> Result<()> {
    screen::write(lines).context("cannot write the trace")
}

#[cfg(test)]
mod tests {
    use std::io;

    use tumbler_cipher::internal::bitstring::Settings;
    use tumbler_cipher::internal::churn::Kernel;
    use tumbler_cipher::internal::ring::RingSize;
    use tumbler_cipher::internal::seed::Seed;
    use tumbler_cipher::internal::table::{STANDARD_TABLE_SEED, Table};

    use super::*;

    const ZEROS: usize = 1 << 20;

    /// Gives zeros a few at a time, and then fails.
    struct Dribble(usize);

    impl Read for Dribble {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            let len = buffer.len().min(self.0 % 997 + 1).min(self.0);
            buffer[..len].fill(0);
            self.0 -= len;
            if len == 0 { Err(io::Error::other("the end")) } else { Ok(len) }
        }
    }

    /// Runs a pump, and returns the bytes that it wrote and its error message, if any.
    fn pump(ring_bits: usize, left: u64, is_data: bool, threads: usize) -> (Vec<u8>, String) {
        let table = Table::generate(RingSize::new(ring_bits).unwrap(), STANDARD_TABLE_SEED);
        let seed = Seed::from_be_bytes(&0x1234_5678_90ab_cdef_u64.to_be_bytes()).unwrap();
        let settings =
            Settings { loop_count: (ring_bits < 65_536).then_some(2), ..Settings::default() };
        let mut written = Vec::new();
        let pump = Pump {
            generator: Generator::new(Kernel::best(), &table, &seed, &[], settings).unwrap(),
            trace: None,
            feed: Feed { data: is_data.then_some(Dribble(ZEROS)), cannot_read: "no".into(), left },
            put: |bytes: &[u8]| Ok(io::Write::write_all(&mut written, bytes)?),
        };
        let error = pump.run(threads, true).err();
        (written, error.map(|error| format!("{error:#}")).unwrap_or_default())
    }

    #[test]
    fn the_bytes_and_the_error_do_not_depend_on_the_threads() {
        for (ring_bits, left, is_data, expected) in [
            (65_536, 1_000_001, false, ""),
            (65_536, ZEROS as u64, true, ""),
            (65_536, u64::MAX, true, "no: the end"),
            (1024, u64::MAX, false, "ring exhausted"),
            (1024, u64::MAX, true, "ring exhausted"),
        ] {
            let alone = pump(ring_bits, left, is_data, 1);
            assert!(alone.1.contains(expected) && alone.1.is_empty() == expected.is_empty());
            assert!(!alone.0.is_empty());
            assert!(pump(ring_bits, left, is_data, 2) == alone, "{expected}");
        }
    }
}
