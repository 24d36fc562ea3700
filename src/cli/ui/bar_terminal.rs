//! The terminal as indicatif sees it.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicU16, Ordering::Relaxed};

use console::Term;
use indicatif::TermLike;

/// Standard error, which lets indicatif's frames through only during [`show`](Self::show).
/// Indicatif draws whenever it learns of progress, and most of those frames must not be seen.
#[derive(Clone, Debug)]
pub struct BarTerminal {
    /// It is buffered, so that each frame is one write, and no other program's line can split it.
    terminal: Term,
    /// The width of the frame that is being shown, or 0 while frames are hidden.
    columns: Arc<AtomicU16>,
}

impl BarTerminal {
    pub fn new() -> Self {
        Self { terminal: Term::buffered_stderr(), columns: Arc::default() }
    }

    /// Shows what indicatif does during `draw`. The width stays at `columns` meanwhile, so that a
    /// resize cannot make indicatif take the frame for two rows.
    pub fn show(&self, columns: u16, draw: impl FnOnce()) {
        self.columns.store(columns, Relaxed);
        draw();
        self.columns.store(0, Relaxed);
    }

    fn if_shown(&self, act: impl FnOnce(&Term) -> io::Result<()>) -> io::Result<()> {
        if self.columns.load(Relaxed) > 0 { act(&self.terminal) } else { Ok(()) }
    }
}

impl TermLike for BarTerminal {
    fn width(&self) -> u16 {
        /// Any frame fits in one row of this width.
        const WIDTH_WHILE_HIDDEN: u16 = 200;
        match self.columns.load(Relaxed) {
            0 => WIDTH_WHILE_HIDDEN,
            columns => columns,
        }
    }

    fn move_cursor_up(&self, rows: usize) -> io::Result<()> {
        self.if_shown(|terminal| terminal.move_cursor_up(rows))
    }

    fn move_cursor_down(&self, rows: usize) -> io::Result<()> {
        self.if_shown(|terminal| terminal.move_cursor_down(rows))
    }

    fn move_cursor_right(&self, columns: usize) -> io::Result<()> {
        self.if_shown(|terminal| terminal.move_cursor_right(columns))
    }

    fn move_cursor_left(&self, columns: usize) -> io::Result<()> {
        self.if_shown(|terminal| terminal.move_cursor_left(columns))
    }

    fn write_line(&self, text: &str) -> io::Result<()> {
        self.if_shown(|terminal| terminal.write_line(text))
    }

    fn write_str(&self, text: &str) -> io::Result<()> {
        self.if_shown(|terminal| terminal.write_str(text))
    }

    fn clear_line(&self) -> io::Result<()> {
        self.if_shown(Term::clear_line)
    }

    fn flush(&self) -> io::Result<()> {
        self.if_shown(Term::flush)
    }
}
