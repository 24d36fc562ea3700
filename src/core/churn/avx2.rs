//! The AVX2 kernel.

use std::arch::x86_64::*;

use super::groups::{Groups, position, vectors};
use super::ripple::Ripple;
use crate::core::ring::{Padded, STANDARD_BYTES, wipe};

/// Bytes in a vector.
const V: usize = 32;

/// Vectors in a tile of the XOR kernel. The tile then has 32 lanes of 64 bits, so one more vector
/// can hold a byte of spilled bits for each lane.
const N: usize = 8;
type Tile = [__m256i; N];

/// The ring with each vector stored twice: cache line `i` holds vectors `i` and `i + 1`.
///
/// Every other load from a plain ring straddles two cache lines, and such loads are the
/// bottleneck. Here any 32 bytes of the ring lie within one line. The last lines repeat the first.
#[derive(Clone)]
#[repr(align(64))]
pub struct Overlapped([[[u8; V]; 2]; STANDARD_BYTES / V + N]);

impl Overlapped {
    pub fn new() -> Box<Self> {
        Box::new(Self([[[0; V]; 2]; _]))
    }

    #[target_feature(enable = "avx2")]
    fn fill(&mut self, ring: &[u8; STANDARD_BYTES]) {
        let vectors = ring.as_chunks::<V>().0;
        let (lines, repeated) = self.0.split_at_mut(vectors.len());
        for (line, pair) in lines.iter_mut().zip(vectors.windows(2)) {
            *line = [pair[0], pair[1]];
        }
        lines[vectors.len() - 1] = [vectors[vectors.len() - 1], vectors[0]];
        repeated.copy_from_slice(&lines[..N]);
    }

    /// Turns a byte `offset` in the ring into an offset in this layout. Of the byte's two copies,
    /// it gives the one in the first half of a cache line.
    fn offset_of(offset: u16) -> u16 {
        offset + offset / V as u16 * V as u16
    }

    /// Loads the vectors that one rotation of the ring adds to one tile of the output. `row` is
    /// where the rotation starts, as [`offset_of`](Self::offset_of) gives it, and `tile` is the
    /// tile's first byte in the output.
    #[target_feature(enable = "avx2")]
    fn tile(&self, row: u16, tile: usize) -> Tile {
        let start = (usize::from(row) + 2 * tile) % (2 * STANDARD_BYTES);
        let bytes = &self.0.as_flattened().as_flattened()[start..][..(2 * N - 1) * V];
        std::array::from_fn(|j| load(&bytes.as_chunks().0[2 * j]))
    }
}

impl Drop for Overlapped {
    fn drop(&mut self) {
        wipe(self.0.as_flattened_mut().as_flattened_mut());
    }
}

/// Replaces the first `len` bytes of `ring` by those of its XOR churn. It reads from `copy` and
/// writes in place, which keeps all the memory that it uses within 32 KiB.
///
/// Each 64-bit lane is doubled by itself. The bits that it spills are collected in a byte, and go
/// into the lane above once, when the tile is done.
#[target_feature(enable = "avx2")]
pub fn xor(
    ring: &mut [u8; STANDARD_BYTES],
    copy: &mut Overlapped,
    groups: &mut Groups,
    len: usize,
) {
    copy.fill(ring);
    groups.map_rows(Overlapped::offset_of);
    let mut spills_below = _mm_set1_epi8(groups.wrapped() as i8);
    for (i, out) in ring[..len].as_chunks_mut::<V>().0.as_chunks_mut::<N>().0.iter_mut().enumerate()
    {
        let mut tile = [_mm256_setzero_si256(); N];
        let mut spills = _mm256_setzero_si256();
        for (group, rows) in groups.iter().enumerate() {
            if group > 0 {
                spills = _mm256_sub_epi8(_mm256_add_epi8(spills, spills), top_bit_masks(&tile));
                tile = tile.map(|vector| _mm256_add_epi64(vector, vector));
            }
            for &row in rows {
                let row = copy.tile(row, V * N * i);
                for j in 0..N {
                    tile[j] = _mm256_xor_si256(tile[j], row[j]);
                }
            }
        }
        let spills = spills_moved_up(spills, &mut spills_below);
        for j in 0..N {
            store(&mut out[j], _mm256_xor_si256(tile[j], spills[j]));
        }
    }
}

/// A byte for each lane of `tile`: -1 if its top bit is set, and else 0. The low half has lanes 0
/// and 1 of each vector in turn, and the high half has lanes 2 and 3.
#[target_feature(enable = "avx2")]
fn top_bit_masks(tile: &Tile) -> __m256i {
    let high_words = |j: usize| {
        let (one, next) = (_mm256_castsi256_ps(tile[j]), _mm256_castsi256_ps(tile[j + 1]));
        _mm256_castps_si256(_mm256_shuffle_ps::<0b11_01_11_01>(one, next))
    };
    // Packing saturates, and so keeps each sign.
    let first = _mm256_packs_epi32(high_words(0), high_words(2));
    let second = _mm256_packs_epi32(high_words(4), high_words(6));
    _mm256_cmpgt_epi8(_mm256_setzero_si256(), _mm256_packs_epi16(first, second))
}

/// Turns `spills`, a byte for each lane, into a tile with each byte at the bottom of the next lane
/// up. The lowest lane gets the top byte of `below`, from the tile before. `below` is then set for
/// the next tile.
#[target_feature(enable = "avx2")]
fn spills_moved_up(spills: __m256i, below: &mut __m128i) -> Tile {
    let (lanes_01, lanes_23) =
        (_mm256_castsi256_si128(spills), _mm256_extracti128_si256::<1>(spills));
    let first = _mm_unpacklo_epi16(lanes_01, lanes_23);
    let second = _mm_unpackhi_epi16(lanes_01, lanes_23);
    let mut moved = [_mm_alignr_epi8::<15>(first, *below), _mm_alignr_epi8::<15>(second, first)];
    *below = second;
    std::array::from_fn(|j| {
        let four_bytes = moved[j / 4];
        moved[j / 4] = _mm_srli_si128::<4>(four_bytes);
        _mm256_cvtepu8_epi64(four_bytes)
    })
}

#[target_feature(enable = "avx2")]
pub fn xor_bytes(data: &mut [u8], bits: &[u8]) {
    super::portable::xor_bytes(data, bits);
}

#[target_feature(enable = "avx2")]
pub fn adc(ring: &Padded, groups: &Groups, out: &mut [u8]) {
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

            // Each lane gained so little that it wrapped exactly if its top bit went from 1 to 0.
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

/// Moves each lane of `vector` up by one, and fills the lowest from the lowest lane of `spill`. The
/// lane that falls off the top goes there in turn, for the next call.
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
