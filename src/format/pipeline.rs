//! Passing chunks through several threads, in order and in bounded memory.
//!
//! Every thread does the whole job: it reads a chunk, transforms it while it is in cache, and hands
//! it in to be written. The thread that hands in the next chunk in order writes it, and any later
//! chunks that were waiting for it. So no finished chunk waits for later input, and no thread waits
//! for its turn to write. A failure is handed in like a chunk, so the output and the error are the
//! same for any number of threads.

use std::collections::VecDeque;
use std::io::{Read, Write};
use std::ops::{ControlFlow, Range, RangeInclusive};
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};
use std::{hint, thread};

use zeroize::Zeroizing;

use super::chunk::SEALED_LEN;
use super::crowding::{Crowding, move_to};
use super::error::FormatError;
use super::fill::{fill_from, flush};

/// The most threads in a pipeline. More would only queue for the one reader and the one writer.
const MAX_THREADS: usize = 32;

/// The most chunks in flight, which take 16 MiB. While one thread is descheduled the others work
/// ahead, and this many buffers last them a few time slices. Buffers are made only as needed.
const MAX_BUFFERS: usize = 256;

/// How many chunks a thread writes before it leaves the rest to a thread that is about to hand one
/// in. Without this limit, a thread that shares its core would stay the writer for good, and slow
/// all the others.
const WRITES_IN_A_ROW: u64 = 4;

/// How long a thread spins for a lock before it sleeps. This is several times what reading a chunk
/// from memory takes, and no lock is held for longer than a read.
const SPIN: Duration = Duration::from_micros(60);

/// Which chunks to read, and on how many threads.
pub struct Chunks {
    /// The range from the index of the input's first chunk to that of the last chunk wanted.
    pub indexes: RangeInclusive<u64>,
    pub threads: usize,
}

/// A callback that tells an interrupted read whether to give up, because another thread has failed.
pub type GiveUp<'a> = &'a dyn Fn() -> bool;

/// Copies `input` to `output` through `work`, in chunks of `read_len` bytes. A shorter chunk,
/// even an empty one, is the last.
///
/// `work` gets a chunk's index, its buffer and the length read, and returns the part to write.
pub fn transform(
    mut input: impl Read + Send,
    read_len: usize,
    mut output: impl Write + Send,
    chunks: Chunks,
    mut work: impl FnMut(u64, &mut [u8], usize) -> Result<Range<usize>, FormatError> + Clone + Send,
) -> Result<(), FormatError> {
    run(
        chunks,
        |buffer, give_up| {
            let mut len = 0;
            let outcome = fill_from(&mut input, &mut buffer[..read_len], &mut len, give_up);
            (outcome.map(|()| len), len == read_len)
        },
        move |index, buffer, len| work(index, buffer, len?),
        |buffer, part| {
            let written = output.write_all(&buffer[part?]).and_then(|()| flush(&mut output));
            written.map_err(FormatError::Write)
        },
    )
}

