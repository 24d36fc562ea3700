//! Writing the bitstring, or XORing it over a stream and passing each read on at once.
//!
//! The bitstring is sequential, so two threads can only take turns at the generator, each doing
//! its I/O during the other's turn. That has a price, and may take a core from the program at the
//! other end of a pipe. So the second thread is tried, and kept only while it is seen to pay.

use std::io::{ErrorKind, Read};
use std::sync::Mutex;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use tumbler_cipher::internal::bitstring::Generator;
use tumbler_cipher::internal::pipeline::{self, GiveUp, Plan};
use zeroize::Zeroizing;

use super::trace::Trace;

/// No more than one of the pipeline's buffers holds.
const TURN_LEN: usize = 64 * 1024;

/// Enough to churn that much with all but the slowest settings. A thread that slept through the
/// end of the other's turn would leave the generator idle.
const LONGEST_TURN: Duration = Duration::from_micros(400);

/// How long one thread is timed before the first trial of two, and before each later one.
const FIRST_ALONE: Duration = Duration::from_millis(25);
const LATER_ALONE: Duration = Duration::from_secs(1);

/// Many time slices, so that one of them decides nothing.
const TRIAL: Duration = Duration::from_millis(100);

pub struct Pump<R, W> {
    pub generator: Generator,
    pub trace: Option<Trace>,
    pub feed: Feed<R>,
    pub put: W,
}

/// What the bitstring goes over, if anything, and how much more of it is wanted.
pub struct Feed<R> {
    pub data: Option<R>,
    pub cannot_read: String,
    pub left: u64,
}

/// How one thread did by itself.
#[derive(Default)]
struct Alone {
    bytes: u64,
    time: Duration,
    churning: Duration,
}

impl Alone {
    /// Only the I/O can overlap the churn.
    fn leaves_room(&self) -> bool {
        10 * (self.time - self.churning) > self.churning
    }

    /// Whether two threads are worth their second core, if `bytes` took them `time`.
    fn is_beaten(&self, bytes: u64, time: Duration) -> bool {
        bytes as f64 * self.time.as_secs_f64() > 1.05 * self.bytes as f64 * time.as_secs_f64()
    }
}

impl<R: Read + Send, W: FnMut(&[u8]) -> Result<()> + Send> Pump<R, W> {
    /// If the ring is exhausted, all that came before is written first.
    pub fn run(mut self, threads: usize) -> Result<()> {
        self.trace.map_or(Ok(()), |trace| trace.start(&self.generator))?;
        let mut stretch = FIRST_ALONE;
        while self.feed.left > 0 {
            let alone = self.alone(stretch)?;
            stretch = LATER_ALONE;
            if self.feed.left > 0 && threads > 1 && self.trace.is_none() && alone.leaves_room() {
                self.in_turns(|bytes, time| time < TRIAL || alone.is_beaten(bytes, time))?;
            }
        }
        Ok(())
    }

    fn alone(&mut self, stretch: Duration) -> Result<Alone> {
        let mut buffer = Zeroizing::new(vec![0; 2 * TURN_LEN]);
        let (started, mut alone, over) = (Instant::now(), Alone::default(), self.feed.is_data());
        while alone.time < stretch && self.feed.left > 0 {
            let len = self.feed.read(&mut buffer, &|| false)?;
            let churning = Instant::now();
            let (done, outcome) = fill(&mut self.generator, self.trace, &mut buffer[..len], over);
            alone.churning += churning.elapsed();
            (self.put)(&buffer[..done]).and(outcome)?;
            (alone.bytes, alone.time) = (alone.bytes + done as u64, started.elapsed());
        }
        Ok(alone)
    }

    /// Works on two threads for as long as `go_on` likes the bytes and the time so far.
    fn in_turns(&mut self, go_on: impl Fn(u64, Duration) -> bool + Sync) -> Result<()> {
        let (started, mut bytes, over) = (Instant::now(), 0, self.feed.is_data());
        let generator = Mutex::new(&mut self.generator);
        pipeline::run(
            Plan { indexes: 0..=u64::MAX, threads: 2 },
            |buffer, give_up| {
                let len = self.feed.read(&mut buffer[..TURN_LEN], give_up);
                bytes += len.as_ref().map_or(0, |&len| len as u64);
                let more = len.is_ok() && self.feed.left > 0 && go_on(bytes, started.elapsed());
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

    /// The length of the next piece. Any data for it is in `buffer`.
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

/// Puts the bitstring in `buffer`, or over it. Says how far it got, and why if not to the end.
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
            trace.map_or(Ok(()), |trace| trace.refill(generator))?;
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

    /// What is written, and the error, if two threads do the first `shared` bytes and one the rest.
    fn pump(ring_bits: usize, left: u64, is_data: bool, shared: u64) -> (Vec<u8>, String) {
        let table = Table::generate(RingSize::new(ring_bits).unwrap(), STANDARD_TABLE_SEED);
        let seed = Seed::from_be_bytes(&0x1234_5678_90ab_cdef_u64.to_be_bytes()).unwrap();
        let settings =
            Settings { loop_count: (ring_bits < 65_536).then_some(2), ..Settings::default() };
        let mut written = Vec::new();
        let mut pump = Pump {
            generator: Generator::new(Kernel::best(), &table, &seed, &[], settings).unwrap(),
            trace: None,
            feed: Feed { data: is_data.then_some(Dribble(ZEROS)), cannot_read: "no".into(), left },
            put: |bytes: &[u8]| Ok(io::Write::write_all(&mut written, bytes)?),
        };
        let first = if shared > 0 { pump.in_turns(|bytes, _| bytes < shared) } else { Ok(()) };
        let error = first.and_then(|()| pump.run(1)).err();
        (written, error.map(|error| format!("{error:#}")).unwrap_or_default())
    }

    #[test]
    fn the_bytes_and_the_error_do_not_depend_on_where_the_second_thread_stops() {
        for (ring_bits, left, is_data, expected) in [
            (65_536, 1_000_001, false, ""),
            (65_536, ZEROS as u64, true, ""),
            (65_536, u64::MAX, true, "no: the end"),
            (1024, u64::MAX, false, "ring exhausted"),
            (1024, u64::MAX, true, "ring exhausted"),
        ] {
            let alone = pump(ring_bits, left, is_data, 0);
            assert!(alone.1.contains(expected) && alone.1.is_empty() == expected.is_empty());
            assert!(!alone.0.is_empty());
            for shared in [1, 300_000, u64::MAX] {
                assert!(pump(ring_bits, left, is_data, shared) == alone, "{expected} {shared}");
            }
        }
    }

    #[test]
    fn a_second_thread_needs_io_to_hide_and_must_then_be_clearly_faster() {
        let ms = Duration::from_millis;
        let alone = |churning| Alone { bytes: 1000, time: ms(100), churning: ms(churning) };
        assert!(alone(60).leaves_room() && !alone(95).leaves_room());
        assert!(alone(60).is_beaten(3000, ms(250)) && !alone(60).is_beaten(3000, ms(295)));
    }
}
