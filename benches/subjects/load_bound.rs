//! The load bound: a loop that only XORs the unaligned loads that a churn makes.
//! It shifts nothing and salts nothing, so its result is not a churn.

const RING: usize = 8192;

/// A ring with room for the widest tile to run past its end.
#[repr(align(64))]
pub struct Padded(pub [u8; RING + 512]);

/// Uses the widest vectors that the CPU has.
pub fn xor_loads(ring: &Padded, tumblers: &[u16], out: &mut Padded) {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx512f") {
        // SAFETY: the feature was just detected.
        return unsafe { x86::avx512(ring, tumblers, out) };
    } else if is_x86_feature_detected!("avx2") {
        // SAFETY: the feature was just detected.
        return unsafe { x86::avx2(ring, tumblers, out) };
    }
    tiles::<16, _>(
        ring,
        tumblers,
        out,
        [0; 16],
        |a, b| std::array::from_fn(|i| a[i] ^ b[i]),
        |&v| v,
        |v| v,
    );
}

/// Tiles of eight vectors of `V` bytes, each the XOR of one load for every tumbler.
#[inline(always)]
fn tiles<const V: usize, T: Copy>(
    ring: &Padded,
    tumblers: &[u16],
    out: &mut Padded,
    zero: T,
    xor: impl Fn(T, T) -> T,
    load: impl Fn(&[u8; V]) -> T,
    bytes: impl Fn(T) -> [u8; V],
) {
    for start in (0..RING).step_by(8 * V) {
        let mut tile = [zero; 8];
        for &tumbler in tumblers {
            let row = ring.0[(start + usize::from(tumbler / 8)) % RING..][..8 * V].as_chunks().0;
            for j in 0..8 {
                tile[j] = xor(tile[j], load(&row[j]));
            }
        }
        for (out, vector) in out.0[start..][..8 * V].as_chunks_mut().0.iter_mut().zip(tile) {
            *out = bytes(vector);
        }
    }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;
    use std::mem::transmute;

    use super::{Padded, tiles};

    #[target_feature(enable = "avx512f")]
    pub fn avx512(ring: &Padded, tumblers: &[u16], out: &mut Padded) {
        // SAFETY: a vector and an array of as many bytes are both plain data.
        let load = |&v: &[u8; 64]| unsafe { transmute::<[u8; 64], __m512i>(v) };
        // SAFETY: as above.
        let bytes = |v| unsafe { transmute::<__m512i, [u8; 64]>(v) };
        tiles(
            ring,
            tumblers,
            out,
            _mm512_setzero_si512(),
            |a, b| _mm512_xor_si512(a, b),
            load,
            bytes,
        );
    }

    #[target_feature(enable = "avx2")]
    pub fn avx2(ring: &Padded, tumblers: &[u16], out: &mut Padded) {
        // SAFETY: a vector and an array of as many bytes are both plain data.
        let load = |&v: &[u8; 32]| unsafe { transmute::<[u8; 32], __m256i>(v) };
        // SAFETY: as above.
        let bytes = |v| unsafe { transmute::<__m256i, [u8; 32]>(v) };
        tiles(
            ring,
            tumblers,
            out,
            _mm256_setzero_si256(),
            |a, b| _mm256_xor_si256(a, b),
            load,
            bytes,
        );
    }
}
