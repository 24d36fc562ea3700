//! The AVX-512 kernel. It needs the byte permutes of VBMI and the funnel shifts of VBMI2.

use std::arch::x86_64::*;

use super::groups::{Groups, position, vectors};
use super::op::Op;
use super::ripple::Ripple;
use crate::core::ring::Padded;

/// Bytes in a vector.
const V: usize = 64;

/// The truth table of a three-way XOR.
const XOR3: i32 = 0x96;

#[target_feature(enable = "avx512f,avx512bw,avx512vbmi,avx512vbmi2")]
pub fn churn(op: Op, ring: &Padded, groups: &Groups, out: &mut [u8]) {
    match op {
        Op::Xor => xor(ring, groups, out),
        Op::Adc => adc(ring, groups, out),
    }
}

/// Writes the XOR churn of `ring` to `out`.
///
/// Nearly every unaligned vector straddles two cache lines, and such loads are the bottleneck. So
/// rows go in pairs: one is loaded unaligned, and the other is cut from aligned vectors by the
/// shuffle unit, which would otherwise idle.
#[target_feature(enable = "avx512f,avx512bw,avx512vbmi,avx512vbmi2")]
fn xor(ring: &Padded, groups: &Groups, out: &mut [u8]) {
    const N: usize = 16;
    let byte_numbers = load(&std::array::from_fn(|i| i as u8));
    // For each doubling, the last vector of the previous tile before it was doubled.
    let mut belows = [_mm512_setzero_si512(); 8];
    for (i, out) in out.as_chunks_mut::<V>().0.as_chunks_mut::<N>().0.iter_mut().enumerate() {
        let mut tile = [_mm512_setzero_si512(); N];
        for (group, (rows, below)) in groups.iter().zip(&mut belows).enumerate() {
            if group > 0 {
                for vector in &mut tile {
                    let lanes_below = _mm512_alignr_epi64::<7>(*vector, *below);
                    *below = *vector;
                    *vector = _mm512_shldi_epi64::<1>(*vector, lanes_below);
                }
            }
            let (pairs, odd_one) = rows.as_chunks();
            for &[first, second] in pairs {
                let direct = vectors::<V, N>(ring, position(first, V * N * i));
                let start = position(second, V * N * i);
                let lines = vectors::<V, { N + 1 }>(ring, start - start % V);
                let cut = _mm512_add_epi8(byte_numbers, _mm512_set1_epi8((start % V) as i8));
                for j in 0..N {
                    let shuffled =
                        _mm512_permutex2var_epi8(load(&lines[j]), cut, load(&lines[j + 1]));
                    tile[j] =
                        _mm512_ternarylogic_epi64::<XOR3>(tile[j], shuffled, load(&direct[j]));
                }
            }
            if let [row] = *odd_one {
                let row = vectors::<V, N>(ring, position(row, V * N * i));
                for j in 0..N {
                    tile[j] = _mm512_xor_si512(tile[j], load(&row[j]));
                }
            }
        }
        for j in 0..N {
            store(&mut out[j], tile[j]);
        }
    }
    out[0] ^= groups.wrapped() as u8;
}

#[target_feature(enable = "avx512f")]
fn adc(ring: &Padded, groups: &Groups, out: &mut [u8]) {
    const N: usize = 8;
    let mut overflows_below = _mm512_set1_epi64(groups.wrapped() as i64);
    let mut ripple = Ripple::<{ V / 8 }>::default();
    for (i, out) in out.as_chunks_mut::<V>().0.as_chunks_mut::<N>().0.iter_mut().enumerate() {
        let (mut sums, mut highs) = ([_mm512_setzero_si512(); N], [_mm512_setzero_si512(); N]);
        for rows in groups.iter() {
            for j in 0..N {
                sums[j] = _mm512_add_epi64(sums[j], sums[j]);
                highs[j] = _mm512_add_epi64(highs[j], highs[j]);
            }
            for &row in rows {
                let row = vectors::<V, N>(ring, position(row, V * N * i));
                for j in 0..N {
                    let vector = load(&row[j]);
                    sums[j] = _mm512_add_epi64(sums[j], vector);
                    highs[j] = _mm512_add_epi64(highs[j], _mm512_srli_epi64::<32>(vector));
                }
            }
        }
        for j in 0..N {
            let lows = _mm512_sub_epi64(sums[j], _mm512_slli_epi64::<32>(highs[j]));
            let overflows =
                _mm512_srli_epi64::<32>(_mm512_add_epi64(highs[j], _mm512_srli_epi64::<32>(lows)));
            let totals =
                _mm512_add_epi64(sums[j], _mm512_alignr_epi64::<7>(overflows, overflows_below));
            overflows_below = overflows;

            let ones = _mm512_set1_epi64(-1);
            let wrapped = _mm512_cmplt_epu64_mask(totals, sums[j]);
            let carried = ripple.next(wrapped.into(), _mm512_cmpeq_epi64_mask(totals, ones).into());
            store(&mut out[j], _mm512_mask_sub_epi64(totals, carried as u8, totals, ones));
        }
    }
}

#[target_feature(enable = "avx512f")]
fn load(bytes: &[u8; V]) -> __m512i {
    // SAFETY: the reference covers the 64 bytes read, and this load needs no alignment.
    unsafe { _mm512_loadu_si512(bytes.as_ptr().cast()) }
}

#[target_feature(enable = "avx512f")]
fn store(bytes: &mut [u8; V], vector: __m512i) {
    // SAFETY: the reference covers the 64 bytes written, and this store needs no alignment.
    unsafe { _mm512_storeu_si512(bytes.as_mut_ptr().cast(), vector) }
}
