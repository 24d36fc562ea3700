//! The one reader of hex, which takes its text piece by piece.

use super::doubt::DoubtCheck;
use super::error::HexError;
use crate::format::text::{TextDecoder, is_invisible};

/// The most bytes that are decoded at once.
const PIECE_LEN: usize = 4096;

/// The most NULs that may start a text. A whole key file has no more bytes, and `/dev/zero` must not
/// be read for ever.
const MOST_LEADING_NULS: u64 = 64 * 1024;

/// A line and a column, both counted from 1.
type Position = (u64, u64);

/// The first line of `text` whose hex is doubtful, even if the text then turns out not to be hex.
pub fn doubtful_line(text: &[u8]) -> Option<u64> {
    let mut parser = HexParser::default();
    let _ = parser.feed(text, |_, _| ()).and_then(|()| parser.finish(|_, _| ()));
    parser.doubtful_line()
}

/// Finds the digits in hex text, in constant memory. It takes no text after its first error.
///
/// It takes either case, and skips white space, byte-order marks, colons, `0x` prefixes and `#`
/// comments. Where colons or prefixes cut the digits into groups, each must be whole bytes: joining
/// `1:2` into `12` would silently give another value than `01:02`.
///
/// The text may be in UTF-16, or in any encoding that keeps ASCII. Only a comment needs anything but
/// ASCII, so bytes that are no character do no harm there.
#[derive(Default)]
pub struct HexParser {
    decoder: TextDecoder,
    has_odd_len: bool,
    nuls: NulCheck,
    cursor: Cursor,
    groups: GroupCheck,
    doubts: DoubtCheck,
    is_in_comment: bool,
    /// Whether the last character was a digit or a prefix. No prefix may follow one.
    is_in_word: bool,
    /// The position of a `0` that starts a word. The next character shows whether it is a digit or
    /// starts a prefix.
    held_zero: Option<Position>,
}

impl HexParser {
    /// Reads the next piece of the text. `on_digit` gets each digit in ASCII, and its line's number.
    pub fn feed(&mut self, text: &[u8], mut on_digit: impl FnMut(u8, u64)) -> Result<(), HexError> {
        self.has_odd_len ^= text.len() % 2 == 1;
        let (wide, rest) = text.split_at(self.nuls.len_that_may_be_utf16(text));
        self.read(wide, &mut on_digit)?;
        if !rest.is_empty() {
            self.nuls.rule_out_utf16()?;
        }
        self.read(rest, &mut on_digit)
    }

    /// Ends the text. The number of digits may be odd, if they are one group.
    pub fn finish(&mut self, mut on_digit: impl FnMut(u8, u64)) -> Result<(), HexError> {
        self.nuls.finish()?;
        self.release_zero(&mut on_digit)?;
        if self.decoder.is_utf16() && self.has_odd_len {
            return Err(HexError::HalfACharacter);
        }
        for character in self.decoder.decode_lossy(&[], true).chars() {
            self.take(character, &mut on_digit)?;
        }
        self.groups.cut()
    }

    /// The first line so far whose groups of digits suggest offsets, or bytes with one digit.
    pub fn doubtful_line(&self) -> Option<u64> {
        self.doubts.doubtful_line()
    }

    fn read(&mut self, bytes: &[u8], on_digit: &mut impl FnMut(u8, u64)) -> Result<(), HexError> {
        for piece in bytes.chunks(PIECE_LEN) {
            for character in self.decoder.decode_lossy(piece, false).chars() {
                self.take(character, on_digit)?;
            }
        }
        Ok(())
    }

    fn take(&mut self, c: char, on_digit: &mut impl FnMut(u8, u64)) -> Result<(), HexError> {
        if c == '\0' && !self.nuls.is_utf16_ruled_out {
            if !self.is_in_comment {
                self.nuls.note_skipped(self.cursor.next_position());
            }
            return Ok(());
        }
        let position = self.cursor.advance(c);
        if matches!(c, 'x' | 'X') && self.held_zero.take().is_some() {
            return self.groups.cut();
        }
        self.release_zero(on_digit)?;

        let was_in_word = std::mem::replace(&mut self.is_in_word, c.is_ascii_hexdigit());
        if !self.is_in_word {
            self.doubts.end_group();
        }
        let (line, column) = position;
        match c {
            '\n' | '\r' => self.is_in_comment = false,
            _ if self.is_in_comment => {}
            '0' if !was_in_word => self.held_zero = Some(position),
            _ if c.is_ascii_hexdigit() => self.add_digit(c as u8, position, on_digit)?,
            '#' => self.is_in_comment = true,
            ':' => self.groups.cut()?,
            _ if c.is_whitespace() || c == '\u{feff}' => {}
            _ if is_invisible(c) => return Err(HexError::Invisible { line, column }),
            _ => return Err(HexError::NotADigit { line, column }),
        }
        Ok(())
    }

