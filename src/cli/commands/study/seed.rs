//! Seeds as they are typed: in hex, in decimal or as text.

use std::ffi::OsStr;

use anyhow::{Context, Result};
use clap::Args;
use num_bigint::BigUint;
use tumbler_cipher::internal::CipherError;
use tumbler_cipher::internal::hex::Digits;
use tumbler_cipher::internal::seed::Seed;
use tumbler_cipher::internal::text::{nfc, uncommented_lines};
use zeroize::Zeroizing;

use super::doubts::{warn_if_uneven, warn_of_joined_comment};
use crate::cli::ui::failure::{CliError, ErrorHint};
use crate::cli::ui::report::{self, counted};

/// The number of decimal digits in 2^4096. A longer seed is refused before it is converted.
const MAX_DECIMAL_DIGITS: usize = 1234;

const CANNOT_USE: &str = "cannot use the seed";

#[derive(Args)]
#[group(multiple = false)]
pub struct SeedNotation {
    /// The seed is in decimal, not hex
    #[arg(long)]
    decimal: bool,

    /// The seed is text, not hex
    ///
    /// Its bytes in UTF-8 are used, with accents composed (NFC).
    #[arg(long)]
    text: bool,
}

impl SeedNotation {
    /// Parses the value of `--seed`, for a `command` that takes no seed from standard input.
    pub fn parse_option(&self, command: &str, seed: &OsStr) -> Result<Seed> {
        if seed == "-" {
            let fact = format!("{command} does not read its seed from standard input");
            let remedy = "to use a command's output, write --seed \"$(COMMAND)\"";
            if !self.text {
                return Err(CliError::usage(fact).hint(remedy)).context(CANNOT_USE);
            }
            report::warn(format_args!("{fact}, so the argument itself is the seed; {remedy}"));
        }
        self.parse_argument(seed)
    }

    /// Parses a seed that was typed on the command line.
    pub fn parse_argument(&self, text: &OsStr) -> Result<Seed> {
        if self.is_hex() {
            warn_if_uneven("the seed", text.as_encoded_bytes());
        }
        let seed = self.parse(text)?;
        if !self.text {
            let advice = "if the seed is text, add --text";
            warn_of_joined_comment("the seed", &text.to_string_lossy(), advice);
        }
        Ok(seed)
    }

    pub fn parse(&self, seed: &OsStr) -> Result<Seed> {
        let parse = || {
            let seed = seed.to_str().ok_or_else(|| CliError::usage("it is not Unicode text"))?;
            if self.is_blank(seed) {
                Err(CliError::usage("it is empty").into())
            } else if self.text {
                Ok(Seed::from_be_bytes(nfc(seed).as_bytes())?)
            } else if self.decimal {
                decimal(seed)
            } else {
                hex(seed)
            }
        };
        parse().context(CANNOT_USE)
    }

    /// Gives `work` the `seed` that was parsed from `text`. If that fails, and would not fail for
    /// the same digits in decimal, the error gets a hint.
    pub fn try_seed<T>(
        &self,
        seed: &Seed,
        text: &OsStr,
        work: impl Fn(&Seed) -> Result<T, CipherError>,
    ) -> Result<T> {
        let error = match work(seed) {
            Ok(result) => return Ok(result),
            Err(error) => anyhow::Error::from(error),
        };
        let fits_as_decimal = self.is_ambiguous(text)
            && decimal(&text.to_string_lossy()).is_ok_and(|seed| work(&seed).is_ok());
        if !fits_as_decimal {
            return Err(error);
        }
        Err(error.context(ErrorHint::new("a seed is read as hex; with --decimal, this one fits")))
    }

    pub fn is_hex(&self) -> bool {
        !self.decimal && !self.text
    }

    /// Whether `seed` is taken for hex though it could as well be decimal, with another value.
    pub fn is_ambiguous(&self, seed: &OsStr) -> bool {
        let digits = seed.to_str().unwrap_or_default().trim();
        self.is_hex()
            && digits.bytes().all(|b| b.is_ascii_digit())
            && digits.trim_start_matches('0').len() > 1
    }

    /// Whether `line` holds no seed. In text, spaces and `#` are part of the seed.
    pub fn is_blank(&self, line: &str) -> bool {
        if self.text { line.is_empty() } else { significant(line).next().is_none() }
    }
}

/// The characters outside comments and white space, each with its line and column.
fn significant(text: &str) -> impl Iterator<Item = (usize, usize, char)> {
    uncommented_lines(text).flat_map(|(line, content)| {
        let characters = (1..).zip(content.chars());
        characters
            .filter(|&(_, c)| !c.is_whitespace() && c != '\u{feff}')
            .map(move |(column, c)| (line, column, c))
    })
}

fn hex(text: &str) -> Result<Seed> {
    let digits = Digits::parse(text).map_err(|error| {
        CliError::usage(error.to_string())
            .hint("a seed is hex unless --decimal or --text says otherwise")
    })?;
    if digits.count() == 0 {
        return Err(CliError::usage("it has no hex digits").into());
    }
    Ok(Seed::from_be_bytes(&digits.integer()?)?)
}

fn decimal(text: &str) -> Result<Seed> {
    let mut digits = Zeroizing::new(Vec::with_capacity(text.len()));
    for (line, column, character) in significant(text) {
        let Some(digit) = character.to_digit(10) else {
            let message =
                format!("the character at line {line}, column {column} is not a decimal digit");
            return Err(CliError::usage(message).into());
        };
        if digit > 0 || !digits.is_empty() {
            digits.push(digit as u8);
        }
    }
    if digits.len() > MAX_DECIMAL_DIGITS {
        return Err(CipherError::SeedTooLong.into());
    }
    if uncommented_lines(text).any(|(_, line)| looks_like_several_numbers(line)) {
        report::warn(format_args!(
            "the spaces in the seed are ignored, so it is read as one number of {}",
            counted(digits.len().max(1) as u64, "digit")
        ));
    }
    let integer = BigUint::from_radix_be(&digits, 10).context("it is not a decimal number")?;
    Ok(Seed::from_integer(&integer)?)
}

/// Whether `line` has spaces between its digits that do not mark thousands, as those of `12 648`
/// do.
fn looks_like_several_numbers(line: &str) -> bool {
    let groups: Vec<_> = line.trim_start_matches('\u{feff}').split_whitespace().collect();
    match &groups[..] {
        [] | [_] => false,
        [first, rest @ ..] => first.len() > 3 || rest.iter().any(|group| group.len() != 3),
    }
}
