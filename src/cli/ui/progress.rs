//! The progress bar: on a terminal only, and only once work has lasted long enough to need it.

use std::io::{self, IsTerminal};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use super::screen;
use crate::cli::os::Turn;

const DELAY: Duration = Duration::from_millis(300);
const TICK: Duration = Duration::from_millis(100);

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
        let template = match self.total {
            _ if self.hidden => return Progress(None),
            Some(_) => {
                "{msg} [{wide_bar}] {bytes:>11}/{total_bytes} {bytes_per_sec:>13} {eta:>3} left"
            }
            None => "{spinner} {msg} {bytes} {bytes_per_sec}",
        };
        Progress::start(template, self.total, self.counter, move || label.into())
    }

    /// Shows one bar for a run of `count` files, of which `done` counts those that are finished.
    pub fn show_files(self, label: &'static str, done: Counter, count: usize) -> Progress {
        let template = "{msg} [{wide_bar}] {bytes:>11}/{total_bytes} {eta:>3} left";
        let label = move || format!("{label} {}/{count} files", done.get());
        Progress::start(template, self.total, self.counter, label)
    }
}

/// A bar that is cleared when dropped.
pub struct Progress(Option<(Sender<()>, JoinHandle<()>)>);

impl Progress {
    pub fn argon2() -> Self {
        let label = || "deriving the key with Argon2".into();
        Self::start("{spinner} {msg}", None, Counter::default(), label)
    }

    pub fn items(label: &'static str, total: u64, counter: Counter) -> Self {
        let template = "{spinner} [{wide_bar}] {pos}/{len} {msg} {eta:>3} left";
        Self::start(template, Some(total), counter, move || label.into())
    }

    fn start(
        template: &'static str,
        total: Option<u64>,
        counter: Counter,
        label: impl Fn() -> String + Send + 'static,
    ) -> Self {
        if screen::is_quiet() || !io::stderr().is_terminal() || BAR_IS_TAKEN.swap(true, Relaxed) {
            return Self(None);
        }
        let style = ProgressStyle::with_template(template).unwrap_or(ProgressStyle::default_bar());
        let bar = ProgressBar::with_draw_target(total, ProgressDrawTarget::hidden())
            .with_style(style.progress_chars("=> ").tick_chars("|/-\\ "));
        let (stop, stopped) = mpsc::channel();
        let painter = thread::Builder::new().spawn(move || paint(&bar, &counter, label, &stopped));
        Self(painter.ok().map(|painter| (stop, painter)))
    }
}

fn paint(bar: &ProgressBar, counter: &Counter, label: impl Fn() -> String, stopped: &Receiver<()>) {
    // Of several tumblers in a pipeline, one draws.
    let mut turn = None;
    while stopped.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
        screen::draw_bar(|| {
            // The bar follows the work while it is still hidden, so that its first rate is sound.
            bar.set_position(counter.get());
            if turn.is_none() && bar.elapsed() >= DELAY {
                turn = Turn::try_to_draw();
                if turn.is_some() {
                    bar.set_draw_target(ProgressDrawTarget::stderr());
                }
            }
            bar.set_message(label());
            bar.tick();
            turn.is_some() && !bar.is_hidden()
        });
    }
    bar.set_draw_target(ProgressDrawTarget::hidden());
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