/// Takes each chunk through `read`, `work` and `write`, in a buffer of `SEALED_LEN` bytes.
///
/// `read` returns a value for `work`, and whether more chunks may follow. Each thread has its own
/// clone of `work`. `write` gets the chunks in order, each with what `work` returned.
///
/// After a failure, a thread that is waiting for input leaves at its next `Interrupted` read.
pub fn run<A, B: Send, E: From<FormatError> + Send>(
    chunks: Chunks,
    read: impl FnMut(&mut [u8], GiveUp) -> (A, bool) + Send,
    mut work: impl FnMut(u64, &mut [u8], A) -> B + Clone + Send,
    write: impl FnMut(&[u8], B) -> Result<(), E> + Send,
) -> Result<(), E> {
    let pipeline = Pipeline {
        writing: Mutex::new(WritingSide {
            write: Some(write),
            due: *chunks.indexes.start(),
            waiting: VecDeque::new(),
            spare_buffers: Vec::new(),
            unmade_buffers: MAX_BUFFERS,
            outcome: Ok(()),
        }),
        reading: Mutex::new(ReadingSide { read, indexes: chunks.indexes, more: true }),
        at_work: AtomicUsize::new(0),
        buffer_freed: Condvar::new(),
    };
    let threads = chunks.threads.min(MAX_THREADS);
    thread::scope(|scope| {
        let start_helper = |place, work| {
            let (pipeline, crowding) = (&pipeline, Crowding::new(place, threads));
            thread::Builder::new().spawn_scoped(scope, move || pipeline.help(work, crowding))
        };
        let mut unstarted = 1..threads;
        let mut start_helpers = |work: &_| {
            for place in &mut unstarted {
                // If a helper thread cannot be started, the others do its share.
                let _ = start_helper(place, Clone::clone(work));
            }
        };
        let mut crowding = Crowding::new(0, threads);
        while pipeline.do_chunk(&mut work, &mut start_helpers).is_continue() {
            crowding.pause();
            // The library must not move the caller's thread to a better core, so a helper thread
            // takes over its share.
            if crowding.better_core().is_some() {
                match start_helper(0, work.clone()) {
                    Ok(_) => break,
                    Err(_) => crowding.stay(),
                }
            }
        }
    });
    pipeline.writing.into_inner().unwrap_or_else(PoisonError::into_inner).outcome
}

type Buffer = Zeroizing<Vec<u8>>;

struct Pipeline<R, W, B, E> {
    reading: Mutex<ReadingSide<R>>,
    writing: Mutex<WritingSide<W, B, E>>,
    /// The number of threads that have read a chunk and not yet handed in its result. None of them
    /// waits for input, so the thread that is writing can leave the rest of the writing to them.
    at_work: AtomicUsize,
    buffer_freed: Condvar,
}

struct ReadingSide<R> {
    read: R,
    indexes: RangeInclusive<u64>,
    more: bool,
}

struct WritingSide<W, B, E> {
    /// The function that writes a chunk. It is `None` while a thread is writing, and after a write
    /// has failed.
    write: Option<W>,
    /// The index of the next chunk to be written, whose place is at the front of `waiting`.
    due: u64,
    waiting: VecDeque<Option<(Buffer, B)>>,
    spare_buffers: Vec<Buffer>,
    unmade_buffers: usize,
    outcome: Result<(), E>,
}

impl<R, W: FnMut(&[u8], B) -> Result<(), E>, B, E: From<FormatError>> Pipeline<R, W, B, E> {
    /// Runs a helper thread: it does chunks until none is left, and leaves a crowded core.
    fn help<A>(&self, mut work: impl FnMut(u64, &mut [u8], A) -> B, mut crowding: Crowding)
    where
        R: FnMut(&mut [u8], GiveUp) -> (A, bool),
    {
        while self.do_chunk(&mut work, |_| ()).is_continue() {
            crowding.pause();
            if let Some(core) = crowding.better_core() {
                move_to(core);
            }
        }
    }

