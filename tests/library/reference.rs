//! A slow cipher that reads like `docs/cipher.md`. A ring is one big integer, and no code is
//! shared with the library.

use num_bigint::BigUint;

#[derive(Clone, Copy)]
pub struct Cipher {
    pub size: usize,
    pub adc: bool,
}

fn low_bits(value: BigUint, count: usize) -> BigUint {
    value & ((BigUint::from(1u8) << count) - 1u8)
}

pub fn to_bytes(value: &BigUint, len: usize) -> Vec<u8> {
    let mut bytes = value.to_bytes_le();
    bytes.resize(len, 0);
    bytes
}

impl Cipher {
    pub fn rot(self, ring: &BigUint, t: usize) -> BigUint {
        low_bits(ring >> t | ring << (self.size - t), self.size)
    }

    pub fn churn(self, ring: &BigUint, tumblers: &[u16]) -> BigUint {
        let rotations = tumblers.iter().map(|&t| self.rot(ring, t.into()));
        low_bits(
            rotations.fold(BigUint::ZERO, |a, b| if self.adc { a + b } else { a ^ b }),
            self.size,
        )
    }

    fn word(self, value: &BigUint, bit: usize) -> u16 {
        low_bits(value >> bit, self.size.ilog2() as usize).try_into().unwrap()
    }

    /// The Final Blocks that follow a Constant Bit Mask, until the ring is exhausted.
    pub fn final_blocks(
        self,
        mask: BigUint,
        iv: &[u8],
        count: usize,
        oscillator: bool,
        extra_churn: bool,
    ) -> impl Iterator<Item = BigUint> + use<> {
        let k = self.size.ilog2() as usize;
        let iv = BigUint::from_bytes_le(iv);
        let a = (BigUint::from(1u8) << 64) - 38242u32;
        let p = (&a << 320) - 1u8;
        let mut s: BigUint = (&mask + &iv) % (p - 1u8) + 1u8;
        let (mut ring, mut start) = (mask, 0);

        std::iter::from_fn(move || {
            let mut tumblers = Vec::new();
            let mut words = (start..=self.size - k).step_by(k).map(|bit| self.word(&ring, bit));
            for j in 0..count {
                let mut salt = self.word(&iv, j * k);
                if oscillator {
                    s = (&s >> 64) + ((&a * low_bits(s.clone(), 64)) << 256);
                    salt ^= self.word(&s, 0);
                }
                tumblers.push(words.find(|word| !tumblers.contains(&(word ^ salt)))? ^ salt);
            }

            ring = &ring >> (count * k) << (count * k);
            for (j, &tumbler) in tumblers.iter().enumerate() {
                ring |= BigUint::from(tumbler) << (j * k);
            }
            ring = self.churn(&ring, &tumblers);
            if extra_churn {
                let words: Vec<_> = (0..count).map(|j| self.word(&ring, j * k)).collect();
                ring = self.churn(&ring, &words);
            }
            start = self.size / 2;
            Some(ring.clone())
        })
    }
}
