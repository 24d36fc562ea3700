//! The NEON kernel, for 64-bit ARM. It does only XOR, and leaves ADC to the portable kernel.

use std::arch::aarch64::*;

use super::groups::{Groups, position, vectors};
use crate::core::ring::Padded;

/// Bytes in a vector.
const V: usize = 16;

/// Eight vectors, which are half of a tile. They have sixteen 64-bit lanes, so one more vector can
/// hold a byte of spilled bits for each lane.
type Octet = [uint8x16_t; 8];

/// Vectors in a tile, which is the piece of the output that is made at one time.
const N: usize = 16;

/// Writes the XOR churn of `ring` to `out`.
///
/// Each 64-bit lane is doubled by itself. The bits that it spills are collected in a byte, and go
/// into the lane above once, when the tile is done.
#[target_feature(enable = "neon")]
pub fn xor(ring: &Padded, groups: &Groups, out: &mut [u8]) {
    let mut spills_below = vdupq_n_u8(groups.wrapped() as u8);
    for (i, out) in out.as_chunks_mut::<V>().0.as_chunks_mut::<N>().0.iter_mut().enumerate() {
        let mut tile: [Octet; 2] = [[vdupq_n_u8(0); 8]; 2];
        let mut spills = [vdupq_n_u8(0); 2];
        for (group, rows) in groups.iter().enumerate() {
            if group > 0 {
                for (octet, spills) in tile.iter_mut().zip(&mut spills) {
                    *spills = vsraq_n_u8::<7>(vaddq_u8(*spills, *spills), top_bytes(octet));
                    octet.iter_mut().for_each(|vector| *vector = double(*vector));
                }
            }
            for &row in rows {
                let row = vectors::<V, N>(ring, position(row, V * N * i));
                for j in 0..N {
                    tile[j / 8][j % 8] = veorq_u8(tile[j / 8][j % 8], load(&row[j]));
                }
            }
        }
        let moved_up =
            [vextq_u8::<15>(spills_below, spills[0]), vextq_u8::<15>(spills[0], spills[1])];
        spills_below = spills[1];
        for j in 0..N {
            store(
                &mut out[j],
                veorq_u8(tile[j / 8][j % 8], two_bytes_as_lanes(moved_up[j / 8], j % 8)),
            );
        }
    }
}

#[target_feature(enable = "neon")]
fn double(vector: uint8x16_t) -> uint8x16_t {
    let lanes = vreinterpretq_u64_u8(vector);
    vreinterpretq_u8_u64(vaddq_u64(lanes, lanes))
}

/// The top byte of each 64-bit lane of `octet`, in order. It takes three rounds, each of which
/// keeps the odd bytes of two vectors.
#[target_feature(enable = "neon")]
fn top_bytes(octet: &Octet) -> uint8x16_t {
    let of_two = |j: usize| vuzp2q_u8(octet[j], octet[j + 1]);
    let of_four = |j: usize| vuzp2q_u8(of_two(j), of_two(j + 2));
    vuzp2q_u8(of_four(0), of_four(4))
}

/// A vector whose two 64-bit lanes hold bytes `2 * pair` and `2 * pair + 1` of `bytes`.
#[target_feature(enable = "neon")]
fn two_bytes_as_lanes(bytes: uint8x16_t, pair: usize) -> uint8x16_t {
    // An index that is out of range gives zero.
    let mut indexes = [u8::MAX; V];
    indexes[0] = 2 * pair as u8;
    indexes[8] = 2 * pair as u8 + 1;
    vqtbl1q_u8(bytes, load(&indexes))
}

#[target_feature(enable = "neon")]
fn load(bytes: &[u8; V]) -> uint8x16_t {
    // SAFETY: the reference covers the 16 bytes read, and this load needs no alignment.
    unsafe { vld1q_u8(bytes.as_ptr()) }
}

#[target_feature(enable = "neon")]
fn store(bytes: &mut [u8; V], vector: uint8x16_t) {
    // SAFETY: the reference covers the 16 bytes written, and this store needs no alignment.
    unsafe { vst1q_u8(bytes.as_mut_ptr(), vector) }
}
