//! Code that the attack examples share. Each includes this module by `#[path]`.

pub mod bits;
pub mod elimination;
pub mod trials;
