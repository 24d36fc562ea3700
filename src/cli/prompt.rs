//! Asking for a passphrase on the terminal, even while data is piped in.

use std::io;

use anyhow::{Context, Result};
use tumbler_cipher::internal::secret::Passphrase;
use zeroize::Zeroizing;

use super::interrupt;
use super::os::{Terminal, Turn};
use super::report::Refusal;

/// A terminal silently drops what is typed past this many bytes of a line.
const LINE_LIMIT: usize = if cfg!(target_os = "linux") { 4095 } else { 1023 };

/// Asks once, for a file that exists.
pub fn ask(name: &str) -> Result<Passphrase> {
    let _quiet = EchoOff::new()?;
    read(&format!("Passphrase for {name}: "))
}

/// Asks twice, since a slip here would lock the file for good.
pub fn ask_new() -> Result<Passphrase> {
    let _quiet = EchoOff::new()?;
    let passphrase = read("New passphrase: ")?;
    if read("Confirm passphrase: ")? != passphrase {
        return Err(Refusal::usage("the two passphrases do not match").into());
    }
    Ok(passphrase)
}

fn read(prompt: &str) -> Result<Passphrase> {
    let checked = || -> Result<Passphrase> {
        let text = Zeroizing::new(rpassword::prompt_password(prompt).map_err(explain)?);
        if text.len() >= LINE_LIMIT {
            let refusal = Refusal::usage("it is longer than a terminal's line");
            return Err(refusal.hint("use --passphrase-file FILE").into());
        }
        Ok(Passphrase::new(&text)?)
    };
    checked().context("cannot use the passphrase")
}

fn explain(error: io::Error) -> anyhow::Error {
    match error.kind() {
        io::ErrorKind::InvalidData => Refusal::usage("it is not Unicode text")
            .hint("set the terminal's encoding to UTF-8")
            .into(),
        io::ErrorKind::UnexpectedEof => {
            super::report::raw("\n");
            Refusal::usage("none was typed").into()
        }
        _ => error.into(),
    }
}

/// Keeps the echo off from before the first prompt until after the last, and has a signal
/// turn it back on.
struct EchoOff {
    _turn: Option<Turn>,
}

impl EchoOff {
    fn new() -> Result<Self> {
        // In `tumbler decrypt | tumbler encrypt` both ask, and must not share the typing.
        let turn = Turn::wait_to_prompt();
        let terminal = Terminal::open().map_err(|_| {
            Refusal::usage(
                "no secret was given, and there is no terminal to ask for a passphrase on",
            )
            .hint("use -k/--key-file FILE, --passphrase-file FILE or --passphrase-env VAR")
        })?;
        interrupt::hold()?.terminal.insert(terminal).hide_typing();
        Ok(Self { _turn: turn })
    }
}

impl Drop for EchoOff {
    fn drop(&mut self) {
        if let Ok(mut undo) = interrupt::hold()
            && let Some(terminal) = undo.terminal.take()
        {
            terminal.restore();
        }
    }
}
