//! Standard error, which messages, the bar and the prompt take turns to use.

use std::io;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::cli::os;

static QUIET: AtomicBool = AtomicBool::new(false);
static SCREEN: Mutex<Screen> = Mutex::new(Screen { bar_is_shown: false, prompts: 0 });

struct Screen {
    bar_is_shown: bool,
    prompts: usize,
}

pub fn set_quiet(quiet: bool) {
    QUIET.store(quiet, Ordering::Relaxed);
}

pub fn is_quiet() -> bool {
    QUIET.load(Ordering::Relaxed)
}

/// Writes `text` in place of any bar, which comes back at its next tick.
pub fn write(text: &str) -> io::Result<()> {
    let _screen = without_bar();
    os::write_all_when_ready(io::stderr(), text.as_bytes())
}

/// Runs `draw` unless a prompt or another program is using the terminal. `draw` returns whether
/// it left a bar on the screen.
pub fn draw_bar(draw: impl FnOnce() -> bool) {
    let mut screen = lock();
    if screen.prompts == 0 && !os::terminal_is_busy() {
        screen.bar_is_shown = draw();
    }
}

pub fn clear_bar() {
    drop(without_bar());
}

/// A guard that keeps the bar off the screen until it is dropped.
pub struct Prompting(());

impl Prompting {
    pub fn start() -> Self {
        without_bar().prompts += 1;
        Self(())
    }
}

impl Drop for Prompting {
    fn drop(&mut self) {
        lock().prompts -= 1;
    }
}

fn without_bar() -> MutexGuard<'static, Screen> {
    let mut screen = lock();
    // Clearing a busy terminal's line would erase what a pager or a prompt has put there.
    if std::mem::take(&mut screen.bar_is_shown) && !os::terminal_is_busy() {
        let _ = console::Term::stderr().clear_line();
    }
    screen
}

fn lock() -> MutexGuard<'static, Screen> {
    SCREEN.lock().unwrap_or_else(PoisonError::into_inner)
}
