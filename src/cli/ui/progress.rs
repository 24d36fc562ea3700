//! The progress bar: on a terminal only, and only once work has lasted long enough to need it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use indicatif::ProgressBar;

use super::progress_line::{Items, Status, Unit};
use super::screen;
use crate::cli::os::Turn;

const DELAY: Duration = Duration::from_millis(300);
const TICK: Duration = Duration::from_millis(100);

/// How long the bar stays away after a resize. A window that is dragged narrower would otherwise
/// wrap the bar at every step, and tmux moves wrapped rows into its scrollback, out of reach.
const PAUSE_AFTER_RESIZE: Duration = Duration::from_millis(500);

/// Whether a bar exists. There is one at a time, so a whole run's bar hides the bars of its files.
static BAR_IS_TAKEN: AtomicBool = AtomicBool::new(false);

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

    pub fn show(self, label: &'static str) -> Progress {
        if self.hidden {
            return Progress(None);
        }
        Progress::start(self.work(label))
    }

    /// Shows one bar for a run of `count` files, of which `done` counts those that are finished.
    pub fn show_files(self, label: &'static str, done: Counter, count: usize) -> Progress {
        let files = ItemCounter { done, total: count as u64, noun: "files" };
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

/// The work that a bar follows. Each tick reads its counters into a [`Status`].
struct Work {
    label: &'static str,
    items: Option<ItemCounter>,
    unit: Unit,
    done: Counter,
    total: Option<u64>,
}

struct ItemCounter {
    done: Counter,
    total: u64,
    noun: &'static str,
}

impl Work {
    /// Work whose only measure is the number of its `items`.
    fn of_items(label: &'static str, items: ItemCounter) -> Self {
        let (done, total) = (items.done.clone(), Some(items.total));
        Self { label, items: Some(items), unit: Unit::Steps, done, total }
    }

    fn status(&self, per_second: f64, frame: usize) -> Status {
        let Self { label, unit, total, .. } = *self;
        let items = self.items.as_ref().map(|items| Items {
            done: items.done.get(),
            total: items.total,
            noun: items.noun,
        });
        Status { label, items, unit, done: self.done.get(), total, per_second, frame }
    }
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
        Self::start(Work::of_items("", ItemCounter { done, total, noun }))
    }

    fn start(work: Work) -> Self {
        if !screen::can_show_bar() || BAR_IS_TAKEN.swap(true, Relaxed) {
            return Self(None);
        }
        let (stop, stopped) = mpsc::channel();
        let painter = thread::Builder::new().spawn(move || paint(&work, &stopped));
        Self(painter.ok().map(|painter| (stop, painter)))
    }
}

/// Draws the line for `work` at every tick, until the other end of `stopped` is dropped.
fn paint(work: &Work, stopped: &Receiver<()>) {
    // Indicatif only smooths the rate. Its own drawing cannot drop parts, or follow a resize.
    let meter = ProgressBar::hidden();
    // Of several tumblers in a pipeline, only the one that holds the turn draws.
    let mut turn = None;
    let mut frame = 0;
    let mut last_width = None;
    let mut hidden_until = Instant::now();
    while stopped.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
        // The meter follows the work from the start, so that the first rate shown is sound.
        meter.set_position(work.done.get());
        if meter.elapsed() < DELAY {
            continue;
        }
        screen::draw_bar(|width| {
            if turn.is_none() {
                turn = Turn::try_to_draw();
            }
            let _turn = turn.as_ref()?;
            if last_width.is_some_and(|last| last != width) {
                hidden_until = Instant::now() + PAUSE_AFTER_RESIZE;
            }
            last_width = Some(width);
            if Instant::now() < hidden_until {
                return Some(String::new());
            }
            Some(work.status(meter.per_sec(), frame).line(width))
        });
        frame += 1;
    }
    screen::clear_bar();
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some((stop, painter)) = self.0.take() {
            drop(stop);
            let _ = painter.join();
            BAR_IS_TAKEN.store(false, Relaxed);
        }
    }
}
