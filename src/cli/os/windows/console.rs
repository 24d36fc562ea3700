//! Reading a hidden line from the console, in Unicode, and with nothing on standard output.

use std::fs::File;
use std::io::{self, Cursor, ErrorKind, IsTerminal, Read};
use std::os::windows::io::AsRawHandle;
use std::ptr;

use windows_sys::Win32::System::Console::*;
use zeroize::Zeroizing;

use super::undo::{die_if_signalled, hold_signals};

pub const END_OF_TYPING: &str = "Ctrl-Z and Enter";
pub const LINE_LIMIT: usize = 4095;

/// The bar leaves the last column free. The `console` crate does not clear that column, and the
/// classic console starts a new row as soon as it is written.
pub const BAR_MARGIN: u16 = 1;

/// The console, opened for a prompt. Its echo is off until this value is dropped.
pub struct Terminal {
    input: File,
    output: File,
}

impl Terminal {
    pub fn open() -> io::Result<Self> {
        // A service may have a console that nobody sees.
        if !io::stderr().is_terminal() && !io::stdin().is_terminal() {
            return Err(ErrorKind::NotFound.into());
        }
        let open = |name| File::options().read(true).write(true).open(name);
        let input = open("CONIN$")?;
        let output = open("CONOUT$")?;
        let mut mode = 0;
        // SAFETY: the handle is open, and the call writes only to `mode`.
        check(unsafe { GetConsoleMode(input.as_raw_handle(), &mut mode) })?;
        hold_signals().save_console(input.try_clone()?, mode);
        let hidden = ENABLE_LINE_INPUT | ENABLE_PROCESSED_INPUT;
        // SAFETY: the call takes only an open handle and an integer.
        check(unsafe { SetConsoleMode(input.as_raw_handle(), hidden) })?;
        Ok(Self { input, output })
    }

    pub fn ask(&self, question: &str, _say: fn(&str)) -> io::Result<impl Read> {
        self.write(question)?;
        let mut units = Zeroizing::new([0u16; LINE_LIMIT + 2]);
        let mut len = 0;
        let (buffer, room) = (units.as_mut_ptr().cast(), units.len() as u32);
        // SAFETY: the handle is open, and the buffer has room for as many units as are asked for.
        check(unsafe {
            ReadConsoleW(self.input.as_raw_handle(), buffer, room, &mut len, ptr::null())
        })?;
        die_if_signalled();
        let line = String::from_utf16(&units[..len as usize]).or(Err(ErrorKind::InvalidData))?;
        if line.starts_with('\x1a') {
            return Ok(Cursor::default());
        }
        self.write("\r\n")?;
        Ok(Cursor::new(Zeroizing::new(line.into_bytes())))
    }

    fn write(&self, text: &str) -> io::Result<()> {
        let units: Vec<u16> = text.encode_utf16().collect();
        let mut written = 0;
        let (handle, len) = (self.output.as_raw_handle(), units.len() as u32);
        // SAFETY: the handle is open, and `units` has that many units.
        check(unsafe { WriteConsoleW(handle, units.as_ptr(), len, &mut written, ptr::null()) })
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        hold_signals().restore_console();
    }
}

fn check(succeeded: i32) -> io::Result<()> {
    if succeeded == 0 { Err(io::Error::last_os_error()) } else { Ok(()) }
}

pub fn say_if_enter_is_needed() {}

pub fn terminal_is_busy() -> bool {
    false
}

pub struct DrawingTurn;

impl DrawingTurn {
    pub fn try_to_take() -> Option<Self> {
        Some(Self)
    }
}
