//! The last step of ADC in a vector kernel: passing each carry of 1 up through lanes of all ones.

/// The carry that passes from one vector of `LANES` lanes to the next.
#[derive(Default)]
pub struct Ripple<const LANES: usize> {
    carry: u32,
}

impl<const LANES: usize> Ripple<LANES> {
    /// Works out which lanes of the next vector gain a carry of 1, and returns a bit for each.
    ///
    /// `wrapped` has a bit for each lane whose sum wrapped, and `full` for each lane that is all
    /// ones. Adding the two masks makes the carries run as they would through the lanes.
    #[inline(always)]
    pub fn next(&mut self, wrapped: u32, full: u32) -> u32 {
        let sum = (wrapped << 1 | self.carry) + full;
        self.carry = sum >> LANES;
        sum ^ full
    }
}
