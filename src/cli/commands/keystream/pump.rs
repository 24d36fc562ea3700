//! XORing the bitstring over a stream, passing each read on at once.
//!
//! The bitstring is sequential, so a second thread can only help by churning ahead while this
//! one does the I/O.

use std::io::{self, ErrorKind, Read, Write};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::{self, Scope};

use anyhow::{Context, Result};
use tumbler_cipher::internal::CipherError;
use tumbler_cipher::internal::bitstring::{Generator, xor};
use zeroize::Zeroizing;

use crate::cli::commands::spaced;
use crate::cli::output::HexWriter;
use crate::cli::progress::Counter;

const READ_LEN: usize = 128 * 1024;

/// Large enough that waking the other thread costs little, and a whole number of any blocks.
const BATCH_LEN: usize = 512 * 1024;
const BATCHES: usize = 4;

pub struct Pump {
    pub generator: Generator,
    pub trace: bool,
    /// Whether a second thread may be used.
    pub look_ahead: bool,
    pub length: Option<u64>,
    pub counter: Counter,
}

impl Pump {
    /// If the ring is exhausted, all that came before is written first.
    pub fn run(
        self,
        data: impl Read,
        cannot_read: impl Fn() -> String,
        output: &mut HexWriter,
    ) -> Result<()> {
        let length = self.length.unwrap_or(u64::MAX);
        let mut data = data.take(length);
        if self.trace {
            trace("initial", self.generator.initial_tumblers())?;
        }
        thread::scope(|scope| {
            let mut supply = if self.look_ahead && !self.trace && length > BATCH_LEN as u64 {
                Supply::Ahead(Ahead::start(scope, self.generator)?)
            } else {
                Supply::Here { generator: Box::new(self.generator), trace: self.trace }
            };
            let mut buffer = Zeroizing::new(vec![0; READ_LEN]);
            loop {
                let len = match data.read(&mut buffer) {
                    Ok(0) => return Ok(()),
                    Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                    outcome => outcome.with_context(&cannot_read)?,
                };
                let mut done = 0;
                let mut outcome = Ok(());
                while done < len && outcome.is_ok() {
                    outcome = supply.take(len - done).map(|bits| {
                        xor(&mut buffer[done..], bits);
                        done += bits.len();
                    });
                }
                output.put(&buffer[..done])?;
                self.counter.add(done as u64);
                outcome?;
            }
        })
    }
}

enum Supply {
    Here { generator: Box<Generator>, trace: bool },
    Ahead(Ahead),
}

impl Supply {
    /// The next bytes of the bitstring: at least one, and at most `most`.
    fn take(&mut self, most: usize) -> Result<&[u8]> {
        match self {
            Self::Ahead(ahead) => ahead.take(most),
            Self::Here { generator, trace: tracing } => {
                if generator.refill()? && *tracing {
                    trace(&format!("block {}", generator.blocks() - 1), generator.tumblers())?;
                }
                Ok(generator.take(most)?)
            }
        }
    }
}

fn trace(label: &str, tumblers: &[u16]) -> Result<()> {
    let line = format!("{label}: {}\n", spaced(tumblers));
    io::stderr().write_all(line.as_bytes()).context("cannot write the trace")
}

/// Some of the bitstring, and the error that cut it short, if one did.
#[derive(Default)]
struct Batch {
    bits: Zeroizing<Vec<u8>>,
    error: Option<CipherError>,
}

/// The receiving end of a thread that churns ahead. Dropping it ends the thread.
struct Ahead {
    current: Batch,
    taken: usize,
    full: Receiver<Batch>,
    empty: Sender<Batch>,
}

impl Ahead {
    fn start<'s>(scope: &'s Scope<'s, '_>, mut generator: Generator) -> Result<Self> {
        let ((send_full, full), (empty, receive_empty)) = (mpsc::channel(), mpsc::channel());
        let churn = move || {
            for mut batch in (1..BATCHES).map(|_| Batch::default()).chain(receive_empty) {
                batch.bits.clear();
                batch.bits.reserve(BATCH_LEN);
                while batch.bits.len() < BATCH_LEN && batch.error.is_none() {
                    batch.error = generator
                        .take(BATCH_LEN)
                        .map(|bits| batch.bits.extend_from_slice(bits))
                        .err();
                }
                if send_full.send(batch).is_err() {
                    return;
                }
            }
        };
        thread::Builder::new()
            .spawn_scoped(scope, churn)
            .context("cannot start a thread; try --threads 1")?;
        Ok(Self { current: Batch::default(), taken: 0, full, empty })
    }

    fn take(&mut self, most: usize) -> Result<&[u8]> {
        while self.taken == self.current.bits.len() {
            if let Some(error) = self.current.error.clone() {
                return Err(error.into());
            }
            let used = std::mem::replace(&mut self.current, self.full.recv()?);
            self.taken = 0;
            let _ = self.empty.send(used);
        }
        let bits = &self.current.bits[self.taken..];
        let len = most.min(bits.len());
        self.taken += len;
        Ok(&bits[..len])
    }
}
