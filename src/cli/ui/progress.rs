//! The progress bar: on a terminal only, and only once work has lasted long enough to need it.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use tumbler_cipher::Header;

use super::bar_terminal::BarTerminal;
use super::progress_style::style;
use super::screen;
use super::work::{Counter, Items, ResultMeter, Unit, Work};
use crate::cli::os::{self, DrawingTurn};

const DELAY: Duration = Duration::from_millis(300);
const TICK: Duration = Duration::from_millis(100);

/// Whether a bar exists. There is one at a time, so a whole run's bar hides the bars of its files.
static BAR_IS_TAKEN: AtomicBool = AtomicBool::new(false);

/// The right to show the one bar, which is given back when this is dropped.
struct BarClaim;

impl BarClaim {
    fn take() -> Option<Self> {
        if BAR_IS_TAKEN.swap(true, Relaxed) { None } else { Some(Self) }
    }
}

impl Drop for BarClaim {
    fn drop(&mut self) {
        BAR_IS_TAKEN.store(false, Relaxed);
    }
}

/// An input's byte counter and size, from which a bar can be shown once the input itself has been
/// moved elsewhere.
#[derive(Default)]
pub struct Gauge {
    pub counter: Counter,
    pub total: Option<u64>,
    /// Whether to show no bar, because the data itself is printed or typed on the terminal.
    pub hidden: bool,
}

impl Gauge {
    pub fn hide_if(self, hide: bool) -> Self {
        Self { hidden: self.hidden || hide, ..self }
    }

    /// Limits the total to `most`, if a limit is given. An unknown total becomes `most`.
    pub fn at_most(self, most: Option<u64>) -> Self {
        Self { total: self.total.into_iter().chain(most).min(), ..self }
    }

    /// A meter for the result of this input. `input_len` gives the length of the input that a
    /// result of some length stands for.
    pub fn meter(&self, input_len: impl Fn(u64) -> u64 + Send + 'static) -> ResultMeter {
        let total = self.total.unwrap_or(u64::MAX);
        ResultMeter::new(self.counter.clone(), move |len| input_len(len).min(total))
    }

    /// A meter for the plaintext of this input, which is an encrypted file with this `header`.
    pub fn plaintext_meter(&self, header: &Header) -> ResultMeter {
        let header = header.clone();
        self.meter(move |len| stored_len(&header, len))
    }

    /// Narrows the total of an encrypted file to the part that holds the plaintext from `start` on,
    /// and at most `length` bytes of that.
    pub fn for_range(self, header: &Header, start: u64, length: Option<u64>) -> Self {
        let Some(total) = self.total else { return self };
        let total = Some(total.saturating_sub(stored_len(header, start)));
        Self { total, ..self }.at_most(length.map(|len| stored_len(header, len)))
    }

    pub fn show(self, label: &'static str) -> Progress {
        if self.hidden {
            return Progress(None);
        }
        Progress::start(self.work(label))
    }

    /// Shows one bar for a run of `count` files, of which `done` counts those that are finished.
    pub fn show_files(self, label: &'static str, done: Counter, count: usize) -> Progress {
        let files = Items { done, total: count as u64, noun: "files" };
        // Where no file has a size, only their number tells how far the run is.
        if self.total == Some(0) {
            return Progress::start(Work::of_items(label, files));
        }
        Progress::start(Work { items: Some(files), ..self.work(label) })
    }

    fn work(self, label: &'static str) -> Work {
        Work { label, items: None, unit: Unit::Bytes, done: self.counter, total: self.total }
    }
}

/// The bytes that `plaintext_len` bytes add to a file with this `header`.
fn stored_len(header: &Header, plaintext_len: u64) -> u64 {
    header.file_len(plaintext_len) - header.file_len(0)
}

/// A bar that is cleared when dropped.
pub struct Progress(Option<(Sender<()>, JoinHandle<()>)>);

impl Progress {
    pub fn argon2() -> Self {
        Self::start(Work {
            label: "deriving the key (Argon2)",
            items: None,
            unit: Unit::Steps,
            done: Counter::default(),
            total: None,
        })
    }

    /// Shows a bar for `total` things, such as `trials`, of which `done` counts the finished ones.
    pub fn items(noun: &'static str, total: u64, done: Counter) -> Self {
        Self::start(Work::of_items("", Items { done, total, noun }))
    }

    /// Shows a bar for `total` steps that mean nothing to the user, of which `done` are done.
    pub fn steps(label: &'static str, total: u64, done: Counter) -> Self {
        Self::start(Work { label, items: None, unit: Unit::Steps, done, total: Some(total) })
    }

    fn start(work: Work) -> Self {
        if !screen::can_show_bar() {
            return Self(None);
        }
        let Some(claim) = BarClaim::take() else { return Self(None) };
        let (stop, stopped) = mpsc::channel();
        // The claim ends with this closure, whether or not the thread starts.
        let painter = thread::Builder::new().spawn(move || {
            paint(&work, &stopped);
            drop(claim);
        });
        Self(painter.ok().map(|painter| (stop, painter)))
    }
}

/// Has indicatif draw `work`, until the other end of `stopped` is dropped.
///
/// In a pipeline, another program may be asking a question, and the work then stands still. So
/// there the bar is drawn only after a tick in which the work has moved.
fn paint(work: &Work, stopped: &Receiver<()>) {
    let terminal = BarTerminal::new();
    let target = ProgressDrawTarget::term_like(Box::new(terminal.clone()));
    let bar = ProgressBar::with_draw_target(work.total, target);
    // Once indicatif has drawn one row, however hidden, it starts each frame by erasing a row.
    bar.set_style(ProgressStyle::default_spinner());
    bar.tick();

    let is_in_pipeline = os::is_in_pipeline();
    // Of several tumblers in a pipeline, only the one that holds the turn draws.
    let mut turn = None;
    let mut last_tick = Duration::ZERO;
    while stopped.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
        let done = work.done.get();
        let is_due = if is_in_pipeline {
            last_tick >= DELAY && done != bar.position()
        } else {
            bar.elapsed() >= DELAY
        };
        last_tick = bar.elapsed();
        // Indicatif follows the work from the start, so that the first rate shown is sound.
        bar.update(|state| state.set_pos(done));
        if is_due && turn.is_none() && !os::terminal_is_busy() {
            turn = DrawingTurn::try_to_take();
        }
        if is_due && turn.is_some() {
            screen::draw_bar(|columns| {
                bar.set_style(style(work, columns, !is_in_pipeline));
                terminal.show(columns, || bar.force_draw());
            });
        }
    }
    screen::clear_bar();
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some((stop, painter)) = self.0.take() {
            drop(stop);
            let _ = painter.join();
        }
    }
}
