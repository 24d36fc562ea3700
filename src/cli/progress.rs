//! The progress bar: on a terminal only, and only once work has lasted long enough to need it.

use std::io::{self, IsTerminal};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use super::os::{self, Turn};
use super::report;

const DELAY: Duration = Duration::from_millis(300);
const TICK: Duration = Duration::from_millis(100);

/// Work done so far, shared between those who do it and the bar.
#[derive(Clone, Default)]
pub struct Counter(Arc<AtomicU64>);

impl Counter {
    pub fn add(&self, amount: u64) {
        self.0.fetch_add(amount, Ordering::Relaxed);
    }
}

/// What a bar will show of an input, kept for when the input has been handed on.
#[derive(Default)]
pub struct Gauge {
    pub counter: Counter,
    pub total: Option<u64>,
    /// The terminal is showing or taking the data itself.
    pub hidden: bool,
}

impl Gauge {
    pub fn hide_if(self, hide: bool) -> Self {
        Self { hidden: self.hidden || hide, ..self }
    }

    /// Lowers the total to `most`, where that is known.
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
        Progress::start(template, label, self.total, self.counter)
    }
}

/// A bar that is cleared when dropped.
pub struct Progress(Option<(Sender<()>, JoinHandle<()>)>);

impl Progress {
    pub fn argon2() -> Self {
        Self::start("{spinner} {msg}", "deriving the key with Argon2", None, Counter::default())
    }

    pub fn trials(total: u64, counter: Counter) -> Self {
        Self::start(
            "{spinner} [{wide_bar}] {pos}/{len} {msg} {eta:>3} left",
            "trials",
            Some(total),
            counter,
        )
    }

    fn start(
        template: &'static str,
        label: &'static str,
        total: Option<u64>,
        counter: Counter,
    ) -> Self {
        if report::is_quiet() || !io::stderr().is_terminal() {
            return Self(None);
        }
        let Ok(style) = ProgressStyle::with_template(template) else { return Self(None) };
        let bar = ProgressBar::with_draw_target(total, ProgressDrawTarget::hidden())
            .with_style(style.progress_chars("=> ").tick_chars("|/-\\ "))
            .with_message(label);
        let (stop, stopped) = mpsc::channel();
        let painter = thread::Builder::new().spawn(move || paint(&bar, &counter, &stopped));
        Self(painter.ok().map(|painter| (stop, painter)))
    }
}

fn paint(bar: &ProgressBar, counter: &Counter, stopped: &Receiver<()>) {
    // Of several tumblers in a pipeline, one draws.
    let mut turn = None;
    while stopped.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
        if os::terminal_is_busy() {
            continue;
        }
        // The bar follows the work while it is still hidden, so that its first rate is sound.
        bar.set_position(counter.0.load(Ordering::Relaxed));
        if bar.elapsed() < DELAY {
            continue;
        }
        if turn.is_none() {
            turn =
                Turn::try_to_draw().inspect(|_| bar.set_draw_target(ProgressDrawTarget::stderr()));
        }
        bar.tick();
    }
    if os::terminal_is_busy() {
        // Clearing the line would erase what a pager or a prompt has put there.
        bar.set_draw_target(ProgressDrawTarget::hidden());
    }
    bar.finish_and_clear();
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some((stop, painter)) = self.0.take() {
            drop(stop);
            let _ = painter.join();
        }
    }
}