    /// Reads one chunk, calls `work` on it and hands it in. Returns `Break` once the input has
    /// ended or something has failed.
    ///
    /// It calls `on_more` after reading any chunk but the last. [`run`] starts its helper threads
    /// there, so a file of one chunk starts none.
    fn do_chunk<A, F>(&self, work: &mut F, on_more: impl FnOnce(&F)) -> ControlFlow<()>
    where
        R: FnMut(&mut [u8], GiveUp) -> (A, bool),
        F: FnMut(u64, &mut [u8], A) -> B,
    {
        let _stop_on_panic = StopOnPanic(self);
        let Some(mut buffer) = self.take_buffer() else { return ControlFlow::Break(()) };
        let mut reading = lock(&self.reading);
        let next = if reading.more { reading.indexes.next() } else { None };
        let Some(index) = next else {
            drop(reading);
            self.give_back(&mut lock(&self.writing), buffer);
            return ControlFlow::Break(());
        };
        let (read, more) = (reading.read)(&mut buffer, &|| lock(&self.writing).outcome.is_err());
        reading.more = more;
        self.at_work.fetch_add(1, SeqCst);
        drop(reading);

        if more {
            on_more(work);
        }
        let worked = work(index, &mut buffer, read);
        self.hand_in(index, buffer, worked);
        if more { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    }

    fn take_buffer(&self) -> Option<Buffer> {
        let mut writing = lock(&self.writing);
        while writing.outcome.is_ok() {
            if let Some(buffer) = writing.spare_buffers.pop() {
                return Some(buffer);
            }
            if writing.unmade_buffers > 0 {
                writing.unmade_buffers -= 1;
                drop(writing);
                return Some(Zeroizing::new(vec![0; SEALED_LEN]));
            }
            writing = self.buffer_freed.wait(writing).unwrap_or_else(PoisonError::into_inner);
        }
        None
    }

    fn give_back(&self, writing: &mut WritingSide<W, B, E>, buffer: Buffer) {
        writing.spare_buffers.push(buffer);
        // Nobody waits while more buffers may be made, and a notification is a system call.
        if writing.unmade_buffers == 0 {
            self.buffer_freed.notify_one();
        }
    }

    fn hand_in(&self, index: u64, buffer: Buffer, worked: B) {
        let mut writing = lock(&self.writing);
        self.at_work.fetch_sub(1, SeqCst);
        let place = (index - writing.due) as usize;
        if writing.waiting.len() <= place {
            writing.waiting.resize_with(place + 1, || None);
        }
        writing.waiting[place] = Some((buffer, worked));

        let Some(mut write) = writing.write.take() else { return };
        let turn_ends = writing.due.saturating_add(WRITES_IN_A_ROW);
        while let Some((buffer, worked)) = writing.waiting.front_mut().and_then(Option::take) {
            writing.waiting.pop_front();
            writing.due += 1;
            drop(writing);
            let written = write(&buffer, worked);
            writing = lock(&self.writing);
            if let Err(error) = written {
                // The writer is not put back, so nothing is written after a failure.
                return self.fail(&mut writing, error);
            }
            self.give_back(&mut writing, buffer);
            if writing.due >= turn_ends && self.at_work.load(SeqCst) > 0 {
                break;
            }
        }
        writing.write = Some(write);
    }
}

impl<R, W, B, E> Pipeline<R, W, B, E> {
    fn fail(&self, writing: &mut WritingSide<W, B, E>, error: E) {
        writing.outcome = Err(error);
        self.buffer_freed.notify_all();
    }
}

/// A guard that fails the pipeline if its thread panics, as a caller's reader or writer may. The
/// other threads would otherwise wait for that thread's chunk for ever.
struct StopOnPanic<'a, R, W, B, E: From<FormatError>>(&'a Pipeline<R, W, B, E>);

impl<R, W, B, E: From<FormatError>> Drop for StopOnPanic<'_, R, W, B, E> {
    fn drop(&mut self) {
        if thread::panicking() {
            self.0.fail(&mut lock(&self.0.writing), FormatError::Primitive("a thread").into());
        }
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    spin_then_lock(mutex, SPIN)
}

/// Locks `mutex`, spinning for up to `spin` before it sleeps. On a virtual machine, waking a core
/// that has gone to sleep can take longer than the work on a whole chunk.
pub fn spin_then_lock<T>(mutex: &Mutex<T>, spin: Duration) -> MutexGuard<'_, T> {
    let mut since = None;
    loop {
        match mutex.try_lock() {
            Ok(guard) => return guard,
            Err(_) if since.get_or_insert_with(Instant::now).elapsed() < spin => hint::spin_loop(),
            Err(_) => return mutex.lock().unwrap_or_else(PoisonError::into_inner),
        }
    }
}