    /// Passes on any `0` that was held back, now that it is known to be a digit.
    fn release_zero(&mut self, on_digit: &mut impl FnMut(u8, u64)) -> Result<(), HexError> {
        self.held_zero.take().map_or(Ok(()), |position| self.add_digit(b'0', position, on_digit))
    }

    fn add_digit(
        &mut self,
        digit: u8,
        position @ (line, _): Position,
        on_digit: &mut impl FnMut(u8, u64),
    ) -> Result<(), HexError> {
        self.doubts.add_digit(line);
        self.groups.add_digit(position)?;
        on_digit(digit, line);
        Ok(())
    }
}

/// Counts lines and columns as an editor would.
#[derive(Default)]
struct Cursor {
    lines_ended: u64,
    column: u64,
    /// The carriage returns since the last other character. Each ends a line, but with a line feed
    /// after them they all end only one.
    carriage_returns: u64,
}

impl Cursor {
    /// The position of the next character, unless that is a line feed.
    fn next_position(&self) -> Position {
        (1 + self.lines_ended + self.carriage_returns, 1 + self.column)
    }

    /// Moves past `c`, and returns its position.
    fn advance(&mut self, c: char) -> Position {
        let position = self.next_position();
        match c {
            '\r' => {
                *self = Self { carriage_returns: self.carriage_returns + 1, column: 0, ..*self }
            }
            '\n' => *self = Self { lines_ended: self.lines_ended + 1, ..Self::default() },
            _ => {
                self.lines_ended += std::mem::take(&mut self.carriage_returns);
                let is_byte_order_mark = c == '\u{feff}' && self.column == 0;
                self.column += u64::from(!is_byte_order_mark);
            }
        }
        position
    }
}

/// Lets old key files open that are in UTF-16 with no byte-order mark. Such text has a NUL as every
/// second byte, and its NULs are skipped. In any other text a NUL outside a comment is an error.
///
/// So a key in UTF-8 that was partly overwritten with zeros is refused. One in UTF-16 with no mark
/// still passes for a shorter key.
#[derive(Default)]
struct NulCheck {
    offset: u64,
    /// Whether a byte other than NUL has stood at an even offset, and at an odd one.
    has_text_at: [bool; 2],
    is_utf16_ruled_out: bool,
    first_skipped: Option<Position>,
}

impl NulCheck {
    /// Takes the next `bytes`, and returns how many come before the first that rules out UTF-16.
    fn len_that_may_be_utf16(&mut self, bytes: &[u8]) -> usize {
        let may_be_utf16 = |&&byte: &&u8| {
            self.has_text_at[(self.offset % 2) as usize] |= byte != 0;
            self.offset += 1;
            let is_endless = self.offset > MOST_LEADING_NULS && self.has_only_nuls();
            self.has_text_at != [true, true] && !is_endless
        };
        bytes.iter().take_while(may_be_utf16).count()
    }

    fn note_skipped(&mut self, position: Position) {
        self.first_skipped.get_or_insert(position);
    }

    /// Ends the skipping of NULs, and fails if one has been skipped already.
    fn rule_out_utf16(&mut self) -> Result<(), HexError> {
        self.is_utf16_ruled_out = true;
        match self.first_skipped {
            Some((line, column)) => Err(HexError::Invisible { line, column }),
            None => Ok(()),
        }
    }

    /// Fails if the text has ended with nothing but NULs.
    fn finish(&mut self) -> Result<(), HexError> {
        if self.has_only_nuls() { self.rule_out_utf16() } else { Ok(()) }
    }

    fn has_only_nuls(&self) -> bool {
        self.has_text_at == [false, false]
    }
}

/// Refuses a group with an odd number of digits, as soon as there are several groups.
#[derive(Default)]
struct GroupCheck {
    /// Where the latest group starts, or `None` before the first digit.
    start: Option<Position>,
    is_open: bool,
    is_odd: bool,
    has_several: bool,
}

impl GroupCheck {
    fn add_digit(&mut self, position: Position) -> Result<(), HexError> {
        if !self.is_open {
            self.has_several = self.start.is_some();
            self.check_latest_group()?;
            self.start = Some(position);
            self.is_open = true;
        }
        self.is_odd = !self.is_odd;
        Ok(())
    }

    fn cut(&mut self) -> Result<(), HexError> {
        self.is_open = false;
        self.check_latest_group()
    }

    fn check_latest_group(&self) -> Result<(), HexError> {
        match self.start {
            Some((line, column)) if self.is_odd && self.has_several => {
                Err(HexError::OddGroup { line, column })
            }
            _ => Ok(()),
        }
    }
}
