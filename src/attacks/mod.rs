//! Three attacks on the cipher, which `docs/attacks.md` explains. They do no I/O, and are not part
//! of the public library.
//!
//! Each takes only what an attacker would see, and returns a result only after checking it against
//! that input with the cipher itself.

pub mod divide;
pub mod related_ivs;
mod skipped_word;
pub mod subset_sum;

use crate::core::churn::{Churn, Kernel, Op};
use crate::core::ring::Ring;

/// The churn of `ring` by `tumblers`.
fn churned(ring: &Ring, op: Op, tumblers: &[u16]) -> Ring {
    let mut result = ring.clone();
    Churn::new(Kernel::chosen(), op, ring.size()).apply(&mut result, tumblers);
    result
}
