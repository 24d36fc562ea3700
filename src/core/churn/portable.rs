//! The kernel for any CPU, in loops plain enough for the compiler to vectorise.
//!
//! It takes one group at a time over the whole ring. Holding a tile across groups, as the other
//! kernels do, makes the compiler fall back to scalar code.

use zeroize::Zeroizing;

use super::groups::{Groups, position, vectors};
use super::op::Op;
use crate::core::ring::{Padded, STANDARD_BYTES};

const WORDS: usize = STANDARD_BYTES / 8;

pub fn churn(op: Op, ring: &Padded, groups: &Groups, out: &mut [u8; STANDARD_BYTES]) {
    match op {
        Op::Xor => xor(ring, groups, out),
        Op::Adc => adc(ring, groups, out),
    }
}

/// Writes the XOR churn of `ring` to `out`.
///
/// The compiler vectorises a rotation in place only if it runs towards bit 0. So in place of each
/// doubling, `out` is rotated that way by 31 bits, which doubles it and also slides it down 4
/// bytes. To make up for that, each group's rows are read 4 bytes early for every slide to come. A
/// rotation loses no bits, so [`Groups::wrapped`] is not needed.
fn xor(ring: &Padded, groups: &Groups, out: &mut [u8; STANDARD_BYTES]) {
    out.fill(0);
    for (slides, rows) in (0..8).rev().zip(groups.iter()) {
        xor_rows(ring, rows, STANDARD_BYTES - 4 * slides, out);
        if slides > 0 {
            rotate_31(out);
        }
    }
}

#[inline(never)]
fn rotate_31(ring: &mut [u8; STANDARD_BYTES]) {
    let funnel =
        |low, high| (u32::from_le_bytes(low) >> 31 | u32::from_le_bytes(high) << 1).to_le_bytes();
    let words = ring.as_chunks_mut().0;
    let (first, last) = (words[0], words.len() - 1);
    for i in 0..last {
        words[i] = funnel(words[i], words[i + 1]);
    }
    words[last] = funnel(words[last], first);
}

#[inline(never)]
fn xor_rows(ring: &Padded, rows: &[u16], offset: usize, out: &mut [u8; STANDARD_BYTES]) {
    // A tile of 16 words fills eight 128-bit registers, half of what SSE2 has.
    const TILE: usize = 16;
    for (i, out) in out.as_chunks_mut::<8>().0.as_chunks_mut::<TILE>().0.iter_mut().enumerate() {
        let mut tile = out.map(u64::from_ne_bytes);
        for &row in rows {
            let row = vectors::<8, TILE>(ring, position(row, offset + 8 * TILE * i));
            for (word, &bytes) in tile.iter_mut().zip(row) {
                *word ^= u64::from_ne_bytes(bytes);
            }
        }
        *out = tile.map(u64::to_ne_bytes);
    }
}

fn adc(ring: &Padded, groups: &Groups, out: &mut [u8; STANDARD_BYTES]) {
    let (mut sums, mut highs) = (Zeroizing::new([0; WORDS]), Zeroizing::new([0; WORDS]));
    for rows in groups.iter() {
        double_and_add_rows(ring, rows, &mut sums, &mut highs);
    }
    let mut carry = groups.wrapped();
    for (i, word) in out.as_chunks_mut().0.iter_mut().enumerate() {
        let lows = sums[i].wrapping_sub(highs[i] << 32) + carry;
        *word = sums[i].wrapping_add(carry).to_le_bytes();
        carry = (highs[i] + (lows >> 32)) >> 32;
    }
}

#[inline(never)]
fn double_and_add_rows(
    ring: &Padded,
    rows: &[u16],
    sums: &mut [u64; WORDS],
    highs: &mut [u64; WORDS],
) {
    const TILE: usize = 8;
    let tiles = sums.as_chunks_mut::<TILE>().0.iter_mut().zip(highs.as_chunks_mut::<TILE>().0);
    for (i, (sums_out, highs_out)) in tiles.enumerate() {
        let (mut sums, mut highs) = (sums_out.map(|s| s << 1), highs_out.map(|h| h << 1));
        for &row in rows {
            let row = vectors::<8, TILE>(ring, position(row, 8 * TILE * i));
            for j in 0..TILE {
                let word = u64::from_le_bytes(row[j]);
                sums[j] = sums[j].wrapping_add(word);
                highs[j] = highs[j].wrapping_add(word >> 32);
            }
        }
        (*sums_out, *highs_out) = (sums, highs);
    }
}

/// XORs `bits` over the start of `data`. It is inlined so that it gets its caller's vector width.
#[inline(always)]
pub fn xor_bytes(data: &mut [u8], bits: &[u8]) {
    for (byte, bit) in data.iter_mut().zip(bits) {
        *byte ^= bit;
    }
}
