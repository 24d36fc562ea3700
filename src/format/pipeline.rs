//! Chunks through several threads, in order and in bounded memory.
//!
//! Every thread does the whole job: it reads a chunk, transforms it while it is in cache, and
//! hands it in. Whoever hands in the chunk that is due writes it and any that were waiting for
//! it. So no finished chunk waits for later input, and no thread waits for its turn to write.
//! A failure is handed in like a chunk, so what comes out is the same for any number of threads.

use std::collections::VecDeque;
use std::io::{Read, Write};
use std::ops::{Range, RangeInclusive};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;

use zeroize::Zeroizing;

use super::chunk::SEALED_LEN;
use super::error::FormatError;
use super::fill::fill_unless;
use crate::core::churn::Kernel;

/// More threads than this would only queue for the one reader and the one writer.
const MAX_THREADS: usize = 32;

/// Chunks in flight for each thread, so that the others go on while one is descheduled.
const CHUNKS_PER_THREAD: usize = 6;

/// What does the work. It has no effect on the output.
#[derive(Debug, Clone, Copy)]
pub struct Engine {
    pub kernel: Kernel,
    pub threads: usize,
}

impl Engine {
    /// `threads` defaults to one for each core.
    pub fn new(kernel: Kernel, threads: Option<usize>) -> Self {
        let cores = || thread::available_parallelism().map_or(1, usize::from);
        Self { kernel, threads: threads.unwrap_or_else(cores).max(1) }
    }
}

/// Which chunks to read.
pub(super) struct Plan {
    /// Bytes in a chunk of the input. A shorter chunk, even an empty one, is the last.
    pub read_len: usize,
    /// The index of the first chunk in the input, and of the last one wanted.
    pub indexes: RangeInclusive<u64>,
    pub threads: usize,
}

/// Runs the input through workers made by `new_worker`, one for each thread.
///
/// A worker gets a chunk's index, a buffer of `SEALED_LEN` bytes and the length read into it.
/// It returns the part of the buffer to write.
///
/// After a failure, a thread that is waiting for input leaves at its next `Interrupted` read.
pub(super) fn run<F>(
    input: impl Read + Send,
    output: impl Write + Send,
    plan: Plan,
    new_worker: impl Fn() -> Result<F, FormatError> + Sync,
) -> Result<(), FormatError>
where
    F: FnMut(u64, &mut [u8], usize) -> Result<Range<usize>, FormatError>,
{
    let threads = plan.threads.clamp(1, MAX_THREADS);
    let pipeline = Pipeline {
        read_len: plan.read_len,
        sink: Mutex::new(Sink {
            output: Some(output),
            due: *plan.indexes.start(),
            waiting: VecDeque::new(),
            spare_buffers: Vec::new(),
            unmade_buffers: threads * CHUNKS_PER_THREAD,
            outcome: Ok(()),
        }),
        source: Mutex::new(Source { input, indexes: plan.indexes, ended: false }),
        buffer_freed: Condvar::new(),
    };

    let first_worker = new_worker()?;
    thread::scope(|scope| {
        let start_helpers = || {
            for _ in 1..threads {
                // Where a helper cannot be had, the others do its share.
                let help = || new_worker().map(|worker| pipeline.work(worker, || ()));
                let _ = thread::Builder::new().spawn_scoped(scope, help);
            }
        };
        pipeline.work(first_worker, start_helpers);
    });
    pipeline.sink.into_inner().unwrap_or_else(PoisonError::into_inner).outcome
}

type Buffer = Zeroizing<Vec<u8>>;

struct Pipeline<R, W> {
    read_len: usize,
    source: Mutex<Source<R>>,
    sink: Mutex<Sink<W>>,
    buffer_freed: Condvar,
}

struct Source<R> {
    input: R,
    indexes: RangeInclusive<u64>,
    ended: bool,
}

struct Sink<W> {
    /// Taken by the thread that is writing.
    output: Option<W>,
    /// The index of the first of `waiting`.
    due: u64,
    waiting: VecDeque<Option<Finished>>,
    spare_buffers: Vec<Buffer>,
    unmade_buffers: usize,
    outcome: Result<(), FormatError>,
}

