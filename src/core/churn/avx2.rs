//! The AVX2 kernel.

use std::arch::x86_64::*;

use super::Op;
use super::carry::{overflow, resolve};
use super::groups::{Groups, position, vectors};
use crate::core::ring::{Padded, STANDARD_BYTES};

/// Bytes in a vector.
const V: usize = 32;

#[target_feature(enable = "avx2")]
pub fn churn(op: Op, ring: &Padded, groups: &Groups, out: &mut [u8; STANDARD_BYTES]) {
    match op {
        Op::Xor => xor(ring, groups, out),
        Op::Adc => adc(ring, groups, out),
    }
}

#[target_feature(enable = "avx2")]
fn xor(ring: &Padded, groups: &Groups, out: &mut [u8; STANDARD_BYTES]) {
    const N: usize = 8;
    // For each doubling, the bit that left the top of the previous tile, in the lowest lane.
    let mut spills = [_mm256_setzero_si256(); 8];
    for (i, out) in out.as_chunks_mut::<V>().0.as_chunks_mut::<N>().0.iter_mut().enumerate() {
        let mut tile = [_mm256_setzero_si256(); N];
        for (group, (rows, spill)) in groups.iter().zip(&mut spills).enumerate() {
            if group > 0 {
                for vector in &mut tile {
                    let tops = _mm256_srli_epi64::<63>(*vector);
                    let moved_up = _mm256_permute4x64_epi64::<0b10_01_00_11>(tops);
                    let bottoms = _mm256_blend_epi32::<0b11>(moved_up, *spill);
                    *vector = _mm256_or_si256(_mm256_add_epi64(*vector, *vector), bottoms);
                    *spill = moved_up;
                }
            }
            for &row in rows {
                let row = vectors::<V, N>(ring, position(row, V * N * i));
                for j in 0..N {
                    tile[j] = _mm256_xor_si256(tile[j], load(&row[j]));
                }
            }
        }
        for j in 0..N {
            store(&mut out[j], tile[j]);
        }
    }
    out[0] ^= groups.wrapped() as u8;
}

#[target_feature(enable = "avx2")]
fn adc(ring: &Padded, groups: &Groups, out: &mut [u8; STANDARD_BYTES]) {
    const N: usize = 4;
    let mut carry = groups.wrapped();
    for (i, out) in out.as_chunks_mut::<{ V * N }>().0.iter_mut().enumerate() {
        let (mut sums, mut highs) = ([_mm256_setzero_si256(); N], [_mm256_setzero_si256(); N]);
        for rows in groups.iter() {
            for vector in sums.iter_mut().chain(&mut highs) {
                *vector = _mm256_add_epi64(*vector, *vector);
            }
            for &row in rows {
                let row = vectors::<V, N>(ring, position(row, V * N * i));
                for j in 0..N {
                    let vector = load(&row[j]);
                    sums[j] = _mm256_add_epi64(sums[j], vector);
                    highs[j] = _mm256_add_epi64(highs[j], _mm256_srli_epi64::<32>(vector));
                }
            }
        }
        let (sums, highs) = (sums.map(lanes), highs.map(lanes));
        let (sums, highs) = (sums.as_flattened(), highs.as_flattened());
        let overflows: [u64; V * N / 8] = std::array::from_fn(|j| overflow(sums[j], highs[j]));
        carry = resolve(sums, &overflows, carry, out);
    }
}

#[target_feature(enable = "avx2")]
fn load(bytes: &[u8; V]) -> __m256i {
    // SAFETY: the reference covers the 32 bytes read, and this load needs no alignment.
    unsafe { _mm256_loadu_si256(bytes.as_ptr().cast()) }
}

#[target_feature(enable = "avx2")]
fn store(bytes: &mut [u8; V], vector: __m256i) {
    // SAFETY: the reference covers the 32 bytes written, and this store needs no alignment.
    unsafe { _mm256_storeu_si256(bytes.as_mut_ptr().cast(), vector) }
}

fn lanes(vector: __m256i) -> [u64; V / 8] {
    // SAFETY: both types are 32 bytes of plain integers.
    unsafe { std::mem::transmute(vector) }
}
