//! Standard error, which messages, the bar and the prompt take turns to use.

use std::io::{self, IsTerminal};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use console::Term;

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

/// Whether a bar is wanted, and standard error is a terminal that can erase one.
pub fn can_show_bar() -> bool {
    !is_quiet() && io::stderr().is_terminal() && !console::is_dumb()
}

/// Lets `draw` put a bar in place of the last one, unless a prompt or another program is using the
/// terminal. `draw` is given the columns that the bar may use.
///
/// Indicatif fills those and leaves the cursor at their end. So where the bar has no margin,
/// whatever another program writes starts on the next row.
pub fn draw_bar(draw: impl FnOnce(u16)) {
    let mut screen = lock();
    if screen.prompts > 0 || os::terminal_is_busy() {
        return;
    }
    let terminal = Term::stderr();
    let (_, width) = terminal.size();
    let columns = width.saturating_sub(os::BAR_MARGIN);
    if !screen.bar_is_shown {
        // A row of spaces wraps only if this row holds an unfinished line, which is then kept.
        let _ = terminal.write_str(&format!("{}\r", " ".repeat(columns.into())));
    }
    draw(columns);
    screen.bar_is_shown = true;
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
        let _ = Term::stderr().clear_line();
    }
    screen
}

fn lock() -> MutexGuard<'static, Screen> {
    SCREEN.lock().unwrap_or_else(PoisonError::into_inner)
}
