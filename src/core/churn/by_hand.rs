//! The churn as done by hand, a bit at a time, for a ring of any size: §4's example has 6 bits.

use super::op::Op;

/// Stacks the rotations of `ring` and combines each column, from bit 0 on.
pub fn by_hand(op: Op, ring: &[bool], tumblers: &[u16]) -> Vec<bool> {
    let mut ones = vec![0u32; ring.len()];
    for &tumbler in tumblers {
        let (start, rest) = ring.split_at(usize::from(tumbler) % ring.len().max(1));
        ones.iter_mut()
            .zip(rest.iter().chain(start))
            .for_each(|(sum, &bit)| *sum += u32::from(bit));
    }
    let mut carry = 0;
    let column = |ones| {
        let sum = ones + carry;
        carry = if op == Op::Adc { sum / 2 } else { 0 };
        sum % 2 == 1
    };
    ones.into_iter().map(column).collect()
}
