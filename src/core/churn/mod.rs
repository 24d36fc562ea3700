//! The churn (§2, §3): a ring replaced by the XOR or the sum of its rotations.
//!
//! This file is the one place that picks a kernel. The kernels share the method in `groups.rs`.
//! Which addresses they read depends on the tumblers, so none is constant-time.

#![allow(unsafe_code, reason = "vector loads and stores, and calls into detected CPU features")]

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod by_hand;
mod groups;
mod op;
mod portable;
#[cfg(target_arch = "x86_64")]
mod ripple;
mod study;

use std::sync::OnceLock;

pub use self::by_hand::by_hand;
use self::groups::Groups;
pub use self::op::Op;
use super::error::CipherError;
use super::ring::{Ring, RingSize, STANDARD_BYTES};

/// The widest tile of any kernel, in bytes.
const TILE: usize = 1024;

static CHOSEN: OnceLock<Kernel> = OnceLock::new();

/// A kernel that this CPU can run. Only CPU detection makes one.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Kernel(Isa);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Isa {
    Avx512,
    Avx2,
    Portable,
}

impl Isa {
    const FASTEST_FIRST: [Self; 3] = [Self::Avx512, Self::Avx2, Self::Portable];

    /// The kernel's name, and what it needs of the CPU.
    fn describe(self) -> (&'static str, &'static str) {
        match self {
            Self::Avx512 => ("avx512", "AVX-512 with VBMI and VBMI2"),
            Self::Avx2 => ("avx2", "AVX2"),
            Self::Portable => ("portable", "nothing"),
        }
    }

    fn detect(self) -> Option<Kernel> {
        let present = match self {
            #[cfg(target_arch = "x86_64")]
            Self::Avx512 => {
                is_x86_feature_detected!("avx512f")
                    && is_x86_feature_detected!("avx512bw")
                    && is_x86_feature_detected!("avx512vbmi")
                    && is_x86_feature_detected!("avx512vbmi2")
            }
            #[cfg(target_arch = "x86_64")]
            Self::Avx2 => is_x86_feature_detected!("avx2"),
            other => other == Self::Portable,
        };
        present.then_some(Kernel(self))
    }
}

impl Kernel {
    /// The fastest kernel that this CPU can run.
    pub fn best() -> Self {
        Isa::FASTEST_FIRST.into_iter().find_map(Isa::detect).unwrap_or(Self(Isa::Portable))
    }

    /// The kernel of this process: the best, unless another was forced first.
    pub fn chosen() -> Self {
        *CHOSEN.get_or_init(Self::best)
    }

    pub fn force(self) {
        let _ = CHOSEN.set(self);
    }

    /// Every kernel's name, whether or not this CPU can run it.
    pub fn names() -> [&'static str; 3] {
        Isa::FASTEST_FIRST.map(|isa| isa.describe().0)
    }

    pub fn named(name: &str) -> Result<Self, CipherError> {
        let isa = Isa::FASTEST_FIRST
            .into_iter()
            .find(|isa| isa.describe().0.eq_ignore_ascii_case(name))
            .ok_or(CipherError::UnknownKernel)?;
        let (name, needs) = isa.describe();
        isa.detect().ok_or(CipherError::UnsupportedKernel { name, needs })
    }

    pub fn name(self) -> &'static str {
        self.0.describe().0
    }
}

/// A kernel and an operation, with the scratch space to churn rings of one size.
#[derive(Clone)]
pub struct Churn {
    kernel: Kernel,
    op: Op,
    groups: Groups,
    spare: Ring,
}

impl Churn {
    pub fn new(kernel: Kernel, op: Op, size: RingSize) -> Self {
        Self { kernel, op, groups: Groups::default(), spare: Ring::zeros(size) }
    }

    /// Replaces `ring` by the combination of its rotations by `tumblers`, repeats included.
    pub fn apply(&mut self, ring: &mut Ring, tumblers: &[u16]) {
        self.apply_to_start(ring, tumblers, STANDARD_BYTES);
    }

    /// As [`apply`](Self::apply), but only the result's first `len` bytes are sure to be right.
    pub fn apply_to_start(&mut self, ring: &mut Ring, tumblers: &[u16], len: usize) {
        debug_assert_eq!(ring.size(), self.spare.size());
        let (op, out) = (self.op, self.spare.bytes_mut());
        if let Ok(out) = <&mut [u8; STANDARD_BYTES]>::try_from(&mut *out) {
            #[cfg_attr(not(target_arch = "x86_64"), expect(unused_variables))]
            let tiles = ..len.clamp(1, STANDARD_BYTES).next_multiple_of(TILE);
            let ring = ring.padded();
            self.groups.sort(ring, tumblers, op);
            match self.kernel.0 {
                // SAFETY: a `Kernel` holds this only after `Isa::detect` saw its features.
                #[cfg(target_arch = "x86_64")]
                Isa::Avx512 => unsafe { avx512::churn(op, ring, &self.groups, &mut out[tiles]) },
                // SAFETY: as above.
                #[cfg(target_arch = "x86_64")]
                Isa::Avx2 => unsafe { avx2::churn(op, ring, &self.groups, &mut out[tiles]) },
                _ => portable::churn(op, ring, &self.groups, out),
            }
        } else {
            study::churn(op, ring.padded(), tumblers, out);
        }
        std::mem::swap(ring, &mut self.spare);
    }
}
