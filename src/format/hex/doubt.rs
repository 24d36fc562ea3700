//! The one rule for hex that is sound, but was probably meant otherwise.

/// Looks for groups of digits that suggest the offsets of a dump, or bytes without their leading
/// zero. White space ends a group, as a colon and a prefix do. Hex is doubtful if:
///
/// - on one line, the groups before the last differ in length, or the last is longer than they are;
/// - or a group of one digit has more digits after it.
#[derive(Default)]
pub struct DoubtCheck {
    /// The line of the latest group, and the digits that it has so far.
    line: u64,
    len: u64,
    is_open: bool,
    /// The length of the line's first group, once another has followed it.
    first_len: Option<u64>,
    doubtful_line: Option<u64>,
}

impl DoubtCheck {
    pub fn add_digit(&mut self, line: u64) {
        if !self.is_open {
            self.start_group(line);
        }
        self.len += 1;
        self.doubt_if(self.first_len.is_some_and(|first_len| self.len > first_len));
    }

    pub fn end_group(&mut self) {
        self.is_open = false;
    }

    /// The first line that is doubtful, in the text so far.
    pub fn doubtful_line(&self) -> Option<u64> {
        self.doubtful_line
    }

    fn start_group(&mut self, line: u64) {
        self.doubt_if(self.len == 1);
        if line == self.line {
            let first_len = *self.first_len.get_or_insert(self.len);
            self.doubt_if(self.len != first_len);
        } else {
            self.first_len = None;
        }
        self.line = line;
        self.len = 0;
        self.is_open = true;
    }

    fn doubt_if(&mut self, is_doubtful: bool) {
        if is_doubtful {
            self.doubtful_line.get_or_insert(self.line);
        }
    }
}
