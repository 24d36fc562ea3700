//! The file that `--table` names, which holds a ring raw or in hex.

use anyhow::Result;
use tumbler_cipher::internal::hex::Digits;
use tumbler_cipher::internal::ring::Ring;
use tumbler_cipher::internal::table::Table;
use tumbler_cipher::internal::text::decode_text;

use super::doubts::warn_if_uneven;
use crate::cli::ui::failure::{self, ErrorHint};
use crate::cli::ui::report;

/// A raw ring of fewer bytes than this may well look like text by chance.
const LEAST_TEXT_LEN: usize = 8;

const BITS_HINT: &str = "a ring of 0s and 1s is given with `churn --ring BITS`";

/// Reads `file` as a raw table, or else as a table in hex.
pub fn parse_table(file: &[u8]) -> Result<Table> {
    parse_raw_table(file).or_else(|raw_error| match parse_hex(file) {
        Some(ring) => Ok(Table::from_bytes(ring?.bytes())?),
        None => Err(raw_error),
    })
}

/// Reads `file` as a raw table, else as a ring in hex, and else as any raw ring. In this order, a
/// file that the cipher takes for a table is the same ring here.
pub fn parse_any_ring(file: &[u8]) -> Result<Ring> {
    if let Ok(table) = parse_raw_table(file) {
        return Ok(table.ring().clone());
    }
    match (parse_hex(file), Ring::from_bytes(file)) {
        (None, raw_ring) => Ok(raw_ring?),
        (Some(Err(hex_error)), Ok(raw_ring)) => {
            if is_text(file) || has_only_bits(file) {
                report::warn(format_args!(
                    "the table is text, but not a ring in hex, so its bytes are taken as the ring; as hex, {}",
                    failure::describe(&hex_error)
                ));
                if let Some(hint) = failure::hint(&hex_error) {
                    report::note(format_args!("hint: {hint}"));
                }
            }
            Ok(raw_ring)
        }
        (Some(hex_ring), _) => hex_ring,
    }
}

fn parse_raw_table(file: &[u8]) -> Result<Table> {
    let table = Table::from_bytes(file)?;
    if Digits::parse(file).is_ok_and(|digits| ring_of(&digits).is_ok()) {
        report::warn(format_args!(
            "the table is read as raw bytes, which make {} bits, but it is also a table in hex; to have it read as hex, end it with a newline",
            table.ring().size().bits()
        ));
    }
    Ok(table)
}

/// The ring that `file` spells in hex, or why it spells none. `None` if it was not meant as hex.
fn parse_hex(file: &[u8]) -> Option<Result<Ring>> {
    warn_if_uneven("the table", file);
    let digits = match Digits::parse(file) {
        Ok(digits) if digits.count() == 0 => return None,
        Ok(digits) => digits,
        Err(error) => return is_text(file).then(|| Err(error.into())),
    };
    let ring = ring_of(&digits);
    if !has_only_bits(file) {
        return Some(ring);
    }
    if let Ok(ring) = &ring {
        report::warn(format_args!(
            "the table has only the digits 0 and 1, and is read as hex, which makes {} bits; {BITS_HINT}",
            ring.size().bits()
        ));
    }
    Some(ring.map_err(|error| error.context(ErrorHint::new(BITS_HINT))))
}

fn ring_of(digits: &Digits) -> Result<Ring> {
    Ok(Ring::from_bytes(&digits.whole_bytes()?)?)
}

fn is_text(file: &[u8]) -> bool {
    let is_printable = |c: char| !c.is_control() || c.is_ascii_whitespace();
    file.len() >= LEAST_TEXT_LEN
        && decode_text(file).is_ok_and(|text| text.chars().all(is_printable))
}

/// Whether `file` is text with no digits but 0 and 1, as `churn --ring` prints.
fn has_only_bits(file: &[u8]) -> bool {
    let is_allowed = |c: char| matches!(c, '0' | '1' | '\u{feff}') || c.is_whitespace();
    decode_text(file).is_ok_and(|text| text.chars().all(is_allowed))
}
