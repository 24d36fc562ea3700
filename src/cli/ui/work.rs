//! The work that a progress bar follows, and the counters that measure it.

use std::io::{self, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// The amount of work done so far. The working threads add to it, and the bar reads it.
#[derive(Clone, Default)]
pub struct Counter(Arc<AtomicU64>);

impl Counter {
    pub fn add(&self, amount: u64) {
        self.0.fetch_add(amount, Relaxed);
    }

    pub fn set(&self, amount: u64) {
        self.0.store(amount, Relaxed);
    }

    pub fn get(&self) -> u64 {
        self.0.load(Relaxed)
    }
}

pub struct Work {
    /// What is being done, such as `encrypting`. It may be empty.
    pub label: &'static str,
    pub items: Option<Items>,
    pub unit: Unit,
    pub done: Counter,
    pub total: Option<u64>,
}

/// A count of things, shown as `3/10 files`.
#[derive(Clone)]
pub struct Items {
    pub done: Counter,
    pub total: u64,
    pub noun: &'static str,
}

/// What work is measured in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unit {
    Bytes,
    /// Anything else, for which no rate is shown.
    Steps,
}

impl Work {
    /// Work whose only measure is the number of its `items`.
    pub fn of_items(label: &'static str, items: Items) -> Self {
        let (done, total) = (items.done.clone(), Some(items.total));
        Self { label, items: Some(items), unit: Unit::Steps, done, total }
    }

    /// Whether every item is done. Work with no items lasts as long as its bar.
    pub fn is_finished(&self) -> bool {
        self.items.as_ref().is_some_and(|items| items.done.get() >= items.total)
    }
}

/// Counts one input by the bytes of its result. Counting the reads would run ahead of the work, by
/// all that waits for a slow reader.
pub struct ResultMeter {
    counter: Counter,
    /// Gives the length of the input that a result of some length stands for.
    input_len: Box<dyn Fn(u64) -> u64 + Send>,
    result_len: u64,
    /// What has been added to `counter`, which other inputs may share.
    counted: u64,
}

impl ResultMeter {
    pub fn new(counter: Counter, input_len: impl Fn(u64) -> u64 + Send + 'static) -> Self {
        Self { counter, input_len: Box::new(input_len), result_len: 0, counted: 0 }
    }

    pub fn add(&mut self, result_len: u64) {
        self.result_len += result_len;
        let more = (self.input_len)(self.result_len).saturating_sub(self.counted);
        self.counter.add(more);
        self.counted += more;
    }

    /// Wraps `output`, so that all that is written to it is added to this meter.
    pub fn watch<W: Write>(self, output: W) -> MeteredWriter<W> {
        MeteredWriter { output, meter: self }
    }
}

pub struct MeteredWriter<W> {
    output: W,
    meter: ResultMeter,
}

impl<W: Write> Write for MeteredWriter<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.output.write(bytes).inspect(|&len| self.meter.add(len as u64))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }
}