struct Finished {
    buffer: Buffer,
    part: Result<Range<usize>, FormatError>,
}

impl<R: Read, W: Write> Pipeline<R, W> {
    /// Works until the input ends or something fails. Calls `on_more` once it is clear that
    /// there is more than one chunk, so that a small file starts no threads.
    fn work(
        &self,
        mut worker: impl FnMut(u64, &mut [u8], usize) -> Result<Range<usize>, FormatError>,
        on_more: impl FnOnce(),
    ) {
        let _stop_on_panic = StopOnPanic(self);
        let mut on_more = Some(on_more);
        while let Some(mut buffer) = self.take_buffer() {
            let Some((index, len)) = self.read(&mut buffer) else {
                self.give_back(&mut lock(&self.sink), buffer);
                return;
            };
            if let Some(on_more) = on_more.take_if(|_| matches!(len, Ok(n) if n == self.read_len)) {
                on_more();
            }
            let part = len.and_then(|len| worker(index, &mut buffer, len));
            self.hand_in(index, Finished { buffer, part });
        }
    }

    fn take_buffer(&self) -> Option<Buffer> {
        let mut sink = lock(&self.sink);
        while sink.outcome.is_ok() {
            if let Some(buffer) = sink.spare_buffers.pop() {
                return Some(buffer);
            }
            if sink.unmade_buffers > 0 {
                sink.unmade_buffers -= 1;
                return Some(Zeroizing::new(vec![0; SEALED_LEN]));
            }
            sink = self.buffer_freed.wait(sink).unwrap_or_else(PoisonError::into_inner);
        }
        None
    }

    fn give_back(&self, sink: &mut Sink<W>, buffer: Buffer) {
        sink.spare_buffers.push(buffer);
        self.buffer_freed.notify_one();
    }

    fn read(&self, buffer: &mut [u8]) -> Option<(u64, Result<usize, FormatError>)> {
        let mut source = lock(&self.source);
        if source.ended {
            return None;
        }
        let index = source.indexes.next()?;
        let failed = || lock(&self.sink).outcome.is_err();
        let len = fill_unless(&mut source.input, &mut buffer[..self.read_len], failed);
        source.ended = !matches!(len, Ok(len) if len == self.read_len);
        Some((index, len))
    }

    fn hand_in(&self, index: u64, finished: Finished) {
        let mut sink = lock(&self.sink);
        let place = (index - sink.due) as usize;
        if sink.waiting.len() <= place {
            sink.waiting.resize_with(place + 1, || None);
        }
        sink.waiting[place] = Some(finished);

        let Some(mut output) = sink.output.take() else { return };
        while let Some(Finished { buffer, part }) = sink.waiting.front_mut().and_then(Option::take)
        {
            sink.waiting.pop_front();
            sink.due += 1;
            drop(sink);
            let written = part.and_then(|part| {
                let write = output.write_all(&buffer[part]).and_then(|()| output.flush());
                write.map_err(FormatError::Write)
            });
            sink = lock(&self.sink);
            if let Err(error) = written {
                // The output is not put back, so nothing is written after a failure.
                return self.fail(&mut sink, error);
            }
            self.give_back(&mut sink, buffer);
        }
        sink.output = Some(output);
    }
}

impl<R, W> Pipeline<R, W> {
    fn fail(&self, sink: &mut Sink<W>, error: FormatError) {
        sink.outcome = Err(error);
        self.buffer_freed.notify_all();
    }
}

/// If a caller's reader or writer panics, the other threads must not wait for its chunk.
struct StopOnPanic<'a, R, W>(&'a Pipeline<R, W>);

impl<R, W> Drop for StopOnPanic<'_, R, W> {
    fn drop(&mut self) {
        if thread::panicking() {
            self.0.fail(&mut lock(&self.0.sink), FormatError::Primitive("a thread"));
        }
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
