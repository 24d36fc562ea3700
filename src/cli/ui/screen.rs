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

/// Draws a bar in place of the last one, unless a prompt or another program is using the terminal.
/// `line` is given the columns that it may fill, and returns the text, or `None` to draw nothing.
pub fn draw_bar(line: impl FnOnce(usize) -> Option<String>) {
    let mut screen = lock();
    if screen.prompts > 0 || os::terminal_is_busy() {
        return;
    }
    let terminal = Term::buffered_stderr();
    let (_, columns) = terminal.size();
    // Some terminals go to the next row as soon as the last column is written.
    let Some(line) = line(usize::from(columns).saturating_sub(1)) else { return };
    let _ = replace_bar(&terminal, &line);
    screen.bar_is_shown = true;
}

/// Erases the bar, writes `line`, and leaves the cursor at the start of that line.
///
/// When a window is narrowed, some terminals wrap the bar onto further rows and others cut it off.
/// Both keep the cursor on the bar's first cell, so erasing from there down removes all of the bar
/// and nothing above it.
fn replace_bar(terminal: &Term, line: &str) -> io::Result<()> {
    // The line goes first, or tmux would copy a bar on its top row into the scrollback.
    terminal.clear_line()?;
    terminal.clear_to_end_of_screen()?;
    if !line.is_empty() {
        terminal.write_str(&format!("{line}\r"))?;
    }
    terminal.flush()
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
        let _ = replace_bar(&Term::buffered_stderr(), "");
    }
    screen
}

fn lock() -> MutexGuard<'static, Screen> {
    SCREEN.lock().unwrap_or_else(PoisonError::into_inner)
}
