//! The victim, who keeps the seed secret and draws every IV at random.

use rand_mt::Mt64;
use tumbler_cipher::internal::CipherError;
use tumbler_cipher::internal::seed::Seed;

use crate::public::{Cipher, Sample, first_block};

/// A uniformly random seed of `bits` bits, from 1 to 64.
pub fn random_seed(bits: usize, random: &mut Mt64) -> Result<Seed, CipherError> {
    let number = random.next_u64() >> (64 - bits);
    Seed::from_be_bytes(&number.to_be_bytes())
}

/// Draws `count` IVs, and makes the first block of each under `seed`.
pub fn make_samples(
    cipher: &Cipher,
    seed: &Seed,
    count: usize,
    random: &mut Mt64,
) -> Result<Vec<Sample>, CipherError> {
    let mut generator = cipher.generator(seed)?;
    let mut samples = Vec::with_capacity(count);
    for _ in 0..count {
        let iv = random_iv(cipher.iv_bits(), random);
        let block = first_block(&mut generator, &iv)?.to_vec();
        samples.push(Sample { iv, block });
    }
    Ok(samples)
}

/// An IV of `bits` uniformly random bits. The rest of its last byte is 0, because those bits would
/// salt one more tumbler.
fn random_iv(bits: usize, random: &mut Mt64) -> Vec<u8> {
    let mut iv = vec![0; bits.div_ceil(8)];
    random.fill_bytes(&mut iv);
    let spare_bits = 8 * iv.len() - bits;
    if let Some(last) = iv.last_mut() {
        *last &= u8::MAX >> spare_bits;
    }
    iv
}
