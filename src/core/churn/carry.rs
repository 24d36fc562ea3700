//! Carries for ADC, resolved once a word and not once a rotation.
//!
//! For each 64-bit word a kernel keeps two sums: of the words, wrapping, and of their high
//! halves, which cannot wrap. Together they tell how often the first one wrapped.

/// How many times `sum` wrapped, given the matching sum of high halves.
#[inline(always)]
pub fn overflow(sum: u64, highs: u64) -> u64 {
    let lows = sum.wrapping_sub(highs << 32);
    (highs + (lows >> 32)) >> 32
}

/// Writes `sums` to `out` with each word's overflow carried into the next, and `carry` into the
/// first. Returns the carry out of the last.
#[inline(always)]
pub fn resolve(sums: &[u64], overflows: &[u64], mut carry: u64, out: &mut [u8]) -> u64 {
    for ((sum, overflow), word) in sums.iter().zip(overflows).zip(out.as_chunks_mut().0) {
        let (total, wrapped) = sum.overflowing_add(carry);
        *word = total.to_le_bytes();
        carry = overflow + u64::from(wrapped);
    }
    carry
}
