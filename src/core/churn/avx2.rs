//! The AVX2 kernel.

use std::arch::x86_64::*;

use super::groups::{Groups, position, vectors};
use super::op::Op;
use super::ripple::Ripple;
use crate::core::ring::Padded;

/// Bytes in a vector.
const V: usize = 32;

#[target_feature(enable = "avx2")]
pub fn churn(op: Op, ring: &Padded, groups: &Groups, out: &mut [u8]) {
    match op {
        Op::Xor => xor(ring, groups, out),
        Op::Adc => adc(ring, groups, out),
    }
}

#[target_feature(enable = "avx2")]
fn xor(ring: &Padded, groups: &Groups, out: &mut [u8]) {
    const N: usize = 8;
    // For each doubling, the bit that left the top of the previous tile, in the lowest lane.
    let mut spills = [_mm256_setzero_si256(); 8];
    for (i, out) in out.as_chunks_mut::<V>().0.as_chunks_mut::<N>().0.iter_mut().enumerate() {
        let mut tile = [_mm256_setzero_si256(); N];
        for (group, (rows, spill)) in groups.iter().zip(&mut spills).enumerate() {
            if group > 0 {
                for vector in &mut tile {
                    let bottoms = move_up(_mm256_srli_epi64::<63>(*vector), spill);
                    *vector = _mm256_or_si256(_mm256_add_epi64(*vector, *vector), bottoms);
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
fn adc(ring: &Padded, groups: &Groups, out: &mut [u8]) {
    const N: usize = 4;
    let mut spill = _mm256_set1_epi64x(groups.wrapped() as i64);
    let mut ripple = Ripple::<{ V / 8 }>::default();
    for (i, out) in out.as_chunks_mut::<V>().0.as_chunks_mut::<N>().0.iter_mut().enumerate() {
        let (mut sums, mut highs) = ([_mm256_setzero_si256(); N], [_mm256_setzero_si256(); N]);
        for rows in groups.iter() {
            for j in 0..N {
                sums[j] = _mm256_add_epi64(sums[j], sums[j]);
                highs[j] = _mm256_add_epi64(highs[j], highs[j]);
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
        for j in 0..N {
            let lows = _mm256_sub_epi64(sums[j], _mm256_slli_epi64::<32>(highs[j]));
            let overflows =
                _mm256_srli_epi64::<32>(_mm256_add_epi64(highs[j], _mm256_srli_epi64::<32>(lows)));
            let totals = _mm256_add_epi64(sums[j], move_up(overflows, &mut spill));

            // So little was added that a lane wrapped exactly if its top bit went from 1 to 0.
            let wrapped = top_bits(_mm256_andnot_si256(totals, sums[j]));
            let full = top_bits(_mm256_cmpeq_epi64(totals, _mm256_set1_epi64x(-1)));
            let carried = _mm256_set1_epi64x(ripple.next(wrapped, full).into());
            let by_lane = _mm256_srlv_epi64(carried, _mm256_setr_epi64x(0, 1, 2, 3));
            store(
                &mut out[j],
                _mm256_add_epi64(totals, _mm256_and_si256(by_lane, _mm256_set1_epi64x(1))),
            );
        }
    }
}

/// Moves each lane up by one. The lowest lane of `spill` comes in, and the top one takes its place.
#[target_feature(enable = "avx2")]
fn move_up(vector: __m256i, spill: &mut __m256i) -> __m256i {
    let rotated = _mm256_permute4x64_epi64::<0b10_01_00_11>(vector);
    _mm256_blend_epi32::<0b11>(rotated, std::mem::replace(spill, rotated))
}

#[target_feature(enable = "avx2")]
fn top_bits(vector: __m256i) -> u32 {
    _mm256_movemask_pd(_mm256_castsi256_pd(vector)) as u32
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
