//! Writing the bitstring, or XORing it over a stream and passing each read on at once.
//!
//! The bitstring is sequential, so a second thread can only churn ahead while this one does the
//! I/O. Handing bits over has a price of its own, so that starts only once I/O is seen to matter.

use std::io::{ErrorKind, Read};
use std::thread;
use std::time::Instant;

use anyhow::{Context, Result};
use tumbler_cipher::internal::bitstring::{Generator, xor};
use zeroize::Zeroizing;

use super::ahead::Ahead;
use super::trace::Trace;
use crate::cli::files::input::Input;
use crate::cli::files::output::HexWriter;
use crate::cli::ui::progress::Counter;

const READ_LEN: usize = 128 * 1024;

/// I/O matters once it has taken over a tenth of the churn's time in this many more rounds than
/// it has not. One slow round, as when this thread is descheduled, decides nothing.
const SLOW_ROUNDS: u32 = 8;

pub struct Pump {
    pub generator: Generator,
    pub trace: Option<Trace>,
    /// Whether a second thread may be used.
    pub look_ahead: bool,
    pub length: Option<u64>,
    pub counter: Counter,
}

impl Pump {
    /// If the ring is exhausted, all that came before is written first.
    pub fn run(
        mut self,
        mut data: Option<&mut Input>,
        cannot_read: impl Fn() -> String,
        output: &mut HexWriter,
    ) -> Result<()> {
        self.trace.map_or(Ok(()), |trace| trace.start(&self.generator))?;
        let mut left = self.length.unwrap_or(u64::MAX);
        let mut buffer = Zeroizing::new(vec![0; READ_LEN]);
        thread::scope(|scope| {
            let (mut ahead, mut slow_rounds) = (None, 0u32);
            while left > 0 {
                let (started, most) = (Instant::now(), left.min(READ_LEN as u64) as usize);
                let len =
                    match data.as_mut().map_or(Ok(most), |data| data.read(&mut buffer[..most])) {
                        Ok(0) => break,
                        Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                        outcome => outcome.with_context(&cannot_read)?,
                    };
                let churning = Instant::now();
                let (done, outcome) = self.fill(ahead.as_mut(), &mut buffer[..len], data.is_some());
                let churned = churning.elapsed();
                output.put(&buffer[..done])?;
                self.counter.add(done as u64);
                outcome?;
                left -= done as u64;

                let is_slow = 10 * (started.elapsed() - churned) > churned;
                slow_rounds = slow_rounds.saturating_add_signed(if is_slow { 1 } else { -1 });
                if slow_rounds == SLOW_ROUNDS
                    && self.trace.is_none()
                    && std::mem::take(&mut self.look_ahead)
                {
                    ahead = Ahead::start(scope, self.generator.clone());
                }
            }
            Ok(())
        })
    }

    /// Puts the bitstring in `buffer`, or over it. Says how far it got, and why if not to the end.
    fn fill(
        &mut self,
        mut ahead: Option<&mut Ahead>,
        buffer: &mut [u8],
        over: bool,
    ) -> (usize, Result<()>) {
        let mut done = 0;
        while done < buffer.len() {
            let rest = &mut buffer[done..];
            let bits = match &mut ahead {
                Some(ahead) => ahead.take(rest.len()),
                None => self.take(rest.len()),
            };
            let bits = match bits {
                Ok(bits) => bits,
                Err(error) => return (done, Err(error)),
            };
            if over {
                xor(rest, bits)
            } else {
                rest[..bits.len()].copy_from_slice(bits)
            }
            done += bits.len();
        }
        (done, Ok(()))
    }

    fn take(&mut self, most: usize) -> Result<&[u8]> {
        self.trace.map_or(Ok(()), |trace| trace.refill(&mut self.generator))?;
        Ok(self.generator.take(most)?)
    }
}
