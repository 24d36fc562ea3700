//! The churn for rings below the standard size, 32 bits at a time.

use super::op::Op;
use crate::core::ring::Padded;

pub fn churn(op: Op, ring: &Padded, tumblers: &[u16], out: &mut [u8]) {
    let last_bit = 8 * out.len() - 1;
    let mut carry = 0;
    for (i, word) in out.as_chunks_mut().0.iter_mut().enumerate() {
        let rotations = tumblers.iter().map(|&tumbler| {
            let bit = (32 * i + usize::from(tumbler)) & last_bit;
            let window = ring.0[bit / 8..].first_chunk().map_or(0, |&w| u64::from_le_bytes(w));
            u64::from((window >> (bit % 8)) as u32)
        });
        let combined = match op {
            Op::Xor => rotations.fold(0, |a, b| a ^ b),
            Op::Adc => rotations.sum::<u64>() + carry,
        };
        *word = (combined as u32).to_le_bytes();
        carry = combined >> 32;
    }
}
