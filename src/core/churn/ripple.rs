//! The last step of a vector ADC: single carries that run on through lanes of all ones.

/// Follows the carries through one vector of `LANES` lanes after another.
#[derive(Default)]
pub struct Ripple<const LANES: usize> {
    carry: u32,
}

impl<const LANES: usize> Ripple<LANES> {
    /// Takes a bit for each lane that wrapped and for each that is all ones, and returns a bit
    /// for each lane that must gain 1. Adding the two masks makes the carries run as they would
    /// through the lanes.
    #[inline(always)]
    pub fn next(&mut self, wrapped: u32, full: u32) -> u32 {
        let sum = (wrapped << 1 | self.carry) + full;
        self.carry = sum >> LANES;
        sum ^ full
    }
}
