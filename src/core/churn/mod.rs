//! The churn (§2, §3): a ring replaced by the XOR or the sum of its rotations.
//!
//! A *kernel* is the churn's code for one instruction set, and this file is the one place that
//! picks one. The kernels share the method in `groups.rs`. The addresses that they read depend on
//! the tumblers, so none is constant-time.

#![allow(unsafe_code, reason = "vector loads and stores, and calls into detected CPU features")]

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod by_hand;
mod groups;
#[cfg(target_arch = "aarch64")]
mod neon;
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

/// The bytes in the widest tile of any kernel. A tile is the piece of the output that a kernel
/// holds in registers at one time.
const TILE: usize = 1024;

static CHOSEN: OnceLock<Kernel> = OnceLock::new();

/// The churn's code for one instruction set that this CPU has. Only CPU detection makes a `Kernel`,
/// so holding one proves that it is safe to run.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Kernel(Isa);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Isa {
    Avx512,
    Avx2,
    Neon,
    Portable,
}

impl Isa {
    const FASTEST_FIRST: [Self; 4] = [Self::Avx512, Self::Avx2, Self::Neon, Self::Portable];

    /// The kernel's name, and what it needs of the CPU.
    fn describe(self) -> (&'static str, &'static str) {
        match self {
            Self::Avx512 => ("avx512", "AVX-512 with VBMI and VBMI2"),
            Self::Avx2 => ("avx2", "AVX2"),
            Self::Neon => ("neon", "64-bit ARM"),
            Self::Portable => ("portable", "nothing"),
        }
    }

    fn detect(self) -> Option<Kernel> {
        let present = match self {
            #[cfg(target_arch = "x86_64")]
            Self::Avx512 => {
                is_x86_feature_detected!("avx2")
                    && is_x86_feature_detected!("avx512f")
                    && is_x86_feature_detected!("avx512bw")
                    && is_x86_feature_detected!("avx512vbmi")
                    && is_x86_feature_detected!("avx512vbmi2")
            }
            #[cfg(target_arch = "x86_64")]
            Self::Avx2 => is_x86_feature_detected!("avx2"),
            #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
            Self::Neon => std::arch::is_aarch64_feature_detected!("neon"),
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

    /// The kernel that this process uses: the fastest, unless [`force`](Self::force) set another
    /// before the first call.
    pub fn chosen() -> Self {
        *CHOSEN.get_or_init(Self::best)
    }

    pub fn force(self) {
        let _ = CHOSEN.set(self);
    }

    /// Every kernel's name, whether or not this CPU can run it.
    pub fn names() -> [&'static str; 4] {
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

    /// XORs `bits` over the start of `data`.
    pub fn xor(self, data: &mut [u8], bits: &[u8]) {
        match self.0 {
            // SAFETY: a `Kernel` holds `Avx512` or `Avx2` only after `Isa::detect` saw AVX2.
            #[cfg(target_arch = "x86_64")]
            Isa::Avx512 | Isa::Avx2 => unsafe { avx2::xor_bytes(data, bits) },
            _ => portable::xor_bytes(data, bits),
        }
    }
}

/// A kernel and an operation, with the scratch space to churn rings of one size.
#[derive(Clone)]
pub struct Churn {
    kernel: Kernel,
    op: Op,
    groups: Groups,
    spare: Ring,
    #[cfg(target_arch = "x86_64")]
    overlapped: Option<Box<avx2::Overlapped>>,
}

impl Churn {
    pub fn new(kernel: Kernel, op: Op, size: RingSize) -> Self {
        Self {
            kernel,
            op,
            groups: Groups::default(),
            spare: Ring::zeros(size),
            #[cfg(target_arch = "x86_64")]
            overlapped: None,
        }
    }

    pub fn kernel(&self) -> Kernel {
        self.kernel
    }

    /// Replaces `ring` by the XOR or the sum of its rotations by `tumblers`. A repeated tumbler
    /// counts each time.
    pub fn apply(&mut self, ring: &mut Ring, tumblers: &[u16]) {
        self.apply_to_start(ring, tumblers, STANDARD_BYTES);
    }

    /// Churns `ring` as [`apply`](Self::apply) does, but may stop early to save time. Only the
    /// first `len` bytes of the result are sure to be right.
    pub fn apply_to_start(&mut self, ring: &mut Ring, tumblers: &[u16], len: usize) {
        debug_assert_eq!(ring.size(), self.spare.size());
        let op = self.op;
        let (Some(bytes), Some(out)) = (ring.standard_bytes_mut(), self.spare.standard_bytes_mut())
        else {
            study::churn(op, ring.padded(), tumblers, self.spare.bytes_mut());
            return std::mem::swap(ring, &mut self.spare);
        };
        self.groups.sort(bytes, tumblers, op);
        let groups = &mut self.groups;
        #[cfg_attr(
            not(any(target_arch = "x86_64", target_arch = "aarch64")),
            expect(unused_variables)
        )]
        let len = len.clamp(1, STANDARD_BYTES).next_multiple_of(TILE);
        match (self.kernel.0, op) {
            // SAFETY: a `Kernel` holds `Avx512` only after `Isa::detect` saw its features.
            #[cfg(target_arch = "x86_64")]
            (Isa::Avx512, _) => unsafe {
                avx512::churn(op, ring.padded(), groups, &mut out[..len])
            },
            #[cfg(target_arch = "x86_64")]
            (Isa::Avx2, Op::Xor) => {
                let copy = self.overlapped.get_or_insert_with(avx2::Overlapped::new);
                // SAFETY: a `Kernel` holds `Avx2` only after `Isa::detect` saw AVX2.
                return unsafe { avx2::xor(bytes, copy, groups, len) };
            }
            // SAFETY: a `Kernel` holds `Avx2` only after `Isa::detect` saw AVX2.
            #[cfg(target_arch = "x86_64")]
            (Isa::Avx2, Op::Adc) => unsafe { avx2::adc(ring.padded(), groups, &mut out[..len]) },
            // SAFETY: a `Kernel` holds `Neon` only after `Isa::detect` saw NEON.
            #[cfg(target_arch = "aarch64")]
            (Isa::Neon, Op::Xor) => unsafe { neon::xor(ring.padded(), groups, &mut out[..len]) },
            _ => portable::churn(op, ring.padded(), groups, out),
        }
        std::mem::swap(ring, &mut self.spare);
    }
}
