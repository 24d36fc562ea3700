//! Asking for a passphrase on the terminal, even while data is piped in.

use std::io::{self, BufReader, Read};

use anyhow::{Context, Result};
use tumbler_cipher::Secret;
use zeroize::Zeroizing;

use crate::cli::os::{self, LINE_LIMIT, Terminal};
use crate::cli::ui::failure::{self, CliError, WRONG_SECRET};
use crate::cli::ui::report;
use crate::cli::ui::screen::Prompting;

const TRIES: usize = 3;

/// What a terminal puts around a paste, if the last program left that mode on.
const PASTE_MARKERS: [&str; 2] = ["\x1b[200~", "\x1b[201~"];

/// The passphrase that was typed at a prompt, and whether it was accepted.
pub struct Answer {
    /// The passphrases that the typed line may mean. A pasted line gives two, with the terminal's
    /// paste markers and without, since an old file may be encrypted under either. If one was
    /// accepted, it comes first.
    pub readings: Vec<Secret>,
    pub verdict: Result<()>,
}

/// Asks for an existing passphrase until `check` accepts it, up to [`TRIES`] times. `flags` names
/// the other ways to give one, for the hint when there is no terminal.
pub fn ask(
    question: &str,
    flags: &str,
    mut check: impl FnMut(&Secret) -> Result<()>,
) -> Result<Answer> {
    let _last_look = LastLook;
    let mut wrong = None;
    for tries_left in (0..TRIES).rev() {
        let typed = PromptTerminal::open(flags)?.read(question);
        let text = match typed {
            Ok(text) => text,
            Err(error) => return wrong.ok_or(error),
        };
        let bare = without_markers(&text);
        let mut readings = match passphrase(&bare) {
            Ok(only) if bare == text => vec![only],
            Ok(first) => vec![first, passphrase(&text)?],
            Err(mistake) if tries_left > 0 => {
                say_try_again(&failure::describe(&mistake));
                continue;
            }
            Err(mistake) => return wrong.ok_or(mistake),
        };
        let verdict = first_accepted(&readings, &mut check).map(|place| readings.swap(0, place));
        if tries_left == 0
            || !verdict.as_ref().is_err_and(|e| failure::exit_code(e) == WRONG_SECRET)
        {
            return Ok(Answer { readings, verdict });
        }
        say_try_again("wrong passphrase");
        wrong = Some(Answer { readings, verdict });
    }
    wrong.context("no passphrase was given")
}

/// The index of the first of `readings` that `check` accepts. If it accepts none, the error is the
/// one for the first reading.
pub fn first_accepted<S>(readings: &[S], mut check: impl FnMut(&S) -> Result<()>) -> Result<usize> {
    let mut first_error = None;
    for (place, reading) in readings.iter().enumerate() {
        match check(reading) {
            Ok(()) => return Ok(place),
            Err(error) => first_error = first_error.or(Some(error)),
        }
    }
    Err(first_error.context("there is no secret")?)
}

/// Asks for a new passphrase with [`ask_new`]. If `doubt` returns a reason to doubt the answer, it
/// shows that and asks again, until an answer raises no doubt or repeats the one before.
pub fn ask_new_until_sure(
    flags: &str,
    doubt: impl Fn(&Secret) -> Option<String>,
) -> Result<Secret> {
    let _last_look = LastLook;
    let mut answer = ask_new(flags)?;
    while let Some(why) = doubt(&answer) {
        report::say(format_args!(
            "{why}; type the new passphrase again, and the same answer goes on"
        ));
        let again = ask_new(flags)?;
        if again == answer {
            break;
        }
        answer = again;
    }
    Ok(answer)
}

/// Asks for a new passphrase and then for the same again, since a typo would lock the file for
/// good.
fn ask_new(flags: &str) -> Result<Secret> {
    let terminal = PromptTerminal::open(flags)?;
    let mut tries_left = TRIES;
    loop {
        let text = without_markers(&terminal.read("New passphrase: ")?);
        let mistake = match new_passphrase(&text) {
            Ok(secret) => {
                let second = without_markers(&terminal.read("Confirm passphrase: ")?);
                if passphrase(&second).is_ok_and(|second| second == secret) {
                    return Ok(secret);
                }
                CliError::usage("the two passphrases do not match").into()
            }
            Err(mistake) => mistake,
        };
        tries_left -= 1;
        if tries_left == 0 {
            return Err(mistake);
        }
        say_try_again(&failure::describe(&mistake));
    }
}

fn say_try_again(why: &str) {
    report::say(format_args!("{why}; try again"));
}

fn without_markers(text: &str) -> Zeroizing<String> {
    let strip = |text: Zeroizing<String>, marker| Zeroizing::new(text.replace(marker, ""));
    PASTE_MARKERS.into_iter().fold(Zeroizing::new(text.into()), strip)
}

fn passphrase(text: &str) -> Result<Secret> {
    Secret::passphrase(text).context(CANNOT_USE)
}

fn new_passphrase(text: &str) -> Result<Secret> {
    if text.contains(|c: char| c.is_control() && c != '\t') {
        let refusal = CliError::usage("it has the codes of an arrow key or another control key");
        return Err(refusal).context(CANNOT_USE);
    }
    passphrase(text)
}

const CANNOT_USE: &str = "cannot use the passphrase";

/// A guard that looks for a program that is left waiting for a line, however the asking ends.
struct LastLook;

impl Drop for LastLook {
    fn drop(&mut self) {
        let _no_bar = Prompting::start();
        os::say_if_enter_is_needed();
    }
}

/// The terminal during a prompt, with its echo off and no progress bar on it.
struct PromptTerminal {
    terminal: Terminal,
    _no_bar: Prompting,
}

impl PromptTerminal {
    fn open(flags: &str) -> Result<Self> {
        let no_bar = Prompting::start();
        let terminal = Terminal::open().map_err(|_| {
            CliError::usage(
                "no secret was given, and there is no terminal to ask for a passphrase on",
            )
            .hint(format!("use {flags}"))
        })?;
        Ok(Self { terminal, _no_bar: no_bar })
    }

    fn read(&self, question: &str) -> Result<Zeroizing<String>> {
        let read = || -> Result<_> {
            let answer = self.terminal.ask(question, |why| report::say(why)).map_err(explain)?;
            let mut line = BufReader::new(answer).take(LINE_LIMIT as u64 + 1);
            let text = rpassword::read_password_from_bufread(&mut line);
            if line.limit() == 0 {
                let refusal = CliError::usage("it is longer than a terminal's line");
                return Err(refusal.hint("use --passphrase-file FILE").into());
            }
            text.map(Zeroizing::new).map_err(explain)
        };
        read().context(CANNOT_USE)
    }
}

fn explain(error: io::Error) -> anyhow::Error {
    match error.kind() {
        io::ErrorKind::InvalidData => CliError::usage("it is not Unicode text")
            .hint("set the terminal's encoding to UTF-8")
            .into(),
        io::ErrorKind::UnexpectedEof => {
            report::raw("\n");
            CliError::usage("none was typed").into()
        }
        _ => error.into(),
    }
}
