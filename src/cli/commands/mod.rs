//! One module for each command, with its arguments and its `run`.

pub mod completions;
pub mod compose;
pub mod cycles;
pub mod decompose;
pub mod decrypt;
pub mod encrypt;
pub mod inspect;
pub mod keygen;
pub mod keystream;
pub mod table;
pub mod verify;

/// What `encrypt` adds to a file's name and `decrypt` takes off.
const EXTENSION: &str = "tmb";

/// A tumbler set as it is printed.
fn spaced(tumblers: &[u16]) -> String {
    tumblers.iter().map(u16::to_string).collect::<Vec<_>>().join(" ")
}
