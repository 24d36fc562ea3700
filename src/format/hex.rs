//! Hex as people save and paste it. Errors give a position, never the text.

use zeroize::Zeroizing;

use super::text::{decode_text, uncommented_lines};

/// Why some text is not hex.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum HexError {
    #[error("the character at line {line}, column {column} is not a hex digit")]
    NotADigit { line: usize, column: usize },
    #[error(
        "the group at line {line}, column {column} is not whole bytes: write two digits a byte"
    )]
    OddGroup { line: usize, column: usize },
    #[error("whole bytes need an even number of hex digits, and it has {0}")]
    OddCount(usize),
}

/// The digits of some hex text, wiped when dropped.
#[derive(Debug)]
pub struct Digits {
    digits: Zeroizing<Vec<u8>>,
    /// How many there are on each line that has any.
    per_line: Vec<usize>,
}

impl Digits {
    /// Takes either case, and skips white space, byte-order marks, colons, `0x` prefixes and
    /// `#` comments.
    ///
    /// Where colons or prefixes cut the digits into groups, each must be whole bytes: joining
    /// `1:2` into `12` would silently give another value than `01:02`.
    pub fn parse(text: &str) -> Result<Self, HexError> {
        let mut digits = Zeroizing::new(Vec::with_capacity(text.len()));
        let mut groups = GroupCheck::default();
        let mut per_line = Vec::new();
        for (line, content) in uncommented_lines(text) {
            let before = digits.len();
            let mut characters = (1..).zip(content.chars()).peekable();
            let mut in_word = false;
            while let Some((column, character)) = characters.next() {
                let prefix = character == '0'
                    && !in_word
                    && characters.next_if(|(_, next)| matches!(next, 'x' | 'X')).is_some();
                if prefix || character == ':' {
                    groups.cut();
                } else if character.is_ascii_hexdigit() {
                    groups.digit(line, column);
                    digits.push(character as u8);
                } else if !character.is_whitespace() && character != '\u{feff}' {
                    return Err(HexError::NotADigit { line, column });
                }
                in_word = character.is_ascii_hexdigit();
            }
            per_line.extend(Some(digits.len() - before).filter(|&count| count > 0));
        }
        groups.finish()?;
        Ok(Self { digits, per_line })
    }

    /// As [`parse`](Self::parse), for a file in any encoding that keeps ASCII, or in UTF-16.
    pub fn from_file(bytes: &[u8]) -> Result<Self, HexError> {
        // Only a comment can hold anything but ASCII, so a legacy code page does no harm.
        let lossy = |_| Zeroizing::new(String::from_utf8_lossy(bytes).into_owned());
        let text = decode_text(bytes).unwrap_or_else(lossy);
        // UTF-16 with no byte-order mark is the same text with a NUL beside every character.
        let wide = |first| bytes.iter().skip(first).step_by(2).all(|&byte| byte == 0);
        if wide(0) || wide(1) {
            Self::parse(&Zeroizing::new(text.replace('\0', "")))
        } else {
            Self::parse(&text)
        }
    }

    pub fn count(&self) -> usize {
        self.digits.len()
    }

    pub fn per_line(&self) -> &[usize] {
        &self.per_line
    }

    /// The digits as a byte string.
    pub fn whole_bytes(&self) -> Result<Zeroizing<Vec<u8>>, HexError> {
        decode(&self.digits)
    }

    /// The digits as a big-endian integer, for which their number may be odd.
    pub fn integer(&self) -> Result<Zeroizing<Vec<u8>>, HexError> {
        decode(&Zeroizing::new([&b"0"[..self.count() % 2], &self.digits].concat()))
    }
}

fn decode(digits: &[u8]) -> Result<Zeroizing<Vec<u8>>, HexError> {
    let mut bytes = Zeroizing::new(vec![0; digits.len() / 2]);
    hex::decode_to_slice(digits, &mut bytes).map_err(|_| HexError::OddCount(digits.len()))?;
    Ok(bytes)
}

/// Finds the first group with an odd number of digits, if there are several groups.
#[derive(Default)]
struct GroupCheck {
    groups: usize,
    digits: usize,
    start: (usize, usize),
    first_odd: Option<(usize, usize)>,
}

impl GroupCheck {
    fn digit(&mut self, line: usize, column: usize) {
        if self.digits == 0 {
            self.groups += 1;
            self.start = (line, column);
        }
        self.digits += 1;
    }

    fn cut(&mut self) {
        if self.digits % 2 == 1 {
            self.first_odd.get_or_insert(self.start);
        }
        self.digits = 0;
    }

    fn finish(mut self) -> Result<(), HexError> {
        self.cut();
        match self.first_odd {
            Some((line, column)) if self.groups > 1 => Err(HexError::OddGroup { line, column }),
            _ => Ok(()),
        }
    }
}
